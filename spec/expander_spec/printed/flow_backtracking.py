"""Algorithm 4, FlowBacktracking.

Typos fixed: a backtrack starts at the tail of its edge and lowers that edge too, FindMin is not
asked at a root, and q(r) is compared with d(r).
"""

from collections import Counter
from collections.abc import Collection, Mapping
from fractions import Fraction
from math import ceil

from expander_spec import bounds
from expander_spec.graph import Edge, Graph
from expander_spec.printed.dinitz import Amount, Residual, dinitz, without_cycles
from expander_spec.printed.parameters import Parameters
from expander_spec.printed.trees import Arc, DynTree

SINK = 8


def capacity_for(parameters: Parameters, theta: int) -> int:
    return ceil(bounds.paper_backtracking_capacity(parameters.phi, Fraction(theta)))


def initial_flow(
    graph: Graph, kept: Collection[int], parameters: Parameters, theta: int
) -> dict[Edge, Amount]:
    """The first two lines of Initialize."""
    demand = {v: (theta + 1 if v in kept else -SINK) * d for v, d in graph.degree.items()}
    network = Residual(graph, capacity_for(parameters, theta), demand, {})
    return without_cycles(dinitz(network, parameters.certificate_rounds).flow)


class FlowBacktracking:
    """`graph` is Ĝ, `kept` is S, `tree` is D and `paid` is q."""

    def __init__(
        self, graph: Graph, kept: Collection[int], parameters: Parameters, theta: int
    ) -> None:
        flow = initial_flow(graph, kept, parameters, theta)
        self.graph, self.kept = graph, kept
        self.tree = DynTree(flow, capacity_for(parameters, theta), {})
        self.paid: Counter[int] = Counter()
        self.deleted: Counter[Edge] = Counter()

    def remove_batch(self, edges: Mapping[Edge, int], vertices: Collection[int]) -> set[int]:
        """RemoveBatch, which returns S_rerun. The flow is in `tree`."""
        after = self.graph.without(edges, vertices)
        removed = Counter(self.graph.copies) - Counter(after.copies)
        rerun: set[int] = set()
        for pair, copies in removed.items():
            for copy in range(self.deleted[pair], self.deleted[pair] + copies):
                if (arc := self.tree.arc_on(pair, copy)) is None:
                    break  # Flow fills parallel edges in order, so the later ones have none either.
                while left := self.tree.flow[arc]:
                    rerun |= self.backtrack(arc, left)
        self.graph = after
        self.deleted += removed
        return rerun

    def backtrack(self, arc: Arc, passes: int) -> set[int]:
        """The body of the inner loop, which returns what it adds to S_rerun.

        Passes in a row that would end at the same root are made together, up to `passes` of them.
        """
        self.tree.cut_empty_arc(arc.tail)
        root = self.tree.find_root(arc.tail)
        entering = self.tree.arc_into(root)
        units = 1 if entering else min(passes, self.tree.bottleneck(arc))
        self.tree.backtrack(arc, units)
        if entering:
            self.tree.insert(entering)
        if root in self.kept:
            self.paid[root] += units
            if self.paid[root] > self.graph.degree[root]:
                return {root}
        return set()
