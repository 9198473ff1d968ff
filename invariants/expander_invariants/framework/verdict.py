"""What the audit of any structure comes to."""

from collections.abc import Hashable, Iterator, Sequence
from typing import Any

from expander_invariants.framework.findings import Tally, Violation


class Verdict:
    """A subclass is a dataclass that declares the first four of these, among its own figures."""

    checks: dict[str, Tally]
    violation: Violation | None
    partial: bool
    """Whether the audit was interrupted."""
    required: tuple[str, ...]
    """The checks that the user wants to have been put to the test, besides the promises."""
    unanswered: Any = None
    """The last update, if the structure failed to answer it."""
    salvaged: Any = None
    """An observation of what it would still show then. No check has seen it."""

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
            return [self._failure(self.violation)]
        empty = [
            f"The invariant {name} never had anything to look at; try other deletions."
            for name, tally in self.checks.items()
            if tally.is_invariant and not tally.tested
        ]
        return ["The run was interrupted; let it finish."] * self.partial + [
            *self._doubts(),
            *empty,
        ]

    def name_case(self, case: object) -> None:
        """Note the case that was run, so that a sum of many runs can say which came closest."""
        for tally in self.checks.values():
            if tally.closest:
                tally.closest = tally.closest._replace(case=case)

    def fail(self, violation: Violation) -> None:
        """End with a violation that no check found, such as one that a trace reports."""
        self.violation = violation

    def json(self, labels: Sequence[Hashable]) -> dict[str, object]:
        return {
            "verdict": "fail" if self.violation else "partial" if self.partial else "pass",
            "conclusive": self.conclusive,
            "doubts": self.doubts,
            "checks": {name: tally.json() for name, tally in self.checks.items()},
            "violation": self.violation and self.violation.json(labels),
        }

    def _failure(self, violation: Violation) -> str:
        return f"The run failed at step {violation.step:,}."

    def _doubts(self) -> Iterator[str]:
        """Why a run that passed shows too little."""
        raise NotImplementedError

    def _untested(self, promised: Sequence[str], apply: bool = True) -> Iterator[tuple[Tally, str]]:
        """Each promised or required check that could not have failed, and how its doubt begins."""
        for name in dict.fromkeys((*(promised if apply else ()), *self.required)):
            if not self.checks[name].tested and not self.checks[name].is_invariant:
                why = "stands for a promise" if name in promised else "is required"
                yield self.checks[name], f"The {name} check {why}, but"
