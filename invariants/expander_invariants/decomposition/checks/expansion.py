"""Each cluster is an expander. Nothing of its own proof is taken over but the number it claims."""

from fractions import Fraction

from expander_invariants.decomposition.model import Claim, DecompositionCheck
from expander_invariants.decomposition.verdict import Proved
from expander_spec.numerics.connectivity import induced
from expander_spec.numerics.expansion_bounds import bound_expansion


class Expansion(DecompositionCheck):
    name = "expansion"
    explanation = "Each cluster has the expansion that it claims, in the whole graph's degrees."

    def step(self, seen: Claim) -> None:
        done = 0
        for number, cluster in enumerate(seen.clusters):
            proved = self._prove(number, seen.phi, getattr(cluster, "phi", None))
            self.model.run.proved.append(proved)
            self.model.progress(done := done + len(cluster))

    def _prove(self, number: int, phi: Fraction, own: Fraction | None) -> Proved | None:
        """By the oracle up to `EXACT_SIZE` vertices, and beyond by the proofs of a pruner's phi."""
        tally, grouping = self.tally, self.model.grouping
        if own is not None and own < phi:
            tally.count()
            tally.fail("a cluster claims at least phi", (own, ">=", phi), cluster=number)
        members = grouping.members(number)
        # A vertex with no edge has no volume, and so is in no cut.
        present = grouping.whole.degrees[members] > 0
        tally.count(vacuous := int(present.sum()) < 2)
        if vacuous:
            return Proved(Fraction(1), "exact")
        table, needed = induced(grouping.table(number), present), own or phi
        found = bound_expansion(table, own)
        if own is None and found.cut.expansion >= phi and not (found.proof and found.value >= phi):
            found = bound_expansion(table, phi)
        if (cut := found.cut).expansion < needed:
            tally.fail(
                "every cut of a cluster expands as claimed, in the whole graph's degrees",
                (cut.expansion, ">=", needed),
                cluster=number,
                cut=members[present][sorted(cut.side)].tolist(),
                edges=cut.edges,
                volume=cut.volume,
            )
        if found.proof is None:
            return None
        tally.at_least(found.value, phi)
        return Proved(found.value, found.proof)
