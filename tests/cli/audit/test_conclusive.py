"""A pass that shows nothing is called inconclusive, and a broken contract is a violation."""

from fractions import Fraction
from pathlib import Path

import pytest

from cli.audit.auditing import SMALL, audit


def test_the_demo_is_conclusive(xprune):
    ended = xprune("audit", "--strict", "--json")
    assert ended.status == 0 and ended.json["graph"]["phi_proof"] == "randomised"
    assert [(run["conclusive"], run["doubts"]) for run in ended.json["runs"]] == [(True, [])] * 3
    assert [run["engine"] for run in ended.json["runs"]] == ["worst-case", "amortised", "elastic"]


@pytest.mark.parametrize(
    ("engine", "doubt"),
    [
        ("PrunesAll", "Less than half of the volume remains"),
        ("CallsItselfExhausted", "was exhausted at step"),
        ("PromisesNextToNothing", "than being connected implies"),
        ("BoundsNothing", "The recourse check stands for a promise"),
    ],
)
def test_an_empty_pass_keeps_its_verdict_and_fails_strictness(xprune, engine, doubt):
    status, run = audit(xprune, engine, SMALL)
    assert (status, run["verdict"], run["conclusive"]) == (0, "pass", False)
    assert any(doubt in each and "try" in each for each in run["doubts"])
    assert audit(xprune, engine, SMALL, "--strict")[0] == 3


def test_neither_the_terminal_nor_the_page_calls_it_a_pass(xprune):
    ended = xprune("audit", SMALL, "--engine", "black_boxes.py:PrunesAll", "--report", "r.html")
    assert "inconclusive: Less than half" in ended.out and " pass " not in ended.out
    page = Path("r.html").read_text(encoding="utf-8")
    assert "<h1>Inconclusive</h1>" in page and "--core" in page and ">pass<" not in page


@pytest.mark.parametrize(
    ("engine", "claim"),
    [
        ("PromisesZero", "promises some expansion"),
        ("ForgetsReturn", "state() returns a State"),
        ("ShowsAnEmptyState", "state() returns a State"),
        ("ShowsStateOnce", "state() returns a State"),
        ("ExhaustedWithinBudget", "not exhausted within its budget"),
    ],
)
def test_a_broken_contract_is_a_violation_in_the_audit_and_its_trace(xprune, engine, claim):
    status, run = audit(xprune, engine, SMALL, "--trace", "t.jsonl")
    assert status == 1 and claim in run["violation"]["claim"]
    assert xprune("verify", "t.jsonl").status == 1


def test_a_mesh_that_is_pruned_whole_is_inconclusive(xprune, published):
    ended = xprune("audit", published / "fe_4elt2.graph", "--steps", 3, "--strict")
    assert ended.status == 3 and "--core" in ended.out


def test_an_unproved_phi_is_a_doubt(xprune):
    ended = xprune("audit", SMALL, "--engine", "amortised", "--phi", "0.1", "--strict", "--json")
    assert (ended.status, ended.json["graph"]["phi_proof"]) == (3, None)
    assert [doubt[:16] for doubt in ended.json["runs"][0]["doubts"]] == ["Phi has no proof"]


def test_a_required_check_must_have_been_able_to_fail(xprune):
    arguments = "audit", SMALL, "--engine", "amortised", "--strict", "--require"
    assert xprune(*arguments, "core-flow", "--trace", "t.jsonl").status == 0
    ended = xprune(*arguments, "core-flow", "--require", "deadline")
    assert ended.status == 3 and "deadline check is required" in ended.out
    assert xprune("verify", "t.jsonl", "--strict").status == 0
    assert xprune("verify", "t.jsonl", "--strict", "--require", "deadline").status == 3
    ended = xprune(*arguments, "dedline")
    assert ended.status == 2 and "no check is called 'dedline'" in ended.err


def test_the_least_phi_is_within_the_cut_solvers_reach(xprune):
    arguments = "avalanche:2000", "--phi", "1e-12", "--engine", "offline", "--steps", 1
    assert xprune("audit", *arguments, "--strict").status == 3


def test_a_crash_is_no_violation(xprune, monkeypatch):
    monkeypatch.setattr("xprune.audit.run.run_plan", lambda *_: 1 / 0)
    ended = xprune("audit", "avalanche:5")
    assert ended.status == 70 and "no verdict on any engine" in ended.err


def test_a_graph_numbered_to_hide_its_sparsest_cut_gets_a_true_phi(xprune):
    """The solver's first answer gives 1/127, and a cut has 1/871."""
    hidden = Path(__file__).with_name("data") / "hidden.col.gz"
    found = xprune("info", hidden, "--json").json
    assert Fraction(found["phi"]) < Fraction(found["phi_upper"]) == Fraction(1, 871)
    assert found["phi_proof"] == "certificate"
    ended = xprune("audit", hidden, "--phi", "1/127", "--strict")
    assert ended.status == 2 and "1/871" in ended.err
