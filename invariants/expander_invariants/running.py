"""Running an engine under the auditor."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Protocol

from expander_invariants.adversaries import Adversary
from expander_invariants.auditor import Auditor
from expander_invariants.findings import Broken
from expander_invariants.guard import Guarded
from expander_invariants.interrupts import Interrupts
from expander_invariants.observation import Observation, Promise
from expander_invariants.run import Run
from expander_spec.engine import Engine, EngineClass
from expander_spec.errors import InputError
from expander_spec.graph import Edge, Graph, edge
from expander_spec.table import EdgeTable

Build = Callable[[EdgeTable, Fraction, Sequence[Edge] | None], Engine]
"""Makes an engine from the graph, phi, and the deletions if they are known in advance."""


class Watcher(Protocol):
    """Is told of a run as it goes. An interrupt never falls within a call."""

    def start(self, promise: Promise) -> None: ...

    def step(self, observation: Observation) -> None:
        """Called after the step is checked, whether or not it passed."""


def from_class(engine: EngineClass) -> Build:
    return lambda table, phi, deletions: engine(table.pairs(), phi)


def audit(
    engine: EngineClass,
    edges: Iterable[Edge] | Mapping[Edge, int],
    phi: Fraction | str,
    deletions: Iterable[Edge] | Adversary,
    *,
    step_seconds: float | None = None,
) -> Run:
    """Run `engine(edges, phi)` and check every step, up to the first violation.

    `edges` are pairs on the vertices 0..n-1, or a mapping from pairs to multiplicities. Phi is
    taken on trust: if it is too high, an honest engine can fail.
    """
    graph = Graph.of(edges)
    if not graph.copies or graph.vertices != set(range(len(graph.degree))):
        raise InputError("the edges must be on the vertices 0..n-1, and meet each of them")
    if any(u == v for u, v in graph.copies):
        raise InputError("the edges must not include a self-loop")
    if not 0 < Fraction(phi) <= 1:
        raise InputError("phi must be in (0, 1]")
    plan = deletions if isinstance(deletions, Adversary) else [edge(*pair) for pair in deletions]
    run = run_audit(
        from_class(engine), EdgeTable.of(graph), Fraction(phi), plan, step_seconds=step_seconds
    )
    if run.partial:
        raise KeyboardInterrupt
    return run


def run_audit(
    build: Build,
    table: EdgeTable,
    phi: Fraction,
    deletions: Sequence[Edge] | Adversary,
    *,
    step_seconds: float | None = None,
    hunt_every: int | None = None,
    watchers: Sequence[Watcher] = (),
) -> Run:
    """Each deletion has its smaller end first. Ctrl-C ends the run, and marks it partial."""
    planned = deletions.planned(table) if isinstance(deletions, Adversary) else deletions
    try:
        engine = Guarded(lambda: build(table, phi, planned), table.size, step_seconds)
        auditor = Auditor(table, phi, engine.promise, hunt_every)
    except Broken as broken:
        return Run(violation=broken.violation)
    except KeyboardInterrupt:
        return Run(partial=True)
    pairs: Iterable[Edge] = planned or ()
    if planned is None and isinstance(deletions, Adversary):
        pairs = deletions.watching(auditor)
    with Interrupts() as interrupts:
        for watcher in watchers:
            watcher.start(engine.promise)
        try:
            for pair in pairs:
                if not _step(engine, auditor, pair, watchers, interrupts):
                    break
        except KeyboardInterrupt:
            auditor.run.partial = True
        run = auditor.finish()
    run.partial |= interrupts.waiting
    return run


def _step(
    engine: Guarded,
    auditor: Auditor,
    pair: Edge,
    watchers: Sequence[Watcher],
    interrupts: Interrupts,
) -> bool:
    """Returns whether the run may go on."""
    auditor.graph.check_deletable(pair)
    try:
        with interrupts.allowed():
            observation = engine.delete(pair)
    except Broken as broken:
        auditor.graph.delete(pair)
        auditor.reject(broken)
        return False
    violation = auditor.observe(observation)
    for watcher in watchers:
        watcher.step(observation)
    return violation is None
