"""A sound refinement: route each generation's flow at the least load that will do.

The library doubles its capacity until the flow fits. This finds the least one by bisection, with a
maximum flow on the whole core each time. It is slow, but shows what better routing can certify.

    xprune falsify --engine examples/least_load.py:LeastLoad --seconds 10
"""

from bisect import bisect_left
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import networkx as nx

from expander_pruning import Pruner, RoutingProblem


def least_load(problem: RoutingProblem) -> dict[tuple[Any, Any], int] | None:
    edges, waiting = {}, list(problem.source)
    while waiting:
        if (vertex := waiting.pop()) not in edges:
            edges[vertex] = problem.neighbours(vertex)
            waiting += edges[vertex]

    def flow_at(load: int) -> dict[tuple[Any, Any], int] | None:
        network: nx.DiGraph[Any] = nx.DiGraph()
        for tail, heads in edges.items():
            network.add_edge("source", tail, capacity=problem.source.get(tail, 0))
            network.add_edge(tail, "sink", capacity=problem.sink(tail))
            for head, copies in heads.items():
                network.add_edge(tail, head, capacity=load * copies)
        total, flow = nx.maximum_flow(network, "source", "sink")
        if total < sum(problem.source.values()):
            return None
        return {(tail, head): flow[tail][head] for tail in edges for head in edges[tail]}

    loads = range(problem.capacity)
    return flow_at(bisect_left(loads, True, key=lambda load: flow_at(load) is not None))


class LeastLoad(Pruner):
    def __init__(self, edges: Sequence[tuple[int, int]], phi: Fraction) -> None:
        super().__init__(edges, phi, routing=least_load)
