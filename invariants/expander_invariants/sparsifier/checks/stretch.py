"""No distance in H is more than the limit times that in G."""

from fractions import Fraction
from math import inf

from expander_invariants.sparsifier.model.audited import SparsifierCheck
from expander_spec.approximation.definitions import Weights, stretch
from expander_spec.approximation.detours import longest_detour
from expander_spec.approximation.overlay import Overlay

CLAIM = "H has a path between the ends of each edge of G, within the limit on stretch"


class Stretch(SparsifierCheck):
    """A measurement is vacuous if H has every edge, or if the limit allows any path at all."""

    name = "stretch"
    explanation = "No distance in H is longer than the limit times that in G."

    def check(self, both: Overlay, exact: tuple[Weights, Weights] | None) -> None:
        """H has G's components, as `cuts` has seen by now."""
        (found, pair), limit = longest_detour(both), self.model.tolerance.stretch
        spread = Fraction(both.weights.max()) / Fraction(both.weights.min())
        self.tally.count(vacuous=pair is None or limit >= (both.size - 1) * spread)
        if pair is None:
            return
        # With equal weights the search counted hops, which is exact already.
        value = (
            stretch(*exact) if exact and spread > 1 else Fraction(found) if found < inf else None
        )
        assert value is not None, "H joins the ends of every edge of G"
        self.model.run.stretch = max(self.model.run.stretch, float(value))
        self.tally.hold(value, "<=", limit, CLAIM, edge=list(pair))
