"""The most that a stack of flows can come to put on a vertex or an edge."""

from collections.abc import Sequence


class Strain:
    """One generation's amounts, by vertex or by edge, and the greatest totals that they are in.

    Older generations retire from the top while this one is built, so `peaks[k]` is kept for every
    k: the greatest total, over its divisor and rounded up, with the oldest k of them.
    """

    __slots__ = ("amounts", "older", "peaks")

    def __init__(self, older: Sequence["Strain"]) -> None:
        self.amounts: dict[int, int] = {}
        self.older = list(older)
        self.peaks = [0] * (len(older) + 1)

    def add(self, key: int, amount: int, divisor: int) -> None:
        total = self.amounts[key] = self.amounts.get(key, 0) + amount
        peaks = self.peaks
        if total > peaks[0] * divisor:
            peaks[0] = -(-total // divisor)
        for count, each in enumerate(self.older, 1):
            total += each.amounts.get(key, 0)
            if total > peaks[count] * divisor:
                peaks[count] = -(-total // divisor)

    def keep(self, count: int) -> None:
        """All but the oldest `count` generations have retired."""
        del self.older[count:], self.peaks[count + 1 :]

    def adopt(self, late: "Strain") -> None:
        """One more generation is below. Every key that it has must then be given to `meet`."""
        self.older.append(late)
        self.peaks.append(self.peaks[-1])

    def meet(self, key: int, divisor: int) -> None:
        if key in self.amounts:
            self.add(key, 0, divisor)

    def settle(self) -> int:
        """The greatest total on the stack that this generation now tops."""
        self.peaks = [max([self.peaks[-1], *(each.peaks[0] for each in self.older[-1:])])]
        self.older = []
        return self.peaks[0]
