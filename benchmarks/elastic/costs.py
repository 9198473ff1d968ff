"""The elastic engine's memory, and how long it lasts, over the baseline's."""

import tracemalloc
from functools import partial
from math import ceil

from benchmarks.elastic.racing import ELASTIC, each_draw
from benchmarks.pruning.instances import Instance, of_avalanche
from benchmarks.pruning.lifetimes import survived
from benchmarks.pruning.measuring import BASELINE
from benchmarks.runner.bench import Bench, Figures
from benchmarks.runner.report import Report, at_least, at_most, column, worst_and_best
from expander_invariants.pruning.adversaries import Adversary

ENGINES = {"": ELASTIC, "base_": BASELINE}


def run(bench: Bench) -> Report:
    large, small = bench.size((200, 100), tiny=(10, 10))
    peaks = column(each_draw(bench, memory, partial(of_avalanche, large)), "peak", "base_peak")
    lasts = column(each_draw(bench, lifetimes, partial(of_avalanche, small)), "lasts", "base_lasts")
    targets = [
        at_most(1.5, f"The pruner's memory once started, on the avalanche at b = {large:,}", peaks),
        at_least(0.95, f"Random deletions until half of `avalanche:{small}` is pruned", lasts),
    ]
    return Report(worst_and_best("Ours over the baseline's", targets), targets)


def memory(instance: Instance) -> Figures:
    """The most that the pruner holds. Sorting the arcs at its start takes more, for any engine."""
    figures: Figures = {}
    for prefix, engine in ENGINES.items():
        tracemalloc.start()
        pruner = instance.pruner(engine)
        tracemalloc.reset_peak()
        for pair in instance.deletions:
            pruner.delete(*pair)
        figures[f"{prefix}peak"] = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    return figures


def lifetimes(instance: Instance) -> Figures:
    steps = ceil(instance.phi.value * instance.table.edge_count)
    deletions = Adversary("random", steps, instance.seed).planned(instance.table) or []
    return {
        f"{prefix}lasts": survived(instance, instance.pruner(engine), deletions)
        for prefix, engine in ENGINES.items()
    }
