"""The results file of a sweep: a header, then one JSON line for each unit that passed."""

import json
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import BinaryIO

from expander_invariants.framework.findings import INVARIANT, Closest, Tally
from expander_invariants.framework.traces.fields import Fields
from expander_invariants.framework.traces.hash_chain import naming, on_line, seal, sealed_line
from expander_invariants.pruning.cases.case import Case
from expander_invariants.pruning.coverage import Coverage
from expander_spec.constants import PRESETS
from expander_spec.errors import InputError

FORMAT, VERSION = "xprune-sweep", 1
LONGEST_HEADER = 1 << 16
SIDES = "value", "bound"


class Journal:
    """Results are looked up by unit, never just added up, so none can be counted twice."""

    def __init__(self, file: BinaryIO, name: str, settings: Mapping[str, str]) -> None:
        self._file, self._name = file, name
        self._offsets: dict[str, int] = {}
        with naming(name, "used"):
            file.seek(0)
            if header := file.readline(LONGEST_HEADER):
                _check_header(header, settings)
                self._index(len(header))
            else:
                self._append({"format": FORMAT, "version": VERSION, "settings": dict(settings)})

    def find(self, key: str) -> Coverage | None:
        if key not in self._offsets:
            return None
        with naming(self._name, "used"):
            self._file.seek(self._offsets[key])
            return _coverage(_checked(self._file.readline()))

    def add(self, key: str, coverage: Coverage) -> None:
        checks = {
            name: {"runs": x.runs, "vacuous": x.vacuous}
            | ({} if x.margin is None else {"margin": str(x.margin)})
            | ({"invariant": _closest_record(x.closest)} if x.is_invariant else {})
            for name, x in coverage.checks.items()
        }
        record = {**coverage.figures, "checks": checks, "promised": sorted(coverage.promised)}
        if coverage.presets is not None:
            record["presets"] = list(coverage.presets)
        with naming(self._name, "used"):
            self._append({"unit": key, **record})

    def _append(self, record: Mapping[str, object]) -> None:
        self._file.write(sealed_line("", record)[0].encode())
        self._file.flush()

    def _index(self, offset: int) -> None:
        for number, line in enumerate(self._file, 2):
            if not line.endswith(b"\n"):
                # The last sweep died in the middle of this line. Its unit is run again.
                self._file.truncate(offset)
                break
            with on_line(number):
                self._offsets[_checked(line).text("unit")] = offset
            offset += len(line)


@contextmanager
def journal_at(path: str | os.PathLike[str], settings: Mapping[str, str]) -> Iterator[Journal]:
    """Continues the file if it was begun with the same settings, and else leaves it untouched."""
    with naming(path, "used"):
        if os.path.exists(path) and not os.path.isfile(path):
            raise InputError("is not a regular file")
        file = open(path, "a+b")  # noqa: SIM115
    try:
        yield Journal(file, os.fspath(path), settings)
    finally:
        with naming(path, "used"):
            file.close()


@dataclass(frozen=True)
class Stored:
    """All that a results file holds, whatever code wrote it."""

    settings: Mapping[str, str]
    units: int
    coverage: Coverage
    cut_short: bool
    """Whether the last line is unfinished, and so left out."""


def is_journal(header: bytes) -> bool:
    return _parsed(header).get("format") == FORMAT and header.endswith(b"\n")


def read_journal(header: bytes, lines: Iterator[bytes]) -> Stored:
    settings, units, coverage, line = _settings(header), set(), Coverage(), header
    for number, line in enumerate(lines, 2):
        if not line.endswith(b"\n"):
            break
        with on_line(number):
            record = _checked(line)
            if record.text("unit") not in units:
                units.add(record.text("unit"))
                coverage.merge(_coverage(record))
    return Stored(settings, len(units), coverage, cut_short=line[-1:] not in b"\n")


def _settings(header: bytes) -> dict[str, str]:
    if not is_journal(header):
        raise InputError("exists, and is not the results file of a sweep")
    if (version := Fields(_parsed(header)).integer("version")) != VERSION:
        raise InputError(f"has version {version}, and this release reads version {VERSION}")
    with on_line(1):
        settings = _checked(header).part("settings")
        return {name: settings.text(name) for name in settings.values}


def _check_header(line: bytes, settings: Mapping[str, str]) -> None:
    found = _settings(line)
    if changed := [
        name for name in found | dict(settings) if found.get(name) != settings.get(name)
    ]:
        raise InputError(
            f"holds results from before a change of {' and '.join(changed)}; "
            "name another file, and read this one with xprune verify"
        )


def _parsed(line: bytes) -> dict[str, object]:
    try:
        record = json.loads(line)
    except (ValueError, RecursionError):
        return {}
    return record if isinstance(record, dict) else {}


def _checked(line: bytes) -> Fields:
    record = _parsed(line)
    if record.pop("hash", None) != seal("", record):
        raise InputError("this line is damaged or edited; delete it to have its unit run again")
    return Fields(record)


def _coverage(record: Fields) -> Coverage:
    coverage, checks = Coverage(), record.part("checks")
    for name in coverage.figures:
        setattr(coverage, name, record.integer(name))
    if "promised" in record:
        coverage.promised = {name for name in coverage.checks if name in record.items("promised")}
    if "presets" in record:
        coverage.presets = tuple(name for name in PRESETS if name in record.items("presets"))
    for name in checks.values:
        if "invariant" in (total := checks.part(name)):
            coverage.checks[name] = Tally(name, INVARIANT)
            coverage.checks[name].approach(_closest(total.part("invariant")))
    for name in filter(checks.__contains__, coverage.checks):
        total = checks.part(name)
        margin = total.fraction("margin") if "margin" in total else None
        coverage.checks[name].add(total.integer("runs"), total.integer("vacuous"), margin)
    return coverage


def _closest_record(found: Closest | None) -> dict[str, object]:
    if found is None:
        return {}
    case: Case = found.case
    numbers = {key: str(getattr(found, key)) for key in (*SIDES, "ratio")}
    edges = [[u, v, copies] for (u, v), copies in case.edges.items()]
    rest = {"step": found.step, "phi": str(case.phi), "edges": edges, "deletions": case.deletions}
    return numbers | rest


def _closest(record: Fields) -> Closest | None:
    if not record.values:
        return None
    edges = {(u, v): copies for u, v, copies in record.rows("edges", 3)}
    case = Case(edges, record.fraction("phi"), tuple(record.pairs("deletions")))
    value, bound = map(record.number, SIDES)
    return Closest(record.fraction("ratio"), record.integer("step"), value, bound, case)
