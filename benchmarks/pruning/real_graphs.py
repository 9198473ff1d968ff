"""Real graphs under attack."""

from functools import partial
from itertools import product
from math import ceil

from benchmarks.pruning.draws import few_draws
from benchmarks.pruning.instances import Instance, of_file
from benchmarks.pruning.measuring import (
    BASELINE,
    FLOOR,
    OURS,
    STEP_HEADINGS,
    Timed,
    certified,
    in_turns,
    ours_and_baseline,
)
from benchmarks.runner.bench import Bench, Figures
from benchmarks.runner.report import Report, code, column, paragraphs, span, table
from expander_invariants.pruning.adversaries import Adversary


def run(bench: Bench) -> Report:
    steps = bench.size({"cut": 1000, "adaptive": 300}, tiny={"cut": 10, "adaptive": 10})
    cells = []
    for (name, path), adversary in product(bench.graphs().items(), steps):
        attack = partial(attacked, adversary, steps[adversary])
        rows = few_draws(bench, attack, partial(of_file, path))
        title = code(adversary) + (", exhausted" if any(column(rows, "exhausted")) else "")
        audit = span(rows, "floor_bursts"), span(rows, "certified")
        cells.append((code(name), title, *ours_and_baseline(rows), *audit))
    text = paragraphs(
        f"`cut` makes {steps['cut']:,} deletions, and `adaptive` chooses {steps['adaptive']:,} "
        "against each engine apart.",
        table(f"Graph | Adversary | {STEP_HEADINGS} | Bursts | φ over the least certified", cells),
    )
    return Report(text)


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
    return in_turns(engines) | certified(instance, run)
