"""What a check comes to: a violation with its witness, or a tally of how close it came."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NoReturn, Protocol

Number = int | Fraction

STATEMENTS = {
    "monotone": "Theorem 1.3",
    "expansion": "Definition 3.1",
    "core-flow": "Lemma 4.1",
    "bottleneck": "Definition 4.7",
    "excess": "Invariant 4.12",
    "volume": "Claim 4.6",
    "batching": "Claim 4.5",
    "flow-certificate": "Invariant 5.10",
    "deadline": "Theorem 5.7",
    "recourse": "Theorem 5.1",
    "work": "Theorem 6.4",
}
"""Each check, and the statement of the paper that it mainly tests."""

ENGINE = "engine"
"""The name of the violation when an engine raises, overruns its time or returns nonsense."""

PHI = "phi"
"""The name of the violation when a witness refutes phi itself, so that no engine is to blame."""
RESTING_ON_PHI = "Definition 3.1", "Claim 5.8"
"""The statements that a sound engine can break if phi is too high."""

VERTEX_KEYS = ("vertex", "edge", "cut", "vertices")
"""The entries of a witness that hold vertex numbers: the first a single one, the rest a list."""


@dataclass(frozen=True)
class Violation:
    step: int
    check: str
    statement: str
    claim: str
    """What should have held, in words."""
    inequality: tuple[Number, str, Number] | None = None
    """The two sides as they were found, around the relation that should have held."""
    witness: Mapping[str, object] = field(default_factory=dict)

    def __str__(self) -> str:
        parts = [f"step {self.step}, {self.check} ({self.statement}): {self.claim}"]
        if self.inequality:
            parts.append("needs {} {} {}".format(*self.inequality))
        return "; ".join(parts + [f"{key} {value}" for key, value in self.witness.items()])


class Broken(Exception):
    """Raised by a checker. The auditor adds the step, unless it is an earlier one."""

    def __init__(self, violation: Violation) -> None:
        super().__init__(violation)
        self.violation = violation


class Tally:
    """A run is one step or one level. It is vacuous if it had nothing that could have failed."""

    __slots__ = ("_allowed", "_used", "name", "runs", "vacuous")

    def __init__(self, name: str) -> None:
        self.name = name
        self.runs = self.vacuous = 0
        self._used, self._allowed = -1, 1

    @property
    def margin(self) -> Fraction | None:
        """The least share of a bound that was left unused, over the runs that were not vacuous."""
        return None if self._used < 0 else 1 - Fraction(self._used, self._allowed)

    @property
    def tested(self) -> bool:
        return self.runs > self.vacuous

    def count(self, vacuous: bool = False) -> None:
        self.runs += 1
        self.vacuous += vacuous

    def within(self, used: int, allowed: int) -> bool:
        """Whether `used <= allowed`. If so, the margin takes note."""
        if used > allowed:
            return False
        if not allowed:
            used = allowed = 1
        if used * self._allowed > self._used * allowed:
            self._used, self._allowed = used, allowed
        return True

    def at_least(self, value: Fraction, needed: Fraction) -> bool:
        return self.within(
            needed.numerator * value.denominator, value.numerator * needed.denominator
        )

    def fail(
        self,
        claim: str,
        inequality: tuple[Number, str, Number] | None = None,
        statement: str | None = None,
        **witness: object,
    ) -> NoReturn:
        statement = statement or STATEMENTS[self.name]
        raise Broken(Violation(0, self.name, statement, claim, inequality, witness))


class Judged(Protocol):
    """What the run of a pruner and that of a sparsifier have in common."""

    @property
    def checks(self) -> Mapping[str, Tally]: ...

    @property
    def violation(self) -> Violation | None: ...

    @property
    def passed(self) -> bool: ...

    @property
    def conclusive(self) -> bool: ...


def engine_fault(claim: str, **witness: object) -> Broken:
    return Broken(Violation(0, ENGINE, "the engine protocol", claim, None, witness))
