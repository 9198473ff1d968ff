"""`xprune falsify --sparsifier`. FAULT_SEEDS="0 1 2 3 4" tries more seeds, and the slow cases."""

import os
from pathlib import Path

import pytest
from examples.buffered import Buffered

from expander_invariants import replay_trace
from expander_invariants.sparsifier.search import explorer
from expander_invariants.sparsifier.verdict import PROMISED
from expander_pruning import Sparsifier
from expander_spec.sparsifier.constants import SparsifierConstants
from support import sparsifier_faults, sparsifiers
from support.sparsifiers import BlackBox

SEEDS = os.environ.get("FAULT_SEEDS", "0").split()
SLOW = pytest.mark.skipif(
    "FAULT_SEEDS" not in os.environ, reason="takes over a minute; set FAULT_SEEDS"
)
AMPLE = "--seconds", 3000, "--step-seconds", 0
OPENING = len(explorer.OPENING)


def released(edges):
    return BlackBox(edges, constants=SparsifierConstants(offers=0, walk=0))


class Forgetful(BlackBox):
    """It does not report the deletion of a heavy edge."""

    def __init__(self, edges):
        super().__init__(edges)
        self._delete, self.delete = self.delete, self._forget

    def _forget(self, u, v):
        return () if self.edges.get((u, v), 0) > 1 else self._delete(u, v)


def refusing(edges):
    raise ValueError("no")


@pytest.fixture
def search(xprune):
    def search(*more, engine=None, seed=0):
        own = ("--engine", f"{engine.__module__}:{engine.__name__}") if engine else ()
        return xprune("falsify", "--sparsifier", *AMPLE, "--seed", seed, *own, *more)

    return search


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(
    ("fault", "claim"),
    [
        (sparsifier_faults.released_sample, "gets its offers"),
        (sparsifier_faults.no_offers, "gets its offers"),
        (sparsifier_faults.no_walk, "followed by a walk"),
        (sparsifiers.length_is_the_weight_in_h, "an edge's length"),
        (sparsifiers.spilled_edges_are_never_merged, "spilled edges gather"),
    ],
)
def test_a_fault_in_the_library_is_caught(search, monkeypatch, fault, claim, seed):
    fault(monkeypatch)
    ended = search("--cases", OPENING, "--no-shrink", "--json", seed=seed)
    assert ended.status == 1 and claim in ended.json["violation"]["claim"]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("engine", [Buffered, released])
def test_a_black_box_is_caught_by_h_alone(search, engine, seed):
    ended = search("--cases", OPENING, "--no-shrink", "--json", engine=engine, seed=seed)
    assert ended.status == 1 and ended.json["violation"]["check"] in PROMISED
    assert "cover" in ended.json["never_ran"]


@pytest.mark.parametrize(
    ("seed", "cases"), [(0, 5), *(pytest.param(x, OPENING + 5, marks=SLOW) for x in SEEDS)]
)
def test_the_library_holds_its_attacked_cuts(search, seed, cases):
    found = search("--cases", cases, "--json", seed=seed).json
    assert found["verdict"] == "pass" and found["conclusive"] == (cases >= OPENING)
    low, high = found["attacked"]
    assert 1 / 4 <= low < 1 < high <= 2.5 and found["worst_recourse"] <= 1500
    assert all(found["rare_paths"][x] for x in ("spill", "renewal", "merge", "hand-over"))


def test_a_short_search_says_what_it_has_not_reached(search):
    ended = search("--cases", 2, "--strict")
    assert ended.status == 3 and "no run reached a merge" in ended.out
    assert f"{OPENING - 2} of the opening cases" in ended.out and "was measured at" in ended.out


def test_the_climb_finds_what_the_opening_does_not(search, monkeypatch):
    small = explorer.Recipe("hub", (130, 18, 1), "strike", 100)
    monkeypatch.setattr(explorer, "OPENING", [small])
    monkeypatch.setattr(explorer, "FRESH", 0)
    limits = "--spectrum", "1/4,4", "--no-shrink", "--json"
    found = search("--cases", 40, *limits, engine=released).json
    assert found["verdict"] == "fail" and found["runs"] > 1


def test_a_counterexample_is_shrunk_saved_and_checked_again(search, xprune):
    ended = search("--trace", "t.jsonl", "--json", engine=Forgetful)
    case, found = ended.json["counterexample"], ended.json["violation"]
    assert ended.json["fully_shrunk"] and (len(case["edges"]), len(case["updates"])) == (1, 1)
    again = xprune("verify", "t.jsonl", "--json")
    assert (again.status, again.json["violation"], again.json["on_trust"]) == (1, found, False)
    assert replay_trace(Forgetful, "t.jsonl").violation.check == found["check"]
    assert replay_trace(Sparsifier, "t.jsonl").passed
    assert "  updates: - 0 1\n" in search(engine=Forgetful).out


def test_the_trace_of_an_attack_shows_its_cut(search, xprune):
    found = search("--trace", "t.jsonl", "--json", "--no-shrink", engine=Buffered).json
    again = xprune("verify", "t.jsonl", "--json").json
    assert (again["violation"], again["on_trust"]) == (found["violation"], False)


def test_an_engine_that_does_not_start_is_recorded(search, xprune):
    assert search("--trace", "t.jsonl", engine=refusing).status == 1
    again = xprune("verify", "t.jsonl", "--json")
    assert (again.status, again.json["on_trust"]) == (1, True)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("--sparsifier --engine printed", "a sparsifier has no engine"),
        ("--sparsifier --engine absent.py:Name", "no such file"),
        ("--sparsifier --constants lean", "try default, tiny"),
        ("--sparsifier --vertices 9", "for a pruner's search"),
        ("--sparsifier --require core-flow", "no check is called"),
        ("--sparsifier --spectrum 2", "two numbers"),
        ("--spectrum 1/2,2", "needs --sparsifier"),
    ],
)
def test_bad_usage(xprune, arguments, words):
    ended = xprune("falsify", *arguments.split(), "--trace", "t.jsonl")
    assert ended.status == 2 and words in ended.err and not Path("t.jsonl").exists()
