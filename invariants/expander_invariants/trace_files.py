"""Traces of any structure by their paths, for use from a test."""

from collections.abc import Callable, Iterable
from typing import Any

from expander_invariants.dynamic.entry import audit_dynamic
from expander_invariants.dynamic.traces import DynamicSubject
from expander_invariants.framework.traces.hash_chain import Location, naming
from expander_invariants.framework.traces.reader import TraceReader
from expander_invariants.framework.traces.replay import run_to_replay
from expander_invariants.framework.traces.verifier import Verification, verify
from expander_invariants.pruning.claims.checks import checks_of, gathered
from expander_invariants.pruning.claims.invariant import Function
from expander_invariants.pruning.harness import audit_table
from expander_invariants.pruning.hostile import alongside
from expander_invariants.pruning.traces.subject import Subject
from expander_invariants.sparsifier.entry import audit_sparsifier
from expander_invariants.sparsifier.subject import VertexNumbers
from expander_invariants.sparsifier.traces import SparsifierSubject
from expander_spec.errors import InputError
from expander_spec.numerics.expansion_bounds import proof_of

SUBJECTS = Subject, SparsifierSubject, DynamicSubject
FOR_PRUNERS = "invariants and kept steps are for a pruner, and this is no pruner's trace"


def verify_trace(
    path: Location, *, invariants: Iterable[Function] = (), keep_steps: bool = False
) -> Verification[Any, Any]:
    """Check a trace again, with no engine. `keep_steps` is for `run.step(number)`."""
    claims = gathered(invariants)
    with naming(path, "read"), open(path, "rb") as file:
        reader: TraceReader[Any] = TraceReader(file, *SUBJECTS)
        if not isinstance(subject := reader.subject, Subject):
            if claims or keep_steps:
                raise InputError(FOR_PRUNERS)
            return verify(reader)
        extra, proof = checks_of(claims, subject.labels), proof_of(subject.table, subject.phi)
        result = verify(reader, extra=extra, keep=keep_steps)
    for each in result.runs:
        each.run.phi_proof, each.run.labels = proof, subject.labels
        if keep_steps:
            each.run.keep(subject.table, subject.phi, each.seen)
    return result


def replay_trace(
    engine: Callable[..., Any],
    path: Location,
    *,
    step_seconds: float | None = None,
    invariants: Iterable[Function] = (),
    keep_steps: bool = False,
) -> Any:
    """Audit `engine` on a trace's graph and updates, and return the run.

    A pruner gets the trace's phi and hostile proposer, and a sparsifier is held to its limits.
    """
    with naming(path, "read"), open(path, "rb") as file:
        reader: TraceReader[Any] = TraceReader(file, *SUBJECTS)
        subject, updates = reader.subject, run_to_replay(reader).updates
        if (invariants or keep_steps) and not isinstance(subject, Subject):
            raise InputError(FOR_PRUNERS)
    if isinstance(subject, DynamicSubject):
        labels = subject.labels
        edges = [(labels[u], labels[v]) for u, v, copies in subject.rows for _ in range(copies)]
        updates = [("+" if weight else "-", u, v) for u, v, weight in updates]
        return audit_dynamic(engine, edges, subject.phi, updates, step_seconds=step_seconds)
    if isinstance(subject, SparsifierSubject):
        number, limits = VertexNumbers(subject.labels).number, subject.tolerance
        updates = [(number(u), number(v), weight) for u, v, weight in updates]
        return audit_sparsifier(
            engine, subject.edges, updates, tolerance=limits, step_seconds=step_seconds
        )
    deletions = alongside(updates, subject.proposals)
    return audit_table(
        engine,
        subject.table,
        subject.phi,
        deletions,
        step_seconds,
        (),
        invariants,
        subject.labels,
        keep_steps,
    )
