"""Section 4: which vertices must leave, so that the core that is left still expands.

A vertex of the core has σ of source for each edge that it has lost. If a flow of at most σ on each
edge takes all of it to sinks of one degree, then the core expands (Lemma 4.1). That flow is built
in λ levels. Level i takes out a batch of deletions, raises the sinks to i/λ of a degree, extends
the flow of the level before, and cuts off what it cannot route. Batches halve from level to level,
so a level that may cut much is seldom rebuilt. All amounts are multiplied by λ, to keep them whole.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from expander_spec.constants import Constants
from expander_spec.graph import Edge, Graph
from expander_spec.printed.dinitz import Residual, dinitz
from expander_spec.state import Core, Level


@dataclass(frozen=True)
class Round:
    """What a round of Algorithm 1 leaves to the next."""

    core: Graph
    flow: Mapping[Edge, int]
    """From the smaller end of each edge to the larger, so it may be negative."""
    batch: Sequence[int] = ()
    """B_i, as the steps that made its deletions."""
    removed: frozenset[int] = frozenset()
    """A_i and S_i."""
    evidence: Level | None = None


class Batching:
    """Algorithm 1 (BatchPruning), under the batching of Section 4.3."""

    def __init__(self, graph: Graph, constants: Constants) -> None:
        self.graph, self.constants = graph, constants
        self.rounds = [Round(graph, {})] * (constants.levels + 2)
        """By level, from 1 to λ. The ones before and after those stay empty."""

    def propose(self, deletions: Sequence[Edge]) -> frozenset[int]:
        """Take in the last deletion, and return all that is now out of the core (Lemma 4.14).

        Batches count in binary (Claim 4.5). The last level that is not full keeps its own batch and
        sets, and takes over those of the next. All later ones move up, and the deletion goes last.
        """
        rounds, last = self.rounds, self.constants.batch_levels
        first = last
        while len(rounds[first].batch) == 2 * self.constants.period(first):
            first -= 1
        for i in range(first, self.constants.levels + 1):
            merged = rounds[i if i == first else i + 1 : i + 2]
            batch = [step for each in merged for step in each.batch]
            if i == last:
                batch.append(len(deletions))
            carried = frozenset(v for each in merged for v in each.removed)
            rounds[i] = self.run_round(i, batch, [deletions[step - 1] for step in batch], carried)
        return self.graph.vertices - rounds[self.constants.levels].core.vertices

    def run_round(
        self, i: int, batch: list[int], edges: list[Edge], carried: frozenset[int]
    ) -> Round:
        """Take out B_i and A_i, route as much source as can be routed, and cut off S_i."""
        before = self.rounds[i - 1]
        carried &= before.core.vertices
        core = before.core.without(edges, carried)

        # Start from the flow of the level before, as far as the edges that are left can carry it.
        sigma = self.constants.source * self.constants.levels
        inherited = {
            pair: max(-sigma * copies, min(before.flow.get(pair, 0), sigma * copies))
            for pair, copies in core.copies.items()
        }
        # Source less sink.
        demand = {v: -i * degree for v, degree in core.degree.items()}
        for pair, copies in self.graph.copies.items():
            for end in demand.keys() & pair:
                demand[end] += sigma * (copies - core.copies.get(pair, 0))
        network = Residual(core, sigma, demand, {e: x for e, x in inherited.items() if x})
        dinitz(network, rounds=len(core.degree))

        # The paper saves time: it stops after h rounds, at a ball that few residual edges leave.
        # After a maximum flow none leaves, which makes the ball a 0-bottleneck (Claim 4.11).
        # Repair (bottlenecks.md, carried-sets.md): Definition 4.7 changes, the algorithm does not.
        cut: frozenset[int] = frozenset()
        if sum(network.excess.values()) > self.constants.tolerance(i):
            cut = frozenset(network.excess)
            while (ball := network.grown(cut)) != cut:
                cut = ball
            core = core.without(vertices=cut)

        # The flow on what is left, and what the auditor needs to check this round.
        sent = network.flow
        flow = {(u, v): int(sent.get((u, v), 0) - sent.get((v, u), 0)) for u, v in core.copies}
        changes = {pair: amount for pair, amount in flow.items() if amount != inherited[pair]}
        steps = range(batch[0], batch[-1] + 1) if batch else range(0)
        evidence = Level(before.evidence, i, steps, carried, cut, changes)
        return Round(core, flow, batch, carried | cut, evidence)

    def evidence(self) -> Core:
        return Core(self.constants, self.rounds[self.constants.levels].evidence, batched=True)
