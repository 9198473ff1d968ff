"""A partition of one weight class's edges into groups, which merge as in a binary counter."""

from array import array

from expander_pruning.sparsifier.registry import Registry


class Group:
    __slots__ = ("number", "slots", "undecomposed")

    def __init__(self, number: int) -> None:
        self.number, self.slots = number, array("i")
        self.undecomposed = True
        """Whether its edges have never been decomposed together."""

    def __len__(self) -> int:
        return len(self.slots)


class Groups:
    """Groups are independent of pieces, so a merge and a renewal may share an edge."""

    def __init__(self, registry: Registry) -> None:
        self._store, self._numbers = registry.store, registry.numbers
        self._by_number: dict[int, Group] = {}

    def open(self) -> Group:
        group = Group(next(self._numbers))
        self._by_number[group.number] = group
        return group

    def close(self, group: Group) -> None:
        """Forget a group, which must be empty."""
        del self._by_number[group.number]

    def add(self, slot: int, group: Group) -> None:
        self._store.group[slot], self._store.place_in_group[slot] = group.number, len(group.slots)
        group.slots.append(slot)

    def remove(self, slot: int) -> None:
        slots, places = self._by_number[self._store.group[slot]].slots, self._store.place_in_group
        last = slots.pop()
        if last != slot:
            slots[places[slot]], places[last] = last, places[slot]
