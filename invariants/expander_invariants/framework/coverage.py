"""What many runs covered, added up, and whether that is enough to show anything."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import ClassVar, Self

from expander_invariants.framework.findings import Tally

WIDER = "try more or larger cases"


@dataclass
class Covered:
    """The order in which runs are added makes no difference."""

    SUMMED: ClassVar[tuple[str, ...]] = ("runs", "steps")
    GREATEST: ClassVar[tuple[str, ...]] = ()
    """The figures, by how they are merged."""

    runs: int = 0
    steps: int = 0
    checks: dict[str, Tally] = field(default_factory=dict)
    promised: set[str] = field(default_factory=set)
    """The checks that stand for the engine's promises. If not known, all that ran are taken."""
    required: Sequence[str] = ()
    """Further checks that the caller wants to have been able to fail."""
    rare_paths: dict[str, int] = field(default_factory=dict)
    """The steps that took each rare path that the engine has. Only a search looks for them."""
    short_of: int | None = None
    """The number of cases that a search was asked for, if its time ran out first."""

    @property
    def conclusive(self) -> bool:
        return not self.doubts

    @property
    def doubts(self) -> list[str]:
        """Each reason why a pass would show too little, with what to try."""
        if not self.steps:
            return ["no step was checked; allow more time"]
        promised = self.promised or set(self.checks).difference(self.never_ran)
        doubts = [
            f"the invariant {name} never had anything to look at; {WIDER}"
            if tally.is_invariant
            else f"the check {name} could not have failed in any run; {WIDER}"
            if tally.runs
            else f"the check {name} never ran; the engine's state() must show the evidence for it"
            for name, tally in self.checks.items()
            if not tally.tested
            and (name in promised or name in self.required or tally.is_invariant)
        ]
        if self.short_of:
            done = f"{self.runs:,} of {self.short_of:,} cases"
            doubts.append(f"time ran out after {done}; give more --seconds")
        return doubts

    @property
    def only_vacuous(self) -> list[str]:
        """The checks that ran, but never where they could have failed."""
        return [name for name, tally in self.checks.items() if tally.runs and not tally.tested]

    @property
    def never_ran(self) -> list[str]:
        """The checks of evidence that the engine does not show."""
        return [name for name, tally in self.checks.items() if not tally.runs]

    @property
    def figures(self) -> dict[str, int]:
        return {name: getattr(self, name) for name in (*self.SUMMED, *self.GREATEST)}

    def merge(self, other: Self) -> None:
        for name, figure in other.figures.items():
            own = getattr(self, name)
            setattr(self, name, own + figure if name in self.SUMMED else max(own, figure))
        for name, x in other.checks.items():
            total = self.checks.setdefault(name, Tally(name, x.statement, x.explanation))
            total.add(x.runs, x.vacuous, x.margin)
            total.approach(x.closest)
        self.promised |= other.promised
        for path, steps in other.rare_paths.items():
            self.rare_paths[path] = self.rare_paths.get(path, 0) + steps

    def json(self) -> dict[str, object]:
        checks = {name: tally.json() for name, tally in self.checks.items()}
        lists = {"only_vacuous": self.only_vacuous, "never_ran": self.never_ran}
        return {**self.figures, "checks": checks, **lists}
