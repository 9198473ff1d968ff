"""How long an engine lasts."""

from collections.abc import Sequence
from functools import partial
from itertools import chain
from math import ceil

from benchmarks.pruning.draws import all_draws
from benchmarks.pruning.instances import Instance, of_avalanche, of_file
from benchmarks.pruning.measuring import BASELINE, OURS
from benchmarks.runner.bench import Bench, Figures
from benchmarks.runner.report import Report, at_least, code, column, span, table
from expander_invariants.pruning.adversaries import Adversary
from expander_pruning import Pruner
from expander_spec.graph import Edge

HEADINGS = "Graph | φ·m | Ours | With `tight` | The baseline | Our `budget`, in deletions"
KEYS = "scale", "lasts", "tight_lasts", "base_lasts", "budget"


def run(bench: Bench) -> Report:
    blobs = bench.size([100, 300], tiny=[10])
    graphs = {f"avalanche:{blob}": partial(of_avalanche, blob) for blob in blobs}
    graphs |= {name: partial(of_file, path) for name, path in bench.graphs().items()}
    draws = {name: all_draws(bench, lifetimes, make) for name, make in graphs.items()}
    cells = [(code(name), *(span(rows, key) for key in KEYS)) for name, rows in draws.items()]
    lasts = column(chain(*draws.values()), "lasts")
    target = at_least(0.4, "Random deletions survived, over φ·m", lasts)
    return Report(table(HEADINGS, cells), [target])


def lifetimes(instance: Instance) -> Figures:
    """The random deletions, over phi·m, after which more than half of the volume is pruned."""
    scale = float(instance.phi.value * instance.table.edge_count)
    pruners = {
        "lasts": instance.pruner(OURS),
        "tight_lasts": instance.pruner(OURS, "tight"),
        "base_lasts": instance.pruner(BASELINE),
    }
    deletions = Adversary("random", ceil(scale) + 1, instance.seed).planned(instance.table) or []
    lasted = {key: survived(instance, x, deletions) / scale for key, x in pruners.items()}
    return lasted | {"scale": scale, "budget": pruners["lasts"].budget}


def survived(instance: Instance, pruner: Pruner, deletions: Sequence[Edge]) -> int:
    table, volume = instance.table, 0
    for step, pair in enumerate(deletions, 1):
        volume += int(table.degrees[list(pruner.delete(*pair))].sum())
        if 2 * volume > table.volume:
            return step
    return len(deletions)
