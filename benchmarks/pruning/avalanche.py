"""The default engine against the baseline and OR-Tools, on avalanches."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import chain
from math import ceil
from time import process_time
from typing import TYPE_CHECKING

import numpy as np

from benchmarks.pruning.draws import all_draws
from benchmarks.pruning.instances import Instance, nested_avalanche, of_avalanche
from benchmarks.pruning.measuring import (
    BASELINE,
    OURS,
    STEP_HEADINGS,
    Timed,
    in_turns,
    ours_and_baseline,
)
from benchmarks.runner.bench import Bench, Figures
from benchmarks.runner.report import (
    Report,
    Target,
    at_least,
    at_most,
    column,
    paragraphs,
    span,
    table,
    worst_and_best,
)
from expander_spec import bounds

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SOLVES = 4
PANELS = {"recourse": "Worst recourse", "work": "Worst step, work", "worst": "Worst step, seconds"}

ByBlob = Mapping[int, Sequence[Figures]]


def run(bench: Bench) -> Report:
    blobs = bench.size([500, 2000, 8000, 32000], tiny=[10, 20])
    each, count = bench.size((500, 8), tiny=(10, 2))
    outermost = bench.size(1000, tiny=20)
    single = {blob: all_draws(bench, race, partial(of_avalanche, blob)) for blob in blobs}
    many = all_draws(bench, race, partial(of_avalanche, each, count))
    nested = all_draws(bench, race, partial(nested_avalanche, outermost))

    shapes = {f"b = {blob:,}": rows for blob, rows in single.items()}
    shapes |= {f"{count} blobs of {each:,}": many, f"Nested, from {outermost:,}": nested}
    cells = [(name, span(rows, "edges"), *ours_and_baseline(rows)) for name, rows in shapes.items()]
    recourse, work, seconds = (overtakes(single, key) for key in PANELS)
    compared = _compared(single, *blobs[-2:])
    text = paragraphs(
        table(f"Shape | Edges | {STEP_HEADINGS}", cells),
        _exhaustion(nested),
        f"On one blob, in every draw, ours is ahead in recourse {recourse}, in work {work}, "
        f"and in seconds {seconds}.",
        worst_and_best("Ratio", compared),
    )
    targets = [
        at_most(16, "Worst recourse, at any b", column(chain(*single.values()), "recourse")),
        at_most(32, f"The same on {count} blobs", column(many, "recourse")),
        *compared,
    ]
    return Report(text, targets, {"benchmarks.png": partial(_plot, single)})


def _compared(single: ByBlob, large: int, largest: int) -> list[Target]:
    targets = []
    for blob, work, seconds in (large, 3, 1.5), (largest, 10, 4):
        title = f"The baseline's worst step over ours at b = {blob:,}, in work"
        targets += [
            at_least(work, title, column(single[blob], "base_work", "work")),
            at_least(seconds, "The same in seconds", column(single[blob], "base_worst", "worst")),
        ]
    means = column([*single[large], *single[largest]], "mean", "base_mean")
    solves = column(single[large], "solve", "mean")
    return [
        *targets,
        at_most(5, f"Our mean update over the baseline's, at b = {large:,} and {largest:,}", means),
        at_least(100, f"One OR-Tools solve over our mean update, at b = {large:,}", solves),
    ]


def _exhaustion(nested: Sequence[Figures]) -> str:
    spent = [row for row in nested if row["exhausted"]]
    rest = [row for row in nested if not row["exhausted"]]
    if not spent:
        return ""
    return (
        f"In {len(spent)} of the nested draws the deletions outnumber "
        "[what our engine lasts](#how-long-an-engine-lasts), and it gives up the whole core.\n"
        f"The baseline's worst recourse in those is {span(spent, 'base_recourse')}."
    ) + (f"\nIn the other draws our worst recourse is {span(rest, 'recourse')}." if rest else "")


def overtakes(draws: Mapping[int, Sequence[Figures]], key: str) -> str:
    """The least blob from which on the default engine has the smaller figure in every draw."""
    behind = [blob for blob, rows in draws.items() if max(column(rows, key, f"base_{key}")) >= 1]
    ahead = [blob for blob in draws if blob > max(behind, default=0)]
    return f"from b = {ahead[0]:,}" if ahead else "at none of these sizes"


def race(instance: Instance) -> Figures:
    """The default engine, the baseline, and OR-Tools' mean solve at evenly spaced steps."""
    deletions, engines = instance.deletions, {"": OURS, "base_": BASELINE}
    figures = in_turns({key: Timed(instance.pruner(x), deletions) for key, x in engines.items()})
    steps = [len(deletions) * (i + 1) // SOLVES for i in range(SOLVES)]
    return figures | {"solve": sum(_solve(instance, deletions[:at]) for at in steps) / SOLVES}


def _solve(instance: Instance, deleted: Sequence[tuple[int, int]]) -> float:
    from ortools.graph.python.max_flow import SimpleMaxFlow

    table, ends = instance.table, np.array(deleted)
    size, capacity = table.size, ceil(bounds.tight_source(instance.phi.value))
    rows = (table.tails * size + table.heads).searchsorted(ends[:, 0] * size + ends[:, 1])
    room = capacity * (table.copies - np.bincount(rows, minlength=len(table.copies)))
    spare = table.degrees - capacity * np.bincount(ends.ravel(), minlength=size)
    solver, vertices = SimpleMaxFlow(), np.arange(size)
    solver.add_arcs_with_capacity(table.tails, table.heads, room)
    solver.add_arcs_with_capacity(table.heads, table.tails, room)
    tails, heads = np.where(spare < 0, size, vertices), np.where(spare < 0, vertices, size + 1)
    solver.add_arcs_with_capacity(tails, heads, np.abs(spare))
    start = process_time()
    if solver.solve(size, size + 1) != solver.OPTIMAL:
        raise SystemExit("OR-Tools did not solve the instance")
    return process_time() - start


def _plot(draws: ByBlob) -> Figure:
    """A line for the worst draw, and a band down to the best."""
    from matplotlib.figure import Figure
    from matplotlib.ticker import NullFormatter

    figure = Figure(figsize=(9, 3), layout="constrained")
    for position, (key, title) in enumerate(PANELS.items(), 1):
        axes = figure.add_subplot(1, len(PANELS), position, title=title, xlabel="blob size b")
        for engine, prefix in (OURS, ""), (BASELINE, "base_"):
            values = [column(rows, prefix + key) for rows in draws.values()]
            best, worst = (list(map(end, values)) for end in (min, max))
            (line,) = axes.loglog(list(draws), worst, marker="o", label=engine)
            axes.fill_between(list(draws), best, worst, color=line.get_color(), alpha=0.2, lw=0)
        axes.yaxis.set_minor_formatter(NullFormatter())
        axes.spines[["top", "right"]].set_visible(False)
    figure.axes[0].legend(frameon=False)
    return figure
