"""The greatest total that the flows of a stack can put on a vertex or an edge."""

from collections.abc import Sequence


class Congestion:
    """One generation's amount at each vertex or edge, and the greatest sum with older ones.

    Older generations retire from the top of the stack while this one is built. So `peaks[k]` is
    kept for every k: the greatest sum with the oldest k of them, over its key's divisor, rounded
    up.
    """

    __slots__ = ("amounts", "older", "peaks")

    def __init__(self, older: Sequence["Congestion"]) -> None:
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

    def adopt(self, late: "Congestion") -> None:
        """Add a generation below this one. Each of its keys must then be given to `recount`."""
        self.older.append(late)
        self.peaks.append(self.peaks[-1])

    def recount(self, key: int, divisor: int) -> None:
        if key in self.amounts:
            self.add(key, 0, divisor)

    def finalise(self) -> int:
        """The greatest total on the whole stack, as this generation is pushed on to it."""
        self.peaks = [max([self.peaks[-1], *(each.peaks[0] for each in self.older[-1:])])]
        self.older = []
        return self.peaks[0]
