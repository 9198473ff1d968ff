"""A unit of a sweep: the orders on one graph that begin alike. It is done whole or not at all."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from hashlib import sha256

from expander_invariants.framework.check import Checks
from expander_invariants.framework.counterexample import Counterexample
from expander_invariants.framework.loop import uninterrupted
from expander_invariants.pruning.cases.case import Case
from expander_invariants.pruning.coverage import Coverage
from expander_invariants.pruning.harness import Build, run_audit
from expander_invariants.pruning.sweeps.orders import Order, count_orders, orders, prefixes
from expander_spec.graph import Edge

MOST_ORDERS = 400
"""In a unit: about a second of work, which is the most that a lost worker costs."""
KEY_DIGITS = 32


@dataclass(frozen=True)
class Job:
    """What every unit of a sweep has in common. It is sent to the workers."""

    build: Build
    step_seconds: float | None = None
    prepare: Callable[[], None] | None = None
    """Is called in the worker before each unit. What it raises is not blamed on the engine."""
    extra: Checks = ()


@dataclass(frozen=True)
class Unit:
    edges: Mapping[Edge, int]
    depth: int
    prefix: Order
    ends_graph: bool = False

    @property
    def key(self) -> str:
        """Names the orders themselves, so it means the same in any list of graphs."""
        text = repr((sorted(self.edges.items()), self.depth, self.prefix))
        return sha256(text.encode()).hexdigest()[:KEY_DIGITS]

    @property
    def size(self) -> int:
        return count_orders(self.edges, self.depth, self.prefix)

    def orders(self) -> Iterator[Order]:
        return orders(self.edges, self.depth, self.prefix)


@dataclass
class Result:
    coverage: Coverage = field(default_factory=Coverage)
    counterexample: Counterexample[Case] | None = None


def whole(edges: Mapping[Edge, int], depth: int) -> Unit:
    """A graph with fewer edges than the depth loses them all."""
    return Unit(edges, min(depth, sum(edges.values())), (), ends_graph=True)


def units_of(graphs: Iterable[Mapping[Edge, int]], depth: int) -> Iterator[Unit]:
    for edges in graphs:
        graph = whole(edges, depth)
        left = graph.size
        for prefix in prefixes(edges, graph.depth, MOST_ORDERS):
            unit = replace(graph, prefix=prefix)
            left -= unit.size
            yield replace(unit, ends_graph=not left)


def run_unit(job: Job, unit: Unit) -> Result:
    """Engines cannot be copied, so each order starts a new one. Stops at a violation."""
    if job.prepare:
        job.prepare()
    case, coverage = Case.of(unit.edges), Coverage()
    table, extra = case.table(), list(job.extra)
    for order in unit.orders():
        run = run_audit(
            job.build, table, case.phi, order, step_seconds=job.step_seconds, extra=extra
        )
        run.name_case(replace(case, deletions=order))
        coverage.add(uninterrupted(run), case.size, case.edge_count)
        if found := Counterexample.found_in(case, run):
            return Result(coverage, found)
    return Result(coverage)
