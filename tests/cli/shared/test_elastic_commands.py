"""The elastic engine, its faults and the notice of wear, through the commands."""

import json
import re

import pytest

from expander_invariants.pruning.adversaries import Adversary
from expander_pruning import avalanche
from support.elastic_faults import FAULTS

AUDIT = "audit", "avalanche:40", "--engine", "elastic", "--pace", 1200, "--quota", 2, "--json"
FALSIFY = "falsify", "--engine", "elastic", "--seconds", 600, "--json"


def fault(name):
    return next(each for each in FAULTS if each.wrapper.__name__ == name)


def test_a_run_with_bursts_passes_and_its_trace_verifies(xprune):
    (run,) = xprune(*AUDIT, "--pace", 64, "--trace", "run.jsonl").json["runs"]
    assert run["verdict"] == "pass" and run["bursts"] and run["pruned"] == 40
    (again,) = xprune("verify", "run.jsonl", "--json").json["runs"]
    assert again.items() >= run.items()


@pytest.mark.parametrize("name", ["no_preparation", "feigns_a_trap", "hurried_search"])
def test_a_fault_fails_the_audit_and_its_trace(xprune, name):
    with fault(name).applied():
        ended = xprune(*AUDIT, "--trace", "run.jsonl")
    for each in ended, xprune("verify", "run.jsonl", "--json"):
        violation = each.json["runs"][0]["violation"]
        assert each.status == 1 and violation["check"] == fault(name).check
        assert fault(name).claim in violation["claim"]


def test_falsify_takes_every_rare_path(xprune):
    ended = xprune(*FALSIFY, "--cases", 100, "--strict")
    assert ended.status == 0, ended.json["doubts"]
    assert (
        len(
            re.findall(
                r'"(?:stale-s|overlapping-s|balls-s|trapped-b|published-h)[a-z-]+": [1-9]',
                json.dumps(ended.json),
            )
        )
        == 5
    )


def test_falsify_finds_a_fault_on_a_rare_path(xprune):
    with fault("no_turning").applied():
        ended = xprune(*FALSIFY, "--cases", 600, "--no-shrink")
    assert ended.status == 1 and "one-flow" in json.dumps(ended.json)


@pytest.mark.parametrize("command", ["audit", "prune", "falsify"])
def test_another_engine_takes_no_pace(xprune, command):
    ended = xprune(command, *["avalanche:10"] * (command != "falsify"), "--pace", 100)
    assert ended.status == 2 and "--pace applies to the elastic engine" in ended.err


@pytest.mark.parametrize("command", ["audit", "prune"])
def test_a_notice_comes_once_and_before_the_core_is_given_up(xprune, tmp_path, command):
    deletions = Adversary("random", 70).planned(avalanche(10).graph.table)
    errors = []
    for count in 10, len(deletions):
        (tmp_path / "gone").write_text("".join(f"{u} {v}\n" for u, v in deletions[:count]))
        ended = xprune(command, "avalanche:10", "--engine", "amortised", "--deletions", "gone")
        errors.append(" ".join(ended.err.split()))
    assert "worn" not in errors[0] and len(re.findall(r"is 8\d% worn at step", errors[1])) == 1
