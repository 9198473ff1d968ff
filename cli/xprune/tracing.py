"""Traces as the commands meet them: where one may be written, and what one gives an audit."""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from expander_invariants.traces.chain import FORMAT
from expander_invariants.traces.reading import TraceReader
from expander_invariants.traces.replaying import Script, script_of
from expander_invariants.traces.subject import Subject
from expander_pruning.labelled import LabelledGraph
from expander_pruning.phi import settle_phi
from expander_pruning.reading.streams import STANDARD_INPUT, name_of, opened, opening
from expander_spec.errors import InputError
from xprune.loading import Loaded

SUFFIXES = (".jsonl", ".trace")
HEADER = re.compile(rb'[^\n]*"format"\s*:\s*"%b"' % FORMAT.encode())
HEADER_BYTES = 200


def is_trace(path: str) -> bool:
    """Only a regular file can be looked into and then read again."""
    if path == STANDARD_INPUT or not os.path.isfile(path):
        return False
    with suppress(InputError), opened(path) as chunks:
        return HEADER.match(opening(chunks, HEADER_BYTES)[:HEADER_BYTES]) is not None
    return False


def check_destination(path: Path, others: Iterable[str | Path | None] = ()) -> None:
    """Refuses a path before a long run rather than after it. Creates and changes nothing.

    `others` are the other files that the command reads or writes.
    """
    try:
        obstacle = _obstacle(path, [Path(other) for other in others if other])
    except (OSError, ValueError) as error:
        obstacle = getattr(error, "strerror", None) or str(error)
    if obstacle:
        raise InputError(f"cannot write the trace to {path}: {obstacle}")


def _obstacle(path: Path, others: list[Path]) -> str | None:
    if str(path) == STANDARD_INPUT:
        return "standard output is for the results"
    if any(_is_same_file(path, other) for other in others):
        return "the command uses that file for something else"
    if path.is_dir():
        return "it is a folder"
    if not path.exists() and not path.parent.is_dir():
        return "its folder does not exist"
    if not os.access(path if path.exists() else path.parent, os.W_OK):
        return "it is not writable"
    # `xprune audit --trace graph.txt`, with the trace's name forgotten, must not cost the graph.
    is_precious = path.is_file() and path.stat().st_size and path.suffix not in SUFFIXES
    return "it exists and is not a trace" if is_precious and not is_trace(str(path)) else None


def _is_same_file(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except OSError:
        return os.path.realpath(one) == os.path.realpath(other)


@contextmanager
def reading(path: str) -> Iterator[TraceReader]:
    """Plain or compressed, or - for standard input. An `InputError` gains the file's name."""
    with opened(path) as chunks:
        yield TraceReader(_lines(chunks))


def _lines(chunks: Iterable[bytes]) -> Iterator[bytes]:
    unfinished: list[bytes] = []
    for chunk in chunks:
        *ends, rest = chunk.split(b"\n")
        for end in ends:
            yield b"".join([*unfinished, end, b"\n"])
            unfinished.clear()
        unfinished.append(rest)
    yield b"".join(unfinished)


def read_script(path: str) -> tuple[Subject, Script]:
    with reading(path) as reader:
        return reader.subject, script_of(reader)


def subject_of(loaded: Loaded, constants: str, origin: str) -> Subject:
    graph, phi = loaded.graph, loaded.phi
    return Subject(loaded.name, graph.table, graph.labels, phi.value, phi.basis, constants, origin)


def loaded_from(subject: Subject, phi: str | None = None) -> Loaded:
    """The trace's phi is put to the test, and its basis is worked out afresh."""
    graph = LabelledGraph.of(subject.table, subject.labels)
    return Loaded(subject.name, graph, None, settle_phi(graph, subject.phi if phi is None else phi))


def origin_of(path: str, script: Script) -> str:
    interrupted = ", which was interrupted" if script.partial else ""
    return f"the run of {script.engine} in {name_of(path)}{interrupted}"
