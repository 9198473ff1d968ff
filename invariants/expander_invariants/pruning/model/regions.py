"""The size of the region that a local flow worked in, and how far across it is."""

from collections import defaultdict
from collections.abc import Iterable, Sequence, Set
from typing import NamedTuple

from expander_invariants.pruning.model.live_graph import LiveGraph
from expander_spec.graph import edge

Neighbours = dict[int, list[int]]


class Region(NamedTuple):
    scanned: int
    """The arcs at its vertices."""
    changed: int
    """The edges whose flow changed."""
    width: int
    """How far the flow went, in edges."""

    @classmethod
    def of(cls, graph: LiveGraph, scanned: Set[int], flow: Sequence[Sequence[int]]) -> "Region":
        """Each row of `flow` starts with the tail and the head of an arc that gained some."""
        return cls(arcs_at(graph, scanned), len(flow), longest_path(flow))


def longest_path(arcs: Iterable[Sequence[int]]) -> int:
    """In edges, by a depth-first search that leaves out each arc that would close a cycle."""
    heads = defaultdict(list)
    for arc in arcs:
        heads[arc[0]].append(arc[1])
    length: dict[int, int] = {}
    stack = [(tail, False) for tail in sorted(heads)]
    while stack:
        vertex, is_explored = stack.pop()
        if is_explored:
            length[vertex] = max((1 + length[head] for head in heads[vertex]), default=0)
        elif vertex not in length:
            length[vertex] = -1
            stack += [(vertex, True), *((head, False) for head in heads[vertex])]
    return max(length.values(), default=0)


def arcs_at(graph: LiveGraph, vertices: Iterable[int]) -> int:
    """Parallel edges are scanned as one."""
    return sum(len(graph.neighbours[vertex]) for vertex in vertices)


def diameter(graph: LiveGraph, region: Set[int]) -> int:
    """The larger of those before and after the deletions, which may stretch or split a region."""
    before = {v: [x for x in graph.neighbours[v] if x in region] for v in region}
    after = {v: [x for x in before[v] if graph.copies(edge(v, x))] for v in region}
    return max(_double_sweep(before), _double_sweep(after))


def _double_sweep(neighbours: Neighbours) -> int:
    """The greatest diameter of a component, to within a factor of two."""
    widest, unseen = 0, set(neighbours)
    for vertex in sorted(neighbours):
        if vertex in unseen:
            layers = _layers(neighbours, vertex, unseen)
            if len(layers) > 1:
                layers = _layers(neighbours, min(layers[-1]), set().union(*layers))
            widest = max(widest, len(layers) - 1)
    return widest


def _layers(neighbours: Neighbours, start: int, unseen: set[int]) -> list[set[int]]:
    """A breadth-first search, which takes from `unseen` what it reaches."""
    layers, layer = [], {start}
    while layer:
        unseen -= layer
        layers.append(layer)
        layer = set().union(*(unseen.intersection(neighbours[vertex]) for vertex in layer))
    return layers
