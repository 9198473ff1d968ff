"""The worst update with nine times the edges."""

from collections.abc import Callable
from fractions import Fraction

import numpy as np

from benchmarks.decomposition.graphs import dangling, mesh
from benchmarks.dynamic.measuring import churn, measured, rewiring
from benchmarks.runner.bench import Bench, Figures
from benchmarks.runner.report import Report, at_most, column, most, number, ratios, table
from expander_spec.numerics.edge_table import EdgeTable

PHI, FACTOR = Fraction(1, 20), 9
UPDATES_PER_EDGE = {False: 0.04, True: 0.15}
"""Under churn and under rewiring: enough for a survey, or for the largest cluster to be renewed."""


def expander(edges: int, seed: int) -> EdgeTable:
    """Five random edges from each vertex."""
    size = edges // 5
    tails = np.tile(np.arange(size), 5)
    return EdgeTable.build(
        size, tails, (tails + np.random.default_rng(seed).integers(1, size, len(tails))) % size
    )


SHAPES = (mesh, False), (expander, True), (dangling, False)
"""Each with whether it is rewired, and not churned."""


def run(bench: Bench) -> Report:
    edges, cells, targets = bench.size(10_000, tiny=100), [], []
    for make, rewired in SHAPES:
        small, large = (
            bench.for_each_seed(updated, make, x, rewired) for x in (edges, FACTOR * edges)
        )
        growth = ratios(large, small, "worst")
        times = (most(rows, key, 1000) for key in ("mean", "worst") for rows in (small, large))
        updates = "rewire" if rewired else "churn"
        cells.append((make.__name__, updates, *times, number(max(growth))))
        targets.append(at_most(3, f"{make.__name__}: worst update, large over small", growth))
        targets.append(
            at_most(1, f"{make.__name__}: cut over its allowance", column(small + large, "excess"))
        )
    headings = "Graph | Updates | Mean, ms | Large | Worst, ms | Large | Ratio of the worst"
    return Report(table(headings, cells), targets)


def updated(make: Callable[[int, int], EdgeTable], edges: int, rewired: bool, seed: int) -> Figures:
    pairs = list(dict.fromkeys(make(edges, seed).pairs()))
    updates = (rewiring if rewired else churn)(pairs, int(UPDATES_PER_EDGE[rewired] * edges), seed)
    return measured(pairs, updates, PHI, looks=1)
