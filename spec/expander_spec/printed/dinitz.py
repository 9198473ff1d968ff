"""Dinitz's blocking flows (Fact 3.2), with parallel edges bundled.

Neighbours are scanned in the order in which the graph lists its edges.
"""

from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from expander_spec.definitions import Flow
from expander_spec.graph import Edge, Graph, edge

Amount = int | Fraction


class Residual:
    """A flow and its residual graph. `demand` is s - t: sources count up and sinks down."""

    def __init__(
        self, graph: Graph, capacity: Amount, demand: Mapping[int, Amount], flow: Flow
    ) -> None:
        self.graph, self.capacity = graph, capacity
        self.flow: dict[Edge, Amount] = {}
        self.imbalance = {v: demand.get(v, 0) for v in graph.degree}
        self.neighbours: dict[int, list[int]] = {v: [] for v in graph.degree}
        for u, v in graph.copies:
            self.neighbours[u].append(v)
            self.neighbours[v].append(u)
        for (u, v), amount in flow.items():
            self.push(u, v, amount)

    @property
    def excess(self) -> dict[int, Amount]:
        return {v: amount for v, amount in self.imbalance.items() if amount > 0}

    def residual(self, u: int, v: int) -> Amount:
        sent = self.flow.get((u, v), 0) - self.flow.get((v, u), 0)
        return self.capacity * self.graph.copies[edge(u, v)] - sent

    def edges_leaving(self, ball: frozenset[int]) -> int:
        """The residual edges out of a set. Flow fills parallel edges one after another."""
        leaving = [(u, v) for u in ball for v in self.neighbours[u] if v not in ball]
        full = sum(self.flow.get(arc, 0) // self.capacity for arc in leaving)
        return sum(self.graph.copies[edge(*arc)] for arc in leaving) - full

    def grown(self, ball: frozenset[int]) -> frozenset[int]:
        """A set and all that is one residual edge away from it."""
        return ball | {v for u in ball for v in self.neighbours[u] if self.residual(u, v) > 0}

    def push(self, u: int, v: int, amount: Amount) -> None:
        sent = self.flow.pop((u, v), 0) - self.flow.pop((v, u), 0) + amount
        if sent > 0:
            self.flow[u, v] = sent
        elif sent < 0:
            self.flow[v, u] = -sent
        self.imbalance[u] -= amount
        self.imbalance[v] += amount


def dinitz(network: Residual, rounds: int) -> Residual:
    """Add up to `rounds` blocking flows to the network, and return it."""
    for _ in range(rounds):
        rings = _rings(network)
        if not rings:
            break
        for start in sorted(rings[0]):
            while network.imbalance[start] > 0 and (path := _path(network, rings, start)):
                residuals = (network.residual(u, v) for u, v in pairwise(path))
                amount = min(network.imbalance[start], -network.imbalance[path[-1]], *residuals)
                for u, v in pairwise(path):
                    network.push(u, v, amount)
    return network


def without_cycles(flow: Flow) -> dict[Edge, Amount]:
    """The paths of a path-cycle decomposition."""
    left = {arc: amount for arc, amount in flow.items() if amount}
    while cycle := _cycle(left):
        least = min(left[arc] for arc in cycle)
        left.update({arc: left[arc] - least for arc in cycle})
        left = {arc: amount for arc, amount in left.items() if amount}
    return left


def _rings(network: Residual) -> list[set[int]]:
    """Vertices by residual distance from the excess, as far as the nearest free sink, if any."""
    ball = frozenset(network.excess)
    rings = [set(ball)]
    while rings[-1] and all(network.imbalance[v] >= 0 for v in rings[-1]):
        rings.append(set(network.grown(frozenset(rings[-1])) - ball))
        ball |= rings[-1]
    return rings if rings[-1] else []


def _path(network: Residual, rings: list[set[int]], start: int) -> list[int]:
    """A shortest residual path to a free sink. Dead ends are dropped from their rings."""
    path = [start]
    while path and network.imbalance[path[-1]] >= 0:
        u = path[-1]
        following = rings[len(path)] if len(path) < len(rings) else set()
        onward = (v for v in network.neighbours[u] if v in following and network.residual(u, v) > 0)
        if (v := next(onward, None)) is None:
            rings[len(path) - 1].discard(path.pop())
        else:
            path.append(v)
    return path


def _cycle(flow: Flow) -> list[Edge]:
    tails = defaultdict(list)
    for u, v in flow:
        tails[v].append(u)
    try:
        TopologicalSorter(tails).prepare()
    except CycleError as found:
        return list(pairwise(found.args[1]))
    return []
