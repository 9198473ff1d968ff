"""What the worst-case pruner buys."""

from benchmarks.runner.bench import Bench, Figures
from benchmarks.runner.report import (
    Report,
    at_least,
    code,
    column,
    number,
    paragraphs,
    ratios,
    table,
)
from benchmarks.sparsifier.graphs import TIES, blob_on_core
from expander_pruning import Sparsifier

ENGINES = "worst-case", "elastic", "amortised"


def run(bench: Bench) -> Report:
    blob, core = bench.size((150, 1200), tiny=(15, 20))
    runs = {engine: bench.for_each_seed(cut_off, blob, core, engine) for engine in ENGINES}
    cells = [(code(x), "; ".join(map(number, column(rows, "changes")))) for x, rows in runs.items()]
    gains = ratios(runs["amortised"], runs["worst-case"], "changes")
    text = paragraphs(
        f"A core has {core:,} vertices and the chance 0.45. A blob has {blob:,} and the chance "
        f"0.6, and {TIES} edges to the core at each\nvertex. Those are deleted in a random order, "
        "so the blob must be pruned.",
        table("Engine | Most changes to H in an update, by seed", cells),
        f"The least ratio of the last row to the first is {number(min(gains))}.",
    )
    return Report(text, [at_least(5, "The amortised engine's worst update over ours", gains)])


def cut_off(blob: int, core: int, engine: str, seed: int) -> Figures:
    graph, ties = blob_on_core(blob, core, seed)
    sparse = Sparsifier(graph, seed=seed, engine=engine)
    changes = max(len(sparse.delete(u, v)) for u, v, _ in ties)
    return {"changes": changes, "spills": sparse.events["spill"]}
