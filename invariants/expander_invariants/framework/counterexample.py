"""A case on which a check fails."""

from dataclasses import dataclass
from typing import Any, Generic, Protocol, Self, TypeVar

from expander_invariants.framework.findings import INVARIANT, Violation
from expander_invariants.framework.verdict import Verdict


class Runnable(Protocol):
    """A case: an input to a structure, with its updates."""

    @property
    def family(self) -> str: ...

    def cut_to(self, run: Any) -> Self:
        """Without the updates that came after the run's violation."""

    def as_call(self) -> str:
        """Python that audits it again."""


C = TypeVar("C", bound=Runnable)


@dataclass(frozen=True)
class Counterexample(Generic[C]):
    case: C
    violation: Violation

    @classmethod
    def found_in(cls, case: C, run: Verdict) -> Self | None:
        return cls(case.cut_to(run), run.violation) if run.violation else None

    def __str__(self) -> str:
        call = self.case.as_call()
        if self.violation.statement == INVARIANT:
            call = f"{call.removesuffix(')')}, invariants=[{self.violation.check}])"
        return f"{self.violation}\nTo run it again: {call}"


class Falsified(AssertionError):
    """An engine broke a check. A test that lets this through fails, and shows the case."""

    def __init__(self, counterexample: Counterexample[Any]) -> None:
        super().__init__(counterexample)
        self.counterexample = counterexample
