"""Malformed evidence is the sparsifier's fault. An error in the auditor never is."""

from dataclasses import replace

import numpy as np
import pytest

from expander_invariants import Attack, audit_sparsifier
from expander_invariants.sparsifier.checks import bias, size
from expander_pruning import Sparsifier
from expander_spec.approximation import detours
from support.dense_graphs import dense, edge_lines

WEIGHTED = [(u, v, 1 + u / 50) for u, v in dense(40, 1)]


def broken(*given, **named):
    raise ValueError("a fault of the auditor's")


@pytest.mark.parametrize(
    ("owner", "name"), [(detours, "dijkstra"), (size, "most_rounds"), (bias, "log")]
)
def test_an_error_in_the_auditor_gives_no_verdict(owner, name, monkeypatch, xprune, tmp_path):
    monkeypatch.setattr(owner, name, broken)
    with pytest.raises(ValueError, match="the auditor's"):
        audit_sparsifier(Sparsifier, WEIGHTED, [])
    (tmp_path / "g.txt").write_text(edge_lines(WEIGHTED))
    ended = xprune("sparsify", "g.txt", "--audit")
    assert ended.status == 70 and "no verdict" in ended.err


def test_shortest_paths_get_the_indices_that_old_scipy_needs(monkeypatch):
    kinds, true = set(), detours.dijkstra

    def watched(matrix, **named):
        kinds.update((matrix.indices.dtype, matrix.indptr.dtype))
        return true(matrix, **named)

    monkeypatch.setattr(detours, "dijkstra", watched)
    assert audit_sparsifier(Sparsifier, WEIGHTED, []).passed and kinds == {np.dtype(np.int32)}


@pytest.mark.parametrize(
    "spoilt",
    [{"classes": {}}, {"classes": {0: None}}, {"covers": 7}, {"retired": [[]]}, {"told": [1]}],
    ids=str,
)
def test_malformed_evidence_is_a_violation(spoilt):
    class Spoiling(Sparsifier):
        def state(self, whole=False):
            state = super().state(whole)
            return replace(state, **spoilt) if state.updates == 2 else state

    found = audit_sparsifier(Spoiling, WEIGHTED, Attack("churn", 3)).violation
    assert (found.step, found.check) == (2, "engine") and "well formed" in found.claim


@pytest.mark.parametrize("answer", [[(0, 1)], [(0, 1, "heavy")], [([], 1, 2)], None])
def test_a_malformed_answer_is_a_violation(answer):
    class Babbling(Sparsifier):
        def delete(self, u, v):
            return answer

    assert audit_sparsifier(Babbling, WEIGHTED, [(0, 1)]).violation.check == "engine"
