"""Algorithm 1, BatchPruning, and the batching of Section 4.3 that restarts it.

Typos fixed: the loop's test has log2 n, λ is rounded up, and S_i is empty when the test of the
excess fails. The vector δ is left out, because the algorithm never reads it. The vectors s and t
have closed forms, which are used in place of their updates.
"""

from dataclasses import dataclass
from fractions import Fraction

from expander_spec import bounds
from expander_spec.definitions import Flow
from expander_spec.graph import Edge, Graph, edge
from expander_spec.printed.dinitz import Amount, Residual, dinitz
from expander_spec.printed.parameters import Parameters


@dataclass(frozen=True)
class Round:
    """One pass of the main loop: B_i, A_i and S_i, and the Ĝ and f_i that it ends with."""

    batch: tuple[Edge, ...]
    carried: frozenset[int]
    cut: frozenset[int]
    graph: Graph
    flow: Flow


class BatchPruning:
    """`rounds[i]` is level i, and `rounds[0]` is the state before the loop."""

    def __init__(self, graph: Graph, parameters: Parameters) -> None:
        self.original, self.parameters = graph, parameters
        self.rounds = [Round((), frozenset(), frozenset(), graph, {})] * (parameters.levels + 1)

    @property
    def core(self) -> Graph:
        """Ĝ when the loop ends."""
        return self.rounds[-1].graph

    def delete(self, deleted: Edge) -> int:
        """Section 4.3: shift the batches, run the loop again, and return where it restarted."""
        k, levels = self.parameters.k, self.parameters.levels
        batches = [level.batch for level in self.rounds] + [()]
        given_up = [level.carried | level.cut for level in self.rounds] + [frozenset()]
        batches[k] = (deleted,)
        first = max(i for i in range(1, k) if len(batches[i]) < self.parameters.full_batch(i))
        self._run(first, batches[first] + batches[first + 1], given_up[first] | given_up[first + 1])
        for j in range(first + 1, levels + 1):
            self._run(j, batches[j + 1], given_up[j + 1])
        return first

    def network(self, graph: Graph, flow: Flow, level: int) -> Residual:
        """The flow restricted to a graph, under that graph's source and the sinks of a level."""
        source, share = self.parameters.source, Fraction(level, self.parameters.levels)
        demand: dict[int, Amount] = {v: -share * degree for v, degree in graph.degree.items()}
        for pair, copies in self.original.copies.items():
            if lost := copies - graph.copies.get(pair, 0):
                demand.update({v: demand[v] + source * lost for v in pair if v in demand})
        kept = {arc: min(x, source * graph.copies.get(edge(*arc), 0)) for arc, x in flow.items()}
        return Residual(graph, source, demand, {arc: x for arc, x in kept.items() if x})

    def _run(self, i: int, batch: tuple[Edge, ...], carried: frozenset[int]) -> None:
        """The body of the main loop."""
        before = self.rounds[i - 1]
        graph = before.graph.without(batch, carried)
        network = dinitz(self.network(graph, before.flow, i), self.parameters.pruning_rounds)
        cut: frozenset[int] = frozenset()
        if sum(network.excess.values()) > self.parameters.tolerance(i):
            cut = self._sparse_ball(network)
            graph = graph.without(vertices=cut)
        flow = {arc: amount for arc, amount in network.flow.items() if cut.isdisjoint(arc)}
        self.rounds[i] = Round(batch, carried, cut, graph, flow)

    def _sparse_ball(self, network: Residual) -> frozenset[int]:
        """The while loop."""
        levels, log_size = Fraction(self.parameters.levels), Fraction(self.parameters.log_size)
        sparsity = bounds.paper_ball_sparsity(self.parameters.phi, levels, log_size)
        ball, excess = frozenset(network.excess), sum(network.excess.values())
        while network.edges_leaving(ball) >= sparsity * (network.graph.volume(ball) + excess):
            ball = network.grown(ball)
        return ball
