"""How charts look, and how one becomes part of the page."""

import re
from contextlib import AbstractContextManager
from io import StringIO

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter, MaxNLocator, StrMethodFormatter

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
