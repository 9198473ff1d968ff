"""The far ends of each vertex's edges, by their rate, with the drawn ones first.

An offer needs a random drawn end among them. Only one in 2^j is drawn, so a search for one would
take time that grows with the degrees.
"""

from array import array

from expander_pruning.machinery.meter import Meter
from expander_pruning.machinery.sharded_map import ShardedMap
from expander_pruning.sparsifier.store import Store


class FarEnds:
    """The ends of one rate that lie opposite one vertex. The first `drawn` of them are drawn."""

    __slots__ = ("drawn", "ends")

    def __init__(self) -> None:
        self.ends, self.drawn = array("i"), 0


EMPTY = FarEnds()
"""It fills the vacant positions, so that an empty list gives its memory back."""


class FarEndIndex:
    """Ends of rate 0 are always drawn, and must be left out. An end comes and goes undrawn."""

    def __init__(self, store: Store, meter: Meter) -> None:
        self._vertex, self._rate, self._places = store.vertex, store.rate, store.place_in_far_ends
        self._number_of = store.far_ends
        self._numbers: ShardedMap[int] = ShardedMap(meter)
        """By vertex and rate, a position in `_lists`. The store has that of each end."""
        self._lists: list[FarEnds] = []
        self._vacant = array("i")

    def opposite(self, vertex: int, rate: int) -> FarEnds | None:
        number = self._numbers.get(vertex << 6 | rate)
        return None if number is None else self._lists[number]

    def add(self, end: int) -> None:
        if (number := self._numbers.get(key := self._key(end))) is None:
            if not self._vacant:
                self._vacant.append(len(self._lists))
                self._lists.append(EMPTY)
            number = self._numbers[key] = self._vacant.pop()
            self._lists[number] = FarEnds()
        ends = self._lists[number].ends
        self._number_of[end], self._places[end] = number, len(ends)
        ends.append(end)

    def remove(self, end: int) -> None:
        ends, place = self._lists[self._number_of[end]].ends, self._places[end]
        if (last := ends.pop()) != end:
            ends[place], self._places[last] = last, place
        elif not ends:
            del self._numbers[self._key(end)]
            self._lists[self._number_of[end]] = EMPTY
            self._vacant.append(self._number_of[end])

    def flip(self, end: int) -> None:
        """Note that a drawn end is no longer drawn, or the reverse."""
        far, places = self._lists[self._number_of[end]], self._places
        ends, place, border = far.ends, places[end], far.drawn
        if place < border:
            far.drawn = border = border - 1
        else:
            far.drawn = border + 1
        other = ends[border]
        ends[place], places[other] = other, place
        ends[border], places[end] = end, border

    def _key(self, end: int) -> int:
        return self._vertex[end ^ 1] << 6 | self._rate[end]
