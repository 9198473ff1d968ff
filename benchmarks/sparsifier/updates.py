"""The time and the work of the worst update, with nine times the edges."""

import gc
import json
from collections.abc import Callable, Sequence
from random import Random
from time import process_time

from benchmarks.runner.bench import Bench, Figures
from benchmarks.runner.report import (
    Report,
    at_most,
    code,
    least,
    most,
    number,
    paragraphs,
    ratios,
    table,
)
from benchmarks.sparsifier.earlier import ROOT, mean_update
from benchmarks.sparsifier.graphs import dense, of_file
from expander_invariants import Attack
from expander_invariants.sparsifier.model.graphs import Mirror
from expander_pruning import Sparsifier
from expander_spec.graph import Edge

CHURN = 6000
HEADINGS = "Updates | Edges | Constructor, s | Mean, ms | Worst, ms | Worst work | Jobs | Late"


def run(bench: Bench) -> Report:
    """Seconds are CPU time, with Python's collector left on."""
    vertices = bench.size(400, tiny=8)
    sizes = vertices, 3 * vertices
    cells, targets = [], []
    for kind, measure in ("Deletion", thinned), ("Insertion", grown):
        # The two sizes take turns, so that a machine whose speed drifts is as fast for each.
        by_seed = [[bench.measure(measure, size, seed) for size in sizes] for seed in bench.seeds]
        small, large = zip(*by_seed, strict=True)
        cells += [(f"{kind}s", *_cells(rows)) for rows in (small, large)]
        targets += [
            at_most(3, f"{kind}, in seconds", ratios(large, small, "worst")),
            at_most(2, f"{kind}, in work", ratios(large, small, "work")),
        ]
    growth = [(each.title, ", ".join(map(number, each.values))) for each in targets]
    text = paragraphs(
        table(HEADINGS, cells),
        table("The larger graph's worst, over the smaller's | By seed", growth),
    )
    if bench.earlier:
        for name, path in bench.graphs().items():
            slowed = bench.for_each_seed(beside_earlier, path, bench.earlier)
            targets.append(at_most(1.5, f"Churn on {code(name)}, over the earlier release", slowed))
    return Report(text, targets)


def beside_earlier(path: str, checkout: str, seed: int) -> float:
    """The time of the same churn here, over that in the checkout."""
    mirror, updates = Mirror(graph := of_file(path)), []
    for update in Attack("churn", CHURN, seed).updates(mirror):
        mirror.update(update)
        updates.append(update)
    job = json.dumps([graph, seed, updates])
    return mean_update(ROOT, job) / mean_update(checkout, job)


def _cells(rows: Sequence[Figures]) -> list[str]:
    start = most(rows, "start") if "start" in rows[0] else ""
    times = start, most(rows, "mean", 1e3), most(rows, "worst", 1e3)
    return [
        most(rows, "edges"),
        *times,
        most(rows, "work"),
        least(rows, "jobs"),
        most(rows, "late"),
    ]


def _warm_up() -> None:
    """The first sparsifier of a process imports parts of SciPy."""
    Sparsifier(dense(80, 0.9, 0))


def thinned(size: int, seed: int) -> Figures:
    """Delete a random tenth of the edges of a random graph that has half of all pairs."""
    _warm_up()
    graph = dense(size, 0.5, seed)
    start = process_time()
    sparse = Sparsifier(graph, seed=seed)
    figures = {"edges": len(graph), "start": process_time() - start}
    going = [(u, v) for u, v, _ in Random(f"thin {seed}").sample(graph, len(graph) // 10)]
    del graph
    return figures | _timed(sparse, sparse.delete, going)


def grown(size: int, seed: int) -> Figures:
    """Insert all the edges of the same graph, in a random order."""
    _warm_up()
    coming, sparse = [(u, v) for u, v, _ in dense(size, 0.5, seed)], Sparsifier(seed=seed)
    Random(f"grow {seed}").shuffle(coming)
    return {"edges": len(coming)} | _timed(sparse, sparse.insert, coming)


def _timed(sparse: Sparsifier, update: Callable[..., object], pairs: Sequence[Edge]) -> Figures:
    gc.collect()
    most_work, most_seconds, begun = 0, 0.0, process_time()
    for pair in pairs:
        work, start = sparse.work, process_time()
        update(*pair)
        most_seconds = max(most_seconds, process_time() - start)
        most_work = max(most_work, sparse.work - work)
    return {
        "mean": (process_time() - begun) / len(pairs),
        "worst": most_seconds,
        "work": most_work,
        "jobs": sparse.events["renewal"] + sparse.events["merge"],
        "late": sparse.events["overrun"] + sparse.events["exhausted"],
    }
