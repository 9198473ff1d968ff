"""The states that a sparsifier shows to the checkers."""

from collections.abc import Mapping

from expander_pruning.sparsifier.registry import Roster
from expander_pruning.sparsifier.store import NOBODY
from expander_pruning.sparsifier.update_log import piece_record
from expander_pruning.sparsifier.weight_class import WeightClass
from expander_spec.sparsifier.state import Cover, Groups, Pair, SparsifierState


def whole_state(
    roster: Roster, classes: Mapping[int, WeightClass], updates: int
) -> SparsifierState:
    store = roster.store
    return SparsifierState(
        roster.constants,
        roster.samples,
        updates,
        whole=True,
        covers=_covers(roster, store.slots_with(store.length)),
        pieces=[piece_record(each, store) for each in roster.seats if not each.retired],
        classes={number: each.record() for number, each in classes.items()},
        events=roster.events.copy(),
        unfreed=roster.unfreed,
    )


def last_update(
    roster: Roster, classes: Mapping[int, WeightClass], updates: int
) -> SparsifierState:
    logbook = roster.logbook
    assert logbook
    changed = classes.get(logbook.weight_class)
    return SparsifierState(
        roster.constants,
        roster.samples,
        updates,
        whole=False,
        covers=_covers(roster, logbook.slots),
        pieces=logbook.pieces,
        classes={logbook.weight_class: changed.record() if changed else Groups(0, 0, (), ())},
        events=roster.events.copy(),
        told=logbook.told,
        retired=logbook.retired,
        slices=logbook.slices,
        loosened=logbook.loosened,
        redrawn=logbook.redrawn,
        freeing=logbook.freeing,
        unfreed=roster.unfreed,
    )


def _covers(roster: Roster, slots: list[int]) -> dict[Pair, Cover | None]:
    return {roster.store.pair(slot): _cover(roster, slot) for slot in slots}


def _cover(roster: Roster, slot: int) -> Cover | None:
    store = roster.store
    if not store.length[slot]:
        return None
    if store.owner[slot] == NOBODY:
        return Cover()
    rates = store.rate[2 * slot], store.rate[2 * slot + 1]
    drawn = store.stands_for[2 * slot] > 0, store.stands_for[2 * slot + 1] > 0
    return Cover(roster.seats[store.owner[slot]].number, rates, drawn)
