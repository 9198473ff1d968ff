"""Which piece owns each edge of a weight class.

An edge is sampled only while a piece owns it and neither of its copies there has spilled. Any other
edge is loose, and H has it at its own weight.
"""

from random import Random

from expander_pruning.sparsifier.groups import Group, Groups
from expander_pruning.sparsifier.pieces.piece import Piece
from expander_pruning.sparsifier.registry import Registry
from expander_pruning.sparsifier.sample import Sample
from expander_pruning.sparsifier.store import LOOSE, LOW, NO_PIECE
from expander_spec.sparsifier.state import Guest


class Cover:
    def __init__(self, weight_class: int, registry: Registry, random: Random) -> None:
        self.weight_class, self.registry, self._store = weight_class, registry, registry.store
        self.sample = Sample(
            registry.store, registry.meter, random, registry.events, registry.constants
        )
        self.groups = Groups(registry)
        self.fresh = self.groups.open()
        self.loosened = 0
        """The edges that were inserted or have become fresh in this update."""

    def assign(self, slot: int, piece: Piece | None, first: int, second: int) -> None:
        """Set the piece that owns an edge, and the sampling rates of its two ends."""
        store = self._store
        if store.owner[slot] != NO_PIECE:
            old = self.registry.pieces[store.owner[slot]]
            old.owned -= 1
            if not old.owned and not old.receiving:
                self.registry.idle.append(old)
        if piece:
            piece.owned += 1
            piece.in_use = True
        store.owner[slot] = piece.index if piece else NO_PIECE
        if store.rate[2 * slot] != first or store.rate[2 * slot + 1] != second:
            self.sample.rerate(slot, first, second)
        if self.registry.log:
            self.registry.log.slots.append(slot)

    def host(self, slot: int, groups: list[Group]) -> bool:
        """Make a new edge the guest of a piece of one of these groups, if that can leave it out of
        H. It joins that group, so that whatever replaces the piece takes it along."""
        if not groups:
            return False
        store, registry = self._store, self.registry
        u, v = store.vertex[2 * slot : 2 * slot + 2]
        by_number, choices = {group.number: group for group in groups}, []
        for index in {store.owner[end >> 1] for x in (u, v) for end in self.sample.some_ends(x)}:
            piece = registry.pieces[index]
            if piece.group in by_number and (link := piece.link_for(u, v)):
                choices.append((sum(0.5 ** piece.rate[copy] for copy in link), index, link))
            registry.meter.left -= 4
        if not choices or min(choices)[0] > 1:
            return False
        _, index, link = min(choices)
        piece = registry.pieces[index]
        piece.add_guest(store.handle[slot], link)
        self.groups.add(slot, by_number[piece.group])
        self.assign(slot, piece, piece.rate[link[0]], piece.rate[link[1]])
        registry.events["guest"] += 1
        if registry.log:
            registry.log.guests.append(Guest(piece.number, store.pair(slot), link))
        return True

    def set_aside(self, slot: int) -> None:
        """Make an edge loose, in the group where it is."""
        self.assign(slot, None, LOOSE, LOOSE)

    def loosen(self, slot: int) -> None:
        """Make an edge loose and fresh, so that a merge will take it up again."""
        self.set_aside(slot)
        self.groups.remove(slot)
        self.groups.add(slot, self.fresh)
        self.loosened += 1
        self.registry.meter.left -= 2

    def tell(self, piece: Piece, position: int, job: int | None = None) -> None:
        """Pass a deletion to a piece's pruner, and loosen the edges of the copies that spill."""
        registry, machine = self.registry, piece.machine
        before, was_exhausted = machine.meter.work, machine.exhausted
        pruned = piece.delete(position)
        work = machine.meter.work - before
        registry.meter.left -= work
        if registry.log:
            registry.log.note_step(piece, position, tuple(pruned), work, job)
        if machine.exhausted and not was_exhausted:
            registry.events["exhausted"] += 1
        for copy in pruned:
            for spilled in piece.spill(copy):
                self._spill(piece, spilled)
        if not piece.in_use and piece.deletions > piece.catch_up_limit:
            registry.events["dropped"] += 1
            registry.retire(piece)

    def _spill(self, piece: Piece, copy: int) -> None:
        store = self._store
        self.registry.events["spill"] += 1
        if piece.owned:
            for handle in piece.edges_at(copy):
                slot = handle & LOW
                if store.handle[slot] == handle and store.owner[slot] == piece.index:
                    self.loosen(slot)
            self.registry.meter.left -= 1 + self.registry.constants.split // 8
