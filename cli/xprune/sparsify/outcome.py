"""What `xprune sparsify` came to, for the terminal, JSON and the report alike."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from math import inf

from expander_invariants.sparsifier.tolerance import Tolerance
from expander_invariants.sparsifier.verdict import SparsifierRun
from xprune.shared.options import Strictness

EVENTS = ("piece", "spill", "renewal", "merge", "hit", "exhausted", "overrun")


@dataclass(frozen=True)
class Sparsified:
    name: str
    size: tuple[int, int]
    """The vertices and the edges of the first G."""
    origin: str
    engine: str
    """Where the updates came from, and what answered them, in words."""
    tolerance: Tolerance | None
    """None if nothing was checked."""
    run: SparsifierRun
    labels: Sequence[Hashable]
    """For the vertex numbers of a witness."""
    counts: Mapping[str, int]
    """Of events: the auditor's own, or with no audit the sparsifier's."""

    @property
    def events(self) -> dict[str, int]:
        return {name: self.counts.get(name, 0) for name in EVENTS}

    def status(self, strictness: Strictness) -> int:
        run = self.run
        return strictness.status(
            violated=run.violation is not None, partial=run.partial, conclusive=run.conclusive
        )

    def json(self) -> dict[str, object]:
        run, limits = self.run, self.tolerance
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
            "attacked": list(run.attacked),
            "limits": {"stretch": limits.stretch, "spectrum": [limits.low, limits.high]},
            "steps": {"sampled": run.sampled, "measured": run.measured, "exact": run.exact},
        }
