"""How the decomposition's time and memory grow with the graph."""

import tracemalloc
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import pairwise, product
from statistics import median

from benchmarks.decomposition.graphs import dangling, mesh
from benchmarks.decomposition.measuring import PHIS, TURNS, our_cut, timed, warm_up
from benchmarks.runner.bench import Bench, Figures
from benchmarks.runner.report import Report, at_most, column, ratios, table
from expander_spec.numerics.edge_table import EdgeTable


def run(bench: Bench) -> Report:
    """Each figure is the worst over the seeds. A ratio is to a tenth of the edges."""
    sizes = bench.size([10**4, 10**5, 10**6], tiny=[30, 300])
    cells, targets = [], []
    for family, phi in product((mesh, dangling), PHIS):
        runs: dict[int, list[Figures]] = {edges: [] for edges in sizes}
        for seed, edges in product(bench.seeds, sizes):
            turns = 1 if edges == sizes[-1] else TURNS
            runs[edges].append(bench.measure(costs, partial(family, edges, seed), phi, turns))
        for fewer, edges in pairwise(sizes):
            slower, larger = (ratios(runs[edges], runs[fewer], key) for key in ("seconds", "peak"))
            seconds, peak = (max(column(runs[edges], key)) for key in ("seconds", "peak"))
            time = f"{seconds:.2f}", f"{max(slower):.1f}"
            memory = f"{peak / 1e6:,.0f}", f"{max(larger):.1f}"
            cells.append((family.__name__, phi, f"{edges:,}", *time, *memory))
            case = f"{family.__name__} at {phi}, from {fewer:,} to {edges:,} edges"
            targets += [
                at_most(15, f"{case}: time", slower),
                at_most(12, f"{case}: memory", larger),
            ]
    return Report(table("Graph | φ | Edges | Seconds | Ratio | MB | Ratio", cells), targets)


def costs(make: Callable[[], EdgeTable], phi: Fraction, turns: int) -> Figures:
    """Seconds, and the most bytes held beyond the graph's. Tracing is slow, so it runs apart."""
    warm_up()
    call = partial(our_cut, make(), phi)
    seconds = median(timed(call)[0] for _ in range(turns))
    tracemalloc.start()
    try:
        call()
        return {"seconds": seconds, "peak": tracemalloc.get_traced_memory()[1]}
    finally:
        tracemalloc.stop()
