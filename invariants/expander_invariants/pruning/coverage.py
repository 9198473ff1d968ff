"""What many runs covered, added up, and whether that is enough to show anything."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from expander_invariants.framework.findings import STATEMENTS, Tally
from expander_invariants.pruning.verdict import Run

SUMMED = ("runs", "steps", "pending_steps", "pruning_runs", "exhausted_runs", "exhausted_steps")
GREATEST = ("most_vertices", "most_edges", "most_steps", "worst_recourse", "deepest_stack")

DEEP, LONG = 3, 16
LONG_PERIODS, DEPTH, HAND_OFFS, REPAIRS = "long-period", "depth", "hand-off", "repair"
EXHAUSTION, BURSTS = "exhaustion-while-pending", "burst"
RARE_PATHS = {
    LONG_PERIODS: f"a cut by a level whose period is {LONG} or more",
    DEPTH: f"{DEEP} generations pending at once",
    HAND_OFFS: "a hand-off from one generation's flow to an older one",
    REPAIRS: "a repair of a flow that was routed in the background",
    EXHAUSTION: "exhaustion while vertices were pending",
    BURSTS: "a burst that keeps the floor",
}
"""The parts of an engine that few runs reach, and what shows that one was reached."""

WIDER = "try more or larger cases"


@dataclass(frozen=True)
class Total:
    """One check's tallies over many runs."""

    runs: int = 0
    vacuous: int = 0
    margin: Fraction | None = None

    @property
    def tested(self) -> bool:
        return self.runs > self.vacuous

    def as_tally(self, name: str) -> Tally:
        """As if it all had been one run."""
        tally = Tally(name)
        tally.runs, tally.vacuous = self.runs, self.vacuous
        if self.margin is not None:
            tally.within(*(1 - self.margin).as_integer_ratio())
        return tally

    def __add__(self, other: "Total") -> "Total":
        margins = [margin for margin in (self.margin, other.margin) if margin is not None]
        least = min(margins, default=None)
        return Total(self.runs + other.runs, self.vacuous + other.vacuous, least)


@dataclass
class Coverage:
    """The order in which runs are added makes no difference."""

    runs: int = 0
    steps: int = 0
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
    checks: dict[str, Total] = field(default_factory=lambda: dict.fromkeys(STATEMENTS, Total()))
    promised: set[str] = field(default_factory=set)
    """The checks that stand for the engine's promises. If not known, all that ran are taken."""
    required: Sequence[str] = ()
    """Further checks that the caller wants to have been able to fail."""
    rare_paths: dict[str, int] = field(default_factory=dict)
    """The steps that took each rare path that the engine has. Only a search looks for them."""
    too_large: int | None = None
    """The vertices of a graph that a black box refused, or on which it ran out of time."""

    @property
    def conclusive(self) -> bool:
        return not self.doubts

    @property
    def doubts(self) -> list[str]:
        """Each reason why a pass would show too little, with what to try."""
        if not self.steps:
            return ["no step was checked; allow more time"]
        promised = self.promised or set(self.checks).difference(self.never_ran)
        untested = [name for name, total in self.checks.items() if not total.tested]
        doubts = [self._untested(x) for x in untested if x in promised or x in self.required]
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
        return self.checks["core-flow"].runs > 0

    @property
    def only_vacuous(self) -> list[str]:
        """The checks that ran, but never where they could have failed."""
        return [name for name, total in self.checks.items() if total.runs and not total.tested]

    @property
    def never_ran(self) -> list[str]:
        """The checks of evidence that the engine does not show."""
        return [name for name, total in self.checks.items() if not total.runs]

    def add(self, run: Run, vertices: int, edges: int) -> None:
        lapsed = 0 if run.exhausted_at is None else run.steps - run.exhausted_at + 1
        ran = {name: tally for name, tally in run.checks.items() if tally.runs}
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
            checks={name: Total(x.runs, x.vacuous, x.margin) for name, x in ran.items()},
            promised=set(run.promised),
        )
        self.merge(one)

    def merge(self, other: "Coverage") -> None:
        for name in SUMMED:
            setattr(self, name, getattr(self, name) + getattr(other, name))
        for name in GREATEST:
            setattr(self, name, max(getattr(self, name), getattr(other, name)))
        for name, total in other.checks.items():
            self.checks[name] += total
        self.promised |= other.promised
        for path, steps in other.rare_paths.items():
            self.rare_paths[path] = self.rare_paths.get(path, 0) + steps

    def _untested(self, name: str) -> str:
        if self.checks[name].runs:
            return f"the check {name} could not have failed in any run; {WIDER}"
        return f"the check {name} never ran; the engine's state() must show the evidence for it"
