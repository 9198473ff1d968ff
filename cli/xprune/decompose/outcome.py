"""What `xprune decompose` came to, for the terminal, JSON and the report alike."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from expander_invariants.decomposition.verdict import DecompositionRun, Proved
from expander_invariants.framework.findings import Violation
from expander_spec.numerics.vertex_classes import Grouping
from xprune.shared.graphs import Opened
from xprune.shared.options import Strictness


@dataclass(frozen=True)
class Decomposed:
    opened: Opened
    phi: Fraction
    names: Sequence[int | str]
    """Of the clusters: their numbers, or what a file calls them."""
    grouping: Grouping | None
    """None if a file's clusters are no partition."""
    proved: Sequence[Proved | None]
    run: DecompositionRun | None = None
    file: str | None = None
    """Where the clusters were read from."""

    @property
    def violation(self) -> Violation | None:
        """With the clusters of its witness under their names."""
        if self.run is None or self.run.violation is None:
            return None
        witness: dict[str, Any] = dict(self.run.violation.witness)
        if "cluster" in witness:
            witness["cluster"] = self.names[witness["cluster"]]
        if "clusters" in witness:
            witness["clusters"] = [self.names[number] for number in witness["clusters"]]
        return replace(self.run.violation, witness=witness)

    @property
    def least_phi(self) -> Fraction | None:
        """None unless every cluster has a proof."""
        values = [each.phi for each in self.proved if each]
        is_sound = len(values) == len(self.proved) and not self.violation
        return min(values, default=Fraction(1)) if is_sound else None

    @property
    def proofs(self) -> Counter[str]:
        """How many clusters have each kind of proof, are `single` vertices, or are `unproved`."""
        if self.grouping is None:
            return Counter()
        return Counter(
            "single" if size == 1 else each.proof if each else "unproved"
            for size, each in zip(self.grouping.sizes.tolist(), self.proved, strict=True)
        )

    def status(self, strictness: Strictness) -> int:
        is_conclusive = self.run is None or self.run.conclusive
        return strictness.status(
            violated=self.violation is not None, partial=False, conclusive=is_conclusive
        )

    def json(self) -> dict[str, object]:
        graph, run = self.opened.graph, self.run
        figures: dict[str, object] = {
            "clusters": len(self.names),
            "cut_edges": self.grouping and self.grouping.cut_count,
            "edges": graph.table.edge_count,
            "least_phi": self.least_phi,
            "vertices": graph.table.size,
            "phi": self.phi,
            "proofs": dict(sorted(self.proofs.items())),
        }
        if run is None:
            return figures
        return figures | replace(run, violation=self.violation).json(graph.labels)
