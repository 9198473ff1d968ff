"""What a sparsifier's run comes to."""

from array import array
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, NamedTuple, NoReturn

from expander_invariants.framework.findings import Number, Tally, Violation

STATEMENT = "Theorem 1.4"
CHECKS = (
    "subgraph",
    "cover",
    "size",
    "stretch",
    "cuts",
    "spectrum",
    "recourse",
    "work",
    "deadline",
)
PROMISED = ("stretch", "cuts", "spectrum")
"""A pass shows nothing unless each of these could have failed."""


class Check(Tally):
    __slots__ = ()

    def hold(
        self,
        value: Number,
        relation: Literal["<=", ">="],
        bound: Number,
        claim: str,
        **witness: object,
    ) -> None:
        """An inequality that counts towards the margin."""
        less, more = (value, bound) if relation == "<=" else (bound, value)
        if not self.within(less.numerator * more.denominator, more.numerator * less.denominator):
            # The ratio of two floats has some thirty digits, of which a few show the fault.
            short = value if isinstance(value, int) else value.limit_denominator(10**4)
            shown = short if (short - bound) * (value - bound) > 0 else value
            self.fail(claim, (shown, relation, bound), None, **witness)

    def at_most(self, value: Number, bound: Number, claim: str, **witness: object) -> None:
        """An inequality that is often tight, and so says nothing of the margin."""
        if value > bound:
            self.fail(claim, (value, "<=", bound), None, **witness)

    def fail(
        self,
        claim: str,
        inequality: tuple[Number, str, Number] | None = None,
        statement: str | None = None,
        **witness: object,
    ) -> NoReturn:
        super().fail(claim, inequality, statement or STATEMENT, **witness)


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
class SparsifierRun:
    """Step 0 is the first H, and step n the n-th update. A witness has vertex numbers."""

    updates: int = 0
    edges: int = 0
    sparsifier_edges: int = 0
    """Both after the last update."""
    worst_recourse: int = 0
    worst_work: int | None = None
    checks: dict[str, Check] = field(default_factory=lambda: {x: Check(x) for x in CHECKS})
    violation: Violation | None = None
    partial: bool = False
    """Whether the run was interrupted."""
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
    """As the auditor saw them: piece, spill, renewal, merge, hit, exhausted and overrun."""
    required: tuple[str, ...] = ()
    history: History | None = None
    """Kept only on request, as nothing else grows with the updates."""

    @property
    def passed(self) -> bool:
        return self.violation is None and not self.partial

    @property
    def conclusive(self) -> bool:
        """Whether the run passed, and the pass shows something."""
        return not self.doubts

    @property
    def doubts(self) -> list[str]:
        """Each reason why the run is no conclusive pass, with what to try."""
        if self.violation:
            return [f"The run failed at step {self.violation.step:,}."]
        return list(self._doubts())

    def widen(self, low: float | Fraction, high: float | Fraction) -> None:
        self.spectrum = min(self.spectrum[0], float(low)), max(self.spectrum[1], float(high))

    def _doubts(self) -> Iterator[str]:
        if self.partial:
            yield "The run was interrupted; let it finish."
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
        for name in dict.fromkeys((*(PROMISED if self.sampled else ()), *self.required)):
            if not self.checks[name].tested:
                why = "stands for a promise" if name in PROMISED else "is required"
                hint = "a tighter limit, " if name == "stretch" else ""
                yield (
                    f"The {name} check {why}, but could not have failed; try {hint}a larger and "
                    "denser graph, or more updates."
                )
