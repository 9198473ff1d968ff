"""Whatever a caller has for a graph, as a `LabelledGraph`."""

import warnings
from collections.abc import Iterable, Mapping
from os import PathLike

import numpy as np

from expander_pruning.inputs.arrays import Listing, of_array, of_pairs
from expander_pruning.inputs.labelled_graph import (
    LabelledGraph,
    Source,
    counted,
    largest_component,
    quoted,
)
from expander_pruning.inputs.libraries import of_library
from expander_pruning.inputs.subgraph import Subgraph
from expander_pruning.inputs.weights import Mentions
from expander_spec.errors import InputError
from expander_spec.numerics.edge_table import EdgeTable

CALLER = 5
"""The stack level of the code that built a `Pruner`, seen from `_gathered`."""


def as_graph(graph: object) -> LabelledGraph:
    """As `any_graph`, but connected, with at least one edge, and from pairs rather than triples."""
    labelled = _labelled(graph, weighted=False, triples=False)
    table = labelled.table
    if not len(table.tails):
        raise InputError("the graph has no edges")
    largest, parts = largest_component(table)
    if parts > 1:
        raise InputError(
            f"the graph has {parts:,} components, so its expansion is 0. Take the largest, with "
            f"{largest.sum():,} of {table.size:,} vertices: in networkx that is "
            "G.subgraph(max(nx.connected_components(G), key=len)), and read_graph(path) does it"
        )
    return labelled


def any_graph(graph: object = None, *, weighted: bool = False) -> LabelledGraph:
    """A graph that may be disconnected or empty. The argument is never modified.

    Takes pairs, triples with weights, an array or a DataFrame of them, where a repeat is a parallel
    edge and vertices are numbered as they first appear; an undirected graph of networkx, igraph or
    rustworkx; a SciPy sparse matrix; a `LabelledGraph`; an `EdgeTable`; or nothing.
    If `weighted`, the result has `weights`, and an edge that was given none has the weight 1.
    """
    labelled = _labelled(() if graph is None else graph, weighted, triples=True)
    if labelled.weights is None:
        return labelled.with_unit_weights() if weighted else labelled
    if not weighted and (labelled.weights != labelled.table.copies).any():
        warnings.warn("dropped the weights", stacklevel=CALLER - 2)
    return labelled


def _labelled(graph: object, weighted: bool, triples: bool) -> LabelledGraph:
    if isinstance(graph, LabelledGraph):
        return graph
    if isinstance(graph, Subgraph):
        return graph.graph
    if isinstance(graph, EdgeTable):
        return LabelledGraph.of(graph)
    return _gathered(of_library(graph, triples) or _listing(graph, triples), weighted)


def _listing(graph: object, triples: bool) -> Listing:
    if isinstance(graph, np.ndarray) or getattr(graph, "ndim", None) == 2:
        return of_array(np.asarray(graph), triples)
    if isinstance(graph, str | bytes | PathLike):
        raise InputError(f"{quoted(graph)} is not a graph; to read a file, pass read_graph(path)")
    if not isinstance(graph, Iterable) or (isinstance(graph, Mapping) and not _is_view(graph)):
        raise InputError(
            "a graph is a sequence of pairs, an array, a DataFrame, a SciPy sparse matrix, or a "
            f"graph of networkx, igraph or rustworkx, not a {type(graph).__name__}"
        )
    if triples and type(graph).__name__ == "MultiEdgeView":
        graph = (edge[:2] for edge in graph)  # The third part is a key, not a weight.
    return of_pairs(graph, triples=triples)


def _is_view(graph: object) -> bool:
    """`G.edges` is a mapping, but unlike a dictionary of neighbours or counts it means its keys."""
    return type(graph).__module__.startswith("networkx.")


def _gathered(listing: Listing, weighted: bool) -> LabelledGraph:
    listed = Mentions(size := len(listing.labels), listing.ends)
    given = listing.weights() if weighted else None
    weights, lengths = (None, None) if given is None else listed.merged(given)
    dropped = "the weights"
    if listing.is_matrix:
        dropped = "the matrix's weights: an entry that is not zero is one edge"
    doubts = {
        listing.doubt: listing.doubt and weighted,
        f"dropped {dropped}": listing.values is not None and not weighted,
        f"dropped {counted(listed.loops, 'self-loop')}": listed.loops,
        "every pair comes in both directions, which doubles the graph; "
        "to have each edge once, keep the pairs with u < v": listed.is_doubled,
    }
    for message, applies in doubts.items():
        if applies:
            warnings.warn(message, stacklevel=CALLER)
    source = Source(size, len(listed.tails), listed.loops)
    return LabelledGraph(listed.table, listing.labels, source, weights=weights, lengths=lengths)
