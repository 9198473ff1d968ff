"""The auditor of a decomposition, which has one step: the claim."""

from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from expander_invariants.decomposition.checks import CHECKS
from expander_invariants.decomposition.verdict import DecompositionRun
from expander_invariants.framework.auditor import Auditor
from expander_invariants.framework.check import Check
from expander_spec.numerics.edge_table import EdgeTable
from expander_spec.numerics.vertex_classes import Grouping

Pair = tuple[Hashable, Hashable]


@dataclass(frozen=True)
class Claim:
    """A decomposition in labels. A cluster that has a `phi` of its own is held to that too."""

    phi: Fraction
    clusters: Sequence[Collection[Hashable]]
    cut_edges: Iterable[Pair] | None = None


class Model(Auditor[DecompositionRun]):
    """A witness has vertex numbers. `progress` is told how many vertices are done."""

    malformed = ()
    grouping: Grouping
    """Set by the `partition` check."""

    def __init__(
        self, table: EdgeTable, labels: Sequence[Hashable], progress: Callable[[int], None]
    ) -> None:
        self.table, self.progress = table, progress
        self.numbers = {label: number for number, label in enumerate(labels)}
        super().__init__(DecompositionRun(), list(CHECKS.values()))


class DecompositionCheck(Check[Model]):
    statement = "Definition 6.1"


def check_claim(
    table: EdgeTable,
    labels: Sequence[Hashable],
    claim: Claim,
    progress: Callable[[int], None] = lambda vertices: None,
) -> DecompositionRun:
    (auditor := Model(table, labels, progress)).observe(claim)
    return auditor.finish()
