"""Merges and renewals: background jobs that make new pieces, a slice in each update.

An edge keeps its old owner until the new piece is built and has been told of every deletion since
the snapshot. Edges then change owner a few at a time, which bounds the changes to H.
"""

from array import array
from functools import partial
from random import Random
from typing import Literal

import numpy as np

from expander_pruning.machinery.meter import Steps
from expander_pruning.sparsifier.cover import Cover
from expander_pruning.sparsifier.groups import Group
from expander_pruning.sparsifier.pieces.extraction import ends_of, extract_expanders
from expander_pruning.sparsifier.pieces.piece import SPILLED, Piece
from expander_pruning.sparsifier.store import LOW, NO_PIECE
from expander_spec.numerics.edge_table import Column
from expander_spec.sparsifier import pacing
from expander_spec.sparsifier.constants import most_rounds
from expander_spec.sparsifier.state import Slice


class Job:
    """Builds pieces from a snapshot of its edges, applies the deletions that they missed, hands the
    edges over to them, and frees its memory. It ends once its total credit reaches its size."""

    kind: Literal["merge", "renewal"]
    _replaces: int | None = None

    def __init__(
        self, cover: Cover, size: int, rounds: int, column: "array[int]", value: int, group: int
    ) -> None:
        """An edge belongs to the job while its entry in `column` of the store equals `value`."""
        self._cover, self._registry, self.size = cover, cover.registry, size
        self._column, self._value, self._group = column, value, group
        self._number = next(cover.registry.numbers)
        self._building: Steps[None] | None = self._build(rounds)
        self._credited = self._built = self._handed = 0
        self._pieces: list[Piece] = []
        self._handles = self._targets = np.empty(0, np.int64)
        """For each edge of the snapshot, its handle and its target. A target is a new piece and the
        position there, packed as `index in _pieces << 32 | position`; or NO_PIECE."""
        self._order = np.empty(0, np.int64)
        """The order of the hand-over. It is by vertex, because each end that joins or leaves a
        small bucket changes the weight of its draw, and that counts once in an update."""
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
                self._registry.events[self.kind] += 1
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
        registry, meter, before = self._registry, self._registry.meter, self._registry.meter.work
        meter.grant(pacing.building_work(self.size, credit, self._built, registry.constants.slice))
        unfinished = next(building, False) is None
        if unfinished and pacing.must_be_built(self.size, self._credited):
            registry.events["overrun"] += 1
            meter.finish(building)
            unfinished = False
        if not unfinished:
            self._building = None
        work = meter.work - before
        self._built += work
        registry.building += work
        return work

    def _build(self, rounds: int) -> Steps[None]:
        registry = self._registry
        ends = yield from self._snapshot((yield from self._candidates()))
        self._targets = yield from registry.chunks.full(len(self._handles), NO_PIECE)
        found = partial(self._make_piece, ends)
        yield from extract_expanders(
            ends, registry.samples, registry.constants.phi, rounds, registry.chunks, found
        )
        self._order = yield from registry.chunks.order(ends[::2])

    def _snapshot(self, candidates: "array[int]") -> Steps[Column]:
        """Keep the candidates that are live and the job's, and return their ends."""
        chunks, kept = self._registry.chunks, 0
        handles = np.empty(len(candidates), np.int64)
        ends = np.empty((len(candidates), 2), np.int64)
        for part in chunks.spans(len(candidates)):
            more, pairs = self._own_edges(candidates[part])
            handles[kept : kept + len(more)], ends[kept : kept + len(more)] = more, pairs
            kept += len(more)
            yield from chunks.spend(part, 8)
        self._handles = handles[:kept]
        return ends[:kept].ravel()

    def _own_edges(self, candidates: "array[int]") -> tuple[Column, Column]:
        """The handles and ends of the candidates that are live and the job's.

        The store's arrays cannot grow while NumPy has a view of them, so none outlives this call.
        """
        store, handles = self._registry.store, np.frombuffer(candidates, np.int64)
        slots = handles & LOW
        live = np.frombuffer(store.handle, np.int64)[slots] == handles
        kept = live & (np.frombuffer(self._column, self._column.typecode)[slots] == self._value)
        return handles[kept], np.frombuffer(store.vertex, np.int32).reshape(-1, 2)[slots[kept]]

    def _make_piece(self, ends: Column, positions: Column) -> Steps[None]:
        registry, chunks = self._registry, self._registry.chunks
        piece = Piece(self._cover.weight_class, self._group)
        handles = yield from chunks.take(self._handles, positions)
        ends = yield from ends_of(ends, positions, chunks)
        settings = registry.samples, registry.engine, registry.constants
        if not (yield from piece.start(handles, ends, *settings, chunks)):
            return
        registry.register(piece)
        self._pieces.append(piece)
        first = len(self._pieces) - 1 << 32
        for part in chunks.spans(len(positions)):
            self._targets[positions[part]] = np.arange(first + part.start, first + part.stop)
            yield from chunks.spend(part, 2)
        yield from registry.add_holder(piece, partial(self._cover.tell, piece, job=self._number))

    def _hand_over(self, count: int) -> None:
        cover, live = self._cover, self._registry.store.handle
        column, value = self._column, self._value
        part = self._order[self._handed : self._handed + count]
        self._handed += count
        self._registry.meter.left -= 2 * count
        targets = self._targets[part].tolist()
        for handle, target in zip(self._handles[part].tolist(), targets, strict=True):
            slot = handle & LOW
            if live[slot] != handle or column[slot] != value:
                continue
            if target == NO_PIECE:
                self._leave_out(slot)
                continue
            piece, end = self._pieces[target >> 32], 2 * (target & LOW)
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
        self._registry.cleanup.add(self._free())

    def _free(self) -> Steps[None]:
        if self._building:
            self._building.close()
            self._building = None
        yield from self._registry.stop_receiving(self._pieces)

    def _note(self, credit: int, work: int, handed: int) -> None:
        if log := self._registry.log:
            job = self._number, self.kind, self._cover.weight_class, self.size
            log.slices.append(Slice(*job, credit, work, handed, self.ended, self._replaces))


class Merge(Job):
    """Makes one group of some others, and pieces of its edges."""

    kind = "merge"

    def __init__(self, cover: Cover, sources: list[Group]) -> None:
        self.group, self._sources = cover.groups.open(), sources
        self.group.undecomposed = False
        self.undecomposed_sizes = [len(source) for source in sources if source.undecomposed]
        size = sum(map(len, sources))
        number = self.group.number
        super().__init__(cover, size, most_rounds(size), cover.registry.store.group, number, number)

    @property
    def live_edges(self) -> int:
        return len(self.group) + sum(map(len, self._sources))

    def _candidates(self) -> Steps["array[int]"]:
        """Shuffled, so that the copies of a split vertex get unrelated edges. The user's seed is
        not used, because the pieces must be independent of the sample."""
        groups, meter, live = self._cover.groups, self._registry.meter, self._registry.store.handle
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
    """Replaces a piece that has had many deletions. It decomposes only once, so the number of
    pieces at a vertex does not grow."""

    kind = "renewal"

    def __init__(self, cover: Cover, piece: Piece) -> None:
        self._old, self._replaces = piece, piece.number
        owners = cover.registry.store.owner
        super().__init__(cover, len(piece.handles), 1, owners, piece.index, piece.group)

    def _candidates(self) -> Steps["array[int]"]:
        yield from ()
        return self._old.handles

    def _leave_out(self, slot: int) -> None:
        self._cover.loosen(slot)

    def _end(self) -> None:
        super()._end()
        self._old.renewal = None
        self._registry.retire(self._old)
