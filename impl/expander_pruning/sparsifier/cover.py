"""Which piece vouches for each edge of a weight class."""

from random import Random

from expander_pruning.sparsifier.groups import Groups
from expander_pruning.sparsifier.piece import Piece
from expander_pruning.sparsifier.registry import Roster
from expander_pruning.sparsifier.sample import Sample
from expander_pruning.sparsifier.store import LOOSE, LOW, NOBODY


class Cover:
    def __init__(self, weight_class: int, roster: Roster, random: Random) -> None:
        self.weight_class, self.roster, self._store = weight_class, roster, roster.store
        self.sample = Sample(roster.store, roster.meter, random, roster.events)
        self.groups = Groups(roster)
        self.fresh = self.groups.open()
        self.loosened = 0
        """The edges that have become fresh in this update."""

    def assign(self, slot: int, piece: Piece | None, first: int, second: int) -> None:
        """Give an edge its owner, and its ends their rates."""
        store = self._store
        if store.owner[slot] != NOBODY:
            old = self.roster.seats[store.owner[slot]]
            old.rated -= 1
            if not old.rated and not old.arriving:
                self.roster.idle.append(old)
        if piece:
            piece.rated += 1
            piece.serving = True
        store.owner[slot] = piece.seat if piece else NOBODY
        if store.rate[2 * slot] != first or store.rate[2 * slot + 1] != second:
            self.sample.rerate(slot, first, second)
        if self.roster.logbook:
            self.roster.logbook.slots.append(slot)

    def set_aside(self, slot: int) -> None:
        """Make an edge loose, in the group where it is."""
        self.assign(slot, None, LOOSE, LOOSE)

    def loosen(self, slot: int) -> None:
        """Make an edge loose and fresh, so that a merge will take it up again."""
        self.set_aside(slot)
        self.groups.remove(slot)
        self.groups.add(slot, self.fresh)
        self.loosened += 1
        self.roster.meter.left -= 2

    def tell(self, piece: Piece, position: int, job: int | None = None) -> None:
        """Tell a piece of a deletion, and spill what its pruner prunes."""
        roster, meter, exhausted = self.roster, piece.machine.meter, piece.exhausted
        before = meter.work
        pruned = piece.delete(position)
        roster.meter.left -= meter.work - before
        if roster.logbook:
            roster.logbook.note_step(piece, position, tuple(pruned), meter.work - before, job)
        if piece.exhausted and not exhausted:
            roster.events["exhausted"] += 1
        for copy in pruned:
            for spilled in piece.spill(copy):
                self._spill(piece, spilled)
        if not piece.serving and piece.wear > piece.catch_up_limit:
            roster.events["dropped"] += 1
            roster.retire(piece)

    def _spill(self, piece: Piece, copy: int) -> None:
        store = self._store
        self.roster.events["spill"] += 1
        if piece.rated:
            for end in piece.split.held(copy):
                handle = piece.handles[end >> 1]
                if store.handle[handle & LOW] == handle and store.owner[handle & LOW] == piece.seat:
                    self.loosen(handle & LOW)
            self.roster.meter.left -= 1 + self.roster.constants.split // 8
