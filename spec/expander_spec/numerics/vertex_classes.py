"""A partition of a table's vertices. Extracting a part takes time linear in its size."""

import numpy as np

from expander_spec.numerics.edge_table import Column, EdgeTable


class Grouping:
    """`group` has, for each vertex, a number below `count`."""

    def __init__(self, table: EdgeTable, group: Column, count: int) -> None:
        self.whole, self.group, self.count = table, group, count
        self.sizes: Column = np.bincount(group, minlength=count)
        self.volumes: Column = np.bincount(group, table.degrees, count).astype(np.int64)
        is_inner = group[table.tails] == group[table.heads]
        self.crossing: Column = np.flatnonzero(~is_inner)
        """The rows between groups."""
        self._vertices = np.argsort(group, kind="stable")
        self._firsts = np.concatenate(([0], np.cumsum(self.sizes)))
        inner = np.flatnonzero(is_inner)
        owners = group[table.tails[inner]]
        self._rows = inner[np.argsort(owners, kind="stable")]
        self._first_rows = np.concatenate(([0], np.cumsum(np.bincount(owners, minlength=count))))

    @property
    def cut_count(self) -> int:
        return int(self.whole.copies[self.crossing].sum())

    def members(self, number: int) -> Column:
        """In ascending order."""
        return self._vertices[self._firsts[number] : self._firsts[number + 1]]

    def table(self, number: int) -> EdgeTable:
        """The group's members, renumbered in order, with their degrees in the whole."""
        whole, members = self.whole, self.members(number)
        rows = self._rows[self._first_rows[number] : self._first_rows[number + 1]]
        tails, heads = (members.searchsorted(ends[rows]) for ends in (whole.tails, whole.heads))
        return EdgeTable(tails, heads, whole.copies[rows], whole.degrees[members])
