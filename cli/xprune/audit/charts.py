"""A run's figures over time, thinned to a few hundred bars that each keep their worst step."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from expander_invariants.pruning.verdict import Run
from xprune.shared.report.charts import (
    COLOURS,
    HEADROOM,
    TALLEST,
    Timeline,
    draw_bars,
    frame,
    series_colour,
    styled,
)
from xprune.shared.terminal import plain

FIGURE_INCHES, FIGURE_DPI, FIGURE_TEXT = (9, 5.2), 100, 10.5
TITLE_LETTERS = 64
"""How many fit across the figure."""


def recourse(run: Run) -> list[int | None]:
    values: list[int | None] = [len(moment.pruned) for moment in run.history]
    return _with_failed_step(values, run.worst_recourse, run)


def work(run: Run) -> list[int | None]:
    return _with_failed_step([moment.work for moment in run.history], run.worst_work, run)


def _with_failed_step(values: list[int | None], worst: int | None, run: Run) -> list[int | None]:
    """The history stops before a violation, but a worst figure that it lacks is that step's."""
    if run.violation and worst and worst not in values:
        return [*values, worst]
    return values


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


RECOURSE = Measure("Recourse", "vertices pruned", recourse)
WORK = Measure("Work", "edge scans and tree visits", work)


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


def _name_column(axes: Axes, name: str, room: int, colour: str) -> None:
    # A user's engine is named by a path, whose end is what tells it apart.
    title = name if len(name) <= room else "…" + name[len(name) - room + 1 :]
    axes.set_title(title, loc="left", color=colour, size=13, weight="bold", parse_math=False)


def _bottom(timeline: Timeline) -> str:
    bars = f"; each bar is the worst of {timeline.width:,} steps" if timeline.width > 1 else ""
    return f"step (one deletion{bars})"
