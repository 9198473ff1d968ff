"""How near an engine is to giving up its core.

Every lost edge end is a source, and every vertex a sink. Once the sources outweigh the sinks no
flow can absorb them, and the whole core is one trapped ball. Wear is the first over the second.
"""

from fractions import Fraction
from math import ceil

from expander_pruning.machinery.timeline import Timeline
from expander_spec.constants import Constants


class Wear:
    """It catches up with the timeline when asked, so a caller who never asks pays nothing."""

    def __init__(self, timeline: Timeline, constants: Constants) -> None:
        self._timeline, graph = timeline, timeline.graph
        self._end_weight = float(constants.source / usable_sink(constants, graph.volume))
        self._gone = bytearray(graph.size)
        self._steps = self._published = self._lost_ends = 0
        self._volume = graph.volume

    def measure(self) -> float:
        self._catch_up()
        sources = self._end_weight * self._lost_ends
        return sources / self._volume if sources < self._volume else 1.0

    def _catch_up(self) -> None:
        timeline, gone, graph = self._timeline, self._gone, self._timeline.graph
        for edge in timeline.deleted[self._steps :]:
            self._lost_ends += 0 if gone[graph.head[edge]] or gone[graph.tail(edge)] else 2
        self._steps = step = timeline.step
        for vertex in timeline.publication_order[self._published :]:
            gone[vertex] = True
            self._volume -= graph.degree[vertex]
            for arc in range(graph.start[vertex], graph.start[vertex + 1]):
                live = 0 if gone[graph.head[arc]] else timeline.copies(arc, step)
                # The neighbour loses its live ends, and the vertex's own lost ends leave with it.
                self._lost_ends += live - (graph.copies[arc] - live)
        self._published = len(timeline.publication_order)


def usable_sink(constants: Constants, volume: int) -> Fraction:
    """The share of the sinks that evenly spread deletions use before some level is trapped.

    Level i has only i/λ of the sinks for all the deletions up to its own. A level of period p takes
    in deletions p at a time, when p - 1 later ones have been made (Section 4.3).
    """
    whole = Fraction(volume, 2 * constants.source)
    if constants.levels == 1:
        return Fraction(1)
    steps = []
    for level in range(1, constants.batch_levels + 1):
        period = constants.period(level)
        held = period * ceil(whole * level / constants.levels / period)
        steps.append(held + period - 1)
    return min(Fraction(1), min(steps) / whole)
