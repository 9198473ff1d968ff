"""The charts of a structure that takes insertions and deletions."""

from collections.abc import Callable, Sequence

from matplotlib.axes import Axes

from expander_invariants.framework.findings import Violation
from xprune.shared.report.charts import (
    COLOURS,
    HEADROOM,
    TEXT_SIZE,
    Chart,
    Timeline,
    chart_svg,
    draw_bars,
    series_colour,
)


def step_chart(
    timeline: Timeline,
    violation: Violation | None,
    subject: str,
    caption: str,
    draw: Callable[..., None],
    **legend: str,
) -> Chart:
    """`draw` is given the axes and the `timeline`. A violation is marked."""

    def marked(axes: Axes) -> None:
        draw(axes, timeline=timeline)
        axes.set_xlim(-timeline.steps / 50, timeline.steps * 1.02)
        if violation:
            axes.axvline(violation.step, color=COLOURS["bad"], linewidth=1.3, zorder=2)

    name = subject.lower().replace(" ", "-")
    return Chart(subject, caption, legend, chart_svg(timeline, name, marked))


def count_chart(
    chart: Callable[..., Chart], subject: str, unit: str, values: Sequence[int]
) -> Chart:
    """A bar for each update. `chart` is `step_chart` with its first two arguments."""

    def draw(axes: Axes, timeline: Timeline) -> None:
        axes.set_ylim(0, HEADROOM * max(1, *values))
        draw_bars(axes, values, timeline, series_colour(0), TEXT_SIZE)

    return chart(subject, f"{unit}: {sum(values) / len(values):,.1f} on average.", draw)


def draw_line(axes: Axes, timeline: Timeline, values: Sequence[float], series: int = 0) -> None:
    """A value for each step from 0. Where updates share a point, it is the largest of them."""
    steps = [0, *(edge - 0.5 for edge in timeline.edges(timeline.steps)[1:])]
    shown = [values[0], *(value or 0 for value in timeline.thinned(values[1:], max))]
    axes.plot(steps, shown, color=series_colour(series), linewidth=2.6 - series)
