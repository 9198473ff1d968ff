"""The cut, the moves, the time and the memory, on real graphs under churn and on real streams."""

from contextlib import suppress
from fractions import Fraction
from random import Random

from benchmarks.dynamic.measuring import Update, churn, measured
from benchmarks.runner.bench import Bench, Figures
from benchmarks.runner.report import (
    Report,
    Target,
    at_least,
    at_most,
    code,
    column,
    most,
    number,
    paragraphs,
    table,
)
from expander_pruning import InputError, read_graph
from expander_pruning.reading import read_updates

WINDOW, LIFETIMES = "7d", 10
"""A timed list gets this window, and a graph this many times phi·m updates."""
GRAPH_LOOKS, STREAM_LOOKS = 4, 25
PHI, OTHER_PHIS = Fraction(1, 20), {"fe_4elt2.graph": Fraction(1, 100)}
SPEEDUPS = {"fe_4elt2.graph": 100, "squirrel_edges.csv.gz": 1000}
CUTS = "Input | φ | Updates | Cut at the end | Fresh | Cut over allowance | Mean moves | Most moves"
COSTS = (
    "Input | φ | Mean update, ms | Worst, ms | `decompose` over the mean | "
    "Change of the share cut | Memory over the first"
)


def run(bench: Bench) -> Report:
    cuts, costs, targets = [], [], list[Target]()
    for name, path in bench.graphs().items():
        phi = OTHER_PHIS.get(name, PHI)
        rows, title = bench.for_each_seed(replayed, path, phi), f"{name} at {phi}"
        shares = (f"{max(column(rows, key)):.1%}" for key in ("cut", "fresh_cut"))
        figures = most(rows, "excess"), most(rows, "moves"), most(rows, "most_moves")
        cuts.append((code(name), phi, f"{rows[0]['updates']:,}", *shares, *figures))
        speedups = column(rows, "fresh", "mean")
        targets.append(at_most(1, f"{title}: cut over its allowance", column(rows, "excess")))
        targets.append(at_most(2, f"{title}: mean moves", column(rows, "moves")))
        if goal := SPEEDUPS.get(name):
            targets.append(at_least(goal, f"{title}: decompose over a mean update", speedups))
        growth = "-", "-"
        if rows[0]["has_graph"]:
            changes = [row["cut"] - row["first_cut"] for row in rows]
            memory = column(rows, "bytes", "first_bytes")
            targets.append(at_most(0.01, f"{title}: growth of the share cut", changes))
            targets.append(at_most(1.05, f"{title}: memory over the first", memory))
            growth = f"{max(changes):+z.1%}", number(max(memory))
        times = most(rows, "mean", 1000), most(rows, "worst", 1000), number(min(speedups))
        costs.append((code(name), phi, *times, *growth))
    return Report(paragraphs(table(CUTS, cuts), table(COSTS, costs)), targets)


def replayed(path: str, phi: Fraction, seed: int) -> Figures:
    """For a stream, the seed decides which end of each edge is named first."""
    if stream := _stream(path):
        random = Random(seed)
        updates = [(x, u, v) if random.random() < 0.5 else (x, v, u) for x, u, v in stream]
        return measured([], updates, phi, STREAM_LOOKS) | {"has_graph": False}
    pairs = read_graph(path, whole=True).table.pairs()
    steps = max(GRAPH_LOOKS, int(LIFETIMES * phi * len(pairs)))
    return measured(pairs, churn(pairs, steps, seed), phi, GRAPH_LOOKS) | {"has_graph": True}


def _stream(path: str) -> list[Update]:
    """Empty unless the file has deletions of its own, or times that give it some."""
    for window in None, WINDOW:
        with suppress(InputError):
            updates = [
                (x[1], x[2], x[3]) for x in read_updates(path, window=window, weighted=False)
            ]
            if not all(inserts for inserts, _, _ in updates):
                return updates
    return []
