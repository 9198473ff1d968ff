"""The page's charts: one small panel for each engine and subject, so that phones can stack them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from markupsafe import Markup
from matplotlib.axes import Axes

from expander_invariants.pruning.verdict import Moment, Run
from expander_pruning.inputs.labelled_graph import counted
from xprune.audit.charts import RECOURSE, WORK, Measure
from xprune.audit.expansion_chart import Expansions, Scale, draw_expansion
from xprune.shared import phrases
from xprune.shared.report.charts import (
    COLOURS,
    LEFT,
    TEXT_SIZE,
    WIDE_LEFT,
    Timeline,
    chart_svg,
    draw_bars,
    series_colour,
)

SHADES = (0.9, 0.55, 0.25)
"""Of the oldest generation on the stack, the next, and all newer ones together."""
NO_STEPS = "No step was checked in full."


@dataclass(frozen=True)
class Panel:
    """Without a chart, the caption says why there is none."""

    engine: int
    subject: str
    caption: str
    svg: Markup | None = None


class Panels:
    """Engines' names are left to the template, so no text of the user's reaches matplotlib."""

    def __init__(self, runs: Sequence[Run], phi: Fraction) -> None:
        self._runs, self._phi = runs, phi
        self.timeline = Timeline.of(runs)

    def recourse(self) -> Iterator[Panel]:
        return self._bars(RECOURSE, NO_STEPS)

    def work(self) -> Iterator[Panel]:
        return self._bars(WORK, "The engine does not report its work.")

    def expansion(self) -> Iterator[Panel]:
        engines = [Expansions.of(run, self.timeline) for run in self._runs]
        scale = Scale.of(self._phi, engines)
        for index, (run, shown) in enumerate(zip(self._runs, engines, strict=True)):
            if not shown.sparsest:
                yield Panel(index, "Expansion", NO_STEPS)
                continue
            draw = partial(draw_expansion, shown=shown, scale=scale, timeline=self.timeline)
            caption = self._expansion_caption(run, shown)
            yield self._panel(index, "Expansion", caption, draw, WIDE_LEFT)

    def levels(self) -> Iterator[Panel]:
        for index, run in enumerate(self._runs):
            if levels := [x.rebuilt for x in run.history if x.rebuilt is not None]:
                caption = f"The first level that a step rebuilt. The lowest was {min(levels)}."
                draw = partial(draw_levels, history=run.history, timeline=self.timeline)
                yield self._panel(index, "Levels", caption, draw)
            else:
                why = "The engine shows no batched levels."
                yield Panel(index, "Levels", why if run.history else NO_STEPS)

    def generations(self) -> Iterator[Panel]:
        for index, run in enumerate(self._runs):
            if made := made_at(run.history):
                depth = max(len(moment.generations) for moment in run.history)
                caption = (
                    "Pending vertices, from the first generation to the last. "
                    f"{counted(len(made), 'generation')}, stacked at most "
                    f"{depth} deep; {counted(run.pending_steps, 'step')} left a vertex pending."
                )
                draw = partial(draw_generations, history=run.history)
                yield self._panel(index, "Generations", caption, draw)
            else:
                delays = run.checks["flow-certificate"].runs
                why = "No generation was made." if delays else "The engine shows no delay layer."
                yield Panel(index, "Generations", why if run.history else NO_STEPS)

    def _bars(self, measure: Measure, unreported: str) -> Iterator[Panel]:
        top = measure.top(self._runs)
        for index, run in enumerate(self._runs):
            if measure.shown_by(run):
                draw = partial(self._draw_bars, values=measure.values(run), top=top)
                yield self._panel(index, measure.name, f"{measure.unit.capitalize()}.", draw)
            else:
                yield Panel(index, measure.name, unreported if run.history else NO_STEPS)

    def _draw_bars(self, axes: Axes, values: list[int | None], top: float, colour: str) -> None:
        axes.set_ylim(0, top)
        draw_bars(axes, values, self.timeline, colour, TEXT_SIZE)

    def _expansion_caption(self, run: Run, shown: Expansions) -> str:
        cuts = [value for value in shown.sparsest if value is not None]
        figures = {
            "promised": shown.promised,
            "least certified": run.least_certified,
            "sparsest cut found": min(cuts, default=None),
        }
        parts = (
            f"{name}: {'none' if value is None else phrases.of_phi(value, self._phi)}"
            for name, value in figures.items()
        )
        return "; ".join(parts).capitalize() + "."

    def _panel(
        self, index: int, subject: str, caption: str, draw: Callable[..., None], left: int = LEFT
    ) -> Panel:
        def marked(axes: Axes) -> None:
            draw(axes, colour=series_colour(index))
            _mark_events(axes, self._runs[index])

        name = f"{subject.lower()}-{index}"
        return Panel(index, subject, caption, chart_svg(self.timeline, name, marked, left))


def events(run: Run) -> dict[str, float]:
    """Where on the timeline a run's budget ended, its engine was exhausted, and a check failed."""
    found: dict[str, float] = {}
    if run.promise and run.promise.budget is not None and run.promise.budget < run.steps:
        found["budget"] = run.promise.budget + 0.5
    if run.exhausted_at is not None:
        found["exhausted"] = run.exhausted_at
    if run.violation and run.violation.step:
        found["violation"] = run.violation.step
    return found


def _mark_events(axes: Axes, run: Run) -> None:
    looks = {"budget": ("faint", ":"), "exhausted": ("warn", "--"), "violation": ("bad", "-")}
    for event, step in events(run).items():
        colour, dashes = looks[event]
        axes.axvline(step, color=COLOURS[colour], linestyle=dashes, linewidth=1.3, zorder=2)


def draw_levels(axes: Axes, history: Sequence[Moment], timeline: Timeline, colour: str) -> None:
    """A step rebuilds every level from some level on, so a taller bar is a larger rebuild."""
    rebuilt = [moment.rebuilt for moment in history]
    levels = [level for level in rebuilt if level is not None]
    floor = max(levels) + 1
    firsts = [floor if level is None else level for level in timeline.thinned(rebuilt, min)]
    edges = timeline.edges(len(history))
    axes.stairs(firsts, edges, baseline=floor, fill=True, color=colour, alpha=0.3, linewidth=0)
    axes.stairs(firsts, edges, baseline=floor, color=colour, linewidth=0.9)
    axes.set_ylim(floor - 0.1, min(levels) - 0.6)


def draw_generations(axes: Axes, history: Sequence[Moment], colour: str) -> None:
    """Pending vertices, stacked by generation, under a mark for each generation's making."""
    span = _busy_span(history)
    zoomed, moments = Timeline(len(span)), history[span.start : span.stop]
    fullest = zoomed.thinned(moments, lambda bar: max(bar, key=lambda moment: moment.pending))
    stacks = [[count for _, count in moment.generations] for moment in fullest if moment]
    edges = [span.start + edge for edge in zoomed.edges(len(span))]
    top = max(1, *map(sum, stacks))
    axes.set(xlim=(edges[0], edges[-1]), ylim=(0, 1.2 * top))
    _draw_stacks(axes, stacks, edges, colour)
    made = list({step // zoomed.width: step for step in made_at(history)}.values())
    axes.plot(made, [1.12 * top] * len(made), "v", color=COLOURS["ink"], markersize=5)


def _busy_span(history: Sequence[Moment]) -> range:
    """An avalanche's one generation would be a sliver of the whole run."""
    busy = [index for index, moment in enumerate(history) if moment.generations]
    margin = 2 + (busy[-1] - busy[0]) // 20
    return range(max(0, busy[0] - margin), min(len(history), busy[-1] + 1 + margin))


def _draw_stacks(axes: Axes, stacks: list[list[int]], edges: list[float], colour: str) -> None:
    below = [0] * len(stacks)
    for depth, shade in enumerate(SHADES, 1):
        above = [sum(stack[: depth if depth < len(SHADES) else None]) for stack in stacks]
        if above != below:
            axes.stairs(above, edges, baseline=below, fill=True, color=colour, alpha=shade, lw=0)
        below = above
    axes.stairs(below, edges, color=colour, linewidth=1.1)


def made_at(history: Sequence[Moment]) -> list[int]:
    """The steps that made a generation."""
    return sorted({step for moment in history for step, _ in moment.generations})
