"""Timing pruners. Seconds are the process's CPU time, with Python's collector left on."""

from collections.abc import Mapping, Sequence
from time import process_time

from benchmarks.pruning.instances import Instance
from benchmarks.runner.bench import Figures
from benchmarks.runner.report import span
from expander_invariants.pruning.verdict import Run
from expander_pruning import Pruner
from expander_spec.graph import Edge

OURS, BASELINE = "worst-case", "amortised"
FLOOR = "phi/30"
TURNS = 64
STEP_HEADINGS = "Worst recourse | Worst step, thousands of work | Worst step, ms | Mean step, ms"


class Timed:
    """A pruner and its worst steps. It keeps nothing per step, which would wake the collector."""

    def __init__(self, pruner: Pruner, deletions: Sequence[Edge]) -> None:
        self._pruner, self._deletions = pruner, deletions
        self.figures: Figures = dict.fromkeys(("recourse", "work", "worst", "mean"), 0)

    def take_turn(self, turn: int) -> None:
        pruner, figures, steps = self._pruner, self.figures, len(self._deletions)
        for pair in self._deletions[steps * turn // TURNS : steps * (turn + 1) // TURNS]:
            before, start = pruner.work, process_time()
            recourse = len(pruner.delete(*pair))
            seconds = process_time() - start
            figures["recourse"] = max(figures["recourse"], recourse)
            figures["work"] = max(figures["work"], pruner.work - before)
            figures["worst"] = max(figures["worst"], seconds)
            figures["mean"] += seconds / steps
        figures |= {"exhausted": pruner.exhausted, "bursts": pruner.bursts}


def in_turns(engines: Mapping[str, Timed]) -> Figures:
    """Each one's figures, under its prefix. A machine whose speed drifts is as fast for each."""
    for turn in range(TURNS):
        for each in engines.values():
            each.take_turn(turn)
    return {name + key: x for name, each in engines.items() for key, x in each.figures.items()}


def alone(instance: Instance) -> Figures:
    return in_turns({"": Timed(instance.pruner(OURS), instance.deletions)})


def certified(instance: Instance, run: Run) -> Figures:
    assert run.least_certified is not None
    return {
        "certified": float(instance.phi.value / run.least_certified),
        "floor_bursts": run.bursts,
    }


def ours_and_baseline(rows: Sequence[Figures]) -> list[str]:
    """The cells under `STEP_HEADINGS`. The baseline's figures have the prefix `base_`."""
    scales = {"recourse": 1, "work": 1e-3, "worst": 1e3, "mean": 1e3}
    return [f"{span(rows, key, x)} / {span(rows, 'base_' + key, x)}" for key, x in scales.items()]
