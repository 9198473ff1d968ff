"""The size of H when G is built edge by edge."""

from collections.abc import Callable
from functools import partial
from itertools import chain
from random import Random

from benchmarks.runner.bench import Bench, Figures
from benchmarks.runner.report import Report, at_most, code, column, most, table
from benchmarks.sparsifier.graphs import dense, from_file
from expander_invariants.sparsifier.model.graphs import Triple
from expander_pruning import Sparsifier

HEADINGS = "Graph | Edges of G | The constructor's H | Edge by edge | Ratio"


def run(bench: Bench) -> Report:
    """At 264 vertices the degrees have just passed 16k, where the constructor's rates halve."""
    seeds, sizes = bench.size((range(5), (264, 400)), tiny=(range(1), (40,)))
    graphs = {code(name): partial(from_file, path) for name, path in bench.graphs().items()}
    graphs |= {f"Half of all pairs of {n} vertices": partial(dense, n, 0.5) for n in sizes}
    runs = {name: [bench.measure(built, make, x) for x in seeds] for name, make in graphs.items()}
    cells = [
        (
            name,
            *(most(rows, key) for key in ("edges", "at_once", "inserted")),
            f"{max(column(rows, 'inserted', 'at_once')):.2f}",
        )
        for name, rows in runs.items()
    ]
    ratios = column(chain(*runs.values()), "inserted", "at_once")
    return Report(table(HEADINGS, cells), [at_most(1.6, "H over the constructor's", ratios)])


def built(make: Callable[[int], list[Triple]], seed: int) -> Figures:
    graph, sparse = make(seed), Sparsifier(seed=seed)
    at_once = len(Sparsifier(graph, seed=seed).edges)
    Random(f"order {seed}").shuffle(graph)
    for each in graph:
        sparse.insert(*each)
    return {"edges": len(graph), "at_once": at_once, "inserted": len(sparse.edges)}
