"""How charts look, how a long run is thinned to a few hundred bars, and how a chart becomes SVG."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from io import StringIO
from typing import TypeVar

import matplotlib.style
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter, MaxNLocator, StrMethodFormatter

from expander_invariants.pruning.verdict import Run
from xprune.shared import phrases

COLOURS = {
    "paper": "#ffffff",
    "ink": "#1c2430",
    "faint": "#566070",
    "rule": "#dde1e7",
    "bad": "#c22030",
    "warn": "#8a5a00",
    "series-0": "#1f66c1",
    "series-1": "#b84c06",
    "series-2": "#0f7557",
    "series-3": "#8447bd",
}
"""On white. On the page each gives way to the CSS variable of its name, and so to the scheme."""

SERIES = 4
TEXT_SIZE = 13
WIDTH, HEIGHT, POINTS_PER_INCH = 400, 215, 72
LEFT, WIDE_LEFT, RIGHT, BOTTOM, TOP = 46, 68, 22, 40, 8
MOST_BARS = 400
"""About one for each pixel of a panel."""
HEADROOM = 1.18
"""Leaves room above the highest bar for its label."""
TALLEST = 10**18
"""An engine may report any integer as its work, but a chart needs a float."""

T = TypeVar("T")


def series_colour(index: int) -> str:
    return COLOURS[f"series-{index % SERIES}"]


def styled() -> AbstractContextManager[None]:
    """Sets the user's matplotlibrc aside. Text stays text, and equal charts give equal bytes."""
    ours = {"svg.fonttype": "none", "svg.hashsalt": "xprune", "text.parse_math": False}
    return matplotlib.style.context(["default", ours])


def frame(axes: Axes, steps: int, text_size: float) -> None:
    """Steps run along the bottom, and whole numbers up the side."""
    axes.spines[["top", "right", "left"]].set_visible(False)
    axes.spines["bottom"].set_color(COLOURS["faint"])
    axes.tick_params(colors=COLOURS["faint"], labelsize=text_size, left=False)
    axes.grid(axis="y", color=COLOURS["rule"], linewidth=0.8)
    axes.set_axisbelow(True)
    axes.set_xlim(0.5 - steps / 100, 0.5 + steps * 1.015)
    axes.xaxis.set_major_locator(_round_numbers(6 if steps < 10_000 else 4))
    axes.xaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    axes.yaxis.set_major_locator(_round_numbers(5))
    axes.yaxis.set_major_formatter(EngFormatter(sep=""))


def _round_numbers(most: int) -> MaxNLocator:
    return MaxNLocator(most, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1)


def inline_svg(figure: Figure, name: str) -> str:
    """The figure as an element whose ids start with `name`. It must hold no text of the user's."""
    buffer = StringIO()
    figure.savefig(buffer, format="svg", transparent=True)
    svg = buffer.getvalue()
    svg = svg[svg.index("<svg") :]
    # The style sheet in matplotlib's SVG would apply to the whole page.
    svg = re.sub(r"<(metadata|style)\b.*?</\1>", "", svg, flags=re.DOTALL)
    svg = re.sub(r'<svg [^>]*(viewBox="[^"]*")[^>]*>', r'<svg class="chart" \1>', svg)
    svg = re.sub(r'( id="|url\(#|href="#)', rf"\g<1>{name}-", svg)
    svg = re.sub(r"(\.\d\d)\d+(?=[ \"])", r"\1", svg)
    for variable, colour in COLOURS.items():
        svg = svg.replace(colour, f"var(--{variable})")
    return re.sub(r"\s+", " ", svg)


@dataclass(frozen=True)
class Timeline:
    """The steps 1..`steps`, which all engines of an audit share, cut into bars of equal width."""

    steps: int

    @classmethod
    def of(cls, runs: Iterable[Run]) -> "Timeline":
        return cls(max([1, *(run.steps for run in runs)]))

    @property
    def width(self) -> int:
        return -(-self.steps // MOST_BARS)

    def edges(self, steps: int) -> list[float]:
        """Where the bars of a run of so many steps begin and end."""
        return [step + 0.5 for step in (*range(0, steps, self.width), steps)]

    def thinned(self, values: Sequence[T | None], worst: Callable[[list[T]], T]) -> list[T | None]:
        """One value a bar, or None where none of its steps has one."""
        shown = ([x for x in bar if x is not None] for bar in self._bars(values))
        return [worst(bar) if bar else None for bar in shown]

    def _bars(self, values: Sequence[T]) -> Iterator[Sequence[T]]:
        return (values[first : first + self.width] for first in range(0, len(values), self.width))


@dataclass(frozen=True)
class Chart:
    """A panel of a page that has no engines to compare."""

    subject: str
    caption: str
    legend: dict[str, str]
    svg: Markup


def chart_svg(
    timeline: Timeline, name: str, draw: Callable[[Axes], None], left: int = LEFT
) -> Markup:
    with styled():
        figure = Figure((WIDTH / POINTS_PER_INCH, HEIGHT / POINTS_PER_INCH))
        figure.subplots_adjust(left / WIDTH, BOTTOM / HEIGHT, 1 - RIGHT / WIDTH, 1 - TOP / HEIGHT)
        axes = figure.subplots()
        frame(axes, timeline.steps, TEXT_SIZE)
        axes.set_xlabel("step", color=COLOURS["faint"], size=TEXT_SIZE, labelpad=2)
        draw(axes)
        return Markup(inline_svg(figure, name))


def draw_bars(
    axes: Axes, values: Sequence[int | None], timeline: Timeline, colour: str, text_size: float
) -> None:
    """A bar for the worst of every few steps, and a label on the worst of all."""
    if all(value is None for value in values):
        place = {"transform": axes.transAxes, "ha": "center", "va": "center"}
        axes.text(0.5, 0.5, "no figures", place, color=COLOURS["faint"], size=text_size)
        return
    heights = [min(value or 0, TALLEST) for value in timeline.thinned(values, max)]
    edges = timeline.edges(len(values))
    axes.stairs(heights, edges, fill=True, color=colour, alpha=0.3, linewidth=0)
    # The outline keeps a spike visible when its bar is thinner than a pixel.
    axes.stairs(heights, edges, color=colour, linewidth=1.1, zorder=3)
    if worst := max(value or 0 for value in values):
        _label_worst(axes, values.index(worst) + 1, worst, timeline, colour, text_size)


def _label_worst(
    axes: Axes, step: int, worst: int, timeline: Timeline, colour: str, text_size: float
) -> None:
    point = step, float(min(worst, TALLEST))
    axes.plot(*point, "o", color=colour, markersize=4.5, zorder=4)
    axes.annotate(
        f"{phrases.figure(worst)} at step {step:,}",
        point,
        xytext=(0, 6),
        textcoords="offset points",
        ha=("left", "center", "right")[3 * (step - 1) // timeline.steps],
        color=COLOURS["ink"],
        size=text_size,
        bbox={"facecolor": COLOURS["paper"], "linewidth": 0, "pad": 1},
    )
