"""The proposer's levels and the delay layer's generations over time."""

from collections.abc import Sequence

from matplotlib.axes import Axes

from expander_invariants.run import Moment
from xprune.report.series import Timeline
from xprune.report.style import COLOURS

SHADES = (0.9, 0.55, 0.25)
"""Of the oldest generation on the stack, the next, and all newer ones together."""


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
