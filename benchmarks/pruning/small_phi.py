"""Growth with 1/φ."""

from collections.abc import Sequence
from functools import partial
from itertools import chain
from math import log
from statistics import linear_regression

from benchmarks.pruning.draws import few_draws
from benchmarks.pruning.instances import thin_avalanche
from benchmarks.pruning.measuring import alone
from benchmarks.runner.bench import Bench, Figures
from benchmarks.runner.report import Report, paragraphs, span, table


def run(bench: Bench) -> Report:
    blobs, links = bench.size([1000, 2000, 4000, 8000], tiny=[20, 40]), bench.size(2000, tiny=20)
    draws = {blob: few_draws(bench, alone, partial(thin_avalanche, blob, links)) for blob in blobs}
    cells = [
        (f"{blob:,}", span(rows, "inverse"), span(rows, "recourse"), span(rows, "work", 1e-3))
        for blob, rows in draws.items()
    ]
    every = list(chain(*draws.values()))
    fits = [
        ("Worst step's work", f"{exponent(every, 'work'):.2f}", 2, 3),
        ("Worst recourse", f"{exponent(every, 'recourse'):.2f}", 2, 2),
    ]
    text = paragraphs(
        f"The blob grows while it hangs by the same {links:,} edges, so the true expansion falls "
        "with it.",
        table("b | 1/φ | Worst recourse | Worst step, thousands of work", cells),
        table("Exponent of 1/φ | Fitted | In the paper | After the repairs", fits),
    )
    return Report(text)


def exponent(rows: Sequence[Figures], key: str) -> float:
    """The least-squares slope against 1/phi, on logarithmic axes."""
    inverses, values = ([log(row[name]) for row in rows] for name in ("inverse", key))
    return linear_regression(inverses, values).slope
