"""The graph as the flow algorithms walk it, one arc at a time.

`Arcs` has the same arcs in the same order, for code that works on whole NumPy columns. They are two
classes because a Python loop is fast only on `array`, which can also be freed in slices. The
constructor does not go through `Arcs`, which would take about twice the memory.
"""

from array import array
from bisect import bisect_left
from collections.abc import MutableSequence
from typing import TypeVar

import numpy as np

from expander_spec.numerics.connectivity import row_starts
from expander_spec.numerics.edge_table import Column, EdgeTable

Cells = TypeVar("Cells", "array[int]", bytearray)


class Adjacency:
    """Each adjacent pair is two opposite arcs, however many parallel edges join it.

    The arcs out of v are `start[v]` to `start[v + 1]`, in the order of their heads. Nothing here
    changes, and arrays keep it out of the garbage collector's way.
    """

    def __init__(self, table: EdgeTable) -> None:
        self.size = table.size
        self.edge_count = table.edge_count
        self.volume = table.volume
        start, upward, downward = _places(table)
        self.degree, self.start = _packed(table.degrees), _packed(start)
        self.head = _scattered(upward, table.heads, downward, table.tails)
        self.twin = _scattered(upward, downward, downward, upward)
        self.copies = _scattered(upward, table.copies, downward, table.copies)

    def repeated(self, cell: Cells, count: int) -> Cells:
        """An engine's own array, by vertex or by arc. It must not be read before the first step,
        since a subclass fills it in slices.
        """
        return cell * count

    def scaled(self, column: "array[int]", factor: int, largest: int) -> MutableSequence[int]:
        """Likewise, a multiple of `degree` or `copies`, in cells that hold `largest` times as much
        as any of its entries, of either sign."""
        values = np.frombuffer(column, column.typecode)
        kind = cell_type(largest * int(values.max()))
        if kind is None:
            return [factor * value for value in column]
        cells = array(kind, [0]) * len(column)
        np.multiply(values, factor, out=np.frombuffer(cells, kind), dtype=kind, casting="unsafe")
        return cells

    def arc(self, tail: int, head: int) -> int | None:
        end = self.start[tail + 1]
        arc = bisect_left(self.head, head, self.start[tail], end)
        return arc if arc < end and self.head[arc] == head else None

    def tail(self, arc: int) -> int:
        return self.head[self.twin[arc]]

    def edge(self, arc: int) -> int:
        """The name that an arc shares with its twin: the one that leaves the smaller end."""
        return min(arc, self.twin[arc])


def cell_type(largest: int) -> str | None:
    """The narrowest type of `array` for integers up to this size, if there is one."""
    return next((kind for kind in "hiq" if largest <= np.iinfo(kind).max), None)


def _places(table: EdgeTable) -> tuple[Column, Column, Column]:
    """Where each vertex's arcs start, and each row's arcs to its larger and its smaller end.

    Rows are sorted by their smaller end already, so only the arcs towards it need a sort.
    """
    rows = np.arange(len(table.tails))
    leading = row_starts(table)
    trailing = np.concatenate(([0], np.bincount(table.heads, minlength=table.size).cumsum()))
    heads, order = np.divmod(np.sort(table.heads * len(rows) + rows), len(rows))
    downward = np.empty_like(rows)
    downward[order] = rows + leading[heads]
    return leading + trailing, rows + trailing[table.tails + 1], downward


def _scattered(here: Column, these: Column, there: Column, those: Column) -> "array[int]":
    kind = "i" if max(these.max(), those.max()) < 2**31 else "q"
    packed = array(kind, [0]) * (2 * len(here))
    view = np.frombuffer(packed, kind)
    view[here], view[there] = these, those
    return packed


def _packed(column: Column) -> "array[int]":
    kind = "i" if column.max() < 2**31 else "q"
    return array(kind, column.astype(kind).tobytes())
