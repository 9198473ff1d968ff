"""The groups of one weight class: sets of edges, of which each edge is in one."""

from array import array

from expander_pruning.sparsifier.registry import Roster


class Group:
    __slots__ = ("number", "raw", "slots")

    def __init__(self, number: int) -> None:
        self.number, self.slots = number, array("i")
        self.raw = True
        """Whether its edges have never been decomposed together."""

    def __len__(self) -> int:
        return len(self.slots)


class Groups:
    """A group says nothing of pieces, so a merge and a renewal may work on one edge at once."""

    def __init__(self, roster: Roster) -> None:
        self._store, self._numbers = roster.store, roster.numbers
        self._by_number: dict[int, Group] = {}

    def open(self) -> Group:
        group = Group(next(self._numbers))
        self._by_number[group.number] = group
        return group

    def close(self, group: Group) -> None:
        """It must be empty."""
        del self._by_number[group.number]

    def add(self, slot: int, group: Group) -> None:
        self._store.group[slot], self._store.place_in_group[slot] = group.number, len(group.slots)
        group.slots.append(slot)

    def remove(self, slot: int) -> None:
        slots, places = self._by_number[self._store.group[slot]].slots, self._store.place_in_group
        last = slots.pop()
        if last != slot:
            slots[places[slot]], places[last] = last, places[slot]
