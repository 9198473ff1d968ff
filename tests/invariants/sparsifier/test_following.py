"""H cannot leave the limits between two measurements, and return unseen."""

from itertools import combinations

import pytest
from examples.buffered import Buffered

from expander_invariants import Attack, Tolerance, audit_sparsifier
from expander_invariants.sparsifier import measuring
from expander_pruning import Sparsifier
from support.dense_graphs import dense
from support.sparsifiers import BlackBox

RARELY = Tolerance(every=10**6)


def chain(cliques, size, links):
    """Each clique is joined to the next by `links` edges, and the last two by two."""
    starts = range(0, cliques * size, size)
    edges = [pair for start in starts for pair in combinations(range(start, start + size), 2)]
    edges += [(start + at, start + size + at) for start in starts[:-2] for at in range(links)]
    return edges + [(starts[-2] + at, starts[-1] + at) for at in range(2)]


@pytest.mark.parametrize("spare", [8, 0])
@pytest.mark.parametrize(("cliques", "size"), [(2, 120), (4, 64)])
def test_a_cut_that_fills_unseen_fails_at_once(cliques, size, spare, monkeypatch):
    monkeypatch.setattr(measuring, "MOST_SPARE", spare)
    last = (cliques - 1) * size
    updates = [(last - size + at, last + at, 1) for at in range(2, 62)]
    run = audit_sparsifier(Buffered, chain(cliques, size, 20), updates)
    # H has two of the cut's edges, and with 19 more in G that is under a tenth.
    assert run.violation.step <= 19 and run.measured < 9


def test_more_sparse_cuts_than_followed_vectors():
    last = 39 * 36
    updates = [(last - 36 + at % 36, last + (at + 5 + at // 36) % 36, 1) for at in range(60)]
    run = audit_sparsifier(Buffered, chain(40, 36, 10), updates, tolerance=RARELY)
    assert run.violation.step <= 19


def test_a_cut_between_two_components_that_were_joined_since():
    class Joining(Buffered):
        def insert(self, u, v, weight):
            return (super() if u else self._inner).insert(u, v, weight)

    edges, updates = chain(2, 70, 0)[:-2], [(at, 70 + at, 1) for at in range(61)]
    assert audit_sparsifier(Joining, edges, updates, tolerance=RARELY).violation.step <= 11


def test_vectors_that_move_are_measured_again_but_not_without_end():
    run = audit_sparsifier(BlackBox, dense(70, 1), Attack("adaptive", 400), tolerance=RARELY)
    assert run.passed and 4 <= run.measured <= 2 + measuring.MOST_SPARE


def test_new_vertices_and_emptied_ones_are_followed():
    updates = [(u, v, 1e-3) for v in range(50, 54) for u in range(3)] + [(90, 91, 1e6)]
    updates += [(0, v) for v in range(1, 54)]
    assert audit_sparsifier(Sparsifier, dense(50, 1), updates, tolerance=RARELY).conclusive
