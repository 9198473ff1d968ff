"""The result of an audit."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field, fields
from fractions import Fraction
from itertools import accumulate
from typing import Any, NamedTuple

from expander_invariants.framework.findings import Tally, Violation
from expander_invariants.framework.notebook import html_of
from expander_invariants.framework.verdict import Verdict
from expander_invariants.pruning.checks import CHECKS
from expander_invariants.pruning.observation import NO_CEILINGS, Ceilings, Observation, Promise
from expander_invariants.pruning.steps.step import Step, Steps
from expander_spec.errors import InputError
from expander_spec.graph import Edge
from expander_spec.numerics.edge_table import EdgeTable

FIGURES: tuple[str, ...] = (
    "constants",
    "partial",
    "steps",
    "pending_steps",
    "pruned",
    "pruned_volume",
    "worst_recourse",
)
FIGURES += ("worst_step_bound", "bursts", "worst_work", "exhausted_at", "least_certified")
COLUMNS = "pending", "work", "rebuilt", "own_bound", "burst"
"""Those that a `Moment` has as they are."""
PLOTTED = {
    "recourse": "Vertices pruned by the step",
    "pending": "Vertices pending",
    "work": "Work",
    "certified": "Certified expansion",
}


class Moment(NamedTuple):
    """A step that passed every check. What the engine does not show is None."""

    pruned: tuple[int, ...]
    work: int | None
    certified: Fraction | None
    """The expansion that the flows prove."""
    sparsest: Fraction | None
    """The expansion of the sparsest cut found, if this step searched the whole remainder."""
    rebuilt: int | None
    """The first level that this step rebuilt."""
    generations: tuple[tuple[int, int], ...]
    """For each generation on the stack, the step that made it and how many of it are pending."""
    own_bound: int | None = None
    """The most that this step could prune: the deleted edge's flow, and the drains' quotas."""
    burst: bool = False
    """Whether a generation was published at once, to keep the guarantee."""

    @property
    def pending(self) -> int:
        return sum(count for _, count in self.generations)


@dataclass(repr=False)
class Run(Verdict):
    """Figures include the step of a violation where they can; `history` stops before it."""

    promise: Promise | None = None
    """None if the engine failed before it promised anything."""
    checks: dict[str, Tally] = field(default_factory=CHECKS.tallies)
    violation: Violation | None = None
    partial: bool = False
    deletions: list[Edge] = field(default_factory=list)
    history: list[Moment] = field(default_factory=list)
    pruned: int = 0
    published: bytes = b""
    """For each vertex, whether it was pruned."""
    pruned_volume: int = 0
    worst_recourse: int = 0
    worst_work: int | None = None
    least_certified: Fraction | None = None
    exhausted_at: int | None = None
    exhaustive: bool = True
    """Whether every cut of every remainder was accounted for."""
    hunts: int = 0
    """Spectral sweeps of remainders that were too large for that."""
    core_proved: bool = False
    """Whether the engine showed flows that prove its core's expansion, given phi."""
    promised: tuple[str, ...] = ("expansion",)
    """The checks that stand for the promises that this engine makes."""
    required: tuple[str, ...] = ()
    phi_proof: str | None = None
    volume: int = 0
    """Of the whole graph."""
    unproved: list[int] = field(default_factory=list)
    """The steps at which the promised expansion was neither proved nor refuted."""
    merely_connected: list[int] = field(default_factory=list)
    """The steps at which no more was shown of the remainder than being connected implies."""
    presets: tuple[str, ...] | None = None
    """Those that give the constants in the engine's evidence. None if it shows no constants."""
    labels: Sequence[Hashable] | None = field(default=None, compare=False)
    """For a caller in Python: the vertex that each number stands for."""
    kept: Steps | None = field(default=None, compare=False)
    """The steps with their evidence, if they were to be kept."""
    ceilings: Ceilings = NO_CEILINGS

    @property
    def steps(self) -> int:
        return len(self.deletions)

    @property
    def constants(self) -> str:
        """The name of the constants that the engine really used."""
        return name_of_constants(self.presets)

    @property
    def pending_steps(self) -> int:
        """The steps that ended with a vertex pending."""
        return sum(moment.pending > 0 for moment in self.history)

    @property
    def bursts(self) -> int:
        return sum(moment.burst for moment in self.history)

    @property
    def worst_step_bound(self) -> int | None:
        """The least bound that a step of the worst recourse was held to, if any was."""
        promised = self.promise.recourse_bound if self.promise else None
        return min(
            (
                bound
                for moment in self.history[: self.exhausted_at and self.exhausted_at - 1]
                if len(moment.pruned) == self.worst_recourse > 0 and not moment.burst
                for bound in (moment.own_bound, promised)
                if bound is not None
            ),
            default=None,
        )

    def step(self, number: int) -> Step:
        """A step in full, from 0 up to and including one that failed."""
        if self.kept is None:
            raise InputError("this run has not kept its steps; give keep_steps=True")
        return self.kept.at(number)

    def keep(self, table: EdgeTable, phi: Fraction, observations: Sequence[Observation]) -> None:
        """Call when the run is over, and has its labels."""
        promise = self.promise or Promise(Fraction(0))
        self.kept = Steps(table, self.labels or range(table.size), phi, promise)
        certified = (moment.certified for moment in self.history)
        if self.unanswered is not None:
            observations = [*observations, self.salvaged or Observation(self.unanswered, ())]
        for seen in observations[: self.steps]:
            self.kept.append(seen, next(certified, None))
        self.kept.violation = self.violation

    def columns(self) -> dict[str, list[Any]]:
        """A list for each figure, with an entry for each step that passed, as pandas takes it."""
        labels, history = self.labels or range(len(self.published)), self.history
        return {
            "step": list(range(1, len(history) + 1)),
            "edge": [(labels[u], labels[v]) for u, v in self.deletions[: len(history)]],
            "newly_pruned": [tuple(labels[v] for v in moment.pruned) for moment in history],
            "recourse": [len(moment.pruned) for moment in history],
            "pruned": list(accumulate(len(moment.pruned) for moment in history)),
            "generations": [len(moment.generations) for moment in history],
            "certified": [None if x.certified is None else float(x.certified) for x in history],
            **{name: [getattr(moment, name) for moment in history] for name in COLUMNS},
        }

    def __repr__(self) -> str:
        return f"<Run: {self._summary()}>"

    def _repr_html_(self) -> str:
        columns, found = self.columns(), self.violation
        notes = (
            [str(found.labelled(self.labels) if self.labels else found)] if found else self.doubts
        )
        series = {title: columns[name] for name, title in PLOTTED.items()}
        return html_of(self._summary(), notes, self.checks.values(), series)

    def _summary(self) -> str:
        if found := self.violation:
            verdict = f"fails {found.check} at step {found.step:,}"
        else:
            verdict = "partial" if self.partial else "pass" if self.conclusive else "inconclusive"
        figures = f"steps {self.steps:,}, pruned {self.pruned:,}"
        return f"{verdict}; {figures}, worst recourse {self.worst_recourse:,}"

    def fail(self, violation: Violation) -> None:
        super().fail(violation)
        del self.history[max(0, violation.step - 1) :]

    def json(self, labels: Sequence[Hashable]) -> dict[str, object]:
        figures = {name: getattr(self, name) for name in FIGURES}
        promise = {x.name: getattr(self.promise, x.name, None) for x in fields(Promise)}
        exhausted = {"exhausted": self.exhausted_at is not None}
        return super().json(labels) | figures | promise | exhausted

    def _worst_burst(self) -> int | None:
        """The step of a burst that pruned more than all the steps at which the promise held."""
        if self.promise is None or self.promise.recourse_bound is None:
            return None
        steps = enumerate(self.history[: self.exhausted_at and self.exhausted_at - 1], 1)
        worst = max(steps, key=lambda x: (len(x[1].pruned), not x[1].burst), default=None)
        return worst[0] if worst and worst[1].burst else None

    def _doubts(self) -> Iterator[str]:
        if not self.steps:
            yield "No step was checked; give at least one deletion."
            return
        if self.phi_proof is None:
            yield (
                "Phi has no proof, and every bound rests on it; leave --phi out, give a smaller "
                "one, or try --core."
            )
        if 2 * self.pruned_volume > self.volume:
            yield (
                f"Less than half of the volume remains ({self.volume - self.pruned_volume:,} of "
                f"{self.volume:,}); try fewer --steps, or --core for a better expander."
            )
        if self.unproved:
            yield (
                f"The promised expansion was neither proved nor refuted {_at(self.unproved)}; "
                "try fewer --steps, or give the engine a state()."
            )
        if self.merely_connected:
            yield (
                "The remainder was not shown to expand by more than being connected implies "
                f"{_at(self.merely_connected)}; try --core, fewer --steps, or a stronger promise."
            )
        if self.exhausted_at is not None:
            yield (
                f"The engine was exhausted at step {self.exhausted_at:,}, where its bounds on "
                "recourse and work lapsed; try fewer --steps, or --core."
            )
        if step := self._worst_burst():
            yield (
                f"A burst pruned {len(self.history[step - 1].pruned):,} vertices at step {step:,}, "
                "more than any step that was held to the promised recourse; try a lower --floor."
            )
        if self.ceilings.max_work is not None and self.worst_work is None:
            yield (
                "The bound on work was not applied, as the engine keeps no count; try giving it "
                "a `work` attribute, a whole number that only rises."
            )
        for tally, doubt in self._untested(self.promised):
            yield (
                f"{doubt} could not have failed; try deletions that prune more, such as "
                "--adversary cut, or a larger graph."
                if tally.runs
                else f"{doubt} the engine shows no evidence for it."
            )


def name_of_constants(presets: Sequence[str] | None, asked: str = "") -> str:
    """Several presets may come to the same numbers. The one that was asked for then goes first."""
    if presets is None:
        return "unknown"
    return asked if asked in presets else next(iter(presets), "custom")


def _at(steps: list[int]) -> str:
    if len(steps) == 1:
        return f"at step {steps[0]:,}"
    return f"at {len(steps):,} steps from step {steps[0]:,} on"
