"""The states that a sparsifier shows to the checkers."""

from collections.abc import Mapping
from dataclasses import replace

from expander_pruning.sparsifier.registry import Registry
from expander_pruning.sparsifier.store import NO_PIECE
from expander_pruning.sparsifier.update_log import UpdateLog, piece_record
from expander_pruning.sparsifier.weight_class import WeightClass
from expander_spec.sparsifier.state import Cover, Groups, SparsifierState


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
    return replace(state, unfreed=registry.unfreed)


def _cover(registry: Registry, slot: int) -> Cover | None:
    store = registry.store
    if not store.length[slot]:
        return None
    if store.owner[slot] == NO_PIECE:
        return Cover()
    rates = store.rate[2 * slot], store.rate[2 * slot + 1]
    drawn = store.stands_for[2 * slot] > 0, store.stands_for[2 * slot + 1] > 0
    return Cover(registry.pieces[store.owner[slot]].number, rates, drawn)
