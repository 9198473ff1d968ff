"""Section 5: pruning a proposed set a few vertices at a time (Algorithm 2 and Theorem 5.7).

A vertex that has left the core but is not yet pruned is pending. The pending vertices have a flow
certificate (Definition 5.2): in the sum of the flows on a stack, each sends out at least its degree
(Invariant 5.10). So the core and the pending vertices together expand (Lemma 5.3, repaired in
certified-expansion.md). Flow that loses its edge is backtracked to where it began, and a vertex is
pruned only when no flow enters it. Flow is counted in whole units, of 1/`limits.unit` of a degree.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from expander_spec import bounds, state
from expander_spec.graph import Edge, Graph
from expander_spec.limits import Limits, quotas
from expander_spec.printed.dinitz import Residual, dinitz, without_cycles


class Generation:
    """All that one step proposes, with an acyclic flow out of it: the paper's S_i and f_i."""

    def __init__(
        self, step: int, window: int, members: frozenset[int], flow: dict[Edge, int]
    ) -> None:
        self.members, self.flow = members, flow
        self.tails: defaultdict[int, list[int]] = defaultdict(list)
        for tail, head in flow:
            self.tails[head].append(tail)
        self.quotas = (0, 0, 0)
        arcs = tuple(state.Arc(tail, head, amount) for (tail, head), amount in flow.items())
        self._record, self._shown = state.Generation(step, window, members, arcs, None), dict(flow)

    def inflow(self, vertex: int) -> int:
        return sum(self.flow[tail, vertex] for tail in self.tails[vertex])

    def evidence(self) -> state.Generation:
        """The flow as it was routed, and a chain of the changes to it."""
        fallen = {i: x for i, (arc, x) in enumerate(self.flow.items()) if x != self._shown[arc]}
        if fallen:
            revision = state.Revision(self._record.revision, fallen)
            self._record, self._shown = replace(self._record, revision=revision), dict(self.flow)
        return self._record


class Certificates:
    """Algorithm 2 (BatchFlowCert). A generation's depth is its place in `stack`, oldest first."""

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.stack: list[Generation] = []
        self.pending: set[int] = set()
        self.shortfall: state.Shortfall | None = None
        """Set once the core is too small to absorb a generation, which is past the budget."""

    def pop(self) -> None:
        """Drop finished generations, from the top only: a newer one may rely on an older flow."""
        while self.stack and self.pending.isdisjoint(self.stack[-1].members):
            self.stack.pop()

    def push(self, step: int, window: int, members: frozenset[int], core: Graph) -> None:
        """ReInitialize (Claim 5.8): route a flow from the members to the rest of the core.

        Repair (generations.md): the paper routes each level's cut without the cuts before it, in a
        graph that may not expand. Here they all share one flow, in the core of the step before.
        """
        unit, degree = self.limits.unit, core.degree
        # A member sends a degree for each older flow, which may leave as much on it, and one more.
        # So it sends a degree, net, in the sum (Observation 5.4, one-degree-vector.md).
        theta = (len(self.stack) + 1) * unit
        source = {v: theta * degree[v] for v in members}
        enough = bounds.routing_capacity(self.limits.core_expansion, Fraction(theta))
        network = Residual(core, unit, {v: source.get(v, -unit * degree[v]) for v in degree}, {})
        # The less an edge carries, the less its deletion prunes. So the capacity starts low.
        while dinitz(network, rounds=len(degree)).excess and network.capacity < enough:
            network.capacity *= 2
        if network.excess:  # Too little sink is left (promises.md), so all is pruned at once.
            self.shortfall = state.Shortfall(step - 1, source)
            self.stack, self.pending = [], set()
            return
        flow = {arc: int(amount) for arc, amount in without_cycles(network.flow).items()}
        new = Generation(step, window, members, flow)
        older_flow = inflow(self.stack, members)
        new.quotas = quotas(len(members), older_flow, older_flow + inflow([new], members), window)
        self.stack.append(new)
        self.pending |= members

    def remove_edge(self, u: int, v: int, copies: int) -> None:
        """RemoveEdge. Parallel edges share their flow evenly, so one of them takes its share."""
        for depth in reversed(range(len(self.stack))):
            flow = self.stack[depth].flow
            for arc in flow.keys() & {(u, v), (v, u)}:
                kept = flow[arc] * (copies - 1) // copies
                while flow[arc] > kept:
                    self.backtrack(depth, arc, flow[arc] - kept)

    def backtrack(self, depth: int, arc: Edge, most: int) -> None:
        """Take up to `most` off an arc, and off a path back to where it begins (RemoveFlow).

        This prunes at most one vertex. The paper finds the path in a dynamic tree, whose links a
        vertex pays for with extra source (rule 1 of hand-off.md). That only saves time, so we walk.
        """
        path, root = [(self.stack[depth].flow, arc)], arc[0]
        while entering := self.arc_into(root, depth):
            depth, arc = entering
            path.append((self.stack[depth].flow, arc))
            root = arc[0]
        amount = min(most, *(flow[arc] for flow, arc in path))
        for flow, arc in path:
            flow[arc] -= amount
        if root in self.pending and not inflow(self.stack, frozenset({root})):
            self.prune(root)

    def arc_into(self, vertex: int, depth: int) -> tuple[int, Edge] | None:
        """Where a backtrack that has reached a vertex in the flow at `depth` goes on, if it does.

        Repair (hand-off.md): when that flow no longer enters a pending vertex, the newest older
        flow that does takes over. The paper does this only in the vertex's own generation.
        """
        for older in range(depth, -1, -1) if vertex in self.pending else [depth]:
            for tail in self.stack[older].tails[vertex]:
                if self.stack[older].flow[tail, vertex]:
                    return older, (tail, vertex)
        return None

    def drain(self, depth: int) -> None:
        """One step's share of pruning a generation (Section 5.4).

        Repair (generations.md): stop at the first of three quotas, on the members pruned, on the
        older flow taken off them, and on backtracks. Together the quotas are large enough to finish
        within the window, and each is small enough to bound the recourse.
        """
        generation, older = self.stack[depth], self.stack[:depth]
        members, (vertices, units, backtracks) = generation.members, generation.quotas
        waiting, older_flow = len(members & self.pending), inflow(older, members)
        while (left := members & self.pending) and waiting - len(left) < vertices:
            if not (entering := self.arc_into(min(left), depth)):
                self.prune(min(left))
                continue
            feeder, arc = entering
            self.backtrack(feeder, arc, self.stack[feeder].flow[arc])
            backtracks -= 1
            if not backtracks or older_flow - inflow(older, members) >= units > 0:
                return

    def prune(self, vertex: int) -> None:
        """No flow enters the vertex. What leaves it goes too, and that lowers no other outflow."""
        self.pending.remove(vertex)
        for generation in self.stack:
            generation.flow.update({arc: 0 for arc in generation.flow if arc[0] == vertex})

    def evidence(self) -> state.Delay:
        generations = tuple(generation.evidence() for generation in self.stack)
        return state.Delay(self.limits, generations, self.shortfall is not None, self.shortfall)


def inflow(generations: Sequence[Generation], vertices: frozenset[int]) -> int:
    return sum(generation.inflow(v) for generation in generations for v in vertices)
