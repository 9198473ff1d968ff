"""A verdict as HTML, for a notebook: its checks, its doubts, and a plot of each figure by step."""

from base64 import b64encode
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from io import BytesIO
from typing import Any

from expander_invariants.framework.findings import Tally

Series = Mapping[str, Sequence[Any]]
"""For each title, a number or None at each step."""


def html_of(title: str, notes: Iterable[str], tallies: Iterable[Tally], series: Series) -> str:
    head = _row("th", ("check", "statement", "runs", "vacuous", "margin"))
    rows = "".join(
        _row("td", (x.name, x.statement, f"{x.runs:,}", f"{x.vacuous:,}", _margin(x)))
        for x in tallies
        if x.runs
    )
    words = "".join(f"<p>{escape(note)}</p>" for note in notes)
    table = f"<table><thead>{head}</thead><tbody>{rows}</tbody></table>"
    return f"<div><p><b>{escape(title)}</b></p>{words}{table}{_plots(series)}</div>"


def _row(tag: str, cells: Iterable[str]) -> str:
    return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"


def _margin(tally: Tally) -> str:
    if not tally.tested:
        return "vacuous"
    return "-" if tally.margin is None else f"{100 * tally.margin // 1}%"


def _plots(series: Series) -> str:
    from matplotlib.figure import Figure

    shown = {name: xs for name, xs in series.items() if any(x is not None for x in xs)}
    if not shown:
        return ""
    figure = Figure(figsize=(7, 0.5 + 1.2 * len(shown)), layout="constrained")
    axes = figure.subplots(len(shown), sharex=True, squeeze=False)[:, 0]
    for axis, (name, values) in zip(axes, shown.items(), strict=True):
        heights = [float("nan" if value is None else min(value, 1e300)) for value in values]
        axis.plot(range(1, len(values) + 1), heights, drawstyle="steps-mid", linewidth=1)
        axis.set_title(name, loc="left", fontsize="medium")
        axis.set_ylim(bottom=0)
    axes[-1].set_xlabel("step")
    figure.savefig(image := BytesIO(), format="png")
    source = f"data:image/png;base64,{b64encode(image.getvalue()).decode()}"
    return f'<img src="{source}" alt="{escape(", ".join(shown))}, by step">'
