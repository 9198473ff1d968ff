"""What `xprune sparsify` came to, for the terminal, JSON and the report alike."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from math import inf

from expander_invariants.sparsifier.verdict import SparsifierRun
from expander_pruning.sparsifier.sparsifier import Sparsifier
from xprune.shared.options import Strictness
from xprune.sparsify.options import SparsifyOptions
from xprune.sparsify.plan import SparsifyPlan

EVENTS = ("piece", "spill", "renewal", "merge", "hit", "exhausted", "overrun")


@dataclass(frozen=True)
class Sparsified:
    plan: SparsifyPlan
    options: SparsifyOptions
    sparse: Sparsifier
    run: SparsifierRun
    labels: Sequence[Hashable]
    """For the vertex numbers of a witness."""

    @property
    def events(self) -> dict[str, int]:
        """The auditor's own counts, or with no audit the sparsifier's."""
        counts = self.run.events if self.plan.tolerance else self.sparse.events
        return {name: counts.get(name, 0) for name in EVENTS}

    def status(self, strictness: Strictness) -> int:
        run = self.run
        return strictness.status(
            violated=run.violation is not None, partial=run.partial, conclusive=run.conclusive
        )

    def json(self) -> dict[str, object]:
        run, limits = self.run, self.plan.tolerance
        figures: dict[str, object] = {
            "updates": run.updates,
            "edges": run.edges,
            "sparsifier_edges": run.sparsifier_edges,
            "worst_recourse": run.worst_recourse,
            "worst_work": run.worst_work,
            "events": self.events,
            "partial": run.partial,
        }
        if limits is None:
            return figures
        return figures | {
            **run.json(self.labels),
            "stretch": run.stretch if run.stretch < inf else None,
            "spectrum": list(run.spectrum),
            "limits": {"stretch": limits.stretch, "spectrum": [limits.low, limits.high]},
            "steps": {"sampled": run.sampled, "measured": run.measured, "exact": run.exact},
        }
