"""The page of a run with updates: the share cut, the clusters, the moves and the work over time."""

from collections.abc import Iterator, Sequence
from functools import partial

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, PercentFormatter

from expander_invariants.dynamic.checks import CHECKS
from expander_invariants.dynamic.verdict import DynamicRun, History
from xprune.decompose.dynamic.outcome import Maintained
from xprune.shared import phrases
from xprune.shared.report.charts import Chart, Timeline
from xprune.shared.report.over_time import count_chart, draw_line, step_chart
from xprune.shared.report.page import render_page


def render_maintained(outcome: Maintained, graph_notes: Sequence[str]) -> str:
    run = outcome.run
    assert run.history, "a report is of a run that kept its history"
    checks = {name: phrases.check_status(run, name) for name in run.checks if outcome.is_checked}
    return render_page(
        "decompose.dynamic",
        name=outcome.subject.name,
        headline=outcome.headline(),
        **vars(outcome.summary()),
        graph_notes=graph_notes,
        charts=list(_charts(run, run.history)) if run.updates else [],
        width=Timeline(max(1, run.updates)).width,
        checks=checks,
        registry=CHECKS,
    )


def _charts(run: DynamicRun, history: History) -> Iterator[Chart]:
    chart = partial(step_chart, Timeline(run.updates), run.violation)
    shares = [cut / max(1, edges) for cut, edges in zip(history.cut, history.edges, strict=True)]
    caption = f"Edges between clusters: {shares[0]:.1%} at first, and {shares[-1]:.1%} at the end."
    yield chart("Share cut", caption, partial(_draw_shares, shares=shares))
    counts = history.clusters
    caption = (
        f"With vertices that are alone: {counts[0]:,} at first, and {counts[-1]:,} at the end."
    )
    yield chart("Clusters", caption, partial(_draw_counts, counts=counts))
    yield count_chart(chart, "Moves", "Vertices that an update gave a new id", history.moves[1:])
    yield count_chart(chart, "Work", "Edge scans and the like in an update", history.work[1:])


def _draw_shares(axes: Axes, timeline: Timeline, shares: Sequence[float]) -> None:
    draw_line(axes, timeline, shares)
    axes.set_ylim(0, 1.08 * max(0.04, *shares))
    axes.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))


def _draw_counts(axes: Axes, timeline: Timeline, counts: Sequence[int]) -> None:
    draw_line(axes, timeline, counts)
    axes.set_ylim(0, 1.08 * max(1, *counts))
