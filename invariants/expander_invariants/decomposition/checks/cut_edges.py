"""The cut edges, if they are listed, are those between clusters."""

from collections import Counter

from expander_invariants.decomposition.model import Claim, DecompositionCheck
from expander_spec.graph import edge


class CutEdges(DecompositionCheck):
    name = "cut-edges"
    explanation = "The edges that are listed as cut are just those between clusters."

    def step(self, seen: Claim) -> None:
        if seen.cut_edges is None:
            return
        tally, numbers, table = self.tally, self.model.numbers, self.model.table
        tally.count()
        claimed: Counter[tuple[int, int]] = Counter()
        for u, v in seen.cut_edges:
            if u not in numbers or v not in numbers:
                tally.fail("a cut edge joins vertices of the graph", labels=[u, v])
            claimed[edge(numbers[u], numbers[v])] += 1
        cluster = self.model.grouping.group.tolist()
        found = Counter({(u, v): n for u, v, n in table.rows() if cluster[u] != cluster[v]})
        if pair := min((claimed - found) + (found - claimed), default=None):
            claim = "a pair is listed once for each edge that it has between clusters"
            tally.fail(claim, (claimed[pair], "=", found[pair]), edge=list(pair))
