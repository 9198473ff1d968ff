"""When H is measured against G, and by which method."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from math import inf

from expander_invariants.sparsifier.checks.cuts import Cuts
from expander_invariants.sparsifier.checks.spectrum import Energies
from expander_invariants.sparsifier.checks.stretch import Stretch
from expander_invariants.sparsifier.following import POTENTIALS, Following
from expander_invariants.sparsifier.model.audited import Model
from expander_invariants.sparsifier.model.graphs import Triple, Update
from expander_invariants.sparsifier.verdict import Measurement
from expander_spec.approximation.overlay import Overlay
from expander_spec.approximation.pencil import Spectrum, spectrum

EXACT_SIZE, EVERY_STEP_SIZE = 14, 32
"""Up to so many vertices with an edge, each step is measured: exactly, and in floating point."""
PER_UPDATE, PER_CHANGE = 100, 2
"""A measurement takes at least linear time. So one is due when these add up to G's edges."""
MOST_SPARE = 8
"""The followed vectors call for a measurement when they have moved. That is granted as often again
as one falls due, and up to so many times in a row. It is always granted if they leave the limits.
"""


class Measuring:
    def __init__(self, model: Model) -> None:
        self._run, self._mirror, self._limits = model.run, model.mirror, model.tolerance
        self._cuts, self._energies, self._stretch = model[Cuts], model[Energies], model[Stretch]
        self._saved, self._last = 0, -1
        self._owed = False
        """A measurement that falls due while H is G waits until it is not."""
        self._following: Following | None = None
        self._spare: float = MOST_SPARE

    def follow(self, update: Update | None, changes: Sequence[Triple]) -> None:
        """With no update, this is the first H."""
        run, graph, every = self._run, self._mirror.graph, self._limits.every
        run.sampled += bool(self._mirror.differing)
        self._saved += (saved := PER_UPDATE + PER_CHANGE * len(changes))
        earned = 1 / every if every else saved / max(1, len(graph.weights))
        self._spare = min(self._spare + earned, MOST_SPARE)
        due = not run.updates % every if every else self._saved >= len(graph.weights)
        due |= update is None or len(graph.near) <= EVERY_STEP_SIZE
        try:
            self._cuts.follow(update, changes)
        finally:
            if not run.spectrum[0]:
                run.stretch = inf
        if following := self._following:
            following.follow(self._mirror.gained, self._mirror.gained_in_sparse)
            due |= following.is_outside
            if not due and following.moved and self._spare >= 1:
                due, self._spare = True, self._spare - 1
        if due or (self._owed and self._mirror.differing):
            self.measure()

    def measure(self) -> None:
        run = self._run
        if self._last == run.updates:
            return
        self._saved, self._last, self._owed = 0, run.updates, not self._mirror.differing
        if self._owed:
            self._following = None
            run.checks["stretch"].count(vacuous=True)
            run.checks["spectrum"].count(vacuous=True)
            self._record(1, 1)
        else:
            self._measure_sample()

    def _measure_sample(self) -> None:
        run, mirror = self._run, self._mirror
        follows = (both := mirror.overlay()).size > EVERY_STEP_SIZE
        found, exact = spectrum(both, POTENTIALS * follows), None
        found, self._following = self._widened(found, both), None
        run.measured += 1
        run.widen(found.low, found.high)
        self._record(found.low, found.high)
        if both.size <= EXACT_SIZE:
            graph, sparse = (
                {pair: Fraction(weight) for pair, weight in each.weights.items()}
                for each in (mirror.graph, mirror.sparse)
            )
            exact = graph, sparse
            run.exact += 1
            self._cuts.check_all(graph, sparse)
            self._energies.check_exactly(graph, sparse, found)
        else:
            run.unsettled += not found.settled
            sides = self._cuts.check_swept(both, found)
            self._energies.check_found(both, found)
            if follows:
                self._following = Following(both, found, sides, self._limits)
        self._stretch.check(both, exact)

    def _widened(self, found: Spectrum, both: Overlay) -> Spectrum:
        """The solver may stop short of a vector that was followed out of the limits."""
        for x in self._following.witnesses(both) if self._following else ():
            if (ratio := both.ratio(x)) < found.low:
                found = replace(found, low=ratio, lowest=x)
            elif ratio > found.high:
                found = replace(found, high=ratio, highest=x)
        return found

    def _record(self, low: float, high: float) -> None:
        if history := self._run.history:
            history.measurements.append(Measurement(self._run.updates, low, high))
