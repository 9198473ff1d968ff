"""The elastic engine against the baseline, on real graphs whose sparsest cuts are thinned."""

from dataclasses import replace
from functools import partial
from math import ceil

from benchmarks.elastic.racing import each_draw, race, ratio_span
from benchmarks.pruning.instances import Instance, of_file
from benchmarks.pruning.measuring import STEP_HEADINGS, ours_and_baseline
from benchmarks.runner.bench import Bench, Figures
from benchmarks.runner.report import Report, at_least, at_most, code, column, span, table
from expander_invariants.pruning.adversaries import Adversary

HEADINGS = f"Graph | {STEP_HEADINGS} | Bursts | The baseline's worst step over ours, in seconds"


def run(bench: Bench) -> Report:
    attack = partial(thinned, bench.size(1000, tiny=10))
    draws = {
        x: each_draw(bench, attack, partial(of_file, path)) for x, path in bench.graphs().items()
    }
    cells, targets = [], []
    for name, rows in draws.items():
        gain = ratio_span(rows, "base_worst", "worst")
        cells.append((code(name), *ours_and_baseline(rows), span(rows, "bursts"), gain))
        title = f"The baseline's worst step over ours on {code(name)}, in work"
        targets += [
            at_least(1, title, column(rows, "base_work", "work")),
            at_least(1, "The same in seconds", column(rows, "base_worst", "worst")),
            at_most(1.5, "Our mean update over the baseline's", column(rows, "mean", "base_mean")),
        ]
    return Report(table(HEADINGS, cells), targets)


def thinned(steps: int, instance: Instance) -> Figures:
    lasting = ceil(instance.phi.value * instance.table.edge_count / 3)
    deletions = Adversary("cut", min(steps, lasting), instance.seed).planned(instance.table)
    return race(replace(instance, deletions=deletions or []))
