"""The page of an audited sparsifier: its sizes, changes, work and spectrum over time."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial

from matplotlib.axes import Axes
from matplotlib.ticker import FixedLocator, FuncFormatter, NullLocator

from expander_invariants.sparsifier.checks import CHECKS
from expander_invariants.sparsifier.tolerance import Tolerance
from expander_invariants.sparsifier.verdict import History, Measurement, SparsifierRun
from xprune.shared import phrases
from xprune.shared.report.charts import (
    COLOURS,
    Chart,
    Timeline,
    series_colour,
)
from xprune.shared.report.over_time import count_chart, draw_line, step_chart
from xprune.shared.report.page import render_page
from xprune.sparsify import show
from xprune.sparsify.outcome import Sparsified

SHOWN_RATIOS = 1 / 64, 64.0
"""The spectrum's chart stops here, so that a ratio of 0 or a lax limit leaves it readable."""
MOST_DOTS = 60


def render_sparsified(outcome: Sparsified, graph_notes: Sequence[str]) -> str:
    run, limits = outcome.run, outcome.tolerance
    assert run.history and limits, "a report is of an audit that kept its history"
    return render_page(
        "sparsify",
        name=outcome.name,
        headline=show.headline(run),
        **vars(show.summary(outcome)),
        graph_notes=graph_notes,
        charts=list(_charts(run, run.history, limits)) if run.updates else [],
        width=Timeline(max(1, run.updates)).width,
        checks={name: phrases.check_status(run, name) for name in run.checks},
        registry=CHECKS,
    )


def _charts(run: SparsifierRun, history: History, limits: Tolerance) -> Iterator[Chart]:
    chart = partial(step_chart, Timeline(run.updates), run.violation)
    sizes = f"H had at most {max(history.kept):,} edges, and G {max(history.edges):,}."
    yield chart("Edges", sizes, partial(_draw_sizes, history=history), first="G", next="H")
    ratios = "The range of x'Lx in H over x'Lx in G."
    draw = partial(_draw_spectrum, found=history.measurements, limits=limits)
    yield chart("Spectrum", ratios, draw, first="measured", promised="limits")
    yield count_chart(chart, "Changes", "Edges of H that an update changed", history.changes)
    yield count_chart(chart, "Work", "Edge scans and the like in an update", history.work)


def _draw_sizes(axes: Axes, history: History, timeline: Timeline) -> None:
    for series, sizes in enumerate((history.edges, history.kept)):
        draw_line(axes, timeline, sizes, series)
    axes.set_ylim(0, 1.08 * max(1, *history.edges))


def _draw_spectrum(
    axes: Axes, found: Sequence[Measurement], limits: Tolerance, timeline: Timeline
) -> None:
    bars: dict[int, list[Measurement]] = {}
    for each in found:
        bars.setdefault(-(-each.step // timeline.width), []).append(each)
    steps = [bar[-1].step for bar in bars.values()]
    lows = [_shown(min(each.low for each in bar)) for bar in bars.values()]
    highs = [_shown(max(each.high for each in bar)) for bar in bars.values()]
    colour, marker = series_colour(0), "o" * (len(steps) <= MOST_DOTS)
    axes.fill_between(steps, lows, highs, color=colour, alpha=0.2, linewidth=0)
    for values in lows, highs:
        axes.plot(steps, values, color=colour, linewidth=1.2, marker=marker, markersize=3.5)
    ends = [_shown(limit) for limit in (limits.low, limits.high)]
    for end, limit in zip(ends, (limits.low, limits.high), strict=True):
        if SHOWN_RATIOS[0] <= limit <= SHOWN_RATIOS[1]:
            axes.axhline(end, color=COLOURS["ink"], linestyle="--", linewidth=1.1)
    low, high = min(lows + ends) / 1.25, max(highs + ends) * 1.25
    axes.set_yscale("log")
    axes.set_ylim(low, high)
    base = 4.0 if high / low > 150 else 2.0
    axes.yaxis.set_major_locator(FixedLocator([base**power for power in range(-6, 7)]))
    axes.yaxis.set_minor_locator(NullLocator())
    axes.yaxis.set_major_formatter(
        FuncFormatter(lambda y, _: f"1/{1 / y:g}" if y < 1 else f"{y:g}")
    )


def _shown(ratio: float | Fraction) -> float:
    least, most = SHOWN_RATIOS
    return least if ratio < least else most if ratio > most else float(ratio)
