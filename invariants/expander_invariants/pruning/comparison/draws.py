"""One draw of a comparison: a numbering and some deletions, on which every engine is audited."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from random import Random
from typing import NamedTuple

import numpy as np

from expander_invariants.framework.findings import Violation
from expander_invariants.framework.loop import uninterrupted
from expander_invariants.pruning.adversaries import Adversary
from expander_invariants.pruning.comparison.measures import MEASURES, Figure
from expander_invariants.pruning.comparison.step_costs import metered, seconds
from expander_invariants.pruning.guard import Refusal
from expander_invariants.pruning.harness import Build, run_audit
from expander_invariants.pruning.search.rare_paths import RarePaths
from expander_spec.graph import Edge, edge
from expander_spec.numerics.edge_table import EdgeTable

SECONDS = "seconds"
"""The measure of the worst step's processor time."""
NOTHING_PRUNED, NOTHING_PENDING, SAME_STEPS = "nothing pruned", "nothing pending", "same steps"


class Entrant(NamedTuple):
    name: str
    build: Build
    step_seconds: float | None


class StepFigures(NamedTuple):
    pruned: int
    work: int | None
    pending: int
    certified: Fraction | None
    seconds: float


@dataclass(frozen=True)
class Trial:
    """What is kept of one audit. Its vertices are in the graph's own numbers."""

    seed: int
    relabelling: int
    """0 for the numbering that all engines share. The others are of the first engine alone."""
    presets: tuple[str, ...] | None
    violation: Violation | None
    doubts: Sequence[str]
    figures: dict[str, Figure | None]
    steps: Sequence[StepFigures]
    reached: Sequence[str]
    """The rare paths that it took."""
    marks: Sequence[str]
    """The reasons to think that it never reached the code in which the engines differ."""
    pruned: Sequence[frozenset[int]]


@dataclass(frozen=True)
class Draw:
    """Seed 0 keeps the graph's numbering, and the order of deletions that are given as a list."""

    table: EdgeTable
    phi: Fraction
    phi_proof: str | None
    deletions: Sequence[Edge] | Adversary
    seed: int
    entrants: Sequence[Entrant]
    relabellings: int
    required: tuple[str, ...] = ()

    def __call__(self) -> list[Trial]:
        """A trial for each engine, and then those of the first under other numberings."""
        first, deletions = self._trial(self.entrants[0], self._planned(), 0)
        trials = [first]
        for entrant in self.entrants[1:] if deletions else ():
            trial, _ = self._trial(entrant, deletions, 0)
            same = trial.pruned == first.pruned and _work(trial) == _work(first)
            trials.append(replace(trial, marks=[*trial.marks, *[SAME_STEPS] * same]))
        for relabelling in range(1, self.relabellings + 1) if deletions else ():
            trials.append(self._trial(self.entrants[0], deletions, relabelling)[0])
        return [replace(trial, pruned=()) for trial in trials]

    def _planned(self) -> Sequence[Edge] | Adversary:
        if isinstance(self.deletions, Adversary):
            seeded = replace(self.deletions, seed=self.seed)
            return seeded.planned(self.table) or seeded
        if not self.seed:
            return self.deletions
        return Random(self.seed).sample(self.deletions, len(self.deletions))

    def _trial(
        self, entrant: Entrant, deletions: Sequence[Edge] | Adversary, relabelling: int
    ) -> tuple[Trial, Sequence[Edge]]:
        """Also gives the deletions, so that an adaptive adversary's can be replayed."""
        table, old = _renumbered(self.table, self.seed, relabelling)
        new = np.argsort(old).tolist()
        times: list[float] = []
        paths = RarePaths(table)
        try:
            run = run_audit(
                lambda *given: metered(entrant.build(*given), table.size, seconds, times),
                table,
                self.phi,
                deletions if isinstance(deletions, Adversary) else _mapped(deletions, new),
                step_seconds=entrant.step_seconds,
                watchers=[paths],
            )
        except Refusal as refusal:
            raise Refusal(f"{entrant.name}: {refusal}") from None
        uninterrupted(run).phi_proof, run.required = self.phi_proof, self.required
        marks = {
            NOTHING_PRUNED: not run.pruned,
            NOTHING_PENDING: "recourse" in run.promised and not run.pending_steps,
        }
        trial = Trial(
            self.seed,
            relabelling,
            run.presets,
            run.violation and run.violation.labelled(old),
            run.doubts,
            {name: of(run) for name, of in MEASURES.items()} | {SECONDS: max(times, default=None)},
            [
                StepFigures(len(each.pruned), each.work, each.pending, each.certified, time)
                for each, time in zip(run.history, times, strict=False)
            ],
            [path for path, count in paths.counts().items() if count] if run.passed else [],
            [mark for mark, applies in marks.items() if applies],
            [frozenset(old[v] for v in each.pruned) for each in run.history],
        )
        return trial, _mapped(run.deletions, old) if isinstance(deletions, Adversary) else deletions


def _renumbered(table: EdgeTable, seed: int, relabelling: int) -> tuple[EdgeTable, list[int]]:
    """The same graph, and the old number of each of its vertices."""
    if not (seed or relabelling):
        return table, list(range(table.size))
    old = np.random.default_rng([seed, relabelling]).permutation(table.size)
    new = np.argsort(old)
    rows = EdgeTable.build(table.size, new[table.tails], new[table.heads], table.copies)
    return replace(rows, degrees=table.degrees[old]), old.tolist()


def _mapped(pairs: Sequence[Edge], numbers: Sequence[int]) -> list[Edge]:
    return [edge(numbers[u], numbers[v]) for u, v in pairs]


def _work(trial: Trial) -> list[int | None]:
    return [step.work for step in trial.steps]
