"""The graph as the algorithms walk it."""

from array import array
from bisect import bisect_left

import numpy as np

from expander_spec.table import Column, EdgeTable


class Adjacency:
    """Each adjacent pair is two opposite arcs, however many parallel edges join it.

    The arcs out of v are `start[v]` to `start[v + 1]`, in the order of their heads. Nothing here
    changes, and arrays keep it out of the garbage collector's way.
    """

    def __init__(self, table: EdgeTable) -> None:
        rows = len(table.tails)
        # Rows are sorted, so a stable sort by tail leaves each vertex's heads in order.
        tails = np.concatenate((table.heads, table.tails))
        order = tails.argsort(kind="stable")
        place = np.empty_like(order)
        place[order] = np.arange(2 * rows)
        self.size = table.size
        self.edge_count = table.edge_count
        self.volume = table.volume
        self.degree = _packed(table.degrees)
        self.start = _packed(tails[order].searchsorted(np.arange(table.size + 1)))
        self.head = _packed(np.concatenate((table.tails, table.heads))[order])
        self.twin = _packed(place[order - rows])
        self.copies = _packed(table.copies[order % max(rows, 1)])

    def arc(self, tail: int, head: int) -> int | None:
        end = self.start[tail + 1]
        arc = bisect_left(self.head, head, self.start[tail], end)
        return arc if arc < end and self.head[arc] == head else None

    def tail(self, arc: int) -> int:
        return self.head[self.twin[arc]]

    def edge(self, arc: int) -> int:
        """The name that an arc shares with its twin: the one that leaves the smaller end."""
        return min(arc, self.twin[arc])


def _packed(column: Column) -> "array[int]":
    if column.max() < 2**31:
        return array("i", column.astype(np.intc).tobytes())
    return array("q", column.tobytes())
