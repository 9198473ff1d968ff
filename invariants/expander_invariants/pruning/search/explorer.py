"""The cases of a pruner's search: small ones from Hypothesis, and deep ones in between."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import cycle
from random import Random

from expander_invariants import strategies
from expander_invariants.framework.check import Checks
from expander_invariants.framework.findings import ENGINE
from expander_invariants.framework.search import Space
from expander_invariants.pruning.cases import deep_families, hostile_families
from expander_invariants.pruning.cases.case import Case
from expander_invariants.pruning.coverage import HAND_OFFS, STALE, Coverage
from expander_invariants.pruning.elastic import families as elastic_families
from expander_invariants.pruning.guard import Refusal
from expander_invariants.pruning.harness import Build, run_audit
from expander_invariants.pruning.hostile import has_hook
from expander_invariants.pruning.search.effort import Effort
from expander_invariants.pruning.search.rare_paths import RarePaths
from expander_invariants.pruning.search.reductions import REDUCTIONS, case_of
from expander_invariants.pruning.verdict import Run
from expander_spec.errors import InputError
from expander_spec.graph import Edge
from expander_spec.numerics.edge_table import EdgeTable
from expander_spec.protocol import Engine

SIZES = (5, 8, 12)
"""Rounds take these in turn, and the largest allowed. Small graphs are quick to run."""
PENDING = "pending"
"""A goal besides the margins: the checks of the delay layer are vacuous without it."""
OPENING = 5
"""The small cases that come first. What they find is the quickest to shrink."""
DEEP_PER_SMALL, DEEP_PER_SMALL_WITHOUT_FLOWS = 1, 1 / 16
"""With no flows to check, only the oracle is sure to see a fault, and it needs small graphs."""
LARGE_CUTS = {OPENING: 520, 40: 1050, 400: 2100}
"""After so many small cases comes one cut of so many vertices. They are too slow to be common."""


class Explorer(Space[Case]):
    coverage: Coverage
    reductions = REDUCTIONS
    case_of = staticmethod(case_of)

    def __init__(self, build: Build, effort: Effort, extra: Checks = ()) -> None:
        self._build, self._effort, self._extra, self.coverage = build, effort, extra, Coverage()
        random = Random(f"deep {effort.seed}")
        most = effort.vertices or hostile_families.MOST_VERTICES
        self._deep = (family(random) for family in cycle(deep_families.FAMILIES))
        self._hostile = (family(random, most) for family in cycle(hostile_families.FAMILIES))
        self._elastic = (family(random) for family in cycle(elastic_families.FAMILIES))
        self._deep_due, self._large = 0.0, Random(f"large {effort.seed}")
        self._refusal: Refusal | None = None
        self._replaceable = False
        """Whether the engine has been seen to offer its proposer for replacement."""

    @property
    def _stacks(self) -> bool:
        return HAND_OFFS in self.coverage.rare_paths

    @property
    def _shows_flows(self) -> bool:
        return self._stacks or self.coverage.shows_flows

    def rounds(self, random: Random) -> Iterator[tuple[str, object]]:
        """A margin of 0 is a bound that is met exactly, and gives no slope to climb."""
        most, checks = self._effort.exact_size, self.coverage.checks
        for size in cycle([size for size in SIZES if size < most] + [most]):
            goals = ["expansion", *(name for name, tally in checks.items() if tally.margin)]
            goals += [PENDING] * 2 * bool(checks["deadline"].runs)
            yield random.choice(goals), strategies.cases(strategies.graphs(size))

    def key(self, case: Case) -> Hashable:
        return tuple(case.edges.items()), case.deletions

    def between(self, drawn: int) -> Iterable[Case]:
        if drawn in LARGE_CUTS and not (self._effort.vertices or self.coverage.too_large):
            yield deep_families.large_cut(self._large, LARGE_CUTS[drawn])
        if drawn >= OPENING:
            self._deep_due += DEEP_PER_SMALL if self._shows_flows else DEEP_PER_SMALL_WITHOUT_FLOWS
        if self._deep_due < 1 or self.coverage.too_large:
            return
        self._deep_due -= 1
        hostile = self._effort.hostile and self._stacks and self._replaceable
        elastic = STALE in self.coverage.rare_paths
        cases = map(
            next, [self._deep] + [self._hostile] * 2 * hostile + [self._elastic] * 2 * elastic
        )
        yield from (case for case in cases if case.size <= (self._effort.vertices or case.size))

    def run(self, case: Case, until: Callable[[], bool]) -> Run:
        self.paths, self._own_phi, self._refusal = RarePaths(case.table()), None, None
        try:
            return self._audit(case, until)
        except Refusal as refusal:
            self._refusal = refusal
            return Run()

    def _audit(self, case: Case, until: Callable[[], bool]) -> Run:
        run = run_audit(
            self._engine,
            case.table(),
            case.phi,
            case.deletions,
            step_seconds=self._effort.step_seconds,
            watchers=[self.paths],
            until=until,
            quick=case.size > self._effort.exact_size,
            extra=self._extra,
        )
        # An engine that works phi out for itself may be right where the case only has a bound.
        is_better = isinstance(self._own_phi, Fraction) and self._own_phi > case.phi
        return Run(partial=run.partial) if is_better and not case.exact else run

    def count(self, case: Case, run: Run) -> bool:
        """A black box may refuse a graph that is too large for it. Other refusals are bad input."""
        is_large = case.size > self._effort.exact_size
        if is_large and not self._shows_flows and (self._refusal or _gave_up(run)):
            self.coverage.too_large = case.size
            return False
        if self._refusal:
            raise InputError(f"on {case.size} vertices with phi = {case.phi}, {self._refusal}")
        self.coverage.add(run, case.size, case.edge_count)
        if not run.violation:
            self.coverage.merge(Coverage(rare_paths=self.paths.counts()))
        return True

    def scores(self, run: Run) -> dict[str, float]:
        depths = (len(moment.generations) for moment in run.history if moment.pending)
        return super().scores(run) | {PENDING: float(sum(depths))}

    def _engine(self, table: EdgeTable, phi: Fraction, planned: Sequence[Edge] | None) -> Engine:
        engine = self._build(table, phi, planned)
        self._replaceable, self._own_phi = has_hook(engine), getattr(engine, "phi", None)
        return engine


def _gave_up(run: Run) -> bool:
    """A black box may be a model that is only meant for small graphs, such as one on the oracle."""
    if not run.violation or run.violation.check != ENGINE:
        return False
    witness = run.violation.witness
    return "seconds" in witness or str(witness.get("error")).startswith(InputError.__name__)
