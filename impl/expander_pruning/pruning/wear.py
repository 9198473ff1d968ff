"""How near an engine is to giving up its core.

Every lost edge end is a source, and every vertex a sink. Once the sources outweigh the sinks no
flow can absorb them, and the whole core is one trapped ball. With one flow, wear is the first over
the second. With levels the end comes sooner: level i has only i/λ of the sinks. Wear is then the
steps so far, over the step at which some level would be trapped if deletions went on as they have.
"""

from math import ceil

from expander_pruning.machinery.timeline import Timeline
from expander_spec.constants import Constants


class Wear:
    """It catches up with the timeline when asked, so a caller who never asks pays nothing."""

    def __init__(self, timeline: Timeline, constants: Constants) -> None:
        self._timeline, self._source = timeline, constants.source
        levels = range(1, constants.batch_levels + 1) if constants.levels > 1 else ()
        self._levels = [(int(constants.period(i)), i / constants.levels) for i in levels]
        """The period of each, and its share of the sinks."""
        self._gone = bytearray(timeline.graph.size)
        self._steps = self._published = 0
        self._volume = timeline.graph.volume
        self._inner_ends = self._outer_ends = 0
        """The remainder's lost ends: of edges deleted in it, and of edges to pruned vertices."""

    def measure(self) -> float:
        self._catch_up()
        if self._source * (self._inner_ends + self._outer_ends) >= self._volume:
            return 1.0
        inner = self._source * self._inner_ends / self._volume
        outer = self._source * self._outer_ends / self._volume
        nearness = (self._nearness(period, sink - outer, inner) for period, sink in self._levels)
        return max([inner + outer, *nearness])

    def _nearness(self, period: int, room: float, used: float) -> float:
        """Of a level that has `room` for deletions, of which those so far would use `used`.

        It takes them in `period` at a time, once `period` - 1 later ones are made (Section 4.3).
        """
        step = self._steps
        if room > 0 and not used:
            return 0.0
        batches = ceil(step * room / used / period) if room > 0 else 1
        return step / (period * max(batches + 1, ceil((step + 1) / period)) - 1)

    def _catch_up(self) -> None:
        timeline, gone, graph = self._timeline, self._gone, self._timeline.graph
        for edge in timeline.deleted[self._steps :]:
            self._inner_ends += 0 if gone[graph.head[edge]] or gone[graph.tail(edge)] else 2
        self._steps = step = timeline.step
        for vertex in timeline.publication_order[self._published :]:
            gone[vertex] = True
            self._volume -= graph.degree[vertex]
            for arc in range(graph.start[vertex], graph.start[vertex + 1]):
                copies = graph.copies[arc]
                if gone[graph.head[arc]]:
                    self._outer_ends -= copies
                else:
                    self._outer_ends += copies
                    self._inner_ends -= 2 * (copies - timeline.copies(arc, step))
        self._published = len(timeline.publication_order)
