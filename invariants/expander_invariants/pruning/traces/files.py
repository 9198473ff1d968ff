"""Traces by their paths, for use from a test."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from expander_invariants.framework.traces.reader import TraceReader
from expander_invariants.framework.traces.replay import script_of
from expander_invariants.framework.traces.verifier import Verification, verify
from expander_invariants.framework.traces.writer import Location
from expander_invariants.pruning.harness import audit_table
from expander_invariants.pruning.hostile import alongside
from expander_invariants.pruning.verdict import Run
from expander_spec.errors import InputError
from expander_spec.numerics.expansion_bounds import proof_of
from expander_spec.protocol import EngineClass


def verify_trace(path: Location) -> Verification:
    """Check a trace again, with no engine."""
    with _opened(path) as reader:
        return verify(reader, proof_of(reader.subject.table, reader.subject.phi))


def replay_trace(engine: EngineClass, path: Location, *, step_seconds: float | None = None) -> Run:
    """Audit `engine` on a trace's graph, phi and deletions, and under its hostile proposer."""
    with _opened(path) as reader:
        subject = reader.subject
        deletions = alongside(script_of(reader).deletions, subject.proposals)
    return audit_table(engine, subject.table, subject.phi, deletions, step_seconds)


@contextmanager
def _opened(path: Location) -> Iterator[TraceReader]:
    try:
        with open(path, "rb") as file:
            yield TraceReader(file)
    except OSError as error:
        raise InputError(f"{os.fspath(path)}: cannot be read: {error.strerror}") from None
    except InputError as error:
        raise InputError(f"{os.fspath(path)}: {error}") from None
