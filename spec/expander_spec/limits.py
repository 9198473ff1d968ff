"""The delay layer's limits, and the promises of Theorems 5.1 and 6.4 that follow from them."""

from bisect import bisect_right
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from math import ceil, floor

from expander_spec import bounds, counter
from expander_spec.constants import Constants, lean, tight

PATIENT_PLACES = 12
"""D: how many places at the bottom of the stack are patient."""
FEWEST_PERIODS = 5
"""The default floor allows for this many periods however short the budget is. With none it would
be the core's expansion, and every generation would burst."""


@dataclass(frozen=True)
class Patience:
    """Which generations may outlast their period."""

    places: int
    phi: Fraction
    """A patient generation's window, per unit of its volume."""
    after: int
    """No generation is patient up to and including this step."""


@dataclass(frozen=True)
class Limits:
    """The shape of a stack of generations."""

    core_expansion: Fraction
    unit: int
    """Flow is counted in 1/`unit` of a degree. No generation has more routings than this."""
    depth: int
    """The most generations on the stack."""
    staged: bool
    """Whether generations are built in stages, with a routing for each (Section 6)."""
    patience: Patience | None = None
    """None for the paper's windows."""

    @property
    def routings(self) -> int:
        return self.unit if self.staged else 1

    layers = routings
    """The released name."""

    def joining_source(self, older: int, layers: int) -> Fraction:
        """The most that a vertex sends per degree, when it joins above `older` generations."""
        return bounds.joining_source(Fraction(older), Fraction(layers), Fraction(self.staged))

    @property
    def largest_source(self) -> Fraction:
        return self.joining_source(self.depth - 1, self.routings)

    @property
    def load(self) -> Fraction:
        """The most that one edge carries, in degrees."""
        depth, routings = Fraction(self.depth), Fraction(self.routings)
        return bounds.stack_load(self.core_expansion, self.largest_source, depth, routings)

    @property
    def guarantee(self) -> Fraction:
        depth, routings = Fraction(self.depth), Fraction(self.routings)
        return bounds.guarantee(self.core_expansion, self.largest_source, depth, routings)

    def recourse_bound(self, rate: Fraction) -> int:
        """For proposals of at most `rate` in volume per step of their window."""
        arcs, depth = Fraction(self.depth * self.routings), Fraction(self.depth)
        return floor(bounds.recourse(self.load * self.unit, arcs, rate, depth))

    def is_patient(self, place: int, step: int) -> bool:
        """Whether a generation that joins above `place` others at this step is patient."""
        patience = self.patience
        return patience is not None and place < patience.places and step > patience.after

    def window(self, period: int, place: int, step: int, volume: int) -> int:
        if self.patience and self.is_patient(place, step):
            return max(period, ceil(bounds.patient_window(self.patience.phi, Fraction(volume))))
        return period

    def assured(self, routings: int, sink: Fraction, load: Fraction) -> Fraction:
        """The expansion that a stack is sure to certify, if no generation of it has more than
        `routings` routings, and its total sink and load can never exceed `sink` and `load`."""
        source = bounds.kept_source(Fraction(self.staged), Fraction(routings), Fraction(self.unit))
        return bounds.certified_expansion(self.core_expansion, source, sink, load)


def limits_of(constants: Constants, staged: bool) -> Limits:
    """One generation for each period, since a newer one is always due no later than an older."""
    periods = constants.batch_levels
    return Limits(constants.core_expansion, unit=periods, depth=periods, staged=staged)


def with_patience(limits: Limits, phi: Fraction, after: int) -> Limits:
    depth = bounds.patient_depth(Fraction(limits.depth), Fraction(PATIENT_PLACES))
    return replace(limits, depth=int(depth), patience=Patience(PATIENT_PLACES, phi, after))


def safe_floor(limits: Limits, periods: int) -> Fraction:
    """A floor at which nothing bursts while so many periods are in use and none is patient.

    The stack then has at most one generation of each period, and a shorter one has fewer stages.
    """
    staged, sink, load = Fraction(limits.staged), Fraction(0), Fraction(0)
    routings = [max(1, rank * limits.staged) for rank in reversed(range(periods))]
    for older, own in enumerate(map(Fraction, routings)):
        source = bounds.stacked_source(Fraction(older), sink, own, staged)
        sink += bounds.generation_sink(own)
        load += bounds.stack_load(limits.core_expansion, source, Fraction(1), own)
    return limits.assured(routings[0], sink, load)


def default_floor(limits: Limits, budget: int) -> Fraction:
    periods = max(FEWEST_PERIODS, counter.periods_in_use(budget))
    return safe_floor(limits, min(limits.unit, periods))


def proposal_rate(constants: Constants) -> Fraction:
    """A rebuild's cuts halve in volume level by level, so they add up to twice the first."""
    return 2 * constants.volume_rate


def budget(constants: Constants, limits: Limits, volume: int, edges: int) -> int:
    """The deletions within which the core provably has sink enough for every generation."""

    def needed(deletions: int) -> Fraction:
        periods = min(limits.depth, counter.periods_in_use(deletions))
        source = replace(limits, unit=periods, depth=periods).largest_source
        return bounds.volume_needed(source, Fraction(constants.volume_bound(deletions)))

    printed = constants.printed_budget
    allowed = edges if printed is None else min(edges, printed)
    return bisect_right(range(1, allowed + 1), Fraction(volume), key=needed)


@lru_cache(maxsize=16)
def budget_and_floor(
    constants: Constants, staged: bool, vertices: int, volume: int, edges: int
) -> tuple[int, Fraction]:
    """The deletions that cause no exhaustion, and a default floor at which they cause no burst.

    `lean` has the weaker core, but keeps the floor of `tight`. It pays with a shorter budget.
    """
    limits = limits_of(constants, staged)
    steps = budget(constants, limits, volume, edges)
    promised = default_floor(limits, steps)
    usual = tight(constants.phi, vertices, edges)
    if constants == usual or constants != lean(constants.phi, vertices, edges):
        return steps, promised
    promised = max(promised, budget_and_floor(usual, staged, vertices, volume, edges)[1])
    while steps and safe_floor(limits, periods := counter.periods_in_use(steps)) < promised:
        steps = 2**periods - 2
    return steps, promised


def quotas(vertices: int, older_flow: int, operations: int, window: int) -> tuple[int, int, int]:
    """A generation's three quotas for each step, from its three totals."""
    steps = Fraction(window)
    return (
        ceil(bounds.vertex_quota(Fraction(vertices), steps)),
        ceil(bounds.effort_quota(Fraction(older_flow), steps)),
        ceil(bounds.effort_quota(Fraction(operations), steps)),
    )
