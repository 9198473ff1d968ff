"""Recourse and work per step, for the page and as a figure in its own right."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from expander_invariants.pruning.verdict import Run
from xprune.channels.terminal import plain
from xprune.report import series
from xprune.report.series import Timeline
from xprune.report.style import COLOURS, frame, series_colour, styled
from xprune.wording import phrases

FIGURE_INCHES, FIGURE_DPI, FIGURE_TEXT = (9, 5.2), 100, 10.5
TITLE_LETTERS = 64
"""How many fit across the figure."""

HEADROOM = 1.18
"""Leaves room above the highest bar for its label."""

TALLEST = 10**18
"""An engine may report any integer as its work, but a chart needs a float."""


@dataclass(frozen=True)
class Measure:
    name: str
    unit: str
    values: Callable[[Run], list[int | None]]

    def shown_by(self, run: Run) -> bool:
        return any(value is not None for value in self.values(run))

    def top(self, runs: Iterable[Run]) -> float:
        """Engines share a scale, so that their bars can be compared by eye."""
        highest = max([1, *(value or 0 for run in runs for value in self.values(run))])
        return HEADROOM * min(highest, TALLEST)


RECOURSE = Measure("Recourse", "vertices pruned", series.recourse)
WORK = Measure("Work", "edge scans and tree visits", series.work)


def recourse_and_work(runs: Sequence[tuple[str, Run]]) -> Figure:
    """Recourse above work, with a column for each engine. Saved as it is, it is 900 px wide."""
    timeline = Timeline.of(run for _, run in runs)
    with styled():
        layout = ConstrainedLayoutEngine(w_pad=0.14, h_pad=0.1)
        figure = Figure(FIGURE_INCHES, FIGURE_DPI, facecolor="white", layout=layout)
        grid = figure.subplots(2, len(runs), sharex=True, sharey="row", squeeze=False)
        for row, measure in zip(grid, (RECOURSE, WORK), strict=True):
            top = measure.top(run for _, run in runs)
            for index, (axes, (_, run)) in enumerate(zip(row, runs, strict=True)):
                frame(axes, timeline.steps, FIGURE_TEXT)
                axes.set_ylim(0, top)
                draw_bars(axes, measure.values(run), timeline, series_colour(index), FIGURE_TEXT)
            title = f"{measure.name} per step\n({measure.unit})"
            row[0].set_ylabel(title, color=COLOURS["ink"], size=FIGURE_TEXT)
        for index, (name, _) in enumerate(runs):
            _name_column(
                grid[0, index], plain(name), TITLE_LETTERS // len(runs), series_colour(index)
            )
        figure.supxlabel(_bottom(timeline), color=COLOURS["faint"], size=FIGURE_TEXT)
        figure.align_ylabels()
    return figure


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


def _name_column(axes: Axes, name: str, room: int, colour: str) -> None:
    # A user's engine is named by a path, whose end is what tells it apart.
    title = name if len(name) <= room else "…" + name[len(name) - room + 1 :]
    axes.set_title(title, loc="left", color=colour, size=13, weight="bold", parse_math=False)


def _bottom(timeline: Timeline) -> str:
    bars = f"; each bar is the worst of {timeline.width:,} steps" if timeline.width > 1 else ""
    return f"step (one deletion{bars})"
