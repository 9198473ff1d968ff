"""Draws the cases of a search: small ones from Hypothesis, and deep ones in between.

Hypothesis draws in rounds, each of which climbs towards one check's bound. Which case comes next
depends on the seed and on the runs so far, never on the clock.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import cycle
from random import Random

from hypothesis import HealthCheck, Phase, Verbosity, given, seed, settings, target

from expander_invariants import strategies
from expander_invariants.framework.findings import ENGINE
from expander_invariants.pruning.cases import deep_families, hostile_families
from expander_invariants.pruning.cases.case import Case, Counterexample
from expander_invariants.pruning.coverage import HAND_OFFS, Coverage
from expander_invariants.pruning.search.effort import Effort
from expander_invariants.pruning.search.rare_paths import Witness
from expander_invariants.pruning.search.trials import Enough, Trials
from expander_invariants.pruning.verdict import Run
from expander_spec.errors import InputError

ROUND = settings(
    max_examples=60,
    phases=[Phase.generate, Phase.target],
    database=None,
    deadline=None,
    derandomize=False,
    suppress_health_check=list(HealthCheck),
    verbosity=Verbosity.quiet,
)
SIZES = (5, 8, 12)
"""Rounds take these in turn, and the largest allowed. Small graphs are quick to run."""
PENDING = "pending"
"""A goal besides the margins: the checks of the delay layer are vacuous without it."""
IDLE_ROUNDS = 20
OPENING = 5
"""The small cases that come first. What they find is the quickest to shrink."""
DEEP_PER_SMALL, DEEP_PER_SMALL_IN_THE_DARK = 1, 1 / 16
"""With no flows to check, only the oracle is sure to see a fault, and it needs small graphs."""


@dataclass
class Explorer:
    trials: Trials
    effort: Effort
    coverage: Coverage
    families: Counter[str]
    found: Counterexample | None = None
    _scores: dict[int, dict[str, float]] = field(default_factory=dict)
    """By a case's hash. Different draws often make the same case, which is counted once."""
    _owed: float = 0
    """The deep cases that are due."""

    def __post_init__(self) -> None:
        random = Random(f"deep {self.effort.seed}")
        most = self.effort.vertices or hostile_families.MOST_VERTICES
        self._deep = (family(random) for family in cycle(deep_families.FAMILIES))
        self._hostile = (family(random, most) for family in cycle(hostile_families.FAMILIES))

    @property
    def _stacks(self) -> bool:
        return HAND_OFFS in self.coverage.rare_paths

    @property
    def _lit(self) -> bool:
        """Whether the engine shows flows."""
        return self._stacks or self.coverage.shows_flows

    def explore(self) -> None:
        """Until `Enough` is raised, or there is nothing new to draw."""
        random, idle, most = Random(self.effort.seed), 0, self.effort.exact_size
        sizes = [size for size in SIZES if size < most] + [most]
        for goal, size in zip(self._goals(random), cycle(sizes), strict=False):
            before = self.coverage.runs
            self._round(goal, size, random.getrandbits(64))
            if (idle := idle + 1 if self.coverage.runs == before else 0) == IDLE_ROUNDS:
                return

    def _goals(self, random: Random) -> Iterator[str]:
        """A margin of 0 is a bound that is met exactly, and gives no slope to climb."""
        while True:
            checks = self.coverage.checks
            goals = ["expansion", *(name for name, total in checks.items() if total.margin)]
            yield random.choice(goals + [PENDING] * 2 * bool(checks["deadline"].runs))

    def _round(self, goal: str, size: int, round_seed: int) -> None:
        @seed(round_seed)
        @ROUND
        @given(strategies.cases(strategies.graphs(size)))
        def climb(case: Case) -> None:
            key = hash((tuple(case.edges.items()), case.deletions))
            if key not in self._scores:
                self._scores[key] = _scores(self._try(case))
                if len(self._scores) >= OPENING:
                    self._go_deep()
            target(self._scores[key].get(goal, 0.0))

        climb()

    def _go_deep(self) -> None:
        self._owed += DEEP_PER_SMALL if self._lit else DEEP_PER_SMALL_IN_THE_DARK
        if self._owed < 1 or self.coverage.too_large:
            return
        self._owed -= 1
        sources = [self._deep]
        if self.effort.hostile and self._stacks and self.trials.replaceable:
            sources += [self._hostile] * 2
        for case in map(next, sources):
            if case.size <= (self.effort.vertices or case.size):
                self._try(case)

    def _try(self, case: Case) -> Run:
        witness = Witness()
        run = self.trials.run(case, witness)
        if case.size > self.effort.exact_size and not self._lit and _gave_up(run):
            self.coverage.too_large = case.size
            return Run()
        self.coverage.add(run, case.size, case.edge_count)
        self.families[case.family] += 1
        self.found = Counterexample.found_in(case, run)
        if not self.found:
            self.coverage.merge(Coverage(rare_paths=witness.rare_paths()))
        if self.found or self.coverage.runs == self.effort.cases:
            raise Enough
        return run


def _gave_up(run: Run) -> bool:
    """A black box may be a model that is only meant for small graphs, such as one on the oracle."""
    if not run.violation or run.violation.check != ENGINE:
        return False
    witness = run.violation.witness
    return "seconds" in witness or str(witness.get("error")).startswith(InputError.__name__)


def _scores(run: Run) -> dict[str, float]:
    """Floats only steer the search. They decide nothing."""
    margins = {name: tally.margin for name, tally in run.checks.items()}
    used = {name: float(1 - margin) for name, margin in margins.items() if margin is not None}
    depths = (len(moment.generations) for moment in run.history if moment.pending)
    return used | {PENDING: float(sum(depths))}
