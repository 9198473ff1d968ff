"""Writes a trace as the audit goes. Each line is flushed, so a crash loses at most one."""

import json
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import TextIO

from expander_invariants.framework.findings import Violation
from expander_invariants.framework.traces.hash_chain import sealed_line
from expander_invariants.pruning.auditor import MALFORMED
from expander_invariants.pruning.observation import Observation, Promise
from expander_invariants.pruning.traces.encoder import Encoder, Record
from expander_invariants.pruning.traces.subject import Subject
from expander_invariants.pruning.verdict import Run
from expander_spec.errors import InputError
from expander_spec.graph import Edge

Location = str | os.PathLike[str]

NO_ANSWER = "the engine gave no answer"
LONGEST_REASON = 200


class TraceWriter:
    def __init__(self, file: TextIO, path: Location) -> None:
        self._file, self._path, self._hash = file, path, ""

    def write(self, record: Mapping[str, object]) -> None:
        line, self._hash = sealed_line(self._hash, record)
        with _refusing(self._path):
            self._file.write(line)
            self._file.flush()


@contextmanager
def writing(path: Location, subject: Subject) -> Iterator[TraceWriter]:
    """If an exception ends the block, the last record is missing, and the trace cannot pass."""
    with _refusing(path):
        file = open(path, "w", encoding="ascii", newline="\n")  # noqa: SIM115
    try:
        writer = TraceWriter(file, path)
        writer.write(subject.header_record())
        writer.write(subject.graph_record())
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
        self._encoder, self._started, self._steps = Encoder(), False, 0
        self.unrecorded: str | None = None
        """Why the evidence could not be written, from some step on."""

    def start(self, promise: Promise | None) -> None:
        self._started = True
        record: Record = {"record": "run", "engine": self._engine}
        if promise:
            record["guarantee"] = str(promise.guarantee)
            record |= {"recourse_bound": promise.recourse_bound, "budget": promise.budget}
        self._writer.write(record)

    def step(self, observation: Observation) -> None:
        self._steps += 1
        if self.unrecorded is None:
            try:
                self._write_step(observation.edge, self._shown(observation))
                return
            except InputError:
                raise
            except MALFORMED as error:
                self.unrecorded = f"the evidence has no form in a trace: {error!r}"[:LONGEST_REASON]
        self._write_step(observation.edge, {"missing": self.unrecorded})

    def finish(self, run: Run) -> None:
        if not self._started:
            self.start(None)
        if run.steps > self._steps:
            self._steps += 1
            self._write_step(run.deletions[-1], {"missing": NO_ANSWER})
        violation = run.violation and _violation(run.violation)
        self._writer.write({"record": "end", "partial": run.partial, "violation": violation})

    def _shown(self, seen: Observation) -> Record:
        optional = {"work": seen.work, "volume_bound": seen.volume_bound}
        record: Record = {"pruned": seen.pruned}
        record |= {key: value for key, value in optional.items() if value is not None}
        if seen.exhausted:
            record["exhausted"] = True
        return record | (self._encoder.state(seen.state) if seen.state else {})

    def _write_step(self, pair: Edge, content: Record) -> None:
        self._writer.write({"record": "step", "step": self._steps, "edge": pair} | content)


def _violation(violation: Violation) -> Record:
    return {
        "step": violation.step,
        "check": violation.check,
        "statement": violation.statement,
        "claim": violation.claim,
        "witness": json.loads(json.dumps(dict(violation.witness), default=str)),
    }


@contextmanager
def _refusing(path: Location) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{os.fspath(path)}: cannot be written: {error.strerror}") from None
