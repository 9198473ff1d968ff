"""Theorem 1.4's evidence reaches what it is about, and fails on a faulty sparsifier."""

import json

from expander_invariants.sparsifier.verdict import SparsifierRun
from expander_pruning.sparsifier.sample import Sample
from expander_spec.ledger.application import FAIR_DRAWS, FAIR_REFRESH, ROW
from expander_spec.ledger.statement import SPARSIFIER, Audit
from spec.ledger.tampering import failures, ledger_of, row
from xprune.evidence.audits import attacked_clique, judge

DEADLINE = Audit("deadline", SPARSIFIER, "clique")


def detail(xprune, evidence):
    assert evidence in ROW.evidence
    with ledger_of(row(evidence)):
        status, output, _ = xprune("prove", "--json")
    assert status == 1 and not json.loads(output)["ok"]
    return failures(output)[evidence.name]["detail"]


def test_the_audit_sees_every_kind_of_event():
    run = attacked_clique()
    assert run.conclusive and all(run.events[x] for x in ("spill", "renewal", "merge", "hit"))


def test_a_sample_that_a_missed_draw_biases_fails(xprune, monkeypatch):
    monkeypatch.setattr(Sample, "_restore_chance", lambda *_: None)
    assert "a star of 3 at rate 1/2, after the deletion of edge 1" in detail(xprune, FAIR_DRAWS)


def test_offers_that_are_always_accepted_are_biased(xprune, monkeypatch):
    monkeypatch.setattr(Sample, "_accepts", lambda *_: True)
    assert "leaves of degrees" in detail(xprune, FAIR_REFRESH)


def test_a_sample_without_the_later_draws_fails(xprune, monkeypatch):
    monkeypatch.setattr(Sample, "_redraw_due", lambda _: None)
    assert "hits after its own last one" in detail(xprune, DEADLINE)


def test_an_audit_in_which_nothing_was_sampled_is_no_evidence():
    run = SparsifierRun(updates=1)
    run.checks["deadline"].count(vacuous=False)
    outcome = judge(DEADLINE, run)
    assert not outcome.ok and "H was always G" in outcome.detail
