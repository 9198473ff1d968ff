"""The auditor's own proof that a set of vertices expands, or a cut that shows that it does not."""

from fractions import Fraction
from typing import NamedTuple

from expander_invariants.dynamic.model import Rows, component_of, table_of
from expander_invariants.framework.findings import Tally
from expander_spec.numerics.expansion_bounds import bound_expansion, connected_expansion

FACTOR_SIZE = 512
"""A cluster is proved many times in a run, and above this size the randomised test is quicker."""


class Claim(NamedTuple):
    """That some vertices, each with an edge, have an expansion. A failure goes to the tally."""

    vertices: set[int]
    near: Rows
    needed: Fraction
    tally: Tally
    words: str
    cluster: int | None

    def follows_from_connection(self) -> bool:
        """It fails if the vertices are not connected."""
        side = component_of(min(self.vertices), self.vertices, self.near)
        volume, whole = (
            sum(sum(self.near[vertex].values()) for vertex in each)
            for each in (side, self.vertices)
        )
        if len(side) < len(self.vertices):
            lighter = side if 2 * volume <= whole else self.vertices - side
            self._fail(sorted(lighter), 0, min(volume, whole - volume))
        return connected_expansion(whole) >= self.needed

    def proved(self, boldly: bool) -> Fraction | None:
        """An expansion of at least what is needed: `boldly`, as much as can be proved.

        None if it is neither proved nor refuted. The vertices must be connected.
        """
        vertices = sorted(self.vertices)
        table = table_of(vertices, self.near)
        for wanted in (None, self.needed) if boldly else (self.needed,):
            found = bound_expansion(table, wanted, factor_size=FACTOR_SIZE)
            if (cut := found.cut).expansion < self.needed:
                self._fail([vertices[number] for number in sorted(cut.side)], cut.edges, cut.volume)
            if found.proof and found.value >= self.needed:
                return found.value
        return None

    def _fail(self, side: list[int], edges: int, volume: int) -> None:
        sides = Fraction(edges, volume), ">=", self.needed
        self.tally.fail(
            self.words, sides, cluster=self.cluster, cut=side, edges=edges, volume=volume
        )
