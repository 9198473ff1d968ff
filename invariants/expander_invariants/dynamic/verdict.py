"""What the run of a dynamic decomposition comes to."""

from array import array
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from expander_invariants.dynamic.checks import CHECKS
from expander_invariants.framework.findings import Tally, Violation
from expander_invariants.framework.verdict import Verdict

PROMISED = ("expansion",)


@dataclass
class History:
    """An entry for each step, from step 0."""

    edges: "array[int]" = field(default_factory=lambda: array("q"))
    cut: "array[int]" = field(default_factory=lambda: array("q"))
    clusters: "array[int]" = field(default_factory=lambda: array("q"))
    moves: "array[int]" = field(default_factory=lambda: array("q"))
    work: "array[int]" = field(default_factory=lambda: array("q"))


@dataclass
class DynamicRun(Verdict):
    """Step 0 is the first decomposition, and step n the n-th update."""

    updates: int = 0
    vertices: int = 0
    edges: int = 0
    clusters: int = 0
    cut_edges: int = 0
    """These four after the last update."""
    guarantee: Fraction | None = None
    moves: int = 0
    worst_recourse: int = 0
    worst_work: int | None = None
    checks: dict[str, Tally] = field(default_factory=CHECKS.tallies)
    violation: Violation | None = None
    partial: bool = False
    proofs: Counter[str] = field(default_factory=Counter)
    """How often a changed cluster's guarantee was proved in each way: `connected`, `embedding` or
    `afresh`. It is `unproved` if it was neither proved nor refuted."""
    unproved_parts: int = 0
    """The same for the phi of a repair's parts."""
    bursts: int = 0
    """The updates whose work was above the bound, and was declared to be urgent."""
    events: dict[str, int] = field(default_factory=dict)
    """As the structure counts them."""
    required: tuple[str, ...] = ()
    history: History | None = None
    labels: Sequence[Hashable] = field(default=(), repr=False)
    """For the vertex numbers of a witness."""

    def _doubts(self) -> Iterator[str]:
        if not self.updates:
            yield "No update was checked; give --updates or --adversary."
        if unproved := self.proofs["unproved"]:
            yield (
                f"A cluster's guarantee was neither proved nor refuted {unproved:,} times in "
                f"{self.proofs.total():,}."
            )
        if self.unproved_parts:
            yield f"The phi of {self.unproved_parts:,} parts was neither proved nor refuted."
        for tally, doubt in self._untested(PROMISED):
            hint = "a larger graph" if tally.name == "work" else "a smaller phi, or more updates"
            yield f"{doubt} could not have failed; try {hint}."
