"""Lines of JSON, each sealed with a hash of its content and of the line before it."""

import json
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from hashlib import sha256
from typing import NamedTuple

from expander_invariants.framework.findings import InvariantError
from expander_invariants.framework.traces.fields import Fields
from expander_spec.errors import InputError

FORMAT, VERSION = "xprune-trace", 3
HEADER: dict[str, object] = {"record": "header", "format": FORMAT, "version": VERSION}
HASH_DIGITS = 16

Location = str | os.PathLike[str]


class Line(NamedTuple):
    number: int
    fields: Fields
    intact: bool
    """Whether the hash fits."""


def seal(previous: str, record: Mapping[str, object]) -> str:
    """Of the values and not their spelling, so that a tool may reformat a line."""
    text = json.dumps(record, sort_keys=True, separators=(",", ":"))
    return sha256((previous + text).encode()).hexdigest()[:HASH_DIGITS]


def sealed_line(previous: str, record: Mapping[str, object]) -> tuple[str, str]:
    """A record's line, and its hash."""
    digest = seal(previous, record)
    return json.dumps({**record, "hash": digest}, separators=(",", ":")) + "\n", digest


def unsealed(lines: Iterable[bytes]) -> Iterator[Line]:
    """Blank lines are passed over. The first must announce a version that this release reads."""
    previous: str | None = None
    for number, text in enumerate(lines, 1):
        if text.strip():
            with on_line(number):
                record = _parsed(text, is_first=previous is None)
                digest = Fields(record).text("hash")
                del record["hash"]
                intact = digest.isascii() and digest == seal(previous or "", record)
            yield Line(number, Fields(record), intact)
            previous = digest if digest.isascii() else ""


@contextmanager
def on_line(number: int) -> Iterator[None]:
    try:
        yield
    except InvariantError:
        raise
    except InputError as error:
        raise InputError(f"line {number}: {error}") from None


@contextmanager
def naming(path: Location, verb: str) -> Iterator[None]:
    """An error gains the file's name. `verb` is what could not be done to it, as in "read"."""
    try:
        yield
    except InvariantError:
        raise
    except OSError as error:
        raise InputError(f"{os.fspath(path)}: cannot be {verb}: {error.strerror}") from None
    except InputError as error:
        raise InputError(f"{os.fspath(path)}: {error}") from None


def _parsed(text: bytes, is_first: bool) -> dict[str, object]:
    try:
        record = json.loads(text.decode("utf-8-sig"))
    except (ValueError, RecursionError):
        record = None
    if is_first:
        _check_version(record)
    if not isinstance(record, dict):
        fault = "this is not a JSON object" if text.endswith(b"\n") else "the trace is cut short"
        raise InputError(fault)
    return record


def _check_version(record: object) -> None:
    if not isinstance(record, dict) or record.get("format") != FORMAT:
        raise InputError("this is not a trace; `xprune audit --trace FILE` writes one")
    version = Fields(record).integer("version", least=1)
    if version > VERSION:
        raise InputError(
            f"the trace has version {version}, and this release reads up to version {VERSION}; "
            "upgrade expander-pruning"
        )
