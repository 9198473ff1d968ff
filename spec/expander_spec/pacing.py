"""How the rebuilds of Section 6 are spread over steps, and the work that a step may do.

The orders of growth are argued from the bounds on excess and volume, and the constant factors
describe the library's way of counting edge scans and node visits. Both are tested, not proved.
"""

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, lru_cache
from math import ceil
from typing import NamedTuple

from expander_spec.constants import Constants, ceil_log2
from expander_spec.limits import Limits, proposal_rate

FOREGROUND = 2
"""The longest period whose input is final too late for it to be built ahead of its step."""

TREE_VISITS = 8
"""An operation on a tree of n nodes visits at most this many times log² n of them."""
TREE_OPERATIONS = 16
"""The most tree operations in one backtrack through one generation, with the link that ends it."""
SCANS_PER_PHASE = 8
"""How often a phase of blocking flow can meet one edge, or move one unit over one ring."""

EXPECTED_PER_SOURCE = 16
"""A level's expected work, per scaled unit of source that a period's deletions bring an end."""
EXPECTED_PER_VOLUME = 10
"""A routing's expected work, per unit of volume that joins it."""
ACCELERATION = 12
"""Past its estimate, a stage's rate grows by a factor of about e this many times in its window."""
EXPECTED_PER_REGION = 22
"""The work of cutting off a region and routing its flow, per unit of its volume."""
GENTLE = 16
"""A long stage starts this many times slower than its estimate asks. Most end at that rate."""
RAMP = 64
"""How fast a stage's rate grows with the volume that it has explored, per step of its window."""


def stage_steps(period: int, due: int) -> range:
    """When a level is built: from the step after its input is final, for a quarter period."""
    if period <= FOREGROUND:
        return range(due, due + 1)
    first = due - period // 2 + 1
    return range(first, first + period // 4)


def reach(core_expansion: Fraction, volume: int) -> int:
    """The rings within which a search meets a free sink, once the capacity is ample."""
    return ceil(8 * ceil_log2(volume) / core_expansion)


def tree_visits(nodes: int) -> int:
    return TREE_VISITS * max(2, ceil_log2(nodes + 1)) ** 2


class Pace(NamedTuple):
    """The rates of one level's stage."""

    steps: int
    expected: int
    """The work of a stage that cuts nothing."""
    most: int
    """The most work of any stage."""

    even: bool
    """Whether a stage is paced by the region that it explores, as in a patient engine."""

    @property
    def last(self) -> int:
        """The steps at the end of the window that run at the full rate."""
        return -(-self.steps // 8)

    def allowance(self, elapsed: int, done: int, joining: int, region: int | None = None) -> int:
        """The work of the next step. `region` is the volume that the stage expects to cut.

        Once an estimate is overrun the rate grows geometrically, and the last eighth of the
        window alone has time for the most that a stage can need.
        """
        last = self.last
        fastest = -(-self.most // last)
        if self.steps - elapsed <= last:
            return fastest
        if self.even:
            # An audit cannot see the region, but a stage has explored no more than it has worked.
            explored = done if region is None else min(done, region)
            return min(fastest, 1 + self._even(self.steps - last + 1 - elapsed, done, explored))
        estimate = self.expected + EXPECTED_PER_VOLUME * joining
        overrun = max(0, done - estimate)
        return min(fastest, 1 + (2 * estimate + ACCELERATION * overrun) // self.steps)

    def _even(self, left: int, done: int, explored: int) -> int:
        """The rate that spreads the cost of cutting all that is explored over the steps left."""
        steps, usual = self.steps, 2 * self.expected // self.steps
        start = usual // max(1, min(GENTLE, steps // 8))
        estimate = EXPECTED_PER_REGION * min(explored, self.expected // 2)
        overrun = max(0, done - max(estimate, self.expected))
        return max(
            min(usual, start + RAMP * max(explored, done // 8) // steps),
            (estimate - done) // left,
            (estimate + ACCELERATION * overrun) // steps,
        )


@dataclass(frozen=True)
class Pacing:
    constants: Constants
    limits: Limits
    vertices: int
    volume: int
    _paces: dict[int, Pace] = field(default_factory=dict, compare=False)

    @cached_property
    def grain(self) -> int:
        """The most work between two chances to pause: a backtrack through one generation."""
        return TREE_OPERATIONS * tree_visits(self.vertices) + 4 * self.limits.depth

    def pace(self, period: int) -> Pace:
        if period not in self._paces:
            most = self._level_work(period) + self._routing_work(period)
            expected = EXPECTED_PER_SOURCE * self.constants.source * self.constants.levels * period
            even = self.limits.patience is not None
            self._paces[period] = Pace(len(stage_steps(period, 0)), expected, most, even)
        return self._paces[period]

    def _level_work(self, period: int) -> int:
        """The most work of a stage with no generation. The foreground builds all later levels."""
        level = self.constants.level_of(period)
        last = self.constants.levels if period <= FOREGROUND else level
        return sum(map(self._round_work, range(level, last + 1)))

    @cached_property
    def step_work(self) -> int:
        """The bound of Theorem 6.4, with the exponent that the repaired Lemma 6.3 gives."""
        periods = [1 << rank for rank in range(self.constants.batch_levels)]
        paces = map(self.pace, periods)
        stages = sum(pace.allowance(pace.steps - 1, 0, 0) + self.grain for pace in paces)
        backtracks = self.limits.recourse_bound(proposal_rate(self.constants))
        return stages + (backtracks + self.limits.depth) * self.limits.depth * self.grain

    def _round_work(self, level: int) -> int:
        """The most work of one level. Every vertex that it scans has filled its fresh sink, and
        more than the tolerance leaves every ring."""
        constants = self.constants
        batch = int(2 * constants.period(level))
        excess = constants.excess_bound(level, batch) + 1
        capacity = constants.source * constants.levels
        rings = min(excess, 2 * capacity * excess // (constants.tolerance(level) + 1) + 1)
        return SCANS_PER_PHASE * (excess * rings + constants.carried_volume_bound(level) + batch)

    def _routing_work(self, period: int) -> int:
        """The most work of backtracking what left the core, and routing it with the new source."""
        limits = self.limits
        joining = proposal_rate(self.constants) * period
        left_core = period + joining * limits.depth
        units = ceil(limits.unit * (joining * limits.largest_source + left_core * limits.load))
        phases = reach(limits.core_expansion, self.volume) * ceil_log2(limits.load + 2)
        return units * (self.grain + SCANS_PER_PHASE * phases)


@lru_cache(maxsize=16)
def pacing_of(constants: Constants, limits: Limits, vertices: int, volume: int) -> Pacing:
    """A sweep starts thousands of engines on one graph, and they can share the arithmetic."""
    return Pacing(constants, limits, vertices, volume)
