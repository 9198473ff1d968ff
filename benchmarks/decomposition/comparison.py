"""The decomposition against plain spectral bisection."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import product

import numpy as np

from benchmarks.decomposition.graphs import geometric
from benchmarks.decomposition.measuring import PHIS, TURNS, baseline_cut, our_cut, timed, warm_up
from benchmarks.runner.bench import Bench, Figures
from benchmarks.runner.report import Report, at_most, code, column, table
from expander_pruning import read_graph
from expander_spec.numerics.edge_table import EdgeTable

SLOW_SECONDS = 1.0
"""Our time has a target only where the baseline takes longer than this."""


def run(bench: Bench) -> Report:
    edges = bench.size(100_000, tiny=300)
    graphs = {code(name): partial(_read, path) for name, path in bench.graphs().items()}
    graphs |= {f"geometric, seed {seed}": partial(geometric, edges, seed) for seed in bench.seeds}
    cells, targets = [], []
    for (name, make), phi in product(graphs.items(), PHIS):
        row = bench.measure(in_turns, make, phi)
        cuts = f"{row['cut']:,.0f}", f"{row['base_cut']:,.0f}"
        times = f"{row['seconds']:.2f}", f"{row['base_seconds']:.2f}"
        cells.append((name, f"{row['edges']:,}", phi, *cuts, *times))
        targets.append(at_most(row["base_cut"], f"{name} at {phi}: edges cut", [row["cut"]]))
        if row["base_seconds"] > SLOW_SECONDS:
            share = column([row], "seconds", "base_seconds")
            targets.append(at_most(0.5, f"{name} at {phi}: time over the baseline's", share))
    return Report(table("Graph | Edges | φ | Cut | Baseline | Seconds | Baseline", cells), targets)


def in_turns(make: Callable[[], EdgeTable], phi: Fraction) -> Figures:
    """The two take turns, so that a machine whose speed drifts is as fast for each."""
    warm_up()
    graph = make()
    calls = partial(our_cut, graph, phi), partial(baseline_cut, graph, phi)
    turns = np.array([[timed(call) for call in calls] for _ in range(TURNS)])
    (seconds, cut), (base_seconds, base_cut) = np.median(turns, axis=0)
    ours = {"edges": graph.edge_count, "seconds": seconds, "cut": cut}
    return ours | {"base_seconds": base_seconds, "base_cut": base_cut}


def _read(path: str) -> EdgeTable:
    return read_graph(path, whole=True).table
