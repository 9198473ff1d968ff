"""Algorithm 2, BatchFlowCert.

Typos fixed: a backtrack starts at the tail of its edge and lowers that edge too, FindMin is not
asked at a root, and q and Ŝ have the index i. Its fault is kept: see counterexample X5.
"""

from collections import Counter
from collections.abc import Mapping
from fractions import Fraction

from expander_spec import bounds
from expander_spec.graph import Edge, Graph
from expander_spec.printed.dinitz import Residual, dinitz, without_cycles
from expander_spec.printed.parameters import Parameters
from expander_spec.printed.trees import Arc, DynTree


class BatchFlowCert:
    """`graph` is Ĝ, `pruned` is S_0, `sets[i]` is S_i, `trees[i]` is D_i and `paid[i]` is q_i."""

    def __init__(self, graph: Graph, parameters: Parameters) -> None:
        self.degree, self.copies = graph.degree, Counter(graph.copies)
        self.parameters = parameters
        self.pruned: set[int] = set()
        self.deleted: Counter[Edge] = Counter()
        indices = range(1, parameters.k + 1)
        self.sets: dict[int, frozenset[int]] = dict.fromkeys(indices, frozenset())
        self.trees = {i: DynTree({}, 1, {}) for i in indices}
        self.paid: dict[int, Counter[int]] = {i: Counter() for i in indices}

    @property
    def graph(self) -> Graph:
        return Graph(self.degree, +self.copies)

    @property
    def pending(self) -> frozenset[int]:
        """The union of the sets Ŝ_i."""
        return frozenset().union(*self.sets.values()) - self.pruned

    @property
    def flow(self) -> Counter[Edge]:
        """The sum of the flows f_i."""
        return sum((tree.bundled() for tree in self.trees.values()), Counter())

    def graph_of(self, i: int) -> Graph:
        """Ĝ without S_0 to S_(i-1)."""
        earlier = (self.sets[j] for j in range(1, i))
        return self.graph.without(vertices=self.pruned.union(*earlier))

    def reinitialize(self, sets: Mapping[int, frozenset[int]]) -> None:
        """ReInitialize, for the sets S'_l to S'_k by their index."""
        capacity = self.parameters.certificate_capacity
        for i in sorted(sets):
            self.sets[i] = sets[i]
            flow = without_cycles(self._routed(i).flow) if sets[i] else {}
            self.trees[i] = DynTree(flow, capacity, self.deleted)
            self.paid[i] = Counter()

    def remove_edge(self, pair: Edge, copies: int = 1) -> None:
        """RemoveEdge, on so many of the edges between two vertices."""
        for copy in range(self.deleted[pair], self.deleted[pair] + copies):
            arcs = {i: arc for i, tree in self.trees.items() if (arc := tree.arc_on(pair, copy))}
            if not arcs:
                break  # Flow fills parallel edges in order, so the later ones have none either.
            for i, arc in arcs.items():
                # The paper makes as many calls as the edge has capacity. The rest do nothing.
                while left := self.trees[i].flow[arc]:
                    self.remove_flow(arc, i, left)
        self.deleted[pair] += copies
        self.copies[pair] -= copies

    def remove_flow(self, arc: Arc, i: int, calls: int) -> int:
        """RemoveFlow on an arc that has flow.

        Calls in a row that would take the same branches are made together, up to `calls` of them,
        and their number is returned. With `calls` = 1 this is the pseudocode.
        """
        tree = self.trees[i]
        tree.cut_empty_arc(arc.tail)
        root, units = tree.find_root(arc.tail), min(calls, tree.bottleneck(arc))
        if entering := tree.arc_into(root):
            tree.backtrack(arc, 1)
            tree.insert(entering)
            if root in self.sets[i]:
                self.paid[i][root] += 1
            return 1
        if root in self.sets[i]:
            units = self._charge_source(root, i, units)
        tree.backtrack(arc, units)
        return units

    def _charge_source(self, root: int, i: int, units: int) -> int:
        """The branch for a root of S_i that has no edge of E_i entering it."""
        older = ((j, arc) for j in range(1, i) if (arc := self.trees[j].arc_into(root)))
        j, arc = next(older, (0, None))
        if arc is None:
            self.paid[i][root] += units
        elif self.trees[j].flow[arc] == 0:
            self.trees[j].delete(arc)
            self.paid[i][root] += (units := 1)
        else:
            units = self.remove_flow(arc, j, units)
        if self.paid[i][root] > (i + 1) * self.degree[root]:
            self.pruned.add(root)
        return units

    def _routed(self, i: int) -> Residual:
        graph, k = self.graph_of(i), Fraction(self.parameters.k)
        source = int(bounds.paper_certificate_source(Fraction(i), k))
        sink = int(bounds.paper_certificate_sink(k))
        demand = {v: (source if v in self.sets[i] else -sink) * d for v, d in graph.degree.items()}
        network = Residual(graph, self.parameters.certificate_capacity, demand, {})
        return dinitz(network, self.parameters.certificate_rounds)
