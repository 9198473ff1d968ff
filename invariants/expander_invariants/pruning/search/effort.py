"""How far a search goes."""

from dataclasses import dataclass

from expander_invariants.pruning.cases.case import EXACT_SIZE
from expander_spec.errors import InputError
from expander_spec.oracle import ORACLE_LIMIT

FEWEST_VERTICES = 3


@dataclass(frozen=True)
class Effort:
    """It stops at `seconds` or at `cases`, whichever comes first."""

    seconds: float = 30
    seed: int = 0
    cases: int | None = None
    vertices: int | None = None
    """If given, no larger graph is tried, which leaves out most of the deep cases."""
    step_seconds: float | None = 10
    hostile: bool = True
    shrink: bool = True

    def __post_init__(self) -> None:
        if not self.seconds > 0 or (self.cases is not None and self.cases < 1):
            raise InputError("a search needs more than 0 seconds, and at least 1 case")
        if self.vertices is not None and not FEWEST_VERTICES <= self.vertices <= ORACLE_LIMIT:
            raise InputError(
                f"a search can be held to graphs of {FEWEST_VERTICES} to {ORACLE_LIMIT} vertices"
            )

    @property
    def exact_size(self) -> int:
        """The most vertices of a case on which the oracle checks every cut at every step."""
        return self.vertices or EXACT_SIZE
