"""Each fault of docs/checks.md, put to `xprune falsify`. FAULT_SEEDS="0 1 2" tries more seeds."""

import os

import pytest

from expander_invariants import Falsified, Hostile, audit, falsify
from expander_pruning import Pruner
from support.pruning_faults import FAULTS, fault_named

SEEDS = os.environ.get("FAULT_SEEDS", "0").split()
BY_CASES = "--cases", 400, "--seconds", 3000, "--step-seconds", 2, "--json"
"""Fewer cases than the default 30 seconds allow, and the same on any machine."""


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("mutant", FAULTS, ids=lambda mutant: mutant.title)
def test_the_search_finds_it(xprune, mutant, seed, record_property):
    engine = [] if mutant.in_default_engine else ["--engine", mutant.engine]
    with mutant.applied():
        ended = xprune("falsify", *engine, "--seed", seed, "--no-shrink", *BY_CASES)
    assert ended.status == 1 and ended.json["violation"]["step"] > 0
    record_property("cases", ended.json["runs"])


def test_a_hostile_counterexample_shrinks_saves_and_replays(xprune):
    with fault_named("ignores the vertices proposed").applied():
        whole = xprune("falsify", "--no-shrink", *BY_CASES).json["counterexample"]
        found = xprune("falsify", "--trace", "t.jsonl", *BY_CASES).json
        replayed = xprune("audit", "--replay", "t.jsonl", "--json")
    small = found["counterexample"]
    assert found["fully_shrunk"] and 0 < len(small["proposals"]) <= 6
    assert small["vertices"] <= 10 < whole["vertices"]
    for again in replayed, xprune("verify", "t.jsonl", "--json"):
        assert again.status == 1 and again.json["runs"][0]["violation"] == found["violation"]
    assert xprune("audit", "--replay", "t.jsonl").status == 0


def test_a_subclass_gets_the_hostile_proposer_too():
    class Mine(Pruner):
        pass

    with fault_named("A stage ignores the vertices proposed since its snapshot").applied():
        with pytest.raises(Falsified) as caught:
            falsify(Mine, cases=100, seconds=3000, shrink=False)
        found = caught.value.counterexample
        assert isinstance(found.case.deletions, Hostile)
        call = str(found).rpartition("To run it again: ")[2]
        run = eval(call, {"audit": audit, "engine": Mine, "Hostile": Hostile})
    assert run.violation == found.violation
