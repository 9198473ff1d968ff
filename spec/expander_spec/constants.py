"""The proposer's constants, and the bounds that follow from them."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from math import ceil, floor

from expander_spec import bounds, counter


@dataclass(frozen=True)
class Constants:
    """The numbers that Algorithm 1 runs on. Levels count from 1.

    Flows and excess are whole multiples of 1/`levels`, so a method that says "scaled" returns a
    count of those.
    """

    phi: Fraction
    source: int
    """σ: the source per lost edge end, and the capacity of an edge."""
    levels: int
    """λ."""
    batch_levels: int
    """k - 1: the levels that can hold deletions. The last of them has period 1."""
    slack: Fraction
    """A level's tolerance, per step of its period."""
    printed_log_size: int | None = None
    """log2 n, rounded up, if the printed bounds apply; None for the derived ones."""
    tolerances: tuple[Fraction, ...] = ()
    """γ_1 to γ_λ, if they are to be less than `slack` gives. See `with_tolerances`."""

    def with_tolerances(self, rule: Callable[[int], Fraction | int]) -> "Constants":
        """With γ_i = rule(i), in edges. The last level has to route all, and so keeps its own.

        The slack becomes the least that covers every γ_i. The lemmas ask only that a level's
        tolerance is at most the slack times its period, so the bounds follow as they did.
        """
        given = [Fraction(rule(level)) for level in range(1, self.levels)]
        given.append(Fraction(self.tolerance(self.levels), self.levels))
        slack = max(each / self.period(level) for level, each in enumerate(given, 1))
        return replace(self, slack=slack, tolerances=tuple(given))

    @property
    def final_sink(self) -> int:
        """The sink per degree in Lemma 4.1. The paper needs a second for its last excess."""
        return 1 if self.printed_log_size is None else 2

    @property
    def core_expansion(self) -> Fraction:
        """α: the expansion that the core always has."""
        source = Fraction(self.source)
        proved = bounds.core_expansion(self.phi, source, Fraction(self.final_sink), source)
        if self.printed_log_size is None:
            return proved
        return min(proved, bounds.paper_core_expansion(self.phi))

    def period(self, level: int) -> Fraction:
        return Fraction(2) ** (self.batch_levels - level)

    def level_of(self, period: int) -> int:
        return self.batch_levels - period.bit_length() + 1

    def tolerance(self, level: int) -> int:
        """γ_i, scaled: the excess that a level may leave, and the bottleneck of its cut."""
        if level == self.levels and self.printed_log_size is None:
            return 0
        return floor(
            self.levels * min((self._unrounded(level), *self.tolerances[level - 1 : level]))
        )

    def carried_bound(self, level: int) -> int:
        """The bottleneck of a level's carried set, scaled (Invariant 4.12, item 1)."""
        rule = bounds.carried_total if self.printed_log_size is None else bounds.paper_carried_total
        return floor(self.levels * rule(self._unrounded(level), Fraction(self.levels - level)))

    def excess_bound(self, level: int, batch: int) -> int:
        """The excess that enters a level of `batch` deletions, scaled (Invariant 4.12, item 2)."""
        return floor(self.levels * self._excess(level, batch, self.levels - level))

    def cut_volume_bound(self, level: int, batch: int) -> int:
        """Claim 4.3."""
        excess = self._excess(level, batch, self.levels - level)
        return floor(bounds.cut_volume(Fraction(self.levels), excess))

    @property
    def volume_rate(self) -> Fraction:
        """The volume of any level's cut, per step of its period."""
        excess = self._excess(self.batch_levels, 2, self.levels - 1)
        return bounds.cut_volume(Fraction(self.levels), excess)

    def carried_volume_bound(self, level: int) -> int:
        """Invariant 4.12, item 3."""
        own = self.volume_rate * self.period(level)
        return floor(bounds.carried_total(own, Fraction(self.levels - level)))

    def volume_bound(self, deletions: int) -> int:
        """The volume of all that is proposed within so many deletions (Claim 4.6)."""
        if deletions == 0:
            return 0
        first = max(1, self.batch_levels - counter.periods_in_use(deletions) + 1)
        source, levels = Fraction(self.source), Fraction(self.levels)
        return floor(
            bounds.proposed_volume(source, self.slack, levels, Fraction(first), Fraction(deletions))
        )

    @property
    def printed_budget(self) -> int | None:
        """The deletions that Section 4.3 allows, if the printed bounds apply."""
        if self.printed_log_size is None:
            return None
        first_batch = Fraction(2**self.batch_levels)
        return floor(bounds.paper_budget(self.phi, first_batch, Fraction(self.printed_log_size)))

    def _unrounded(self, level: int) -> Fraction:
        return self.slack * self.period(level)

    def _excess(self, level: int, batch: int, later: int) -> Fraction:
        tolerance = self._unrounded(level)
        if self.printed_log_size is not None:
            return bounds.paper_entering_excess(tolerance, Fraction(self.printed_log_size))
        source = Fraction(self.source)
        return bounds.entering_excess(source, Fraction(batch), tolerance, Fraction(later))


LIFETIME = Fraction(2, 5)
"""`lean` is to survive this many times φ·m random deletions."""
HEADROOM = Fraction(11, 10)
"""Deletions do not spread quite evenly, and what is pruned adds source."""
MOST_NEEDED = Fraction(2, 3)
"""Where rounding makes σ far larger than its formula, the lifetime gives way."""

Preset = Callable[[Fraction, int, int], Constants]
"""Constants from φ, the number of vertices and the number of edges."""


def ceil_log2(value: Fraction | int) -> int:
    """For a value of at least 1."""
    return (ceil(value) - 1).bit_length()


def tight(phi: Fraction, vertices: int, edges: int) -> Constants:
    """Small constants that the paper's lemmas still justify."""
    source, levels = ceil(bounds.tight_source(phi)), ceil_log2(edges + 2) - 1
    slack = bounds.tight_slack(Fraction(source), Fraction(levels))
    return Constants(phi, source, levels, levels, slack)


def lean(phi: Fraction, vertices: int, edges: int) -> Constants:
    """A smaller source, and the fewest levels at which the engine lasts.

    A level whose sink is too small for the deletions up to its own gives up the whole core. The
    first levels are never used, and serve to raise the sink of all the others. But each makes a
    level's share smaller, and so the worst step longer.
    """
    source, fewest = ceil(bounds.lean_source(phi)), ceil_log2(edges + 2) - 1
    step = ceil(LIFETIME * phi * edges)
    levels = fewest
    for later in range(counter.periods_in_use(step)):
        held = counter.batch(1 << later, step)[-1]
        sink = min(MOST_NEEDED, HEADROOM * source * held / edges)
        levels = max(levels, ceil(later / (1 - sink)))
    slack = bounds.tight_slack(Fraction(source), Fraction(levels))
    return Constants(phi, source, levels, levels, slack)


def exact(phi: Fraction, vertices: int, edges: int) -> Constants:
    """`tight` with no tolerance, so that no cut depends on the choice of a flow."""
    return replace(tight(phi, vertices, edges), slack=Fraction(0))


def paper(phi: Fraction, vertices: int, edges: int) -> Constants:
    """The constants and bounds of Section 4 as printed, with the logarithms rounded up."""
    k = ceil_log2(edges + 2)
    source, levels = ceil(bounds.paper_source(phi)), k + ceil_log2(1 / phi) + 1
    return Constants(phi, source, levels, k - 1, bounds.paper_slack(phi), ceil_log2(vertices))


def unbatched(constants: Constants) -> Constants:
    """The same source in one flow with the whole sink and no tolerance (Definition 2.1)."""
    return Constants(constants.phi, constants.source, 1, 1, Fraction(0))


PRESETS: dict[str, Preset] = {"lean": lean, "tight": tight, "exact": exact, "paper": paper}


@lru_cache(maxsize=16)
def presets_giving(constants: Constants, vertices: int, edges: int) -> tuple[str, ...]:
    """The names of the presets that come to these constants, with or without batching."""
    given = {name: preset(constants.phi, vertices, edges) for name, preset in PRESETS.items()}
    return tuple(name for name, each in given.items() if constants in (each, unbatched(each)))
