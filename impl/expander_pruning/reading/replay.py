"""From the rows of a timed or directed stream to the updates of a simple, undirected graph.

After any row, the graph is the one that `read_graph` would make of the rows so far: an edge is
there while any insertion of it stands, and the weights of its repeats add up.
"""

from collections import OrderedDict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from expander_pruning.reading.text.charsets import Notify
from expander_spec.errors import InputError

Pair = frozenset[Hashable]


class Update(NamedTuple):
    line: int
    inserts: bool
    u: Hashable
    v: Hashable
    weight: float
    """1 if the line gives none, and for a deletion."""


Timed = tuple[Decimal | None, Update]


@dataclass
class Replay:
    start: dict[Pair, float]
    """The weights of the edges that are there before the first row."""
    window: Decimal | None
    directed: bool | None
    weighted: bool
    totals: dict[Pair, dict[Hashable, list[float]]] = field(default_factory=dict)
    """By edge and first end, the total weight after each insertion that stands."""
    mentions: OrderedDict[Pair, Decimal] = field(default_factory=OrderedDict)
    """With a window, when each edge was last inserted. The earliest comes first."""

    def updates(self, rows: Iterable[Timed], notify: Notify) -> Iterator[Update]:
        said, now = set(), Decimal("-Infinity")
        for time, row in rows:
            if self.window and time is not None:
                if time < now:
                    raise InputError(f"line {row.line}: the time goes back; sort the rows by time")
                yield from self._expired(row.line, (now := time) - self.window)
            pair = frozenset((row.u, row.v))
            if pair in self.start:
                self.totals[pair] = {row.u: [self.start.pop(pair)], row.v: []}
            if (oddity := self._oddity(pair, row)) and oddity not in said:
                said.add(oddity)
                notify(f"line {row.line}, and any like it: {oddity}")
            if len(pair) == 2 and (row.inserts or pair in self.totals):
                yield from self._applied(pair, row, now)
            elif not oddity:
                yield row  # The caller refuses to delete an edge that is not there.

    def _oddity(self, pair: Pair, row: Update) -> str | None:
        if len(pair) == 1:
            return "dropped a self-loop"
        if row.inserts and pair in self.totals:
            return "merged a repeated or reversed edge"
        if not row.inserts and pair not in self.totals and (self.directed or self.window):
            return "ignored the deletion of an edge that is not there"
        return None

    def _expired(self, line: int, cutoff: Decimal) -> Iterator[Update]:
        while self.mentions and next(iter(self.mentions.values())) <= cutoff:
            u, v = self.totals.pop(self.mentions.popitem(last=False)[0])
            yield Update(line, False, u, v, 1.0)

    def _applied(self, pair: Pair, row: Update, now: Decimal) -> Iterator[Update]:
        """A change of weight is a deletion and an insertion."""
        totals = self.totals.setdefault(pair, {row.u: [], row.v: []})
        before = self._weight(totals)
        if row.inserts:
            totals[row.u].append(sum(totals[row.u][-1:]) + row.weight)
        else:
            (totals[row.u] or totals[row.v]).pop()
        if not (after := self._weight(totals)):
            del self.totals[pair]
            self.mentions.pop(pair, None)
        elif row.inserts and self.window:
            self.mentions[pair] = now
            self.mentions.move_to_end(pair)
        if before and before != after:
            yield row._replace(inserts=False, weight=1.0)
        if after and before != after:
            yield row._replace(inserts=True, weight=after)

    def _weight(self, totals: dict[Hashable, list[float]]) -> float:
        ways = [sum(way[-1:]) for way in totals.values()]
        if not self.weighted:
            return float(any(ways))
        return sum(ways) if self.directed is False else max(ways)
