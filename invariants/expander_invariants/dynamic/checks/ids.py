"""Ids are stable."""

from collections import Counter, defaultdict

from expander_invariants.dynamic.model import DynamicCheck
from expander_invariants.dynamic.subject import Observation


class Ids(DynamicCheck):
    """It is vacuous unless a cluster has lost vertices. Parts are compared by their vertices."""

    name = "ids"
    explanation = "The larger part keeps the id in a split or a merge, and a lost id never returns."

    def start(self) -> None:
        self._used: set[int] = set()

    def step(self, seen: Observation) -> None:
        model, tally = self.model, self.tally
        shared = Counter((had, new) for _, had, new in model.moved if had is not None)
        tally.count(vacuous=not shared)
        arrivals = Counter(each.new for each in model.moved)
        for number in {number for pair in shared for number in pair} | arrivals.keys():
            shared[number, number] = len(model.members.get(number, ())) - arrivals[number]
            if number in self._used and number in model.members and not shared[number, number]:
                claim = "an id stays with some of its vertices, or is never used again"
                tally.fail(claim, cluster=number)
        self._used.update(arrivals)
        pieces, sources = defaultdict(list), defaultdict(list)
        for (old, new), size in shared.items():
            pieces[old].append(size)
            sources[new].append(size)
        for (old, new), size in shared.items():
            if old != new and _is_alone_largest(size, pieces[old], sources[new]):
                claim = "the largest part of a cluster keeps its id, unless it joins a larger one"
                tally.fail(claim, cluster=old, became=new, size=size)


def _is_alone_largest(size: int, *lists: list[int]) -> bool:
    return all(max(sizes) == size and sizes.count(size) == 1 for sizes in lists)
