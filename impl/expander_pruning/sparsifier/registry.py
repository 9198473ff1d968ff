"""The pieces of all weight classes, and which of them must hear of each edge's deletion."""

from collections import Counter
from collections.abc import Callable
from itertools import count

from expander_pruning.machinery.chunks import Chunks
from expander_pruning.machinery.freeing import Chores
from expander_pruning.machinery.meter import Meter, Steps
from expander_pruning.sparsifier.piece import Piece
from expander_pruning.sparsifier.store import LOW, NOBODY, Store
from expander_pruning.sparsifier.update_log import Logbook, piece_record
from expander_spec.sparsifier.constants import SparsifierConstants

RETIREMENT = 8


class Roster:
    """It also carries what the classes share.

    One piece rates an edge, but several may hold it: its owner, a successor that is being built,
    and one from which it has spilled. They are the edge's **listeners**, in a linked list.
    """

    def __init__(self, samples: int, engine: str, constants: SparsifierConstants) -> None:
        self.samples, self.engine, self.constants = samples, engine, constants
        self.meter = Meter()
        self.chunks, self.chores = Chunks(self.meter, dense=128), Chores(self.meter)
        self.store = Store(self.meter)
        self.events: Counter[str] = Counter()
        self.logbook: Logbook | None = None
        self.numbers = count()
        """For pieces, jobs and groups."""
        self.seats: list[Piece] = []
        self._vacant: list[int] = []
        self.idle: list[Piece] = []
        """The pieces that have come to rate nothing, and that retire as this update ends."""
        self.building = 0
        """The work that jobs have spent on building in this update."""
        self.unfreed = 0

    def enrol(self, piece: Piece) -> None:
        piece.number = next(self.numbers)
        if self._vacant:
            piece.seat = self._vacant.pop()
            self.seats[piece.seat] = piece
        else:
            piece.seat = len(self.seats)
            self.seats.append(piece)
        self.events["piece"] += 1
        if self.logbook:
            self.logbook.pieces.append(piece_record(piece, self.store))

    def listen(self, piece: Piece, missed: Callable[[int], None]) -> Steps[None]:
        """Make a piece a listener of each live edge, and call `missed` with the others."""
        live, listener, meter = self.store.handle, self.store.listener, self.meter
        earlier, seat = piece.next_listener, piece.seat << 32
        for position, handle in enumerate(piece.handles):
            slot = handle & LOW
            if live[slot] == handle:
                earlier.append(listener[slot])
                listener[slot] = seat | position
            else:
                earlier.append(NOBODY)
                missed(position)
            meter.left -= 1
            if meter.left <= 0:
                yield
            if piece.retired:
                return

    def listeners(self, slot: int) -> list[tuple[Piece, int]]:
        """Each piece that holds an edge, with the edge's position there."""
        found, entry = [], self.store.listener[slot]
        while entry != NOBODY:
            piece = self.seats[entry >> 32]
            found.append((piece, entry & LOW))
            entry = piece.next_listener[entry & LOW]
        self.meter.left -= len(found)
        return found

    def arrived(self, pieces: list[Piece]) -> Steps[None]:
        """A job has no more edges for these pieces."""
        while pieces:
            piece = pieces.pop()
            piece.arriving = False
            if not piece.rated:
                self.idle.append(piece)
            self.meter.left -= RETIREMENT
            if self.meter.left <= 0:
                yield

    def retire_idle(self) -> None:
        while self.idle:
            self.retire(self.idle.pop())

    def retire(self, piece: Piece) -> None:
        if piece.retired:
            return
        piece.retired = True
        if piece.renewal:
            piece.renewal.cancel()
        self.unfreed += len(piece.handles)
        self.chores.add(self._free(piece))
        if self.logbook:
            self.logbook.retired.append(piece.number)

    def _free(self, piece: Piece) -> Steps[None]:
        live, listener, meter = self.store.handle, self.store.listener, self.meter
        seat, size = piece.seat << 32, len(piece.handles)
        for position, following in enumerate(piece.next_listener):
            handle = piece.handles[position]
            at = handle & LOW
            if live[at] == handle:
                entries = listener
                while (entry := entries[at]) != seat | position:
                    entries, at = self.seats[entry >> 32].next_listener, entry & LOW
                entries[at] = following
            meter.left -= 2
            if meter.left <= 0:
                yield
        yield from piece.release(self.chunks)
        self._vacant.append(piece.seat)
        self.unfreed -= size
