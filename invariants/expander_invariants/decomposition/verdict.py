"""What the check of a decomposition comes to."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from expander_invariants.framework.findings import Tally, Violation
from expander_spec.numerics.expansion_bounds import Proof
from expander_spec.numerics.vertex_classes import Grouping

CHECKS = ("partition", "cut-edges", "expansion")
STATEMENT = "Definition 6.1"


class Proved(NamedTuple):
    """A cluster's expansion is at least this. A single vertex has no cut, and gets 1."""

    phi: Fraction
    proof: Proof


@dataclass
class DecompositionRun:
    """A violation ends the check. Its witness names a cluster by its position, from 0."""

    checks: dict[str, Tally] = field(default_factory=lambda: {x: Tally(x) for x in CHECKS})
    violation: Violation | None = None
    proved: list[Proved | None] = field(default_factory=list)
    """For each cluster that was reached. None if it was neither proved nor refuted."""
    grouping: Grouping | None = field(default=None, repr=False)
    """The clusters, once they are known to be a partition."""
    required: tuple[str, ...] = ()

    @property
    def passed(self) -> bool:
        return self.violation is None

    @property
    def conclusive(self) -> bool:
        """Whether it passed, and the pass shows something."""
        return not self.doubts

    @property
    def doubts(self) -> list[str]:
        """Each reason why this is no conclusive pass."""
        if self.violation:
            return [f"The {self.violation.check} check failed."]
        return list(self._doubts())

    def _doubts(self) -> Iterator[str]:
        if unproved := self.proved.count(None):
            yield (
                f"The expansion of {unproved:,} of {len(self.proved):,} clusters was neither "
                "proved nor refuted; try a smaller phi."
            )
        if not self.checks["expansion"].tested:
            yield "No cluster has an edge, so none could have failed to expand; try a smaller phi."
        for name in self.required:
            if name != "expansion" and not self.checks[name].tested:
                yield f"The {name} check is required, but could not have failed."
