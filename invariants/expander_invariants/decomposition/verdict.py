"""What the check of a decomposition comes to."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from expander_invariants.decomposition.checks import CHECKS
from expander_invariants.framework.findings import Tally, Violation
from expander_invariants.framework.verdict import Verdict
from expander_spec.numerics.expansion_bounds import Proof
from expander_spec.numerics.vertex_classes import Grouping


class Proved(NamedTuple):
    """A cluster's expansion is at least this. A single vertex has no cut, and gets 1."""

    phi: Fraction
    proof: Proof


@dataclass
class DecompositionRun(Verdict):
    """A violation ends the check. Its witness names a cluster by its position, from 0."""

    checks: dict[str, Tally] = field(default_factory=CHECKS.tallies)
    violation: Violation | None = None
    proved: list[Proved | None] = field(default_factory=list)
    """For each cluster that was reached. None if it was neither proved nor refuted."""
    grouping: Grouping | None = field(default=None, repr=False)
    """The clusters, once they are known to be a partition."""
    required: tuple[str, ...] = ()
    partial: bool = False

    def _failure(self, violation: Violation) -> str:
        return f"The {violation.check} check failed."

    def _doubts(self) -> Iterator[str]:
        if unproved := self.proved.count(None):
            yield (
                f"The expansion of {unproved:,} of {len(self.proved):,} clusters was neither "
                "proved nor refuted; try a smaller phi."
            )
        if not self.checks["expansion"].tested:
            yield "No cluster has an edge, so none could have failed to expand; try a smaller phi."
        yield from (
            f"{x} could not have failed."
            for tally, x in self._untested(())
            if tally.name != "expansion"
        )
