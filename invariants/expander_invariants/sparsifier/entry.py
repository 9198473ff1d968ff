"""Auditing a sparsifier from Python."""

from collections.abc import Callable, Iterable, Sequence
from math import inf
from numbers import Integral, Real
from typing import Any

from expander_invariants.framework.loop import run_session, uninterrupted
from expander_invariants.sparsifier.adversaries import Attack
from expander_invariants.sparsifier.checks import CHECKS
from expander_invariants.sparsifier.model.graphs import Triple
from expander_invariants.sparsifier.subject import Request, Sparsifying, VertexNumbers
from expander_invariants.sparsifier.tolerance import Tolerance
from expander_invariants.sparsifier.verdict import SparsifierRun
from expander_spec.errors import InputError
from expander_spec.graph import edge

LARGEST_VERTEX = 10**8


def audit_sparsifier(
    build: Callable[[list[Triple]], Sparsifying],
    edges: Iterable[Sequence[Any]],
    updates: Iterable[Sequence[Any]] | Attack,
    *,
    tolerance: Tolerance | None = None,
    require: Iterable[str] = (),
    step_seconds: float | None = None,
) -> SparsifierRun:
    """Run `build(triples)` and check every step, up to the first violation.

    `edges` are pairs, or triples with a weight, and vertices are numbers from 0. An update is a
    triple to insert, or a pair to delete. One that takes over `step_seconds` is a violation.
    """
    # The checks load SciPy, for which a sweep's workers should not have to wait.
    from expander_invariants.sparsifier.auditor import Auditor
    from expander_invariants.sparsifier.harness import Audited, requests_of

    run, names = SparsifierRun(required=CHECKS.known(require)), VertexNumbers()
    triples = [(u, v, weight or 1.0) for u, v, weight in (_request(x, names) for x in edges)]
    if len({edge(u, v) for u, v, _ in triples}) < len(triples):
        raise InputError("the edges must not include a pair twice")
    auditor = Auditor(names, triples, run, tolerance or Tolerance())
    audited = Audited(build(list(triples)), auditor, step_seconds)
    requests = (
        requests_of(updates, names, auditor.mirror)
        if isinstance(updates, Attack)
        else (_request(each, names) for each in updates)
    )
    return uninterrupted(run_session(lambda: (audited, requests), SparsifierRun))


def _request(row: Sequence[Any], names: VertexNumbers) -> Request:
    """Each vertex becomes its own name, so that a witness is in the caller's numbers."""
    parts = tuple(row) if isinstance(row, Iterable) else ()
    ends, rest = parts[:2], parts[2:]
    if (
        len(parts) not in (2, 3)
        or not all(isinstance(x, Integral) and 0 <= int(x) < LARGEST_VERTEX for x in ends)
        or ends[0] == ends[1]
        or not all(x is None or (isinstance(x, Real) and 0 < float(x) < inf) for x in rest)
    ):
        raise InputError(
            f"an edge is two different numbers from 0, and perhaps a positive weight, not {row!r}"
        )
    for vertex in range(len(names), max(ends) + 1):
        names.number(vertex)
    return int(ends[0]), int(ends[1]), None if not rest or rest[0] is None else float(rest[0])
