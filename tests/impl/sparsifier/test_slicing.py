"""No update does a job in one go, and `work` counts what it does. Nothing here is timed."""

import gc
import sys
import weakref
from collections import Counter
from random import Random

from benchmarks.sparsifier.memory import held_bytes

from expander_pruning import Sparsifier
from expander_pruning.sparsifier import replay_log
from expander_spec.sparsifier import pacing
from support.shadowed import dense

ARITHMETIC = 6000
"""Lines for the Fractions of a pruner that uses a level for the first time, on any graph."""


def test_a_renewal_is_spread_over_its_window_and_then_the_old_piece_is_freed_in_slices():
    pairs = dense(330, 0.5)
    sparse = Sparsifier(pairs)
    building, [piece] = sparse.work, sparse.state().pieces
    slices, freeing, works, changes = [], [], [], []
    for pair in Random(0).sample(pairs, piece.allowance + 100):
        before = sparse.work
        changes.append(len(sparse.delete(*pair)))
        works.append(sparse.work - before)
        slices += sparse.state().slices
        freeing.append(sparse.state().unfreed)
    assert sparse.events["renewal"] == 1 and not sparse.events["overrun"]
    assert sum(each.work > 0 for each in slices) > 30
    assert sum(each.handed > 0 for each in slices) > 50
    assert sum(map(bool, freeing)) > 20 and not freeing[-1]
    assert max(works) < building / 40 and max(changes) < 500
    assert type(sparse.work) is int


def test_merges_are_sliced_and_never_pile_up():
    pairs = dense(200, 1)
    sparse, updates, largest = Sparsifier(), Counter(), 0
    sparse.state()
    for pair in Random(0).sample(pairs, len(pairs)):
        before = sparse.work
        assert len(sparse.insert(*pair)) < 1000
        assert sparse.work - before < 8 * pacing.GRAIN
        state = sparse.state()
        updates.update(each.job for each in state.slices)
        largest = max([largest, *(each.size for each in state.slices)])
        assert len(state.classes[0].merging) <= 2
    assert largest > len(pairs) / 2 and max(updates.values()) > 40
    assert len(sparse.edges) < len(pairs) / 3


def test_the_work_of_an_update_keeps_up_with_the_lines_that_it_runs():
    pairs, sparse, lines = dense(70, 1), Sparsifier(samples=4), 0

    def count(frame, event, argument):
        nonlocal lines
        lines += 1
        return count

    updates = [(sparse.insert, pair) for pair in pairs]
    updates += [(sparse.delete, pair) for pair in Random(0).sample(pairs, 300)]
    tracer, worst = sys.gettrace(), 0
    for update, pair in updates:
        work, lines = sparse.work, 0
        sys.settrace(count)
        try:
            update(*pair)
        finally:
            sys.settrace(tracer)
        worst = max(worst, (lines - ARITHMETIC) / (sparse.work - work))
    assert sparse.events["merge"] and sparse.events["renewal"]
    assert 1 < worst < 25


def test_memory_does_not_grow_from_round_to_round(monkeypatch):
    """The log of updates grows until it is dropped, so here it is dropped at once."""
    monkeypatch.setattr(replay_log, "FREE_UPDATES", 0)
    monkeypatch.setattr(replay_log, "UPDATES_PER_EDGE", 0)
    pairs, sparse, random, held = dense(26, 1), Sparsifier(samples=2), Random(0), []
    for _ in range(3):
        for update in sparse.insert, sparse.delete:
            for pair in random.sample(pairs, len(pairs)):
                update(*pair)
        held.append(held_bytes(sparse))
    assert not sparse.edges and sparse.events["piece"] > 20
    assert held[-1] < 1.02 * held[0]


def test_a_retired_pruner_is_freed_without_the_collector():
    pairs = dense(60, 1)
    sparse = Sparsifier(pairs)
    [piece] = sparse._registry.pieces
    parts = [weakref.ref(each) for each in (piece.machine, piece.graph.head, piece.handles)]
    gc.disable()
    try:
        for pair in Random(0).sample(pairs, piece.allowance + 20):
            sparse.delete(*pair)
        assert piece.retired and [part() for part in parts] == [None] * 3
    finally:
        gc.enable()
