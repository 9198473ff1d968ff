"""Carrying a proof of a large cluster's expansion from one step to the next.

A proof takes far too long to repeat at every step. So the auditor keeps a **load** on the cluster's
edges and a **mass** on its vertices, such that every cut carries a load of at least p times the
mass of its lighter side. At the start these are the edges and the degrees, and p is what was
proved. Three changes keep that true:

- the load of an edge moves to a path between its ends;
- a vertex is contracted into another, which takes its mass and its loads;
- a mass m moves along an edge, whose load grows by p·m.

If no edge has a load above c, and no degree is above r times its mass, the cluster's expansion is
at least p/(c·r). All of it is in whole numbers, and nothing of the library's is used.
"""

from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise
from math import ceil

from expander_invariants.dynamic.model import Rows

UNIT = 256
"""The first load of an edge, and the first mass of one unit of degree."""
PREFERRED_LOAD = 3 * UNIT
"""A path avoids edges that would carry more than this, if it can."""


class Embedding:
    def __init__(self, vertices: set[int], near: Rows, degree: list[int], proved: Fraction) -> None:
        self._near, self._degree, self._proved = near, degree, proved
        self.mass = {vertex: UNIT * degree[vertex] for vertex in vertices}
        self._load = {
            vertex: {other: UNIT * n for other, n in near[vertex].items() if other in vertices}
            for vertex in vertices
        }
        self._congestion, self._dilution = Fraction(UNIT), Fraction(1, UNIT)
        """The greatest load of one edge, and the greatest degree over mass, so far."""

    @property
    def expansion(self) -> Fraction:
        return self._proved / (self._congestion * self._dilution)

    def follow(self, left: set[int], joined: set[int], ends: tuple[int, ...]) -> bool:
        """Take in one step: the vertices that left and joined, and the ends of its edge.

        Returns False if that cannot be done. The embedding is then of no more use.
        """
        u, v = ends
        pairs = [(u, v)]
        for vertex in left:
            if not self._load[vertex]:
                return False
            pairs += self._contract(vertex, left)
        if not self._admit(joined):
            return False
        for end in ends:
            if end in self.mass and not self._share_mass(end):
                return False
        return all(self._support(*pair) for pair in pairs)

    def _contract(self, vertex: int, left: set[int]) -> list[tuple[int, int]]:
        """Returns the pairs that took over its loads."""
        loads = self._load.pop(vertex)
        heir = max(loads, key=lambda other: (other not in left, loads[other]))
        self.mass[heir] += self.mass.pop(vertex)
        for other, load in loads.items():
            del self._load[other][vertex]
            if other != heir:
                self._add_load(heir, other, load)
        return [(heir, other) for other in loads if other != heir]

    def _admit(self, joined: set[int]) -> bool:
        """Each new vertex takes mass from a neighbour that is in already."""
        while joined:
            ready = {x for x in joined if not self.mass.keys().isdisjoint(self._near[x])}
            for vertex in ready:
                self.mass[vertex], self._load[vertex] = 0, {}
                if not self._share_mass(vertex):
                    return False
            if not ready:
                return False
            joined = joined - ready
        return True

    def _share_mass(self, vertex: int) -> bool:
        """If a vertex's degree has outgrown its mass, even that out with its heaviest neighbour."""
        mass, degree = self.mass, self._degree
        if degree[vertex] <= self._dilution * mass[vertex]:
            return True
        donor = max(
            (x for x in self._near[vertex] if x in mass), key=mass.__getitem__, default=None
        )
        if donor is None:
            return False
        share = (mass[vertex] + mass[donor]) * degree[vertex] // (degree[vertex] + degree[donor])
        if (amount := share - mass[vertex]) > 0:
            mass[vertex] += amount
            mass[donor] -= amount
            self._add_load(vertex, donor, ceil(self._proved * amount))
            self._note_load(vertex, donor)
        for each in vertex, donor:
            if not mass[each]:
                return False
            self._dilution = max(self._dilution, Fraction(degree[each], mass[each]))
        return True

    def _support(self, u: int, v: int) -> bool:
        """Put the load between two vertices on edges that the cluster has."""
        if v not in self._load.get(u, ()):
            return True
        if v in self._near[u]:
            self._note_load(u, v)
            return True
        load = self._load[u].pop(v)
        del self._load[v][u]
        path = self._path(u, v, PREFERRED_LOAD - load) or self._path(u, v, None)
        for one, other in pairwise(path):
            self._add_load(one, other, load)
            self._note_load(one, other)
        return bool(path)

    def _path(self, u: int, v: int, most: int | None) -> list[int]:
        """A path whose edges have a load of at most `most`. The search grows from both ends."""
        parents: list[dict[int, int | None]] = [{u: None}, {v: None}]
        layers = [[u], [v]]
        while all(layers):
            sizes = [sum(len(self._near[vertex]) for vertex in layer) for layer in layers]
            side = int(sizes[1] < sizes[0])
            ours, theirs, outer = parents[side], parents[1 - side], []
            for vertex in layers[side]:
                loads = self._load[vertex]
                for other, copies in self._near[vertex].items():
                    if other in ours or other not in self.mass:
                        continue
                    if most is None or loads.get(other, 0) <= most * copies:
                        ours[other] = vertex
                        if other in theirs:
                            return [*_way_up(other, ours)][::-1] + [*_way_up(other, theirs)][1:]
                        outer.append(other)
            layers[side] = outer
        return []

    def _add_load(self, u: int, v: int, load: int) -> None:
        self._load[u][v] = self._load[v][u] = self._load[u].get(v, 0) + load

    def _note_load(self, u: int, v: int) -> None:
        self._congestion = max(self._congestion, Fraction(self._load[u][v], self._near[u][v]))


def _way_up(start: int, parents: dict[int, int | None]) -> Iterable[int]:
    vertex: int | None = start
    while vertex is not None:
        yield vertex
        vertex = parents[vertex]
