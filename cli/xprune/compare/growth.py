"""`compare --growth`: does the cost of a step grow with the graph, or with the cut?

Two series of avalanches answer that. In one the core grows around a tiny blob, and in the other the
blob grows beside one core. The engine is a black box, and only the auditor's counts are used.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import islice
from random import Random
from statistics import median
from time import get_clock_info, process_time

import numpy as np

from expander_invariants.framework.findings import Broken, Violation
from expander_invariants.pruning.adversaries import random_edges
from expander_invariants.pruning.comparison import step_costs
from expander_invariants.pruning.comparison.draws import Entrant
from expander_invariants.pruning.guard import Guarded, Refusal
from expander_pruning.inputs.avalanche import CORE_PER_BLOB, avalanche
from expander_spec.graph import Edge, edge
from expander_spec.numerics.edge_table import EdgeTable

PHI = Fraction(1, 12)
"""The same at every size. It is just below the avalanche's spectral bound, which is near 0.09."""
SPACING, SMALL_BLOB, LARGEST_CORE_PER_BLOB = 4, 8, 32
STEPS, EDGES_PER_STEP = 130, 200
"""Around the small blob, random deletions go on until the level of period 128 has been rebuilt,
unless the smallest core is too small to bear so many."""
TIMINGS = 2
"""A step's time is the least of so many runs, since noise only ever adds to it."""
SERIES = {"graph": "edges in the graph", "cut": "vertices in the cut"}
COUNTERS = "lines", "seconds"
STATISTICS: dict[str, Callable[[list[float]], float]] = {"worst": max, "median": median}
CUT_OFF = "a blob that has no edge left to the core is pruned"


@dataclass(frozen=True)
class Point:
    """One engine on one instance. With no costs, it failed or ran out of time."""

    series: str
    size: int
    seed: int
    costs: dict[str, list[float]] = field(default_factory=dict)
    """Of each step, by counter."""
    violation: Violation | None = None
    kept_core: bool = True


@dataclass(frozen=True)
class Instance:
    series: str
    blob: int
    core: int
    steps: int
    seed: int
    entrant: Entrant
    seconds: float

    def __call__(self) -> Point:
        hard = avalanche(self.blob, self.core, self.seed)
        table, deletions = hard.graph.table, [edge(*pair) for pair in hard.deletions]
        inside = (x for x in random_edges(table, Random(self.seed)) if x[0] >= self.blob)
        deletions += islice(inside, max(0, self.steps - len(deletions)))
        size = table.edge_count if self.series == "graph" else self.blob
        point, deadline = Point(self.series, size, self.seed), process_time() + self.seconds
        runs: list[list[float]] = []
        try:
            for meter in step_costs.lines, *[step_costs.seconds] * TIMINGS:
                runs.append([])
                if (pruned := self._run(table, deletions, meter, runs[-1], deadline)) is None:
                    return point
        except Broken as broken:
            return replace(point, violation=replace(broken.violation, step=len(runs[-1])))
        except Refusal as refusal:
            raise Refusal(f"{self.entrant.name}: {refusal}") from None
        kept_core = 2 * len(pruned or ()) < table.size
        if kept_core and (left := sorted(set(range(self.blob)) - (pruned or set()))):
            claim = len(deletions), "expansion", "Theorem 1.3", CUT_OFF
            return replace(point, violation=Violation(*claim, witness={"vertex": left[0]}))
        costs = {"lines": runs[0], "seconds": list(map(min, *runs[1:]))}
        return replace(point, costs=costs, kept_core=kept_core)

    def _run(
        self,
        table: EdgeTable,
        deletions: Sequence[Edge],
        meter: step_costs.Meter,
        costs: list[float],
        deadline: float,
    ) -> set[int] | None:
        """What was pruned, or None if the time ran out."""
        _, build, limit = self.entrant
        engine = Guarded(
            lambda: step_costs.metered(build(table, PHI, deletions), table.size, meter, costs),
            table.size,
            limit,
        )
        pruned: set[int] = set()
        for pair in deletions:
            if process_time() > deadline:
                return None
            pruned.update(engine.prune(pair))
        return pruned


def instances(
    series: str, entrant: Entrant, largest: int, seeds: int, seconds: float
) -> Iterator[Instance]:
    """Three sizes. The largest come first, so that the workers finish at about the same time."""
    least_core = LARGEST_CORE_PER_BLOB * largest // SPACING**2
    steps = min(STEPS, 5 * least_core // EDGES_PER_STEP)
    for divisor in 1, SPACING, SPACING**2:
        if series == "graph":
            shape = SMALL_BLOB, LARGEST_CORE_PER_BLOB * largest // divisor, steps
        else:
            shape = largest // divisor, CORE_PER_BLOB * largest, 0
        yield from (Instance(series, *shape, seed, entrant, seconds) for seed in range(seeds))


@dataclass(frozen=True)
class Fit:
    series: str
    counter: str
    statistic: str
    costs: dict[int, float]
    """By size, in the worst seed."""

    @property
    def exponent(self) -> float:
        """The slope of the least-squares line through the logarithms."""
        sizes, costs = np.log(list(self.costs)), np.log(list(self.costs.values()))
        return float(np.polyfit(sizes, costs, 1)[0])


@dataclass
class EngineGrowth:
    name: str
    points: list[Point] = field(default_factory=list)
    skipped: bool = False
    """Whether the series of cuts was left out, because the first one settled the verdict."""

    def fits(self) -> Iterator[Fit]:
        """Of each series that has all of its sizes."""
        tick = get_clock_info("process_time").resolution
        for series in SERIES:
            points = sorted((x for x in self.points if x.series == series), key=lambda x: x.size)
            if len({x.size for x in points}) < 3 or not all(x.costs for x in points):
                continue
            for counter in COUNTERS:
                for statistic, of in STATISTICS.items():
                    costs = dict.fromkeys((x.size for x in points), tick)
                    for x in points:
                        costs[x.size] = max(costs[x.size], of(x.costs[counter]))
                    yield Fit(series, counter, statistic, costs)

    def failures(self, limit: float | None) -> Iterator[str]:
        for point in [x for x in self.points if x.violation][:1]:
            yield f"{self.name}, with {point.size:,} {SERIES[point.series]}: {point.violation}"
        for fit in self.fits():
            if limit is not None and fit.exponent > limit:
                yield (
                    f"{self.name}: the {fit.counter} of its {fit.statistic} step grow with the "
                    f"{fit.series} at the exponent {fit.exponent:.2f}, which is above {limit:g}"
                )

    def doubts(self) -> Iterator[str]:
        for point in [x for x in self.points if not (x.costs or x.violation)][-1:]:
            yield (
                f"{self.name} ran out of time with {point.size:,} {SERIES[point.series]}, so that "
                "series has no exponent; try a smaller --largest, or more --seconds."
            )
        if not all(point.kept_core for point in self.points):
            yield f"{self.name} gave up the core as well, so its steps are not those of a pruner."


@dataclass(frozen=True)
class Growth:
    engines: Sequence[EngineGrowth]
    limit: float | None
    partial: bool

    @property
    def regressions(self) -> list[str]:
        failures = [x for engine in self.engines for x in engine.failures(self.limit)]
        # A limit that could not be tested has not been kept.
        untested = (x for engine in self.engines for x in engine.doubts())
        return failures or (list(untested) if self.limit is not None else [])

    @property
    def failed(self) -> bool:
        return bool(self.regressions)

    @property
    def doubts(self) -> list[str]:
        doubts = ["The test was interrupted; let it finish."] * self.partial
        return doubts + [doubt for engine in self.engines for doubt in engine.doubts()]

    def json(self) -> dict[str, object]:
        engines = [
            {
                "engine": engine.name,
                "exponent": max((fit.exponent for fit in engine.fits()), default=None),
                "fits": [vars(fit) | {"exponent": fit.exponent} for fit in engine.fits()],
            }
            for engine in self.engines
        ]
        return {"growth": engines, "regressions": self.regressions}

    def rows(self) -> Iterator[dict[str, object]]:
        for which, point in self._measured():
            yield which | {
                f"{statistic}_{counter}": of(point.costs[counter])
                for counter in COUNTERS
                for statistic, of in STATISTICS.items()
            }

    def series(self) -> Iterator[dict[str, object]]:
        for which, point in self._measured():
            for number, costs in enumerate(zip(*point.costs.values(), strict=True), 1):
                yield which | {"step": number} | dict(zip(COUNTERS, costs, strict=True))

    def _measured(self) -> Iterator[tuple[dict[str, object], Point]]:
        for engine in self.engines:
            for x in (point for point in engine.points if point.costs):
                yield {"engine": engine.name, "series": x.series, "size": x.size, "seed": x.seed}, x
