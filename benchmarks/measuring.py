"""Single measurements. Seconds are the process's CPU time, with Python's collector left on."""

import os
import resource
import subprocess
import sys
from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import ceil
from pathlib import Path
from statistics import median
from time import perf_counter, process_time

import numpy as np

from benchmarks.instances import Instance, of_avalanche
from expander_invariants.pruning.adversaries import Adversary
from expander_invariants.pruning.verdict import Run
from expander_pruning import Pruner, avalanche
from expander_pruning.inputs.phi import settle_phi
from expander_spec import bounds
from expander_spec.graph import Edge

Figures = dict[str, float]

OURS, BASELINE = "worst-case", "amortised"
FLOOR = "phi/30"
SOLVES, TURNS, STARTS = 4, 64, 9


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


def race(instance: Instance) -> Figures:
    """The default engine, the baseline, and OR-Tools' mean solve at evenly spaced steps."""
    deletions, engines = instance.deletions, {"": OURS, "base_": BASELINE}
    figures = in_turns({key: Timed(instance.pruner(x), deletions) for key, x in engines.items()})
    steps = [len(deletions) * (i + 1) // SOLVES for i in range(SOLVES)]
    return figures | {"solve": sum(_solve(instance, deletions[:at]) for at in steps) / SOLVES}


def settings(instance: Instance) -> Figures:
    """The default engine with each of its choices changed."""
    pruners = {
        "": instance.pruner(OURS),
        "tight_": instance.pruner(OURS, "tight"),
        "paper_": instance.pruner(OURS, "tight", patient=False),
    }
    return in_turns({key: Timed(each, instance.deletions) for key, each in pruners.items()})


def attacked(name: str, steps: int, instance: Instance) -> Figures:
    """An audit under a floor, and then the deletions that it chose, timed without it."""
    lasting = ceil(instance.phi.value * instance.table.edge_count / 3)
    adversary = Adversary(name, min(steps, lasting), instance.seed)
    run = instance.audit(OURS, adversary, FLOOR)
    against_baseline = instance.audit(BASELINE, adversary) if name == "adaptive" else run
    engines = {
        "": Timed(instance.pruner(OURS), run.deletions),
        "base_": Timed(instance.pruner(BASELINE), against_baseline.deletions),
    }
    return in_turns(engines) | _certified(instance, run)


def audited(engine: str, instance: Instance) -> Figures:
    begun = process_time()
    run = instance.audit(engine, floor=FLOOR)
    audit = process_time() - begun
    plain = in_turns({"": Timed(instance.pruner(engine), instance.deletions)})
    return plain | _certified(instance, run) | {"audit": audit / run.steps}


def under_a_high_floor(instance: Instance) -> Figures:
    core = instance.pruner(OURS).state().core
    assert core is not None
    floor = core.constants.core_expansion * Fraction(99, 100)
    run = instance.audit(OURS, floor=str(floor))
    figures = {"floor": float(instance.phi.value / floor), "recourse": run.worst_recourse}
    return figures | _certified(instance, run)


def _certified(instance: Instance, run: Run) -> Figures:
    assert run.least_certified is not None
    return {
        "certified": float(instance.phi.value / run.least_certified),
        "floor_bursts": run.bursts,
    }


def lifetimes(instance: Instance) -> Figures:
    """The random deletions, over phi·m, after which more than half of the volume is pruned."""
    scale = float(instance.phi.value * instance.table.edge_count)
    pruners = {
        "lasts": instance.pruner(OURS),
        "tight_lasts": instance.pruner(OURS, "tight"),
        "base_lasts": instance.pruner(BASELINE),
    }
    deletions = Adversary("random", ceil(scale) + 1, instance.seed).planned(instance.table) or []
    lasted = {key: _survived(instance, x, deletions) / scale for key, x in pruners.items()}
    return lasted | {"scale": scale, "budget": pruners["lasts"].budget}


def _survived(instance: Instance, pruner: Pruner, deletions: Sequence[Edge]) -> int:
    table, volume = instance.table, 0
    for step, pair in enumerate(deletions, 1):
        volume += int(table.degrees[list(pruner.delete(*pair))].sum())
        if 2 * volume > table.volume:
            return step
    return len(deletions)


def _solve(instance: Instance, deleted: Sequence[tuple[int, int]]) -> float:
    from ortools.graph.python.max_flow import SimpleMaxFlow

    table, ends = instance.table, np.array(deleted)
    size, capacity = table.size, ceil(bounds.tight_source(instance.phi.value))
    rows = (table.tails * size + table.heads).searchsorted(ends[:, 0] * size + ends[:, 1])
    room = capacity * (table.copies - np.bincount(rows, minlength=len(table.copies)))
    spare = table.degrees - capacity * np.bincount(ends.ravel(), minlength=size)
    solver, vertices = SimpleMaxFlow(), np.arange(size)
    solver.add_arcs_with_capacity(table.tails, table.heads, room)
    solver.add_arcs_with_capacity(table.heads, table.tails, room)
    tails, heads = np.where(spare < 0, size, vertices), np.where(spare < 0, vertices, size + 1)
    solver.add_arcs_with_capacity(tails, heads, np.abs(spare))
    start = process_time()
    if solver.solve(size, size + 1) != solver.OPTIMAL:
        raise SystemExit("OR-Tools did not solve the instance")
    return process_time() - start


def start_ups_in_turns(blob: int, cores: Sequence[int], seed: int) -> Figures:
    """The median time to build a pruner, with its proof of phi, on a small and a large core."""
    graphs = [avalanche(blob, core, seed).graph for core in cores]
    seconds: tuple[list[float], list[float]] = [], []
    for _ in range(max(1, STARTS // 3)):
        for graph, times in zip(graphs, seconds, strict=True):
            start = process_time()
            Pruner(graph)
            times.append(process_time() - start)
    return {"small_start": median(seconds[0]), "large_start": median(seconds[1])}


def footprint(blob: int, core: int | None, seed: int, factor: Fraction) -> Figures:
    """For a fresh process. Memory includes making the graph and proving phi."""
    # This loads the solvers. A smaller graph would get a dense certificate, and a high peak.
    of_avalanche(100, seed=0)
    idle, made = _peak_bytes(), avalanche(blob, core, seed)
    instance = Instance(made.graph.table, settle_phi(made.graph), made.deletions, seed)
    figures = alone(instance.weakened(factor))
    peak = _peak_bytes()
    return figures | {"edges": instance.table.edge_count, "peak": peak, "added": peak - idle}


def _peak_bytes() -> int:
    """On Linux, getrusage would include the peak of the parent that started this process."""
    status = Path("/proc/self/status")
    if status.exists():
        return 1024 * int(status.read_text().partition("VmHWM:")[2].split()[0])
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def start_ups() -> Figures:
    """Median wall-clock seconds of whole processes, taken in turn."""
    programs = {
        "numpy": ["import numpy"],
        "library": ["import expander_pruning"],
        "help": ["from xprune.app import main; main()", "--help"],
    }
    seconds: dict[str, list[float]] = {name: [] for name in programs}
    # An installed package has its bytecode, as NumPy does here.
    caching = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}
    for _ in range(STARTS):
        for name, arguments in programs.items():
            command, start = [sys.executable, "-c", *arguments], perf_counter()
            subprocess.run(command, check=True, capture_output=True, env=caching)
            seconds[name].append(perf_counter() - start)
    return {name: median(times) for name, times in seconds.items()}
