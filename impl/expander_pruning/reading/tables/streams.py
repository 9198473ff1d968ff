"""A table that is a stream of insertions and deletions, and the edges that are left at its end.

A stream whose signs are not written in a known way would pass for an edge list, so we say so.
"""

from collections import Counter

import numpy as np

from expander_pruning.inputs.columns.cells import Rows
from expander_pruning.inputs.columns.headings import Columns
from expander_pruning.inputs.columns.values import MOST_COLUMNS
from expander_pruning.inputs.labelled_graph import counted, quoted
from expander_pruning.reading.tables.layout import Layout
from expander_pruning.reading.text.charsets import Notify
from expander_spec.errors import InputError
from expander_spec.numerics.connectivity import Mask
from expander_spec.numerics.edge_table import Column

FEWEST_DELETIONS = 2
JUDGED_DELETIONS = 1000


def are_deletions(ends: Column, minuses: Column) -> bool:
    """Whether the rows with a minus mostly undo earlier rows, unlike a signed graph's."""
    if not len(minuses):
        return False
    minuses = minuses[:JUDGED_DELETIONS]
    start = ends[: 2 * int(minuses[-1]) + 2]
    return 2 * _unmatched(_survivors(start, minuses), minuses) < len(minuses)


def final_state(ends: Column, deletions: Column, notify: Notify) -> Mask:
    """The rows whose edges stay. `deletions` are the positions of the rows that delete."""
    stays = _survivors(ends, deletions, directed=True)
    if _unmatched(stays, deletions):
        stays = _survivors(ends, deletions)
    notify(
        f"read a stream of {counted(len(stays) - len(deletions), 'insertion')} and "
        f"{counted(len(deletions), 'deletion')}, and took its final state; "
        "--format edgelist reads every row as an edge"
    )
    if unmatched := _unmatched(stays, deletions):
        notify(f"ignored {counted(unmatched, 'deletion')} of an edge that was not there")
    return stays


def _unmatched(stays: Mask, deletions: Column) -> int:
    undone = len(stays) - len(deletions) - int(np.count_nonzero(stays))
    return len(deletions) - undone


def _survivors(ends: Column, deletions: Column, directed: bool = False) -> Mask:
    """A deletion undoes the latest insertion of its pair that still stands.

    So an insertion stays if its pair's running count never again falls below what it made it.
    """
    tails, heads = ends[::2], ends[1::2]
    if not directed:
        tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
    keys = tails * (int(ends.max()) + 1) + heads
    steps = np.ones(len(keys), dtype=np.int64)
    steps[deletions] = -1
    order = np.argsort(keys, kind="stable")
    # Each pair's counts are raised above all those of the pairs before it.
    offsets = (np.diff(keys[order], prepend=-1) > 0) * (2 * len(keys))
    counts = np.cumsum(steps[order] + offsets)
    stays = np.empty(len(keys), dtype=np.bool_)
    stays[order] = np.minimum.accumulate(counts[::-1])[::-1] == counts
    return stays & (steps > 0)


def refuse_joined_signs(layout: Layout, ends: Columns) -> None:
    """In `+7 9` and `-7 9`, the first ends would be two different vertices."""
    rows = [row for row in layout.rows if len(row) > max(ends)]
    firsts, seconds = ({row[end][:1] for row in rows} for end in ends)
    if firsts == {"+", "-"} and firsts.isdisjoint(seconds):
        raise InputError(
            f"line {layout.body[0][0]}: if + and - are the signs of a stream, separate them from "
            "the vertex, as in '+ u v'; if they belong to the labels, pass --format edgelist"
        )


def point_out_other_signs(layout: Layout, ends: Columns, notify: Notify) -> None:
    """Such as `up` and `down`, or 1 and 0, where each row of one kind undoes a row of the other."""
    for column in range(min(layout.width, MOST_COLUMNS)):
        if column in ends:
            continue
        rows = [row for row in layout.table.evidence if len(row) > max(column, *ends)]
        kinds = list(dict.fromkeys(row[column] for row in rows))
        if len(kinds) == 2 and _second_kind_undoes(rows, ends, column):
            notify(
                f"took the rows with {quoted(kinds[1])} in column {column + 1} for edges too; if "
                f"they delete an edge, write - for it, and + for {quoted(kinds[0])}"
            )
            return


def _second_kind_undoes(rows: Rows, ends: Columns, column: int) -> bool:
    standing: Counter[frozenset[str]] = Counter()
    for row in rows:
        pair = frozenset(row[end] for end in ends)
        standing[pair] += 1 if row[column] == rows[0][column] else -1
        if standing[pair] < 0:
            return False
    return len(rows) - standing.total() >= 2 * FEWEST_DELETIONS
