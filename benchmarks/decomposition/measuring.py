"""Timing a decomposition and the baseline. Seconds are the process's CPU time."""

from collections.abc import Callable
from fractions import Fraction
from time import process_time

from benchmarks.decomposition.baseline import bisected
from benchmarks.decomposition.graphs import mesh
from expander_pruning import decompose
from expander_spec.numerics.edge_table import EdgeTable

PHIS = Fraction(1, 100), Fraction(1, 20)
TURNS = 3


def our_cut(table: EdgeTable, phi: Fraction) -> int:
    parts = decompose(table, phi)
    if sum(map(len, parts.clusters)) != table.size or parts.least_phi < phi:
        raise SystemExit("the decomposition is not sound")
    return len(parts.cut_edges)


def baseline_cut(table: EdgeTable, phi: Fraction) -> int:
    cluster = bisected(table, float(phi))
    return int(table.copies[cluster[table.tails] != cluster[table.heads]].sum())


def warm_up() -> None:
    """Both import parts of SciPy when they first need them."""
    for call in our_cut, baseline_cut:
        call(mesh(1000), PHIS[0])


def timed(call: Callable[[], int]) -> tuple[float, int]:
    start, cut = process_time(), call()
    return process_time() - start, cut
