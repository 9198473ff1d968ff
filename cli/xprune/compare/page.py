"""The page of a comparison. Each plot stands alone, and can be saved as SVG or PDF for a paper."""

from base64 import b64encode
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from io import BytesIO
from itertools import zip_longest
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import NullFormatter, NullLocator, StrMethodFormatter

from xprune.compare import show
from xprune.compare.growth import COUNTERS, SERIES, Growth
from xprune.compare.outcome import ALL_MEASURES, Comparison, Setting
from xprune.shared.report.charts import COLOURS, TALLEST, Timeline, series_colour, styled
from xprune.shared.report.page import render_page
from xprune.shared.terminal import plain

WIDTH, HEIGHT = 7.0, 2.5
"""In inches: the width of a paper's text."""
MARKERS = "osD^v"
DASHES: tuple[Any, ...] = "-", "--", ":", "-."
"""So that the engines stay apart in black and white."""
SETTINGS = {"font.size": 8, "axes.titlesize": 8, "pdf.fonttype": 42, "svg.fonttype": "path"}
LONGEST_NAME = 40


@dataclass(frozen=True)
class Plot:
    caption: str
    svg: str
    pdf: str
    """Both in base 64."""


def render(outcome: Comparison | Growth) -> str:
    with styled(), matplotlib.style.context(SETTINGS):
        if isinstance(outcome, Comparison):
            plots = [list(_of_setting(each)) if each.passed else [] for each in outcome.settings]
        else:
            plots = [[] for _ in outcome.engines[1:]] + [list(_of_growth(outcome))]
    sections = show.sections(outcome)
    return render_page(
        "compare",
        name=", ".join(dict.fromkeys(section.title for section in sections)),
        headline=show.headline(outcome),
        heading=[],
        graph_notes=[],
        notes=[*show.failures(outcome)][1:] if outcome.failed else outcome.doubts,
        sections=zip(sections, plots, strict=True),
        method=show.legend(outcome),
    )


def _of_setting(setting: Setting) -> Iterator[Plot]:
    names = [engine.name for engine in setting.engines]
    figure, panels = _figure(len(ALL_MEASURES))
    for axes, measure in zip(panels, ALL_MEASURES, strict=True):
        controls = [value for run in setting.controls(measure) for value in run]
        columns = [setting.values(at, measure) or [] for at in range(len(names))]
        _dots(axes, -1, controls, {"color": COLOURS["faint"], "marker": "x"})
        for at, values in enumerate(columns):
            _dots(axes, at, values, _look(at))
        axes.set(title=show.TITLES[measure], xlim=(-1.6, len(names) - 0.4), xticks=[])
        _scale(axes, [value for values in (controls, *columns) for value in values])
    caption = "A mark for each seed. The crosses are the first engine under other numberings."
    yield _plot(figure, names, caption, lines=False)

    figure, panels = _figure(3)
    titles = {"pruned": "vertices pruned", "work": "work", "pending": "vertices pending"}
    timeline = Timeline(max(len(trial.steps) for draw in setting.passed for trial in draw))
    for axes, (field, title) in zip(panels, titles.items(), strict=True):
        shown: list[float] = []
        for at in range(len(names)):
            runs = ([getattr(x, field) for x in draw[at].steps] for draw in setting.passed)
            worst = [max((x for x in step if x), default=0) for step in zip_longest(*runs)]
            heights = [min(x or 0, TALLEST) for x in timeline.thinned(worst, max)]
            look = {"color": series_colour(at), "linestyle": DASHES[at % len(DASHES)]}
            axes.stairs(heights, timeline.edges(len(worst)), baseline=None, linewidth=0.9, **look)
            shown += heights
        axes.set(title=title, xlabel="step")
        _scale(axes, shown)
    yield _plot(figure, names, "Each step, in the worst seed.", lines=True)


def _of_growth(growth: Growth) -> Iterator[Plot]:
    for series, unit in SERIES.items():
        figure, panels = _figure(len(COUNTERS))
        fits = [
            (at, fit)
            for at, engine in enumerate(growth.engines)
            for fit in engine.fits()
            if (fit.series, fit.statistic) == (series, "worst")
        ]
        for at, fit in fits:
            axes, sizes = panels[COUNTERS.index(fit.counter)], list(fit.costs)
            dashes = DASHES[at % len(DASHES)]
            axes.loglog(sizes, list(fit.costs.values()), linestyle=dashes, **_look(at))
            axes.set(title=f"{fit.counter} of the worst step", xlabel=unit, xticks=sizes)
            axes.xaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
            axes.xaxis.set_minor_locator(NullLocator())
        if fits:
            names = [engine.name for engine in growth.engines]
            yield _plot(figure, names, f"The worst step as the {series} grows.", lines=True)


def _figure(panels: int) -> tuple[Figure, list[Axes]]:
    figure = Figure((WIDTH, HEIGHT), layout="constrained")
    found = [figure.add_subplot(1, panels, position + 1) for position in range(panels)]
    for axes in found:
        axes.spines[["top", "right"]].set_visible(False)
    return figure, found


def _look(position: int) -> dict[str, object]:
    return {"color": series_colour(position), "marker": MARKERS[position % len(MARKERS)]}


def _dots(axes: Axes, column: int, values: Sequence[float], look: dict[str, object]) -> None:
    """They are fanned out, so that equal values do not hide one another."""
    places = [column + 0.6 * ((at + 0.5) / len(values) - 0.5) for at in range(len(values))]
    heights = [min(value, TALLEST) for value in values]
    axes.plot(places, heights, linestyle="", markersize=3.5, clip_on=False)[0].set(**look)


def _scale(axes: Axes, values: Sequence[float]) -> None:
    """Logarithmic where the values are far apart. Otherwise it starts at 0."""
    positive = [value for value in values if value > 0]
    is_wide = positive and max(positive) > 30 * min(positive)
    if is_wide and len(positive) == len(values):
        axes.set_yscale("log")
    else:
        if is_wide:
            axes.set_yscale("symlog", linthresh=min(positive))
        axes.set_ylim(0, 1.1 * min(max(positive, default=1), TALLEST))


def _plot(figure: Figure, names: Sequence[str], caption: str, lines: bool) -> Plot:
    for axes in figure.axes:
        # A logarithmic axis writes its numbers as mathematics, which is switched off for names.
        axes.yaxis.set_major_formatter(StrMethodFormatter("{x:,g}"))
        axes.yaxis.set_minor_formatter(NullFormatter())
    keys = [Line2D([], [], linestyle=DASHES[at % len(DASHES)] * lines) for at in range(len(names))]
    for at, key in enumerate(keys):
        key.set(**_look(at), markersize=3.5)
    labels = [plain(name)[-LONGEST_NAME:] for name in names]
    figure.legend(keys, labels, loc="outside lower center", ncols=3, frameon=False)
    return Plot(caption, _saved(figure, "svg", "Date"), _saved(figure, "pdf", "CreationDate"))


def _saved(figure: Figure, kind: str, date: str) -> str:
    figure.savefig(buffer := BytesIO(), format=kind, metadata={date: None})
    return b64encode(buffer.getvalue()).decode()
