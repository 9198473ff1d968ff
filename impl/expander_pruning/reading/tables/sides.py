"""Tables of two kinds of thing, such as users and films, that are each numbered from the start."""

from collections.abc import Hashable, Sequence

import numpy as np

from expander_pruning.inputs.columns.cells import cell_at
from expander_pruning.inputs.columns.headings import Columns, are_two_kinds, name_different_ids
from expander_pruning.inputs.labelled_graph import by_first_appearance, quoted
from expander_pruning.reading.tables.layout import Layout
from expander_pruning.reading.text.charsets import Notify
from expander_spec.numerics.edge_table import Column

FEWEST_ROWS = 10
UNEQUAL = 0.9
"""One kind has at most this share of the other's count, or nothing shows that there are two."""


def has_two_sides(codes: Column, layout: Layout, columns: Columns, notify: Notify) -> bool:
    """Only a file's own word is taken for it. A suspicion is passed on to the user."""
    if layout.is_bipartite:
        return True
    one, other = (cell_at(layout.names, column) for column in columns)
    named = name_different_ids(one, other) and _share_a_number(codes)
    if are_two_kinds(one, other) and _share_a_number(codes):
        notify(
            f"took {quoted(one)} and {quoted(other)} for two kinds of thing; "
            "--no-bipartite reads equal numbers as one vertex"
        )
        return True
    if named or (not layout.konect and _are_counted_apart(codes)):
        notify(
            "equal numbers in the two columns are read as one vertex; if the columns count two "
            "kinds of thing, such as users and films, pass --bipartite"
        )
    return False


def _share_a_number(codes: Column) -> bool:
    """Words have negative codes, and the same word is the same thing in either column."""
    tails, heads = codes[::2], codes[1::2]
    return bool(codes.min() >= 0 and np.isin(tails, heads).any())


def _are_counted_apart(codes: Column) -> bool:
    """Both columns start at 0 or at 1, and the one that stops sooner leaves out no number."""
    tails, heads = codes[::2], codes[1::2]
    start = int(tails.min())
    if len(tails) < FEWEST_ROWS or start not in (0, 1) or heads.min() != start:
        return False
    fewer, more = sorted((tails, heads), key=np.max)
    last = int(fewer.max())
    if last >= len(fewer) or (last > UNEQUAL * more.max() and not _has_chance_loops(codes, last)):
        return False
    return bool(np.bincount(fewer)[start:].all())


def _has_chance_loops(codes: Column, count: int) -> bool:
    """Equal counts prove nothing, but user 7 is as likely to rate film 7 as any other."""
    tails, heads = codes[::2], codes[1::2]
    return bool(np.count_nonzero(tails == heads) >= max(2, len(tails) / (count + 1) / 2))


def with_two_sides(
    ends: Column, labels: Sequence[Hashable], notify: Notify
) -> tuple[Column, list[Hashable]]:
    notify("the graph is bipartite, so label 7 in the second column is called 'r7'")
    numbers, codes = by_first_appearance(2 * ends + np.arange(len(ends)) % 2)
    return numbers, [f"r{labels[code // 2]}" if code % 2 else labels[code // 2] for code in codes]
