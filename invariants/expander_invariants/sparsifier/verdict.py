"""What a sparsifier's run comes to."""

from array import array
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from expander_invariants.framework.findings import Tally, Violation
from expander_invariants.framework.verdict import Verdict
from expander_invariants.sparsifier.checks import CHECKS
from expander_invariants.sparsifier.subject import Observation

PROMISED = ("stretch", "cuts", "spectrum")
"""A pass shows nothing unless each of these could have failed."""


class Measurement(NamedTuple):
    step: int
    low: float
    high: float


@dataclass
class History:
    """An entry for each update. The sizes also have one for the start."""

    edges: "array[int]" = field(default_factory=lambda: array("q"))
    kept: "array[int]" = field(default_factory=lambda: array("q"))
    changes: "array[int]" = field(default_factory=lambda: array("q"))
    work: "array[int]" = field(default_factory=lambda: array("q"))
    measurements: list[Measurement] = field(default_factory=list)


@dataclass
class SparsifierRun(Verdict):
    """Step 0 is the first H, and step n the n-th update. A witness has vertex numbers."""

    updates: int = 0
    edges: int = 0
    sparsifier_edges: int = 0
    """Both after the last update."""
    worst_recourse: int = 0
    worst_work: int | None = None
    checks: dict[str, Tally] = field(default_factory=CHECKS.tallies)
    violation: Violation | None = None
    partial: bool = False
    stretch: float = 1.0
    spectrum: tuple[float, float] = (1.0, 1.0)
    """Both the worst that was found. The stretch is infinite if H came apart."""
    sampled: int = 0
    """The steps after which H was not G."""
    measured: int = 0
    exact: int = 0
    unsettled: int = 0
    """Of those steps: the measured, the exactly measured, and those on which the solver failed."""
    unproved: int = 0
    """The pieces whose expansion was neither proved nor refuted."""
    events: Counter[str] = field(default_factory=Counter)
    """As the auditor saw them: piece, spill, renewal, merge, hit, exhausted, overrun, and hand-over
    for each update in which a job gave edges to a new piece.
    """
    required: tuple[str, ...] = ()
    history: History | None = field(default=None, repr=False)
    """Kept only on request, as nothing else grows with the updates."""
    attacked: tuple[float, float] = (1.0, 1.0)
    """The least and the most that H made of a cut while an adversary attacked it."""
    labels: Sequence[Hashable] = field(default=(), repr=False)
    """Of the vertex numbers."""

    def note(self, seen: Observation) -> None:
        """Take in a step's figures. Set `edges` before the first H."""
        self.sparsifier_edges = seen.size
        if seen.work is not None:
            self.worst_work = max(self.worst_work or 0, seen.work)
        if seen.update:
            self.updates += 1
            self.edges += -1 if seen.update[2] is None else 1
            self.worst_recourse = max(self.worst_recourse, len(seen.changes))
        if history := self.history:
            history.edges.append(self.edges)
            history.kept.append(seen.size)
            if seen.update:
                history.changes.append(len(seen.changes))
                history.work.append(seen.work or 0)

    def widen(self, low: float | Fraction, high: float | Fraction) -> None:
        self.spectrum = min(self.spectrum[0], float(low)), max(self.spectrum[1], float(high))

    def _doubts(self) -> Iterator[str]:
        if not self.updates:
            yield "No update was checked; give --updates or --adversary."
        if not self.sampled:
            yield "H was always G, so nothing was sampled; try a denser graph, or fewer --samples."
        if self.unsettled:
            yield (
                f"The eigensolver did not settle in {self.unsettled:,} of {self.measured:,} "
                "measurements, so the spectrum may be wider; try a narrower range of weights."
            )
        if self.unproved:
            yield (
                f"The expansion of {self.unproved:,} of {self.events['piece']:,} pieces was "
                "neither proved nor refuted, and their rates rest on it."
            )
        for tally, doubt in self._untested(PROMISED, apply=self.sampled > 0):
            hint = "a tighter limit, " if tally.name == "stretch" else ""
            hint += "a larger and denser graph, or more updates"
            yield f"{doubt} could not have failed; try {hint}."
