"""The graph as the updates make it, and the clusters as the moves make them, in vertex numbers."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Mapping
from fractions import Fraction
from operator import index
from typing import NamedTuple

import numpy as np

from expander_invariants.dynamic.subject import Observation
from expander_invariants.dynamic.verdict import DynamicRun
from expander_invariants.framework.auditor import Auditor
from expander_invariants.framework.check import Check, Checks
from expander_invariants.framework.findings import engine_fault, quoted
from expander_invariants.sparsifier.subject import Request
from expander_spec.errors import InputError
from expander_spec.numerics.edge_table import EdgeTable

Rows = Mapping[int, Mapping[int, int]]
"""For each vertex, the number of its edges to each neighbour."""


class Step(NamedTuple):
    """A vertex's move, with the id that it really had."""

    vertex: int
    had: int | None
    new: int


class Model(Auditor[DynamicRun]):
    """The first observation is that of the first decomposition. With no checks it only counts."""

    well_formed = "a decomposition's answers are well formed"

    def __init__(
        self,
        labels: Iterable[Hashable],
        rows: Iterable[tuple[int, int, int]],
        phi: Fraction,
        run: DynamicRun,
        checks: Checks,
    ) -> None:
        """Each row is two positions in `labels` and a number of parallel edges."""
        self.phi, self.labels = phi, list(labels)
        self.numbers = {label: number for number, label in enumerate(self.labels)}
        self.near: defaultdict[int, dict[int, int]] = defaultdict(dict)
        self.degree = [0] * len(self.labels)
        self.id_of: dict[int, int] = {}
        self.members: dict[int, set[int]] = {}
        self.volume: dict[int, int] = {}
        self.edge_count = 0
        self.ends: tuple[int, ...] = ()
        self.change = 0
        """Of this step's edge: 1 if it was inserted, and -1 if it was deleted."""
        self.moved: list[Step] = []
        for u, v, copies in rows:
            self._change(u, v, copies)
        run.labels = self.labels
        super().__init__(run, checks)

    def copies(self, update: Request) -> int:
        u, v = (self.numbers.get(end, -1) for end in update[:2])
        return self.near.get(u, {}).get(v, 0)

    def check_possible(self, update: Request) -> None:
        u, v, weight = update
        if u == v:
            raise InputError(f"the edge from {quoted(u)} to itself is a loop")
        if weight is None and not self.copies(update):
            raise InputError(f"the graph has no edge between {quoted(u)} and {quoted(v)}")

    def advance(self, update: Request) -> None:
        self.check_possible(update)
        super().advance(update)
        for label in update[:2]:
            if self.numbers.setdefault(label, len(self.labels)) == len(self.labels):
                self.labels.append(label)
                self.degree.append(0)
        self.ends = u, v = self.numbers[update[0]], self.numbers[update[1]]
        self.change = -1 if update[2] is None else 1
        self._change(u, v, self.change)

    def follow(self, seen: Observation) -> None:
        if seen.update:
            self.advance(seen.update)
        self._count(seen)
        self.moved = [self._move(self.number(label), index(new)) for label, _, new in seen.moves]

    def number(self, label: Hashable) -> int:
        if label not in self.numbers:
            raise engine_fault("a decomposition names only its vertices", found=quoted(label))
        return self.numbers[label]

    def _change(self, u: int, v: int, change: int) -> None:
        self.edge_count += change
        for end, other in (u, v), (v, u):
            row = self.near[end]
            row[other] = row.get(other, 0) + change
            if not row[other]:
                del row[other]
            self.degree[end] += change
            if end in self.id_of:
                self.volume[self.id_of[end]] += change

    def _move(self, vertex: int, new: int) -> Step:
        if (had := self.id_of.get(vertex)) is not None:
            self.members[had].remove(vertex)
            self.volume[had] -= self.degree[vertex]
            if not self.members[had]:
                del self.members[had], self.volume[had]
        self.id_of[vertex] = new
        self.members.setdefault(new, set()).add(vertex)
        self.volume[new] = self.volume.get(new, 0) + self.degree[vertex]
        return Step(vertex, had, new)

    def _count(self, seen: Observation) -> None:
        run, moves = self.run, len(seen.moves) if seen.update else 0
        run.updates, run.vertices, run.edges = self.step, len(self.labels), self.edge_count
        run.clusters, run.cut_edges = seen.cluster_count, seen.cut_count
        run.guarantee = run.guarantee or seen.guarantee
        run.moves, run.worst_recourse = run.moves + moves, max(run.worst_recourse, moves)
        if seen.work is not None:
            run.worst_work = max(run.worst_work or 0, seen.work)
        if seen.state:
            run.events = dict(seen.state.events)
        if run.history:
            figures = run.edges, run.cut_edges, run.clusters, moves, seen.work or 0
            for column, figure in zip(vars(run.history).values(), figures, strict=True):
                column.append(figure)


class DynamicCheck(Check[Model]):
    statement = "Definition 6.1"


def table_of(vertices: list[int], near: Rows) -> EdgeTable:
    """The graph on some vertices, by their positions, in the whole graph's degrees."""
    place = {vertex: number for number, vertex in enumerate(vertices)}
    rows = [
        (number, place[other], copies)
        for vertex, number in place.items()
        for other, copies in near[vertex].items()
        if vertex < other and other in place
    ]
    table = EdgeTable.build(len(place), *np.array(rows, np.int64).reshape(-1, 3).T)
    degrees = np.array([sum(near[vertex].values()) for vertex in vertices], np.int64)
    return EdgeTable(table.tails, table.heads, table.copies, degrees)


def component_of(start: int, vertices: Collection[int], near: Rows) -> set[int]:
    seen, waiting = {start}, [start]
    while waiting:
        for other in near[waiting.pop()]:
            if other not in seen and other in vertices:
                seen.add(other)
                waiting.append(other)
    return seen
