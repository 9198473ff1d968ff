"""The edges in other libraries' objects. None of these libraries is imported here."""

import sys
from collections.abc import Mapping
from dataclasses import replace
from numbers import Number
from typing import Any

import numpy as np

from expander_pruning.inputs import arrays
from expander_pruning.inputs.arrays import Array, Listing
from expander_pruning.inputs.columns import headings
from expander_pruning.inputs.columns.cells import Rows, label_of
from expander_pruning.inputs.columns.request import Request
from expander_pruning.inputs.columns.roles import Table, roles_in
from expander_pruning.inputs.columns.values import Pair, Values
from expander_pruning.inputs.labelled_graph import quoted
from expander_pruning.inputs.weights import WEIGHT_KEYS
from expander_spec.errors import InputError

UNNAMED = ["0", "1", "2"]
JUDGED_ROWS, FEWEST_ROWS = 1000, 10
"""In a frame with fewer rows, small weights may look like vertices by chance."""


def of_library(graph: Any, weighted: bool) -> Listing | None:
    """A graph's attributes are looked at only if it may be `weighted`."""
    if _is_a(graph, "networkx", "Graph"):
        _refuse_directions(graph.is_directed(), "G.to_undirected()")
        return arrays.of_pairs(graph.edges(data=weighted), graph.nodes, triples=weighted)
    if _is_a(graph, "igraph", "Graph"):
        _refuse_directions(graph.is_directed(), "g.as_undirected()")
        return _of_igraph(graph, weighted)
    if _is_a(graph, "rustworkx", "PyGraph", "PyDiGraph"):
        _refuse_directions(_is_a(graph, "rustworkx", "PyDiGraph"), "graph.to_undirected()")
        return _of_rustworkx(graph, weighted)
    if _is_a(graph, "scipy.sparse", "sparray", "spmatrix"):
        return arrays.of_matrix(graph)
    if _is_a(graph, "pandas", "DataFrame"):
        return _of_frame(graph)
    if _is_a(graph, "pandas", "Series") and graph.index.nlevels > 1:
        return _of_frame(graph.to_frame("weight" if graph.name is None else graph.name))
    if _is_a(graph, "numpy.lib.npyio", "NpzFile"):
        return arrays.of_named_arrays(list(graph), graph.__getitem__)
    return None


def _is_a(graph: object, library: str, *classes: str) -> bool:
    """`isinstance`, without an import: no object belongs to a library that is not yet imported."""
    module = sys.modules.get(library)
    return isinstance(graph, tuple(getattr(module, name, ()) for name in classes))


def _refuse_directions(directed: bool, remedy: str) -> None:
    if directed:
        raise InputError(f"the graph is directed; pass {remedy}")


def _of_igraph(graph: Any, weighted: bool) -> Listing:
    """Names are the labels if they tell all vertices apart."""
    size = graph.vcount()
    names = graph.vs["name"] if "name" in graph.vs.attributes() else []
    labels = names if len(set(names) - {None}) == size else range(size)
    values = None
    if weighted and (keys := [key for key in WEIGHT_KEYS if key in graph.es.attributes()]):
        values = [1 if value is None else value for value in graph.es[keys[0]]]
    return Listing(np.array(graph.get_edgelist(), dtype=np.int64).ravel(), labels, values)


def _of_rustworkx(graph: Any, weighted: bool) -> Listing:
    """Indices are the labels, as in rustworkx's own functions. A payload may be anything."""
    edges = (
        (u, v, payload) if weighted and isinstance(payload, Number | Mapping) else (u, v)
        for u, v, payload in graph.weighted_edge_list()
    )
    return arrays.of_pairs(edges, graph.node_indices(), triples=weighted)


def _of_frame(frame: Any) -> Listing:
    if frame.columns.nlevels == 2 and frame.columns.get_level_values(0).nunique() == 1:
        # A pivot table has the name of its values above its columns, unless one was chosen.
        frame = frame.droplevel(0, axis=1) if frame.columns.names[1] else frame
    if _is_adjacency(frame):
        return _of_adjacency(frame)
    heading = list(map(str, frame.columns))
    if len(frame) == 2 and len(heading) > 4 and heading == list(map(str, range(len(heading)))):
        return arrays.of_array(frame.to_numpy())
    return _of_table(_with_ends_from_index(frame))


def _of_table(frame: Any) -> Listing:
    """There is no option that settles a doubt, so the ends must be plain from the names."""
    heading = list(map(str, frame.columns))
    names = [] if heading in (UNNAMED, UNNAMED[:2]) else heading
    ends = headings.known_ends(names) or (
        headings.possible_ends(names) if len(names) > 2 else headings.FIRST_TWO
    )
    if len(ends) != 2 or len(heading) < 2:
        raise _unclear(heading)
    rows = _first_rows(frame)
    request = Request(weighted=True, ends=tuple(ends) if names else (), stream=False)
    roles = roles_in(Table(names, rows, rows), request)
    if rows and (roles.ends != tuple(ends) or (roles.other_ends and len(rows) >= FEWEST_ROWS)):
        raise _unclear(heading)
    one, other = (frame.iloc[:, column] for column in ends)
    if (gaps := one.isna().to_numpy() | other.isna().to_numpy()).any():
        raise InputError(f"row {quoted(frame.index[gaps].tolist()[0])} lacks an end of its edge")
    _refuse_two_kinds(one, other)
    listing = arrays.of_columns(one.to_numpy(), other.to_numpy())
    if roles.guessed is not None and (names or roles.weight is None):
        doubt = f"column {quoted(heading[roles.guessed])} is not taken for the weight"
        return replace(listing, doubt=f"{doubt}; if it is the weight, call it that")
    values = None if roles.weight is None else frame.iloc[:, roles.weight].to_numpy()
    return replace(listing, values=values)


def _with_ends_from_index(frame: Any) -> Any:
    """As `groupby` and `set_index` leave them. Any other index only numbers the rows."""
    levels = [str(name or "") for name in frame.index.names]
    if headings.known_ends(list(map(str, frame))) or (
        levels == [""] and frame.index.dtype.kind in "iu"
    ):
        return frame
    moved = frame.reset_index(allow_duplicates=True)
    if headings.known_ends(heading := [*levels, *map(str, frame)]):
        return moved
    free = [c for c, name in enumerate(heading) if headings.meaning(name) not in ("weight", "time")]
    own, rows = [column for column in free if column >= len(levels)], _first_rows(moved)
    # An index of one level that holds an end is no key, since vertices come again.
    may_be_ends = levels[1:] or not (frame.index.is_unique or headings.meaning(levels[0]))
    is_paired = may_be_ends and all(levels) and own[1:] and _are_likelier(rows, free, own)
    if len(free) < 2 or (own[1:] and not is_paired):
        return frame
    ends = {free[0]: "source", free[1]: "target"}
    return moved.set_axis([ends.get(c, name) for c, name in enumerate(heading)], axis=1)


def _first_rows(frame: Any) -> Rows:
    return [list(map(str, row)) for row in frame.head(JUDGED_ROWS).itertuples(index=False)]


def _are_likelier(rows: Rows, ends: list[int], others: list[int]) -> bool:
    ours, theirs = (Pair(Values(rows, one), Values(rows, two)) for one, two, *_ in (ends, others))
    return bool(rows) and ours.share > theirs.share and (others[0] > 1 or ours.is_simple)


def _is_adjacency(frame: Any) -> bool:
    """A pivot table is one, whichever labels it has. A small edge list may also have equal row and
    column labels, but it is seldom symmetric."""
    rows, columns = frame.index, frame.columns
    if rows.nlevels > 1 or columns.nlevels > 1 or not columns.is_unique:
        return False
    if rows.name is not None and columns.name is not None:
        return True
    # Saved as CSV, a pivot table keeps the name of its index alone.
    shared = {*map(str, rows)} & {*map(str, columns)} if rows.name is not None else ()
    if len(shared) > max(1, len(columns) / 2) and rows.is_unique and frame.isna().any(axis=None):
        return True
    if len(rows) != len(columns) or len(rows) < 2 or {*map(str, rows)} != {*map(str, columns)}:
        return False
    try:
        cells = _entries(frame)
    except InputError:
        return False
    is_plain = len(frame) > 3 or rows.dtype.kind not in "iu"
    return is_plain or bool((cells == cells.T).all() and not cells.diagonal().any())


def _entries(frame: Any) -> Array:
    try:
        entries: Array = np.where(frame.isna(), 0, frame.to_numpy()).astype(np.float64)
    except (TypeError, ValueError):
        raise InputError("an adjacency frame holds numbers, and NaN or 0 for no edge") from None
    return entries


def _of_adjacency(frame: Any) -> Listing:
    """`read_csv` makes text of the columns' labels, so they are matched to the rows' as text."""
    from scipy.sparse import coo_array

    if frame.index.hasnans or frame.columns.hasnans:
        raise InputError("a row or a column of the adjacency frame lacks its label")
    _refuse_two_kinds(frame.index, frame.columns)
    spelled = {x: label_of(x) for x in frame if type(x) is str and frame.index.dtype.kind in "iu"}
    spelled |= {str(label): label for label in frame.index.tolist()}
    labels = (spelled.get(str(x), x) for x in [*frame.columns.tolist(), *frame.index.tolist()])
    listed = arrays.of_pairs((label, label) for label in labels)
    columns, rows = np.split(listed.ends[::2], [frame.shape[1]])
    cells, size = coo_array(_entries(frame)), len(listed.labels)
    matrix = coo_array((cells.data, (rows[cells.row], columns[cells.col])), shape=(size, size))
    return replace(arrays.of_matrix(matrix), labels=listed.labels)


def _refuse_two_kinds(one: Any, other: Any) -> None:
    if headings.are_two_kinds(str(one.name), str(other.name)) and one.isin(other).any():
        raise InputError(
            f"{quoted(one.name)} and {quoted(other.name)} share values, which would be one vertex; "
            "give one of them a prefix, or if that is meant, call them source and target"
        )


def _unclear(heading: list[str]) -> InputError:
    return InputError(
        f"which of the columns {quoted(heading)} are the ends? "
        "Call them source and target, or pass only those two"
    )
