"""What an audit came to, in the user's labels, for the terminal, JSON and the report alike."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from expander_invariants.pruning.verdict import Run
from xprune.shared.graphs import Loaded
from xprune.shared.options import Strictness
from xprune.shared.verdicts import tally_json, violation_json

MEASURES: dict[str, Callable[[Run], int | Fraction | None]] = {
    "recourse": lambda run: run.worst_recourse,
    "work": lambda run: run.worst_work,
    "volume": lambda run: run.pruned_volume,
    "expansion": lambda run: run.least_certified,
}


@dataclass(frozen=True)
class Outcome:
    loaded: Loaded
    constants: str
    origin: str
    """Where the deletions came from, in words."""
    runs: Sequence[tuple[str, Run]]
    """By engine. An engine that an interrupt kept from starting has a partial run of no steps."""
    regressions: Sequence[str] = ()
    """The ways in which a later engine is worse than the first by more than the user allows."""

    def status(self, strictness: Strictness) -> int:
        return strictness.status(
            violated=bool(self.regressions) or any(run.violation for _, run in self.runs),
            partial=any(run.partial for _, run in self.runs),
            conclusive=all(run.conclusive for _, run in self.runs),
        )

    def json(self) -> dict[str, object]:
        labels = self.loaded.graph.labels
        return {
            "graph": self.loaded.info(),
            "constants": self.constants,
            "runs": [run_json(name, run, labels) for name, run in self.runs],
            "regressions": list(self.regressions),
        }


def run_json(engine: str, run: Run, labels: Sequence[Hashable]) -> dict[str, object]:
    promise = run.promise
    return {
        "engine": engine,
        "verdict": "fail" if run.violation else "partial" if run.partial else "pass",
        "conclusive": run.conclusive,
        "doubts": run.doubts,
        "partial": run.partial,
        "steps": run.steps,
        "pending_steps": run.pending_steps,
        "pruned": run.pruned,
        "pruned_volume": run.pruned_volume,
        "worst_recourse": run.worst_recourse,
        "worst_step_bound": run.worst_step_bound,
        "bursts": run.bursts,
        "worst_work": run.worst_work,
        "guarantee": promise and promise.guarantee,
        "recourse_bound": promise and promise.recourse_bound,
        "budget": promise and promise.budget,
        "exhausted": run.exhausted_at is not None,
        "exhausted_at": run.exhausted_at,
        "least_certified": run.least_certified,
        "checks": {name: tally_json(tally) for name, tally in run.checks.items()},
        "violation": run.violation and violation_json(run.violation, labels),
    }


def regressions(
    runs: Sequence[tuple[str, Run]], ratio: Fraction, measures: Sequence[str]
) -> Iterator[str]:
    """A measure that was asked for by name, and that an engine does not show, is a regression."""
    (first, reference), *later = runs
    for name, run in later:
        for measure in measures or MEASURES:
            theirs, ours = MEASURES[measure](reference), MEASURES[measure](run)
            if theirs is None or ours is None:
                if measures:
                    yield f"{measure}: {first if theirs is None else name} does not show it"
            elif theirs > ratio * ours if measure == "expansion" else ours > ratio * theirs:
                yield (
                    f"{measure}: {name} has {ours} and {first} has {theirs}, "
                    f"which is worse by more than a factor of {ratio}"
                )
