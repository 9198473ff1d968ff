"""A decomposition that is kept up to date: what it promises, and the evidence that it shows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from math import ceil, floor
from typing import Any, NamedTuple

from expander_spec.elastic import elastic_constants

GRAIN = 8192
"""The most work between two chances to pause."""
FRESH_WORK_PER_EDGE = 20
"""About the least that a fresh decomposition costs."""
LEAST_PRUNER_PACE = 256
LEAST_PACE, PACE_PER_INVERSE_PHI = 20_000, 1_000
"""A repair costs about 60 units an edge, and a pruner lasts for about phi/2 deletions an edge."""


@dataclass(frozen=True)
class Limits:
    phi: Fraction
    guarantee: Fraction
    pace: int
    """The work of an update on the repairs that are under way."""
    pruner_pace: int
    quota: int
    """The elastic engine's two limits. They are its defaults, or less in proportion to the pace."""
    small_volume: int
    """Up to this volume a cluster needs no pruner."""
    attached_degree: int
    """Up to this degree a vertex may belong to a cluster by one edge."""
    joining_degree: int
    """Up to this degree a vertex that is alone joins a cluster without waiting for a repair."""

    @classmethod
    def of(
        cls, phi: Fraction, pace: int | None = None, small_volume: int | None = None
    ) -> "Limits":
        """`small_volume` can only be lowered: above 2/guarantee a connected graph may lack it."""
        elastic, usual = elastic_constants(phi), LEAST_PACE + ceil(PACE_PER_INVERSE_PHI / phi)
        guarantee, share = elastic.expansion, Fraction(min(pace or usual, usual), usual)
        most = floor(2 / guarantee)
        return cls(
            phi,
            guarantee,
            pace or usual,
            max(LEAST_PRUNER_PACE, ceil(share * elastic.pace)),
            ceil(share * elastic.quota),
            most if small_volume is None else min(small_volume, most),
            floor(1 / guarantee),
            floor(1 / phi),
        )


def most_work(pace: int, guarantee: Fraction, moved: int, missed: int) -> int:
    """The work of an update that is no burst. This bound is tested, not proved.

    It has the repairs' pace, as much again for the pruners, and a few passes over a small cluster.
    `moved` is the volume of its moves. `missed` counts the parts of the repairs that it hands over,
    and the updates that those had to catch up with.
    """
    return 2 * pace + 2 * GRAIN + ceil(16 / guarantee) + 32 * moved + 32 * missed


class Repaired(NamedTuple):
    """A repair that has taken over. Each part was a phi-expander in the graph after `step`."""

    step: int
    parts: Sequence[Sequence[Any]]


@dataclass(frozen=True)
class DynamicState:
    """What the last update did."""

    pace: int
    repaired: Sequence[Repaired] = ()
    burst_work: int = 0
    """On what could not wait: a repair that is made at once, or a pruner's step beyond its pace."""
    under_way: int = 0
    """The number of repairs that have begun and not ended."""
    events: Mapping[str, int] = field(default_factory=dict)
    """How often each thing has happened so far."""
