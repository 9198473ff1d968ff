"""The sparsifier's constants, and the whole numbers that follow from them."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from math import ceil, floor, frexp

from expander_spec.constants import ceil_log2
from expander_spec.errors import InputError
from expander_spec.sparsifier import bounds

__all__ = ["TINY", "SparsifierConstants"]

_LEAST = {"split": 1, "bond": 1, "pace": 1, "outrun": 2, "slice": 1, "offers": 0, "walk": 0}
_EDGES_PER_GUEST = int(1 / bounds.guests(Fraction(1)))
LOW_DEGREE = 48
"""From this degree on, a vertex's k is always its piece's."""


@dataclass(frozen=True)
class SparsifierConstants:
    """All but k, which is `samples`. `TINY` shows how to shrink them."""

    phi: Fraction = Fraction(1, 20)
    """The expansion that a decomposition is asked for."""
    split: int = 32
    """The most edges at one copy of a vertex."""
    bond: int = 2
    """The parallel edges on each link between two copies."""
    wear: Fraction = Fraction(1, 6)
    """A piece's allowance, per unit of its φ·m."""
    crossing: Fraction = Fraction(1, 3)
    """The least k·φ of a piece."""
    pace: int = 256
    """A merge's credit for an update."""
    outrun: int = 2
    """A merge's credit for each edge that an update makes loose."""
    slice: int = 2048
    """The work that a job may always do in an update."""
    offers: int = 12
    """The offers at an end of a deleted edge, for each draw that the edge was worth."""
    walk: int = 8
    """The steps of a walk in a piece whose k·φ is at most 1/3. A better piece needs fewer."""

    def __post_init__(self) -> None:
        for name, least in _LEAST.items():
            if type(value := getattr(self, name)) is not int or value < least:
                raise InputError(f"{name} must be an integer of at least {least}, not {value!r}")
        if not all(isinstance(x, Fraction | int) for x in (self.phi, self.wear, self.crossing)):
            raise InputError("phi, wear and crossing must be Fractions")
        if not (0 < self.phi < 1 and self.wear > 0 and self.crossing >= 0):
            raise InputError("phi must be between 0 and 1, wear positive and crossing at least 0")

    def samples_of(self, samples: int, phi: Fraction) -> int:
        """A piece's own k."""
        return max(samples, ceil(bounds.needed_samples(phi, Fraction(self.crossing))))

    def samples_at(self, degree: int, samples: int, phi: Fraction) -> int:
        """A vertex's own k, in a piece with this φ: the piece's, or twice that.

        A set with a sparse cut has about d vertices or more, so that cut has about φ·d² edges. If
        H would draw only a handful of them, it could lose them all by chance. A user who
        asks for fewer `samples` than the default accepts a smaller handful.
        """
        own = self.samples_of(samples, phi)
        across = phi * degree * degree / (1 << rate(degree, own))
        return 2 * own if across < min(6 * samples, LOW_DEGREE) * self.crossing else own

    def walk_steps(self, samples: int, phi: Fraction) -> int:
        """The steps of a walk in a piece with this k and φ. A hit takes one of a cut's draws, and
        each bucket that is drawn again renews about k·φ of them. The hit's own is the first."""
        buckets = ceil((self.walk + 1) / max(Fraction(1), 3 * samples * phi))
        return min(self.walk, max(1, buckets - 1))

    def allowance(self, phi: Fraction, edges: int) -> int:
        return max(1, floor(bounds.allowance(phi, Fraction(edges), Fraction(self.wear))))

    def renewal_window(self, allowance: int, edges: int) -> int:
        """The last so many deletions of a piece's allowance give credit to its renewal."""
        earliest = ceil(bounds.renewal_start(Fraction(allowance)))
        return min(allowance - earliest, 2 * edges // self.pace) + 1

    def merge_credit(self, loosened: int) -> int:
        pace, outrun = Fraction(self.pace), Fraction(self.outrun)
        return int(bounds.merge_credit(pace, outrun, Fraction(loosened)))

    def offers_due(self, rate: int, far_rate: int, drawn: int) -> tuple[int, int]:
        """The offers at an end of a deleted edge that had so many drawn ends: a whole number, and
        the chance of one more, in units of 2^-far_rate.

        The edge was one in G, and stood for s in H. A far end is drawn once in 2^far_rate, so the
        edge was worth (1 + s)/2^far_rate of those draws. That is below 3, whatever the degrees.
        """
        stood_for = (drawn << rate + far_rate) // ((1 << rate) + (1 << far_rate))
        return divmod(self.offers * (1 + stood_for), 1 << far_rate) if far_rate else (0, 0)


TINY = SparsifierConstants(
    Fraction(1, 5), split=3, bond=1, wear=Fraction(2), crossing=Fraction(0), pace=3, slice=16
)
"""With `samples` of 1 or 2, a dozen vertices get pieces, spills, renewals and merges."""


def weight_class(weight: float) -> int:
    """floor(log2(weight))."""
    return frexp(weight)[1] - 1


def rate(degree: int, samples: int) -> int:
    """j, for a vertex of some degree in a piece with its own k. An end is drawn once in 2^j."""
    return max(0, (degree // samples).bit_length() - 1)


def most_guests(degree: int) -> int:
    """`bounds.guests`, rounded down without Fractions, as every insertion asks."""
    return degree // _EDGES_PER_GUEST


def most_guests_at_copy(split: int) -> int:
    """A vertex's guests go to its copies in turn."""
    return ceil(bounds.guests(Fraction(split)))


@cache
def most_draws(samples: int) -> int:
    """At one vertex of a piece, with that vertex's k."""
    return floor(bounds.drawn_ends(Fraction(samples), Fraction(1)))


def draws(ends: int, rate: int) -> range:
    """How many of a bucket's ends may be drawn: one in 2^j, rounded either way, but never none."""
    return range(max(min(ends, 1), ends >> rate), -(-ends >> rate) + 1)


def drawn_weight(weight: float, rate: int, other_rate: int, ends: int) -> float:
    """What a drawn end adds to its edge in H, if its bucket has so many ends.

    That is w/(p(u) + p(v)), but less in a bucket of under 2^j ends, whose one draw is likelier.
    """
    return weight * (min(ends, 1 << rate) * (1 << other_rate) / ((1 << rate) + (1 << other_rate)))


def renewal_credit(size: int, deletions: int) -> int:
    return ceil(bounds.renewal_credit(Fraction(size), Fraction(deletions)))


def most_rounds(edges: int) -> int:
    """How often a merge decomposes the edges that the round before it left."""
    return max(1, ceil_log2(edges + 1) // 2)


def most_groups(edges: int) -> int:
    """The idle groups of a class, whose sizes more than double. It bounds its merges too."""
    return edges.bit_length()
