"""What many runs of a pruner covered, and the rare paths that they should reach."""

from dataclasses import dataclass, field
from typing import Self

from expander_invariants.framework.coverage import WIDER, Covered
from expander_invariants.framework.findings import Tally
from expander_invariants.pruning.checks import CHECKS
from expander_invariants.pruning.verdict import Run

DEEP, LONG = 3, 16
LONG_PERIODS, DEPTH, HAND_OFFS, REPAIRS = "long-period", "depth", "hand-off", "repair"
EXHAUSTION, BURSTS = "exhaustion-while-pending", "burst"
STALE, OVERLAP, SIDE_BY_SIDE = "stale-search", "overlapping-searches", "balls-side-by-side"
TRAPS, HUBS = "trapped-burst", "published-hub"
ELASTIC_PATHS = STALE, OVERLAP, SIDE_BY_SIDE, TRAPS, HUBS
RARE_PATHS = {
    LONG_PERIODS: f"a cut by a level whose period is {LONG} or more",
    DEPTH: f"{DEEP} generations pending at once",
    HAND_OFFS: "a hand-off from one generation's flow to an older one",
    REPAIRS: "a repair of a flow that was routed in the background",
    EXHAUSTION: "exhaustion while vertices were pending",
    BURSTS: "a burst that keeps the floor",
    STALE: "a background search that another search made stale",
    OVERLAP: "two searches whose balls overlap",
    SIDE_BY_SIDE: "two marked balls side by side",
    TRAPS: "a burst for a ball that trapped the fast flow",
    HUBS: "a pruned vertex with more neighbours than the pace",
}
"""The parts of an engine that few runs reach, and what shows that one was reached."""


@dataclass
class Coverage(Covered):
    SUMMED = (*Covered.SUMMED, "pending_steps", "pruning_runs", "exhausted_runs", "exhausted_steps")
    GREATEST = ("most_vertices", "most_edges", "most_steps", "worst_recourse", "deepest_stack")

    checks: dict[str, Tally] = field(default_factory=CHECKS.tallies)
    pending_steps: int = 0
    """Steps that ended with a vertex pending."""
    pruning_runs: int = 0
    exhausted_runs: int = 0
    exhausted_steps: int = 0
    """Steps at which the bounds on recourse and work had lapsed."""
    most_vertices: int = 0
    most_edges: int = 0
    most_steps: int = 0
    worst_recourse: int = 0
    deepest_stack: int = 0
    presets: tuple[str, ...] | None = None
    """Those that give the constants of every run that showed some."""
    too_large: int | None = None
    """The vertices of a graph that a black box refused, or on which it ran out of time."""

    @property
    def doubts(self) -> list[str]:
        doubts = super().doubts
        if not self.steps:
            return doubts
        if self.too_large:
            doubts.append(
                f"the engine refused, or ran out of time on, a graph of {self.too_large} vertices; "
                "if it is meant for small graphs, give --vertices"
            )
        return doubts + [f"no run reached {RARE_PATHS[path]}; {WIDER}" for path in self.unreached]

    @property
    def unreached(self) -> list[str]:
        return [path for path in RARE_PATHS if self.rare_paths.get(path) == 0]

    @property
    def shows_flows(self) -> bool:
        """Whether the engine's own evidence proves its core's expansion."""
        return self.checks["core-flow"].runs + self.checks["one-flow"].runs > 0

    def merge(self, other: Self) -> None:
        super().merge(other)
        if other.presets is not None:
            shared = other.presets if self.presets is None else self.presets
            self.presets = tuple(name for name in shared if name in other.presets)

    def add(self, run: Run, vertices: int, edges: int) -> None:
        lapsed = 0 if run.exhausted_at is None else run.steps - run.exhausted_at + 1
        one = Coverage(
            runs=1,
            steps=run.steps,
            pending_steps=run.pending_steps,
            pruning_runs=int(run.pruned > 0),
            exhausted_runs=int(lapsed > 0),
            exhausted_steps=lapsed,
            most_vertices=vertices,
            most_edges=edges,
            most_steps=run.steps,
            worst_recourse=run.worst_recourse,
            deepest_stack=max((len(moment.generations) for moment in run.history), default=0),
            presets=run.presets,
            checks=run.checks,
            promised=set(run.promised),
        )
        self.merge(one)
