"""Theorem 5.1: Section 4 proposes vertices, and Section 5 prunes them a few at a time."""

from collections.abc import Iterable
from fractions import Fraction

from expander_spec import counter
from expander_spec.constants import Preset, tight
from expander_spec.errors import InputError
from expander_spec.graph import Edge, Graph, edge
from expander_spec.limits import budget, limits_of, proposal_rate
from expander_spec.protocol import Proposal
from expander_spec.reference.batching import Batching
from expander_spec.reference.certificates import Certificates
from expander_spec.state import State


class ReferenceEngine:
    """A pruner for a φ-expander on the vertices 0..n-1.

    What is not pruned always has expansion `guarantee`. A step prunes at most `recourse_bound`
    vertices until the engine is `exhausted`, which takes more than `budget` deletions
    (promises.md). The library's longer windows and its floor (patience.md) are left out.
    """

    def __init__(
        self, edges: Iterable[Edge] | Graph, phi: Fraction, constants: Preset = tight
    ) -> None:
        self.graph = graph = edges if isinstance(edges, Graph) else Graph.of(edges)
        if not 0 < phi <= 1:
            raise InputError(f"phi must be above 0 and at most 1, not {phi}")
        if not graph.copies or any(u == v for u, v in graph.copies):
            raise InputError("the reference engine needs at least one edge, and no self-loops")
        self.constants = constants(phi, len(graph.degree), graph.edge_count)
        limits = limits_of(self.constants, staged=False)
        self.guarantee = limits.guarantee
        self.recourse_bound = limits.recourse_bound(proposal_rate(self.constants))
        self.budget = budget(self.constants, limits, graph.volume(graph.degree), graph.edge_count)
        self.volume_bound = self.constants.volume_bound  # Claim 4.6

        self.batching, self.certificates = Batching(graph, self.constants), Certificates(limits)
        self.deletions: list[Edge] = []
        self.copies = dict(graph.copies)
        """Of each edge, how many are not deleted."""
        self.proposed: frozenset[int] = frozenset()
        """All that has left the core: the pending vertices and the pruned ones."""
        self._given: list[Proposal] | None = None

    def delete(self, u: int, v: int) -> tuple[int, ...]:
        """One step of Section 5.4. Returns the vertices that it prunes."""
        pair, certificates = edge(u, v), self.certificates
        if not self.copies.get(pair):
            raise InputError(f"there is no edge between {u} and {v}")
        self.deletions.append(pair)
        step, new = len(self.deletions), self.propose() - self.proposed
        waiting = certificates.pending | new

        certificates.pop()
        if new and not self.exhausted:
            # The core of the step before still has the edge and `new`, and expands (Lemma 4.14).
            # The window is the time until the first level that this step rebuilt is rebuilt again.
            core = Graph(self.graph.degree, self.copies).without(vertices=self.proposed)
            certificates.push(step, counter.window(step), new, core)
        self.proposed |= new
        certificates.remove_edge(u, v, self.copies[pair])
        self.copies[pair] -= 1
        for depth in reversed(range(len(certificates.stack))):
            certificates.drain(depth)
        return tuple(sorted(waiting - certificates.pending))

    def propose(self) -> frozenset[int]:
        if self._given is None:
            return self.batching.propose(self.deletions)
        return frozenset(v for step, _, v in self._given if step == len(self.deletions))

    @property
    def exhausted(self) -> bool:
        """Whether a flow could not be routed. Nothing is pending from then on."""
        return self.certificates.shortfall is not None

    def state(self) -> State:
        """The evidence that the auditor checks."""
        core = self.batching.evidence() if self._given is None else None
        return State(core, self.certificates.evidence())

    def replace_proposer(self, proposals: Iterable[Proposal]) -> Fraction | None:
        """For `falsify`: Section 5 needs only a core that expands, so any such proposals do."""
        if self.deletions:
            return None
        self._given = list(proposals)
        return self.guarantee
