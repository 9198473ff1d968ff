"""Writes a trace as the audit goes. Each line is flushed, so a crash loses at most one."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any, TextIO

from expander_invariants.framework.auditor import MALFORMED
from expander_invariants.framework.findings import LONGEST_QUOTE, Violation
from expander_invariants.framework.traces.codec import DEFAULT_STRUCTURE, Record, Traced
from expander_invariants.framework.traces.hash_chain import HEADER, Location, naming, sealed_line
from expander_invariants.framework.verdict import Verdict
from expander_spec.errors import InputError


class TraceWriter:
    def __init__(self, file: TextIO, path: Location, subject: Traced) -> None:
        self._file, self._path, self._hash, self.subject = file, path, "", subject

    def write(self, record: Mapping[str, object]) -> None:
        line, self._hash = sealed_line(self._hash, record)
        with naming(self._path, "written"):
            self._file.write(line)
            self._file.flush()


@contextmanager
def writing(path: Location, subject: Traced) -> Iterator[TraceWriter]:
    """If an exception ends the block, the last record is missing, and the trace cannot pass."""
    with naming(path, "written"):
        file = open(path, "w", encoding="ascii", newline="\n")  # noqa: SIM115
    try:
        writer = TraceWriter(file, path, subject)
        named = {} if subject.structure == DEFAULT_STRUCTURE else {"structure": subject.structure}
        writer.write(HEADER | named)
        writer.write({"record": "graph"} | subject.record())
        yield writer
        writer.write({"record": "close"})
    finally:
        # Only a write that has already been reported leaves anything to flush.
        with suppress(OSError):
            file.close()


class Recorder:
    """The `Watcher` that puts one engine's run into a trace. Call `finish` with the run."""

    def __init__(self, writer: TraceWriter, engine: str) -> None:
        self._writer, self._engine = writer, engine
        self._codec, self._started, self._steps = writer.subject.codec(), False, 0
        self.unrecorded: str | None = None
        """Why the evidence could not be written, from some step on."""

    def start(self, first: Any) -> None:
        self._started, shown = True, {}
        try:
            shown = self._codec.write_first(first) if first else {}
        except MALFORMED as error:
            self._give_up(error)
        self._writer.write({"record": "run", "engine": self._engine} | shown)

    def step(self, seen: Any) -> None:
        self._steps += 1
        if self.unrecorded is None:
            try:
                self._write_step(seen.update, self._codec.write_answer(seen))
                return
            except InputError:
                raise
            except MALFORMED as error:
                self._give_up(error)
        self._write_step(seen.update, {"missing": self.unrecorded})

    def finish(self, run: Verdict) -> None:
        if not self._started:
            self.start(None)
        if run.unanswered is not None and run.violation and run.violation.step > self._steps:
            self._steps += 1
            content: Record = {"missing": "the engine gave no answer"}
            if run.salvaged and self.unrecorded is None:
                with suppress(*MALFORMED):
                    content["salvaged"] = self._codec.write_answer(run.salvaged)
            self._write_step(run.unanswered, content)
        violation = run.violation and _violation(run.violation)
        self._writer.write({"record": "end", "partial": run.partial, "violation": violation})

    def _give_up(self, error: Exception) -> None:
        self.unrecorded = f"the evidence has no form in a trace: {error!r}"[:LONGEST_QUOTE]

    def _write_step(self, update: Any, content: Record) -> None:
        record = {"record": "step", "step": self._steps} | self._codec.write_update(update)
        self._writer.write(record | content)


def _violation(violation: Violation) -> Record:
    words = {key: getattr(violation, key) for key in ("step", "check", "statement", "claim")}
    if violation.inequality:
        words |= zip(("left", "relation", "right"), map(str, violation.inequality), strict=True)
    return words | {"witness": json.loads(json.dumps(dict(violation.witness), default=str))}
