"""A graph with its expansion and some deletions: what a search or a sweep runs."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from expander_invariants.pruning.cases.routed_phi import routed_phi
from expander_invariants.pruning.hostile import alongside, proposals_of
from expander_invariants.pruning.verdict import Run
from expander_spec.errors import InputError
from expander_spec.graph import Edge, Graph
from expander_spec.numerics.edge_table import EdgeTable
from expander_spec.oracle import sparsest_cut
from expander_spec.protocol import Proposal

EXACT_SIZE = 16
"""Above this size a flow proves phi, as the oracle would cost more than the run."""


@dataclass(frozen=True)
class Case:
    """`audit(engine, case.edges, case.phi, case.deletions)` runs it."""

    edges: Mapping[Edge, int]
    """The copies of each edge, on the vertices 0..n-1, with the smaller end first."""
    phi: Fraction
    deletions: Sequence[Edge] = ()
    """A tuple, or a `Hostile`."""
    family: str = ""
    fringe: frozenset[int] = frozenset()
    """Vertices that hang on the rest by few edges, which a search tries to cut off."""
    exact: bool = True
    """Whether phi is the graph's expansion. If not, it is a lower bound that a flow proves."""

    @classmethod
    def of(cls, edges: Iterable[Edge] | Mapping[Edge, int], family: str = "") -> "Case":
        """A connected graph with its exact expansion. Its sparsest cut is the fringe."""
        graph = Graph.of(edges)
        cut = sparsest_cut(graph)
        if cut is None or not cut.edges or graph.vertices != set(range(len(graph.degree))):
            raise InputError("the edges must connect the vertices 0..n-1")
        return cls(dict(sorted(graph.copies.items())), cut.expansion, (), family, cut.side)

    @classmethod
    def proved(cls, edges: Mapping[Edge, int], deletions: Sequence[Edge], family: str) -> "Case":
        """A connected graph of any size. Under a hostile proposer, phi holds for every core."""
        proposals = proposals_of(deletions)
        if not proposals and max(v for _, v in edges) < EXACT_SIZE:
            return replace(cls.of(edges, family), deletions=deletions)
        if not (phi := routed_phi(edges, deletions if proposals else (), proposals)):
            raise InputError("the edges must connect the vertices 0..n-1, and every core")
        return cls(dict(sorted(edges.items())), phi, deletions, family, exact=False)

    @property
    def proposals(self) -> Sequence[Proposal]:
        return proposals_of(self.deletions)

    @property
    def size(self) -> int:
        return 1 + max(v for _, v in self.edges)

    @property
    def edge_count(self) -> int:
        return sum(self.edges.values())

    def table(self) -> EdgeTable:
        return EdgeTable.of(Graph.of(self.edges))

    def cut_to(self, run: Run) -> "Case":
        """Without the deletions that came after the run's violation."""
        return replace(self, deletions=alongside(tuple(run.deletions), self.proposals))

    def until(self, step: int) -> "Case":
        return replace(self, deletions=alongside(tuple(self.deletions)[:step], self.proposals))

    def as_call(self) -> str:
        deletions = alongside(list(self.deletions), list(self.proposals))
        return f"audit(engine, {dict(self.edges)}, '{self.phi}', {deletions})"
