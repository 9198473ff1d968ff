"""Each vector has about as much energy in H as in G."""

from collections.abc import Mapping
from fractions import Fraction

from expander_invariants.sparsifier.tolerance import Tolerance
from expander_invariants.sparsifier.verdict import Check
from expander_spec.approximation.definitions import Weights, energy, excess_energy
from expander_spec.approximation.overlay import Overlay
from expander_spec.approximation.pencil import Spectrum

CLAIM = "x'Lx in H, over x'Lx in G, is within the limits for every x"


class Energies:
    def __init__(self, tally: Check, tolerance: Tolerance) -> None:
        self._tally, self._low, self._high = tally, tolerance.low, tolerance.high

    def check_found(self, both: Overlay, found: Spectrum) -> None:
        """A vector that is outside the limits is a witness, whether or not the solver converged."""
        self._tally.count(vacuous=not found.settled)
        for ratio, vector in (found.low, found.lowest), (found.high, found.highest):
            self._judge(Fraction(ratio), dict(zip(both.vertices.tolist(), vector, strict=True)))

    def check_exactly(self, graph: Weights, sparse: Weights, found: Spectrum) -> None:
        """Fractions decide. The solver's figures serve only for the margin."""
        self._tally.count()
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
        self._tally.hold(ratio, ">=", self._low, CLAIM, **witness)
        self._tally.hold(ratio, "<=", self._high, CLAIM, **witness)
