"""The states that a sparsifier shows to the checkers."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from expander_pruning.sparsifier.registry import Registry
from expander_pruning.sparsifier.store import LOW, NO_PIECE
from expander_pruning.sparsifier.update_log import UpdateLog, piece_record
from expander_pruning.sparsifier.weight_class import WeightClass
from expander_spec.sparsifier.state import Cover, Groups, Guest, SparsifierState


def state_of(
    registry: Registry, classes: Mapping[int, WeightClass], updates: int, log: UpdateLog | None
) -> SparsifierState:
    """What the update with this log changed, or with no log, everything."""
    store = registry.store
    slots = log.slots if log else store.slots_with(store.length)
    covers = {store.pair(slot): _cover(registry, slot) for slot in slots}
    if log:
        pieces, changed = log.pieces, classes.get(log.weight_class)
        groups = {log.weight_class: changed.record() if changed else Groups(0, 0, (), ())}
    else:
        pieces = [piece_record(each, store) for each in registry.pieces if not each.retired]
        groups = {number: each.record() for number, each in classes.items()}
    settings, events = (registry.constants, registry.samples), registry.events.copy()
    did = (log.told, log.retired, log.slices, log.loosened, log.redrawn, log.freeing) if log else ()
    state = SparsifierState(*settings, updates, not log, covers, pieces, groups, events, *did)
    if log:
        state = replace(state, offers=log.offers, walks=log.walks)
    guests = log.guests if log else list(_guests(registry))
    return replace(state, unfreed=registry.unfreed, guests=guests)


def _guests(registry: Registry) -> Iterator[Guest]:
    store = registry.store
    for piece in (each for each in registry.pieces if not each.retired):
        copy_at = piece.guests.copy_at
        links = zip(copy_at[::2], copy_at[1::2], strict=True)
        for handle, link in zip(piece.handles[piece.first_guest :], links, strict=True):
            if store.handle[slot := handle & LOW] == handle and store.owner[slot] == piece.index:
                yield Guest(piece.number, store.pair(slot), link)


def _cover(registry: Registry, slot: int) -> Cover | None:
    store = registry.store
    if not store.length[slot]:
        return None
    if store.owner[slot] == NO_PIECE:
        return Cover()
    rates = store.rate[2 * slot], store.rate[2 * slot + 1]
    drawn = store.stands_for[2 * slot] > 0, store.stands_for[2 * slot + 1] > 0
    return Cover(registry.pieces[store.owner[slot]].number, rates, drawn)
