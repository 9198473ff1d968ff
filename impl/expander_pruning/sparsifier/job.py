"""Merges and renewals: making new pieces of some edges, a slice at a time."""

from array import array
from functools import partial
from random import Random
from typing import Literal

import numpy as np

from expander_pruning.machinery.meter import Steps
from expander_pruning.sparsifier.cover import Cover
from expander_pruning.sparsifier.extraction import carve, ends_of
from expander_pruning.sparsifier.groups import Group
from expander_pruning.sparsifier.piece import SPILLED, Piece
from expander_pruning.sparsifier.store import LOW, NOBODY, Store
from expander_spec.numerics.edge_table import Column
from expander_spec.sparsifier import pacing
from expander_spec.sparsifier.constants import most_rounds
from expander_spec.sparsifier.state import Slice


class Job:
    """It builds pieces on a snapshot, catches up, hands the edges over, and has its memory freed.

    It ends by the time that its credit adds up to its size.
    """

    kind: Literal["merge", "renewal"]
    _replaces: int | None = None

    def __init__(self, cover: Cover, size: int, rounds: int, mark: "array[int]", ours: int) -> None:
        """An edge is the job's to hand over for as long as its `mark` in the store is `ours`."""
        self._cover, self._roster, self.size = cover, cover.roster, size
        self._mark, self._ours = mark, ours
        self._number = next(cover.roster.numbers)
        self._building: Steps[None] | None = self._build(rounds)
        self._credited = self._built = self._handed = 0
        self._pieces: list[Piece] = []
        self._handles = self._heirs = np.empty(0, np.int64)
        """By edge of the snapshot. An heir is an index in `_pieces` with a position, or NOBODY."""
        self.ended = False

    def advance(self, credit: int) -> None:
        left = self.size - self._credited
        self._credited += credit
        work = self._build_on(self._building, credit) if self._building else 0
        handed = 0
        if not self._building:
            waiting = len(self._handles) - self._handed
            handed = waiting if credit >= left else -(-waiting * credit // left)
            self._hand_over(handed)
            if handed == waiting:
                self._roster.events[self.kind] += 1
                self._end()
        self._note(credit, work, handed)

    def cancel(self) -> None:
        """Give up, because none of its edges is the job's any more."""
        self._end()
        self._note(0, 0, 0)

    def _candidates(self) -> Steps["array[int]"]:
        """Handles in a random order, among which are all of the job's edges."""
        raise NotImplementedError

    def _leave_out(self, slot: int) -> None:
        """Deal with an edge that is in none of the new pieces."""
        raise NotImplementedError

    def _build_on(self, building: Steps[None], credit: int) -> int:
        roster, meter, before = self._roster, self._roster.meter, self._roster.meter.work
        meter.grant(pacing.building_work(self.size, credit, self._built, roster.constants.slice))
        unfinished = next(building, False) is None
        if unfinished and pacing.must_be_built(self.size, self._credited):
            roster.events["overrun"] += 1
            meter.finish(building)
            unfinished = False
        if not unfinished:
            self._building = None
        work = meter.work - before
        self._built += work
        roster.building += work
        return work

    def _build(self, rounds: int) -> Steps[None]:
        roster = self._roster
        ends = yield from self._snapshot((yield from self._candidates()))
        self._heirs = yield from roster.chunks.full(len(self._handles), NOBODY)
        found = partial(self._make_piece, ends)
        yield from carve(ends, roster.samples, roster.constants.phi, rounds, roster.chunks, found)

    def _snapshot(self, candidates: "array[int]") -> Steps[Column]:
        """Keep the candidates that are live and the job's, and return their ends."""
        chunks, kept = self._roster.chunks, 0
        handles, ends = (
            np.empty(len(candidates), np.int64),
            np.empty((len(candidates), 2), np.int64),
        )
        for part in chunks.spans(len(candidates)):
            more, pairs = _marked(self._roster.store, candidates[part], self._mark, self._ours)
            handles[kept : kept + len(more)], ends[kept : kept + len(more)] = more, pairs
            kept += len(more)
            yield from chunks.spend(part, 8)
        self._handles = handles[:kept]
        return ends[:kept].ravel()

    def _make_piece(self, ends: Column, positions: Column) -> Steps[None]:
        roster, chunks, piece = self._roster, self._roster.chunks, Piece(self._cover.weight_class)
        handles = yield from chunks.take(self._handles, positions)
        ends = yield from ends_of(ends, positions, chunks)
        settings = roster.samples, roster.engine, roster.constants
        if not (yield from piece.start(handles, ends, *settings, chunks)):
            return
        roster.enrol(piece)
        self._pieces.append(piece)
        first = len(self._pieces) - 1 << 32
        for part in chunks.spans(len(positions)):
            self._heirs[positions[part]] = np.arange(first + part.start, first + part.stop)
            yield from chunks.spend(part, 2)
        yield from roster.listen(piece, partial(self._cover.tell, piece, job=self._number))

    def _hand_over(self, count: int) -> None:
        cover, live, mark, ours = self._cover, self._roster.store.handle, self._mark, self._ours
        part = slice(self._handed, self._handed + count)
        self._handed += count
        self._roster.meter.left -= 2 * count
        heirs = self._heirs[part].tolist()
        for handle, heir in zip(self._handles[part].tolist(), heirs, strict=True):
            slot = handle & LOW
            if live[slot] != handle or mark[slot] != ours:
                continue
            if heir == NOBODY:
                self._leave_out(slot)
                continue
            piece, end = self._pieces[heir >> 32], 2 * (heir & LOW)
            # A piece that is being renewed has taken its snapshot, which this edge would miss.
            if not piece.retired and not piece.renewal:
                copy_at = piece.split.copy_at
                first, second = piece.rate[copy_at[end]], piece.rate[copy_at[end + 1]]
                if first != SPILLED != second:
                    cover.assign(slot, piece, first, second)
                    continue
            cover.loosen(slot)

    def _end(self) -> None:
        self.ended = True
        self._roster.chores.add(self._free())

    def _free(self) -> Steps[None]:
        if self._building:
            self._building.close()
            self._building = None
        yield from self._roster.arrived(self._pieces)

    def _note(self, credit: int, work: int, handed: int) -> None:
        if logbook := self._roster.logbook:
            job = self._number, self.kind, self._cover.weight_class, self.size
            logbook.slices.append(Slice(*job, credit, work, handed, self.ended, self._replaces))


class Merge(Job):
    """Makes one group of some others, and pieces of its edges."""

    kind = "merge"

    def __init__(self, cover: Cover, sources: list[Group]) -> None:
        self.group, self._sources = cover.groups.open(), sources
        self.group.raw = False
        self.raw_sizes = [len(source) for source in sources if source.raw]
        size = sum(map(len, sources))
        super().__init__(
            cover, size, most_rounds(size), cover.roster.store.group, self.group.number
        )

    @property
    def live_edges(self) -> int:
        return len(self.group) + sum(map(len, self._sources))

    def _candidates(self) -> Steps["array[int]"]:
        """Shuffled, so that a split's copies get unrelated edges. No seed of the user's has a say,
        because the pieces must not depend on the sample.
        """
        groups, meter, live = self._cover.groups, self._roster.meter, self._roster.store.handle
        handles, random = array("q"), Random(0).random
        for source in self._sources:
            while source.slots:
                slot = source.slots.pop()
                groups.add(slot, self.group)
                handles.append(live[slot])
                other = int(random() * len(handles))
                handles[-1], handles[other] = handles[other], handles[-1]
                meter.left -= 3
                if meter.left <= 0:
                    yield
            groups.close(source)
        return handles

    def _leave_out(self, slot: int) -> None:
        self._cover.set_aside(slot)


class Renewal(Job):
    """Replaces a worn piece. It has one round, so a vertex stays in at most as many pieces."""

    kind = "renewal"

    def __init__(self, cover: Cover, piece: Piece) -> None:
        self._old, self._replaces = piece, piece.number
        super().__init__(cover, len(piece.handles), 1, cover.roster.store.owner, piece.seat)

    def _candidates(self) -> Steps["array[int]"]:
        yield from ()
        return self._old.handles

    def _leave_out(self, slot: int) -> None:
        self._cover.loosen(slot)

    def _end(self) -> None:
        super()._end()
        self._old.renewal = None
        self._roster.retire(self._old)


def _marked(
    store: Store, candidates: "array[int]", mark: "array[int]", ours: int
) -> tuple[Column, Column]:
    """The store's arrays cannot grow while NumPy has a view of them, so none outlives this call."""
    handles = np.frombuffer(candidates, np.int64)
    slots = handles & LOW
    live = np.frombuffer(store.handle, np.int64)[slots] == handles
    kept = live & (np.frombuffer(mark, mark.typecode)[slots] == ours)
    return handles[kept], np.frombuffer(store.vertex, np.int32).reshape(-1, 2)[slots[kept]]
