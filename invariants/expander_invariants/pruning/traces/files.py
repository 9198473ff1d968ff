"""Traces by their paths, for use from a test."""

from collections.abc import Iterable

from expander_invariants.framework.traces.hash_chain import Location, naming
from expander_invariants.framework.traces.reader import TraceReader
from expander_invariants.framework.traces.replay import run_to_replay
from expander_invariants.framework.traces.verifier import Verification, verify
from expander_invariants.pruning.claims.checks import checks_of, gathered
from expander_invariants.pruning.claims.invariant import Function
from expander_invariants.pruning.harness import audit_table
from expander_invariants.pruning.hostile import alongside
from expander_invariants.pruning.traces.subject import Subject
from expander_invariants.pruning.verdict import Run
from expander_spec.numerics.expansion_bounds import proof_of
from expander_spec.protocol import EngineClass


def verify_trace(
    path: Location, *, invariants: Iterable[Function] = (), keep_steps: bool = False
) -> Verification[Subject, Run]:
    """Check a trace again, with no engine."""
    claims = gathered(invariants)
    with naming(path, "read"), open(path, "rb") as file:
        reader = TraceReader(file, Subject)
        extra = checks_of(claims, reader.subject.labels)
        proof = proof_of(reader.subject.table, reader.subject.phi)
        result = verify(reader, extra=extra, keep=keep_steps)
    for each in result.runs:
        each.run.phi_proof = proof
    return result


def replay_trace(
    engine: EngineClass,
    path: Location,
    *,
    step_seconds: float | None = None,
    invariants: Iterable[Function] = (),
) -> Run:
    """Audit `engine` on a trace's graph, phi and deletions, and under its hostile proposer."""
    with naming(path, "read"), open(path, "rb") as file:
        subject = (reader := TraceReader(file, Subject)).subject
        deletions = alongside(run_to_replay(reader).updates, subject.proposals)
    return audit_table(
        engine, subject.table, subject.phi, deletions, step_seconds, (), invariants, subject.labels
    )
