"""The edges in other libraries' objects. None of these libraries is imported here."""

import sys
from collections.abc import Mapping
from dataclasses import replace
from numbers import Number
from typing import Any

import numpy as np

from expander_pruning.inputs.arrays import (
    Listing,
    of_array,
    of_columns,
    of_matrix,
    of_named_arrays,
    of_pairs,
)
from expander_pruning.inputs.headings import (
    FIRST_TWO,
    Columns,
    are_two_kinds,
    known_ends,
    possible_ends,
    weight_column,
)
from expander_pruning.inputs.labelled_graph import quoted
from expander_spec.errors import InputError

UNNAMED = ["0", "1", "2"]
FEWEST_ROWS = 10
"""In a frame with fewer rows, small weights may look like vertices by chance."""


def of_library(graph: Any, weighted: bool) -> Listing | None:
    """A graph's attributes are looked at only if it is to be `weighted`."""
    if _is_a(graph, "networkx", "Graph"):
        _refuse_directions(graph.is_directed(), "G.to_undirected()")
        return of_pairs(graph.edges(data=weighted), graph.nodes, triples=weighted)
    if _is_a(graph, "igraph", "Graph"):
        _refuse_directions(graph.is_directed(), "g.as_undirected()")
        return _of_igraph(graph, weighted)
    if _is_a(graph, "rustworkx", "PyGraph", "PyDiGraph"):
        _refuse_directions(_is_a(graph, "rustworkx", "PyDiGraph"), "graph.to_undirected()")
        return _of_rustworkx(graph, weighted)
    if _is_a(graph, "scipy.sparse", "sparray", "spmatrix"):
        return of_matrix(graph)
    if _is_a(graph, "pandas", "DataFrame"):
        return _of_frame(graph)
    if _is_a(graph, "numpy.lib.npyio", "NpzFile"):
        return of_named_arrays(list(graph), graph.__getitem__)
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
    if weighted and "weight" in graph.es.attributes():
        values = [1 if value is None else value for value in graph.es["weight"]]
    return Listing(np.array(graph.get_edgelist(), dtype=np.int64).ravel(), labels, values)


def _of_rustworkx(graph: Any, weighted: bool) -> Listing:
    """Indices are the labels, as in rustworkx's own functions. A payload may be anything."""
    edges = (
        (u, v, payload) if weighted and isinstance(payload, Number | Mapping) else (u, v)
        for u, v, payload in graph.weighted_edge_list()
    )
    return of_pairs(edges, graph.node_indices(), triples=weighted)


def _of_frame(frame: Any) -> Listing:
    if _is_adjacency(frame):
        from scipy.sparse import coo_array

        matrix = of_matrix(coo_array(frame.to_numpy(dtype=np.float64)))
        return replace(matrix, labels=frame.columns.tolist())
    heading = list(map(str, frame.columns))
    if len(frame) == 2 and len(heading) > 4 and heading == list(map(str, range(len(heading)))):
        return of_array(frame.to_numpy())
    ends = _end_columns(heading)
    if heading == UNNAMED and not _are_triples(frame):
        raise _unclear(heading)
    gaps = frame.iloc[:, list(ends)].isna().any(axis=1)
    if gaps.any():
        raise InputError(f"row {quoted(frame.index[gaps].tolist()[0])} lacks an end of its edge")
    listing = of_columns(*(frame.iloc[:, column].to_numpy() for column in ends))
    names = [heading[column] for column in ends]
    if are_two_kinds(*names) and _share(frame, ends):
        raise InputError(
            f"{quoted(names[0])} and {quoted(names[1])} share values, which would be one vertex; "
            "give one of them a prefix, or if that is meant, call them source and target"
        )
    weight = 2 if heading == UNNAMED else weight_column(heading, ends)
    if weight is None:
        return listing
    return replace(listing, values=frame.iloc[:, weight].to_numpy())


def _is_adjacency(frame: Any) -> bool:
    """Whether a frame is an adjacency matrix. A small edge list may also have equal row and column
    labels, but it is seldom symmetric."""
    if len(frame) < 2 or not frame.index.equals(frame.columns) or not frame.columns.is_unique:
        return False
    cells = frame.to_numpy()
    if cells.dtype.kind not in "biuf":
        return False
    return len(frame) > 3 or bool((cells == cells.T).all() and not cells.diagonal().any())


def _end_columns(heading: list[str]) -> Columns:
    if known := known_ends(heading):
        return known
    if len(heading) == 2 or heading == UNNAMED:
        return FIRST_TWO
    if len(columns := possible_ends(heading)) == 2:
        return columns[0], columns[1]
    raise _unclear(heading)


def _are_triples(frame: Any) -> bool:
    """Whether the third column is a weight, rather than a time or a relation."""
    if not all(isinstance(value, Number) for value in frame.iloc[:, 2].dropna().unique()):
        return False
    other = max(_share(frame, (0, 2)), _share(frame, (1, 2)))
    return len(frame) < FEWEST_ROWS or other < 1 / 2 or other < 2 * _share(frame, FIRST_TWO)


def _share(frame: Any, columns: Columns) -> float:
    """The share of the values in two columns that occur in both."""
    one, other = (set(frame.iloc[:, column].unique()) for column in columns)
    return len(one & other) / max(1, len(one | other))


def _unclear(heading: list[str]) -> InputError:
    return InputError(
        f"which of the columns {quoted(heading)} are the ends? "
        "Call them source and target, or pass only those two"
    )
