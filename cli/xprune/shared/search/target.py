"""The engine that a search or a sweep tests, and the result: a counterexample, or what was run."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from expander_invariants.framework.counterexample import Counterexample
from expander_invariants.framework.coverage import Covered
from expander_invariants.framework.findings import Closest
from xprune.shared.engines import EngineChoice
from xprune.shared.invariants import Invariants
from xprune.shared.options import BAD_INPUT, Strictness


@dataclass(frozen=True)
class Target(ABC):
    """An engine of some structure. A subclass puts that structure's cases into words and traces.

    A case has a `size`, and its vertices are the numbers below that.
    """

    engine: EngineChoice
    step_seconds: float | None
    """The graphs are small, so the library's own engines are timed too."""
    required: Sequence[str]
    invariants: Invariants = field(default=Invariants(), kw_only=True)

    def constants(self, coverage: Any) -> str:
        """The name of those that the engine used."""
        return self.engine.constants

    @abstractmethod
    def size_of(self, case: Any) -> str: ...

    @abstractmethod
    def described(self, case: Any) -> Iterable[str]:
        """The lines that show a counterexample, without its violation."""

    @abstractmethod
    def case_json(self, case: Any) -> dict[str, object]: ...

    @abstractmethod
    def extent(self, coverage: Any) -> Iterable[str]:
        """What the runs covered, in lines that go above the table of checks."""

    @abstractmethod
    def save(self, found: Counterexample[Any], path: Path, origin: str) -> None:
        """Write the trace, and tell the user."""


@dataclass(frozen=True)
class SearchOutcome:
    target: Target
    coverage: Covered
    counterexample: Counterexample[Any] | None
    partial: bool
    scope: Sequence[str]
    """How the cases were chosen, in words."""
    facts: Mapping[str, object]
    """The same, for JSON."""
    failure: str | None = None
    """Why it could not go on, if that was not Ctrl-C."""

    @property
    def verdict(self) -> str:
        return "fail" if self.counterexample else "partial" if self.partial else "pass"

    @property
    def doubts(self) -> list[str]:
        """A counterexample leaves none."""
        if self.counterexample:
            return []
        return ["it was stopped early; run it to its end"] * self.partial + self.coverage.doubts

    @property
    def conclusive(self) -> bool:
        return self.verdict == "pass" and not self.doubts

    def status(self, strictness: Strictness) -> int:
        if self.failure:
            return BAD_INPUT
        violated = self.counterexample is not None
        return strictness.status(
            violated=violated, partial=self.partial, conclusive=self.conclusive
        )

    def json(self) -> dict[str, object]:
        found, coverage, engine = self.counterexample, self.coverage, self.target.engine
        return {
            "engine": engine.name,
            "constants": self.target.constants(coverage),
            "verdict": self.verdict,
            "conclusive": self.conclusive,
            "doubts": self.doubts,
            "partial": self.partial,
            **coverage.json(),
            "violation": found and found.violation.json(range(found.case.size)),
            "counterexample": found and self.target.case_json(found.case),
            "closest": {name: self._closest_json(x) for name, x in self.closest.items()},
            **({"error": self.failure} if self.failure else {}),
            **self.facts,
        }

    @property
    def closest(self) -> dict[str, Closest]:
        """For each invariant that held, with a case that ends at the step."""
        found = self.counterexample
        return {
            name: x._replace(case=x.case.until(x.step))
            for name, tally in self.coverage.checks.items()
            if (x := tally.closest) and not (found and found.violation.check == name)
        }

    def _closest_json(self, found: Closest) -> dict[str, object]:
        return found._asdict() | {"case": self.target.case_json(found.case)}
