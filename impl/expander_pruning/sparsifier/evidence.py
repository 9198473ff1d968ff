"""The states that a sparsifier shows to the checkers."""

from collections.abc import Mapping

from expander_pruning.sparsifier.registry import Registry
from expander_pruning.sparsifier.store import NO_PIECE
from expander_pruning.sparsifier.update_log import piece_record
from expander_pruning.sparsifier.weight_class import WeightClass
from expander_spec.sparsifier.state import Cover, Groups, Pair, SparsifierState


def whole_state(
    registry: Registry, classes: Mapping[int, WeightClass], updates: int
) -> SparsifierState:
    store = registry.store
    return SparsifierState(
        registry.constants,
        registry.samples,
        updates,
        whole=True,
        covers=_covers(registry, store.slots_with(store.length)),
        pieces=[piece_record(each, store) for each in registry.pieces if not each.retired],
        classes={number: each.record() for number, each in classes.items()},
        events=registry.events.copy(),
        unfreed=registry.unfreed,
    )


def last_update(
    registry: Registry, classes: Mapping[int, WeightClass], updates: int
) -> SparsifierState:
    log = registry.log
    assert log
    changed = classes.get(log.weight_class)
    return SparsifierState(
        registry.constants,
        registry.samples,
        updates,
        whole=False,
        covers=_covers(registry, log.slots),
        pieces=log.pieces,
        classes={log.weight_class: changed.record() if changed else Groups(0, 0, (), ())},
        events=registry.events.copy(),
        told=log.told,
        retired=log.retired,
        slices=log.slices,
        loosened=log.loosened,
        redrawn=log.redrawn,
        freeing=log.freeing,
        unfreed=registry.unfreed,
    )


def _covers(registry: Registry, slots: list[int]) -> dict[Pair, Cover | None]:
    return {registry.store.pair(slot): _cover(registry, slot) for slot in slots}


def _cover(registry: Registry, slot: int) -> Cover | None:
    store = registry.store
    if not store.length[slot]:
        return None
    if store.owner[slot] == NO_PIECE:
        return Cover()
    rates = store.rate[2 * slot], store.rate[2 * slot + 1]
    drawn = store.stands_for[2 * slot] > 0, store.stands_for[2 * slot + 1] > 0
    return Cover(registry.pieces[store.owner[slot]].number, rates, drawn)
