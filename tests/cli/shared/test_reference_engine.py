"""`--engine reference` through each command."""

import json

import pytest

REFERENCE = "--engine", "reference"


@pytest.mark.parametrize("constants", ["default", "exact"])
def test_a_strict_audit_passes_and_its_trace_verifies(xprune, constants):
    options = "--constants", constants, "--strict", "--trace", "t.jsonl", "--json"
    audited = xprune("audit", "avalanche:12", *REFERENCE, *options)
    assert audited.status == xprune("verify", "t.jsonl").status == 0
    assert audited.json["runs"][0]["pending_steps"] > 0


def test_the_constants_reach_the_engine(xprune):
    options = "avalanche:12", *REFERENCE, "--steps", 1, "--json", "--constants"
    runs = [xprune("audit", *options, name).json["runs"][0] for name in ("tight", "paper")]
    assert runs[0]["guarantee"] != runs[1]["guarantee"]


def test_prune_spreads_a_cut_over_several_steps(xprune):
    ended = xprune("prune", "avalanche:12", *REFERENCE)
    steps = [json.loads(line)["pruned"] for line in ended.out.splitlines()]
    assert ended.status == 0 and sorted(v for step in steps for v in step) == list(range(12))
    assert max(map(len, steps)) < 12


def test_a_sweep_passes(xprune):
    ended = xprune("sweep", *REFERENCE, "--vertices", 4, "--depth", 2, "--jobs", 1, "--json")
    assert ended.status == 0 and ended.json["verdict"] == "pass"
