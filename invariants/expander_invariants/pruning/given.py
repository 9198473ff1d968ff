"""A caller's graph, phi and deletions, as the numbers that an audit runs on.

This is the one place where the auditor calls the library, as the commands do, to read its input.
It does so only for a graph that is not plain pairs on 0..n-1, or for a phi that is left out. The
proof of phi is still the spec's.
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from numbers import Integral
from typing import Any

import numpy as np

from expander_invariants.framework.findings import quoted
from expander_invariants.pruning.hostile import alongside, proposals_of
from expander_spec.errors import InputError
from expander_spec.graph import Edge, Graph, edge
from expander_spec.numerics.edge_table import EdgeTable


def taken(
    graph: object, phi: Fraction | str | float | None
) -> tuple[EdgeTable, Sequence[Hashable], Fraction]:
    """The graph, its labels and phi. Labels that are 0..n-1 are the numbers too.

    An engine is given only edges, so a cluster is measured in its own degrees.
    """
    graph = list(graph) if isinstance(graph, Iterator) else graph
    table = _plain(graph)
    if table and isinstance(phi, Fraction | str):
        with suppress(ValueError, ZeroDivisionError):
            if "e" not in str(phi).lower() and 0 < Fraction(phi) <= 1:
                return table, range(table.size), Fraction(phi)

    from expander_pruning.inputs.labelled_graph import LabelledGraph
    from expander_pruning.inputs.objects import as_graph
    from expander_pruning.inputs.phi import parse_phi, settle_phi
    from expander_pruning.inputs.subgraph import Subgraph

    if phi is None and isinstance(graph, Subgraph):
        phi = graph.phi
    if not table and isinstance(graph, dict) and all(type(x) is int for x in graph.values()):
        graph = list(Counter(graph).elements())
    labelled = as_graph(table or graph)
    rows, labels, names = labelled.table, labelled.labels, np.arange(labelled.table.size)
    if all(isinstance(x, Integral) for x in labels) and set(labels) == set(range(rows.size)):
        names, labels = np.array(labels, np.int64), range(rows.size)
    table = EdgeTable.build(rows.size, names[rows.tails], names[rows.heads], rows.copies)
    if phi is None:
        return table, labels, settle_phi(LabelledGraph.of(table, labels)).value
    return table, labels, parse_phi(phi)


def numbered(deletions: Iterable[Any], labels: Sequence[Hashable]) -> Sequence[Edge]:
    number = {label: vertex for vertex, label in enumerate(labels)}
    pairs = []
    for position, pair in enumerate(deletions, 1):
        try:
            u, v = pair
            pairs.append(edge(number[u], number[v]))
        except KeyError:
            raise InputError(f"deletion {position} is of an edge that is not there") from None
        except (TypeError, ValueError):
            raise InputError(f"deletion {position} is {quoted(pair)}, not a pair") from None
    proposals = [(step, period, number.get(v, v)) for step, period, v in proposals_of(deletions)]
    return alongside(pairs, proposals)


def _plain(graph: Any) -> EdgeTable | None:
    """Pairs, or pairs with their multiplicities, that meet each of 0..n-1 and hold no loop."""
    if not isinstance(graph, list | tuple | set | dict) or not graph:
        return None
    if isinstance(graph, Mapping) and not all(type(x) is int and x > 0 for x in graph.values()):
        return None
    if not all(type(x) is tuple and tuple(map(type, x)) == (int, int) for x in graph):
        return None
    whole = Graph.of(graph)
    is_plain = whole.vertices == set(range(len(whole.degree))) and all(
        u < v for u, v in whole.copies
    )
    return EdgeTable.of(whole) if is_plain else None
