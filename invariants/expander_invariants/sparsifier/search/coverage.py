"""What many runs of a sparsifier covered, and the events that they should reach."""

from dataclasses import dataclass, field

from expander_invariants.framework.coverage import Covered
from expander_invariants.framework.findings import Tally
from expander_invariants.sparsifier.checks import CHECKS
from expander_invariants.sparsifier.verdict import PROMISED, SparsifierRun

RARE_PATHS = "spill", "renewal", "merge", "hand-over"


@dataclass
class SparsifierCoverage(Covered):
    SUMMED = (*Covered.SUMMED, "sampled", "measured", "unsettled", "unproved")
    GREATEST = ("most_vertices", "most_edges", "most_steps", "worst_recourse")

    checks: dict[str, Tally] = field(default_factory=CHECKS.tallies)
    sampled: int = 0
    measured: int = 0
    unsettled: int = 0
    unproved: int = 0
    most_vertices: int = 0
    most_edges: int = 0
    most_steps: int = 0
    worst_recourse: int = 0
    attacked: tuple[float, float] = (1.0, 1.0)
    spectrum: tuple[float, float] = (1.0, 1.0)
    """All as in a single run."""
    waiting: int = 0
    """How many of the cases with which every search opens have not run to their end."""

    @property
    def doubts(self) -> list[str]:
        if not self.steps:
            return super().doubts
        reasons = {
            f"{self.waiting} of the opening cases did not run; allow more time": self.waiting,
            "H was always G, so nothing was sampled": not self.sampled,
            f"the eigensolver did not settle in {self.unsettled:,} measurements": self.unsettled,
            f"the expansion of {self.unproved:,} pieces was not proved": self.unproved,
        }
        reasons |= {
            f"no run reached a {x}; allow more time": not n for x, n in self.rare_paths.items()
        }
        return [reason for reason, applies in reasons.items() if applies] + super().doubts

    def add(self, run: SparsifierRun, edges: int) -> None:
        """`edges` are those of its first G. Only a sparsifier with evidence has rare paths."""
        one = SparsifierCoverage(
            runs=1,
            steps=run.updates,
            checks=run.checks,
            promised={*PROMISED, *(name for name, tally in run.checks.items() if tally.runs)},
            rare_paths={x: run.events[x] for x in RARE_PATHS if run.checks["cover"].runs},
            sampled=run.sampled,
            measured=run.measured,
            unsettled=run.unsettled,
            unproved=run.unproved,
            most_vertices=len(run.labels),
            most_edges=max(edges, run.edges),
            most_steps=run.updates,
            worst_recourse=run.worst_recourse,
        )
        self.merge(one)
        self.attacked = _hull(*self.attacked, *run.attacked)
        self.spectrum = _hull(*self.spectrum, *run.spectrum)

    def json(self) -> dict[str, object]:
        return super().json() | {"attacked": list(self.attacked), "spectrum": list(self.spectrum)}


def _hull(*ratios: float) -> tuple[float, float]:
    return min(ratios), max(ratios)
