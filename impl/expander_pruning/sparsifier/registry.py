"""The pieces of all weight classes, and which of them must be told of each edge's deletion."""

from collections import Counter
from collections.abc import Callable
from itertools import count

from expander_pruning.machinery.chunks import Chunks
from expander_pruning.machinery.freeing import CleanupQueue
from expander_pruning.machinery.meter import Meter, Steps
from expander_pruning.sparsifier.pieces.piece import Piece
from expander_pruning.sparsifier.store import LOW, NO_PIECE, Store
from expander_pruning.sparsifier.update_log import UpdateLog, piece_record
from expander_spec.sparsifier.constants import SparsifierConstants

RETIREMENT = 8


class Registry:
    """Also keeps what the weight classes share: the store, the meter and the constants.

    One piece owns an edge, but several may have it in their pruner's graph: the owner, a successor
    that is being built, and a piece from which it has spilled. These are its **holders**, and they
    form a linked list.
    """

    def __init__(self, samples: int, engine: str, constants: SparsifierConstants) -> None:
        self.samples, self.engine, self.constants = samples, engine, constants
        self.meter = Meter()
        self.chunks, self.cleanup = Chunks(self.meter, dense=128), CleanupQueue(self.meter)
        self.store = Store(self.meter)
        self.events: Counter[str] = Counter()
        self.log: UpdateLog | None = None
        self.numbers = count()
        """The source of unique numbers for pieces, jobs and groups."""
        self.pieces: list[Piece] = []
        self._vacant: list[int] = []
        self.idle: list[Piece] = []
        """The pieces that no longer own any edge. They retire at the end of this update."""
        self.building = 0
        """The work that jobs have spent on building in this update."""
        self.unfreed = 0

    def register(self, piece: Piece) -> None:
        piece.number = next(self.numbers)
        if self._vacant:
            piece.index = self._vacant.pop()
            self.pieces[piece.index] = piece
        else:
            piece.index = len(self.pieces)
            self.pieces.append(piece)
        self.events["piece"] += 1
        if self.log:
            self.log.pieces.append(piece_record(piece, self.store))

    def add_holder(self, piece: Piece, missed: Callable[[int], None]) -> Steps[None]:
        """Add a piece to the holders of its live edges, and call `missed` for each deleted one."""
        live, first_holder, meter = self.store.handle, self.store.first_holder, self.meter
        earlier, index = piece.next_holder, piece.index << 32
        for position, handle in enumerate(piece.handles):
            slot = handle & LOW
            if live[slot] == handle:
                earlier.append(first_holder[slot])
                first_holder[slot] = index | position
            else:
                earlier.append(NO_PIECE)
                missed(position)
            meter.left -= 1
            if meter.left <= 0:
                yield
            if piece.retired:
                return

    def holders(self, slot: int) -> list[tuple[Piece, int]]:
        """Each piece that holds an edge, with the edge's position there."""
        found, entry = [], self.store.first_holder[slot]
        while entry != NO_PIECE:
            piece = self.pieces[entry >> 32]
            found.append((piece, entry & LOW))
            entry = piece.next_holder[entry & LOW]
        self.meter.left -= len(found)
        return found

    def stop_receiving(self, pieces: list[Piece]) -> Steps[None]:
        """Note that a job has no more edges to hand to these pieces."""
        while pieces:
            piece = pieces.pop()
            piece.receiving = False
            if not piece.owned:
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
        self.cleanup.add(self._free(piece))
        if self.log:
            self.log.retired.append(piece.number)

    def _free(self, piece: Piece) -> Steps[None]:
        live, first_holder, meter = self.store.handle, self.store.first_holder, self.meter
        index, size = piece.index << 32, len(piece.handles)
        for position, following in enumerate(piece.next_holder):
            handle = piece.handles[position]
            at = handle & LOW
            if live[at] == handle:
                entries = first_holder
                while (entry := entries[at]) != index | position:
                    entries, at = self.pieces[entry >> 32].next_holder, entry & LOW
                entries[at] = following
            meter.left -= 2
            if meter.left <= 0:
                yield
        yield from piece.release(self.chunks)
        self._vacant.append(piece.index)
        self.unfreed -= size
