"""What a check comes to: a violation with its witness, or a tally of how close it came."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, Literal, NamedTuple, NoReturn

from expander_spec.errors import InputError

Number = int | Fraction
LONGEST_QUOTE = 200

ENGINE = "engine"
"""The name of the violation when an engine raises, overruns its time or returns nonsense."""

PHI = "phi"
"""The name of the violation when a witness refutes phi itself, so that no engine is to blame."""
RESTING_ON_PHI = "Definition 3.1", "Claim 5.8"
"""The statements that a sound engine can break if phi is too high."""

INVARIANT = "your invariant"
"""The statement of a check that the user wrote."""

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

    def labelled(self, labels: Sequence[Hashable]) -> "Violation":
        """With labels in place of the witness's vertex numbers, and without its empty entries."""

        def label(x: Any) -> object:
            # A witness may be the very thing that is not a vertex.
            return labels[x] if type(x) is int and 0 <= x < len(labels) else repr(x)

        found: dict[str, Any] = {k: v for k, v in self.witness.items() if v is not None}
        for key in found.keys() & VERTEX_KEYS:
            found[key] = label(found[key]) if key == "vertex" else list(map(label, found[key]))
        return replace(self, witness=found)

    def json(self, labels: Sequence[Hashable]) -> dict[str, object]:
        words = {key: getattr(self, key) for key in ("step", "check", "statement", "claim")}
        sides = zip(("left", "relation", "right"), self.inequality or [None] * 3, strict=True)
        return words | dict(sides) | {"witness": self.labelled(labels).witness}


class Broken(Exception):
    """Raised by a check. The auditor adds the step, unless it is an earlier one."""

    salvaged: Any = None
    """If a structure failed to answer, an observation of what it would still show."""

    def __init__(self, violation: Violation) -> None:
        super().__init__(violation)
        self.violation = violation


class InvariantError(InputError):
    """A user's invariant raised, or returned nonsense. That is no verdict on the engine."""


class Closest(NamedTuple):
    """Where a user's invariant came nearest to its bound."""

    ratio: Fraction
    step: int
    value: Number
    bound: Number
    case: Any = None
    """In a search or a sweep, the case whose step it is."""


@dataclass(slots=True, eq=False)
class Tally:
    """A run is one step or one level. It is vacuous if it had nothing that could have failed."""

    name: str
    statement: str = ""
    explanation: str = field(default="", repr=False)
    runs: int = 0
    vacuous: int = 0
    _used: int = field(default=-1, repr=False)
    _allowed: int = field(default=1, repr=False)
    closest: Closest | None = field(default=None, repr=False)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Tally) and (self.name, self.json()) == (other.name, other.json())

    @property
    def margin(self) -> Fraction | None:
        """The least share of a bound that was left unused, over the runs that were not vacuous."""
        return None if self._used < 0 else 1 - Fraction(self._used, self._allowed)

    @property
    def tested(self) -> bool:
        return self.runs > self.vacuous

    @property
    def is_invariant(self) -> bool:
        return self.statement == INVARIANT

    def approach(self, found: Closest | None) -> None:
        """Of equal ratios the first is kept."""
        if found and (self.closest is None or found.ratio > self.closest.ratio):
            self.closest = found
            self.within(*found.ratio.as_integer_ratio())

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

    def hold(
        self, value: Number, sign: Literal["<=", ">="], bound: Number, claim: str, **witness: Any
    ) -> None:
        """Fail unless an inequality holds. It counts towards the margin."""
        less, more = (value, bound) if sign == "<=" else (bound, value)
        if not self.within(less.numerator * more.denominator, more.numerator * less.denominator):
            # The ratio of two floats has some thirty digits, of which a few show the fault.
            short = value if isinstance(value, int) else value.limit_denominator(10**4)
            shown = short if (short - bound) * (value - bound) > 0 else value
            self.fail(claim, (shown, sign, bound), **witness)

    def at_most(self, value: Number, bound: Number, claim: str, **witness: Any) -> None:
        """The same for an inequality that is often tight, and so says nothing of the margin."""
        if value > bound:
            self.fail(claim, (value, "<=", bound), **witness)

    def limit(self, value: int, bound: int, claim: str, vacuous: bool, **witness: Any) -> None:
        """Fail above a bound. It counts towards the margin unless it is `vacuous`."""
        self.at_most(value, bound, claim, **witness)
        if not vacuous:
            self.within(value, bound)

    def fail(
        self,
        claim: str,
        inequality: tuple[Number, str, Number] | None = None,
        statement: str | None = None,
        **witness: object,
    ) -> NoReturn:
        statement = statement or self.statement
        raise Broken(Violation(0, self.name, statement, claim, inequality, witness))

    def add(self, runs: int, vacuous: int, margin: Fraction | None) -> None:
        """Take in the same check's tally from other audits."""
        self.runs += runs
        self.vacuous += vacuous
        if margin is not None:
            self.within(*(1 - margin).as_integer_ratio())

    def json(self) -> dict[str, object]:
        counts: dict[str, object] = {"runs": self.runs, "vacuous": self.vacuous}
        if not self.is_invariant:
            return counts | {"margin": self.margin}
        closest = self.closest and dict(zip(Closest._fields[:-1], self.closest, strict=False))
        return counts | {"margin": self.margin, "closest": closest}


def engine_fault(claim: str, **witness: object) -> Broken:
    return Broken(Violation(0, ENGINE, "the engine protocol", claim, None, witness))


def quoted(value: object) -> str:
    return repr(value)[:LONGEST_QUOTE]
