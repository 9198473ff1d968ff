"""The remainder as it was after any step, for a fault that comes to light only later."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence

import numpy as np

from expander_spec.graph import Edge
from expander_spec.numerics.connectivity import components
from expander_spec.numerics.edge_table import Column, EdgeTable
from expander_spec.oracle import Cut

NEVER = 2**62


class Past:
    """`deletions` is the auditor's own list, which keeps growing."""

    def __init__(self, table: EdgeTable, deletions: Sequence[Edge]) -> None:
        self._table, self._deletions = table, deletions
        self.published_at = np.full(table.size, NEVER)

    def note(self, published: Iterable[int]) -> None:
        for vertex in published:
            self.published_at[vertex] = len(self._deletions)

    def remainder(self, step: int) -> EdgeTable:
        """In the original numbers. A published vertex has degree 0."""
        table, kept = self._table, self.published_at > step
        copies = table.copies - np.bincount(self._rows(step), minlength=len(table.copies))
        live = (copies > 0) & kept[table.tails] & kept[table.heads]
        return EdgeTable(table.tails[live], table.heads[live], copies[live], table.degrees * kept)

    def cut(self, side: Collection[int], step: int) -> Cut | None:
        """The cut that some vertices make after a step, if both of its sides have a vertex."""
        table, inside = self.remainder(step), np.zeros(self._table.size, dtype=np.bool_)
        inside[list(side)] = True
        if 2 * table.degrees[inside].sum() > table.volume:
            inside = ~inside
        inside &= table.degrees > 0
        if not inside.any():
            return None
        edges = int(table.copies[inside[table.tails] != inside[table.heads]].sum())
        vertices = frozenset(np.flatnonzero(inside).tolist())
        return Cut(vertices, edges, int(table.degrees[inside].sum()))

    def first_disconnected(self, last: int) -> int | None:
        """Exactly, in one pass: the run is played backwards, so that parts only ever join."""
        table, ends = self._table, self._row_ends(last)
        names = components(self.remainder(last))
        parts = len(np.unique(names[self.published_at > last]))
        parent, first = names.tolist(), None
        returning = Counter(self.published_at[self.published_at <= last].tolist())
        gone = np.flatnonzero(ends <= last)
        gone = gone[np.argsort(ends[gone])]
        rows = list(zip(*(x[gone].tolist() for x in (ends, table.tails, table.heads)), strict=True))
        for step in range(last, 0, -1):
            first = step if parts > 1 else first
            parts += returning[step]
            while rows and rows[-1][0] == step:
                u, v = (_root(parent, end) for end in rows.pop()[1:])
                parent[u] = v
                parts -= u != v
        return first

    def _rows(self, step: int) -> Column:
        """The row of each deletion up to a step."""
        table = self._table
        keys = np.array([u * table.size + v for u, v in self._deletions[:step]], dtype=np.int64)
        return (table.tails * table.size + table.heads).searchsorted(keys).astype(np.int64)

    def _row_ends(self, last: int) -> Column:
        """The step at which each row loses its last copy or one of its ends."""
        table, rows = self._table, self._rows(last)
        emptied = np.zeros(len(table.copies), dtype=np.int64)
        np.maximum.at(emptied, rows, np.arange(1, last + 1))
        emptied[np.bincount(rows, minlength=len(emptied)) < table.copies] = NEVER
        published = np.minimum(self.published_at[table.tails], self.published_at[table.heads])
        ends: Column = np.minimum(emptied, published)
        return ends


def _root(parent: list[int], vertex: int) -> int:
    while parent[vertex] != vertex:
        parent[vertex] = parent[parent[vertex]]
        vertex = parent[vertex]
    return vertex
