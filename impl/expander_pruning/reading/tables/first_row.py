"""A first row of numbers that may be no edge: the sizes `n m`, or pandas' heading `0,1`."""

import numpy as np

from expander_pruning.inputs.columns.values import Values
from expander_pruning.inputs.labelled_graph import by_first_appearance, quoted
from expander_pruning.reading.tables.layout import Layout
from expander_pruning.reading.text.charsets import Notify
from expander_pruning.reading.text.grid import BLANKS
from expander_spec.numerics.edge_table import Column

FEWEST_VERTICES = 10
RARE = 0.05
"""The share of vertices with one edge, below which one more is unlikely to come first."""


def is_size_line(codes: Column, notify: Notify) -> bool:
    """Some lists start with `n m`. That is certain enough only where m cannot be a vertex."""
    size, count, rest = int(codes[0]), int(codes[1]), codes[2:]
    if count != len(rest) // 2 or count < 3 or not size - 1 <= rest.max() <= size:
        return False
    if count > size + 1:
        notify(f"took the first pair, {size} and {count}, for the numbers of vertices and edges")
        return True
    notify(
        f"took the first pair, {size} and {count}, for an edge; "
        "if it counts the vertices and edges, pass --header"
    )
    return False


def is_pandas_heading(codes: Column, layout: Layout, notify: Notify) -> bool:
    """`0,1` heads unnamed columns, and is also the likeliest first edge of all."""
    if len(codes) < 4 or codes[:2].tolist() != [0, 1] or sum(map(bool, layout.names)) > 1:
        return False
    (number, line), rest = layout.body[0], codes[2:]
    top = f"line {number}, {quoted(line)},"
    as_pandas_would = layout.numbered_top is not None and layout.separator != BLANKS
    stands_out = not (rest == 0).any() and _lacks_leaves_like_it(rest)
    if stands_out and as_pandas_would:
        notify(f"took {top} for pandas' heading, since 0 is in no other row; --no-header keeps it")
        return True
    if stands_out or as_pandas_would:
        remedy = "put # before it" if layout.preamble else "pass --header"
        notify(f"took {top} for an edge; if it is pandas' heading, {remedy}")
    return False


def heads_other_columns(layout: Layout, notify: Notify) -> bool:
    """`0,1,2` above a table whose ends are not first, unless its 0 starts a count of steps."""
    if (top := layout.numbered_top) is None or (firsts := Values(layout.rows, 0)).counts_rows:
        return False
    if layout.separator == BLANKS and firsts.is_ordered and firsts.numbers[1:2] in ([0], [1]):
        notify(f"took line 1, {quoted(top)}, for an edge; if it is pandas' heading, pass --header")
        return False
    notify(f"took line 1, {quoted(top)}, for pandas' heading; --no-header keeps it")
    return True


def _lacks_leaves_like_it(rest: Column) -> bool:
    if not np.isin(rest, (1, 2)).any():
        return True
    degrees = np.bincount(by_first_appearance(rest)[0])
    leaves, size = int(np.count_nonzero(degrees == 1)), len(degrees)
    return size >= FEWEST_VERTICES and (
        not leaves or (leaves < RARE * size <= RARE * len(rest) / 4)
    )
