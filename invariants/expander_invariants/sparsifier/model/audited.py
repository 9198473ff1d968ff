"""All that a sparsifier's checks can read. It is in vertex numbers."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from expander_invariants.framework.auditor import Auditor
from expander_invariants.framework.check import Check, Checks
from expander_invariants.sparsifier.checks import CHECKS
from expander_invariants.sparsifier.model.cover_counts import CoverChanges, CoverCounts
from expander_invariants.sparsifier.model.graphs import Mirror, Triple, Update
from expander_invariants.sparsifier.model.pieces import Pieces
from expander_invariants.sparsifier.subject import VertexNumbers
from expander_invariants.sparsifier.tolerance import Tolerance
from expander_invariants.sparsifier.verdict import SparsifierRun
from expander_spec.graph import edge
from expander_spec.sparsifier.state import SparsifierState


class Load(NamedTuple):
    """The most that an update had reason to do."""

    spilled: int
    handed: int
    draws: int

    @property
    def moved(self) -> int:
        return 1 + self.spilled + self.handed


class Model(Auditor[SparsifierRun]):
    well_formed = "a sparsifier's answers are well formed"

    update: Update | None
    """None at step 0, which is the first H. The rest of these are about this step too."""
    changes: list[Triple]
    state: SparsifierState | None = None
    """With none, only H itself is checked."""
    changed: CoverChanges
    load: Load
    """Worked out by the `recourse` check."""

    def __init__(
        self,
        names: VertexNumbers,
        edges: Iterable[Triple],
        run: SparsifierRun,
        tolerance: Tolerance,
        extra: Checks = (),
        shorter: Iterable[Triple] = (),
    ) -> None:
        self.shorter = {edge(u, v): length for u, v, length in shorter}
        """The first edges that stand for parallel ones, each with the least of their weights."""
        self.names, self.mirror, self.tolerance = names, Mirror(edges), tolerance
        run.labels = names.labels
        self.counts, self.pieces = CoverCounts(), Pieces(run, self.mirror.graph.weights)
        super().__init__(run, [*CHECKS.values(), *extra])


class SparsifierCheck(Check[Model]):
    statement = "Theorem 1.4"


@lru_cache(maxsize=4096)
def whole_bound(bound: Callable[..., Fraction], *counts: int) -> int:
    """One of the spec's bounds, rounded down. The same few counts come up at every update."""
    return int(bound(*map(Fraction, counts)))
