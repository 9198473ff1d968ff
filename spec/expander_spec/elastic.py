"""The elastic engine's constants, and what its one flow must satisfy.

Every vertex of the remainder is in the core or pending. Take a flow on the remainder's edges, with
at most `capacity` on each. Suppose that every vertex sends, net, at least its `demand`, and that
keep + sink ≤ source·φ. Then the remainder has expansion at least keep/(source + capacity). With
nothing pending this is Lemma 4.1. See proofs_notes/one-flow.md.
"""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor

from expander_spec import bounds

UNIT = 4
"""Flow is counted in quarters of a degree."""
PACE, QUOTA = 400, Fraction(1, 3)
"""The defaults are these over φ."""
LEAST_PACE, LEAST_DEFAULT_QUOTA = 32, 2


@dataclass(frozen=True)
class ElasticConstants:
    """Amounts of flow are whole numbers of units, and `unit` of them make a degree."""

    phi: Fraction
    unit: int
    source: int
    """σ: the source for each lost edge end."""
    sink: int
    """t: what a vertex of the core may absorb, per degree."""
    keep: int
    """K: what a pending vertex must send, per degree."""
    capacity: int
    """c: the most that an edge carries."""
    pace: int
    """The work of a step that is not a burst."""
    quota: int
    """The vertices that such a step prunes."""

    @property
    def expansion(self) -> Fraction:
        """What the flow proves of the remainder."""
        return bounds.one_flow_expansion(*map(Fraction, (self.source, self.keep, self.capacity)))

    def core_demand(self, degree: int, lost_ends: int) -> int:
        """An end is lost if its edge is deleted or leads to a pruned vertex."""
        return self.source * lost_ends - self.sink * degree

    def pending_demand(self, degree: int, edges_to_core: int) -> int:
        return self.source * edges_to_core + self.keep * degree

    def volume_bound(self, deletions: int) -> int:
        return floor(bounds.elastic_volume(Fraction(self.source, self.unit), Fraction(deletions)))


def elastic_constants(
    phi: Fraction, source: int = 0, pace: int | None = None, quota: int | None = None
) -> ElasticConstants:
    """The slow flow has a sink of 1 and a capacity of σ, and the fast one adds 1/2 and 2σ.

    σ is `source`, in degrees, or 2/φ rounded up if that is more.
    """
    source = UNIT * max(source, ceil(bounds.tight_source(phi)))
    pace, quota = pace or ceil(PACE / phi), quota or max(LEAST_DEFAULT_QUOTA, ceil(QUOTA / phi))
    return ElasticConstants(phi, UNIT, source, 3 * UNIT // 2, UNIT // 2, 3 * source, pace, quota)
