"""The page of a decomposition: a map of its clusters, and their sizes and expansions."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import EngFormatter, FixedLocator, NullLocator, StrMethodFormatter

from expander_invariants.decomposition.checks import CHECKS
from expander_pruning.inputs.labelled_graph import counted
from expander_spec.numerics.vertex_classes import Grouping
from xprune.decompose import show
from xprune.decompose.cluster_map import ClusterMap, Disc, cluster_map
from xprune.decompose.outcome import Decomposed
from xprune.shared.report.charts import (
    COLOURS,
    LEFT,
    TEXT_SIZE,
    WIDE_LEFT,
    Chart,
    Timeline,
    chart_svg,
    series_colour,
)
from xprune.shared.report.page import render_page

LISTED = 20
MOST_TICKS, CELLS = 5, 70
"""Dots that fall in the same of CELLS by CELLS cells are drawn once."""

LOOKS = {
    "near": "proved below 1.5 φ",
    "above": "1.5 φ to 3 φ",
    "far": "3 φ or more",
    "single": "a single vertex",
    "unproved": "no proof",
    "refuted": "refuted",
}
SMALLEST_TEXT, LARGEST_TEXT, PHONE_TEXT = 11, 26, 22


class Mark(NamedTuple):
    disc: Disc
    look: str
    title: str
    name: str
    text_size: int
    """0 if the name does not fit."""


def render_decomposed(outcome: Decomposed) -> str:
    grouping = outcome.grouping
    drawn = cluster_map(grouping) if grouping else None
    marks = list(_marks(outcome, drawn)) if drawn else []
    listed = show.largest(grouping, LISTED) if grouping else []
    return render_page(
        "decompose",
        name=outcome.opened.name,
        headline=show.headline(outcome),
        **vars(show.summary(outcome)),
        graph_notes=outcome.opened.graph.source.notes,
        map=drawn,
        marks=marks,
        looks={x: words for x, words in LOOKS.items() if any(mark.look == x for mark in marks)},
        left_out=list(_left_out(grouping, drawn)) if grouping and drawn else [],
        phone_text=PHONE_TEXT,
        charts=list(_charts(outcome, grouping)) if grouping else [],
        columns=show.COLUMNS,
        rows=list(show.rows(outcome, listed)) if grouping else [],
        unlisted=len(outcome.names) - len(listed),
        checks=show.check_statuses(outcome),
        registry=CHECKS,
    )


def _marks(outcome: Decomposed, drawn: ClusterMap) -> Iterator[Mark]:
    rows = show.rows(outcome, (disc.cluster for disc in drawn.discs))
    for disc, row in zip(drawn.discs, rows, strict=True):
        title = ", ".join(map(" ".join, zip(show.COLUMNS, row, strict=True)))
        size = min(LARGEST_TEXT, int(2.7 * disc.radius / max(2, len(row[0]))))
        look = _look(outcome, disc.cluster)
        yield Mark(disc, look, title, row[0], size * (size >= SMALLEST_TEXT))


def _look(outcome: Decomposed, cluster: int) -> str:
    assert outcome.grouping is not None
    if outcome.violation and outcome.violation.witness.get("cluster") == outcome.names[cluster]:
        return "refuted"
    if outcome.grouping.sizes[cluster] == 1:
        return "single"
    if (proved := outcome.proved[cluster]) is None:
        return "unproved"
    ratio = proved.phi / outcome.phi
    return "near" if 2 * ratio < 3 else "above" if ratio < 3 else "far"


def _left_out(grouping: Grouping, drawn: ClusterMap) -> Iterator[str]:
    if clusters := grouping.count - len(drawn.discs):
        held = sum(int(grouping.sizes[disc.cluster]) for disc in drawn.discs)
        yield (
            f"It shows the largest clusters and those around them, and leaves out {clusters:,} "
            f"with {grouping.whole.size - held:,} of the {grouping.whole.size:,} vertices."
        )
    if drawn.undrawn_lines:
        yield f"It leaves out the {counted(drawn.undrawn_lines, 'thinnest line')}."


def _charts(outcome: Decomposed, grouping: Grouping) -> Iterator[Chart]:
    def svg(name: str, draw: Callable[[Axes], None], left: int) -> Markup:
        return chart_svg(Timeline(1), name, draw, left)

    sizes = grouping.sizes
    caption = (
        f"The vertices that lie in clusters of each size. The median cluster has "
        f"{int(np.median(sizes)):,}, and the largest {sizes.max():,}."
    )
    yield Chart("Sizes", caption, {}, svg("sizes", partial(_draw_sizes, grouping=grouping), LEFT))
    pairs = zip(sizes.tolist(), outcome.proved, strict=True)
    if dots := [(size, float(each.phi)) for size, each in pairs if each and size > 1]:
        caption = "What is proved of each cluster that has a cut. The true value may be higher."
        draw = partial(_draw_expansions, dots=dots, phi=float(outcome.phi))
        yield Chart("Expansions", caption, {"promised": "φ"}, svg("expansions", draw, WIDE_LEFT))


def _draw_sizes(axes: Axes, grouping: Grouping) -> None:
    """A bar for each power of two."""
    held = np.bincount(np.frexp(grouping.sizes)[1] - 1, grouping.sizes)
    lows = 2.0 ** np.arange(len(held))
    axes.bar(lows * 1.04, held, lows * 0.88, align="edge", color=series_colour(0), linewidth=0)
    _size_axis(axes, 2.0 ** len(held))


def _draw_expansions(axes: Axes, dots: list[tuple[int, float]], phi: float) -> None:
    points = np.array(dots)
    logs = np.log(points)
    cells = np.rint((logs - logs.min(axis=0)) / np.ptp(logs, axis=0).clip(0.1) * CELLS)
    sizes, values = points[np.unique(cells, axis=0, return_index=True)[1]].T
    axes.plot(sizes, values, "o", color=series_colour(0), alpha=0.55, markersize=4.5, mew=0)
    axes.axhline(phi, color=COLOURS["ink"], linestyle="--", linewidth=1.1)
    _size_axis(axes, 2.0 ** int(sizes.max()).bit_length())
    axes.set_yscale("log")
    axes.set_ylim(phi / 1.3, max(2 * phi, values.max()) * 1.3)
    _doubling_ticks(axes.yaxis, phi, max(2 * phi, values.max()) * 1.3)
    axes.yaxis.set_major_formatter(StrMethodFormatter("{x:.3g}"))


def _size_axis(axes: Axes, end: float) -> None:
    axes.set_xscale("log")
    axes.set_xlim(0.9, 1.1 * end)
    _doubling_ticks(axes.xaxis, 1, end)
    axes.xaxis.set_major_formatter(
        StrMethodFormatter("{x:,.0f}") if end < 10**5 else EngFormatter(places=0, sep="")
    )
    axes.set_xlabel("vertices in the cluster", color=COLOURS["faint"], size=TEXT_SIZE, labelpad=2)


def _doubling_ticks(axis: Axis, low: float, high: float) -> None:
    doublings = int(np.log2(high / low))
    powers = range(0, doublings + 1, -(-doublings // MOST_TICKS))
    axis.set_major_locator(FixedLocator([low * 2**power for power in powers]))
    axis.set_minor_locator(NullLocator())
