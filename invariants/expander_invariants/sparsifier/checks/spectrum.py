"""Each vector has about as much energy in H as in G."""

from collections.abc import Mapping
from fractions import Fraction

from expander_invariants.sparsifier.model.audited import SparsifierCheck
from expander_spec.approximation.definitions import Weights, energy, excess_energy
from expander_spec.approximation.overlay import Overlay
from expander_spec.approximation.pencil import Spectrum

CLAIM = "x'Lx in H, over x'Lx in G, is within the limits for every x"


class Energies(SparsifierCheck):
    name = "spectrum"
    explanation = "So is x'Lx in H over x'Lx in G, for every vector x."

    def start(self) -> None:
        self._low, self._high = self.model.tolerance.low, self.model.tolerance.high

    def check_found(self, both: Overlay, found: Spectrum) -> None:
        """A vector that is outside the limits is a witness, whether or not the solver converged."""
        self.tally.count(vacuous=not found.settled)
        for ratio, vector in (found.low, found.lowest), (found.high, found.highest):
            self._judge(Fraction(ratio), dict(zip(both.vertices.tolist(), vector, strict=True)))

    def check_exactly(self, graph: Weights, sparse: Weights, found: Spectrum) -> None:
        """Fractions decide. The solver's figures serve only for the margin."""
        self.tally.count()
        for sides in (graph, sparse, self._low), (sparse, graph, 1 / self._high):
            if x := excess_energy(*sides):
                self._judge(energy(sparse, x) / energy(graph, x), x)
        for ratio in found.low, found.high:
            self._judge(min(max(self._low, Fraction(ratio)), self._high), {})

    def _judge(self, ratio: Fraction, x: Mapping[int, float | Fraction]) -> None:
        witness = {}
        if not self._low <= ratio <= self._high:
            vertices = sorted(filter(x.get, x), key=lambda vertex: -abs(float(x[vertex])))
            witness = {"vertices": vertices, "x": [float(x[vertex]) for vertex in vertices]}
        self.tally.hold(ratio, ">=", self._low, CLAIM, **witness)
        self.tally.hold(ratio, "<=", self._high, CLAIM, **witness)
