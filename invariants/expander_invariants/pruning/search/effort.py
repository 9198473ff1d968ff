"""How far a search goes."""

from dataclasses import dataclass

from expander_invariants.framework.search import Budget
from expander_invariants.pruning.cases.case import EXACT_SIZE
from expander_spec.errors import InputError
from expander_spec.oracle import ORACLE_LIMIT

FEWEST_VERTICES = 3


@dataclass(frozen=True)
class Effort(Budget):
    vertices: int | None = None
    """If given, no larger graph is tried, which leaves out most of the deep cases."""
    step_seconds: float | None = 10
    hostile: bool = True

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.vertices is not None and not FEWEST_VERTICES <= self.vertices <= ORACLE_LIMIT:
            raise InputError(
                f"a search can be held to graphs of {FEWEST_VERTICES} to {ORACLE_LIMIT} vertices"
            )

    @property
    def exact_size(self) -> int:
        """The most vertices of a case on which the oracle checks every cut at every step."""
        return self.vertices or EXACT_SIZE
