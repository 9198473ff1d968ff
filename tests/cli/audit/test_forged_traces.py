"""A failing trace that is changed and hashed again is no conclusive pass."""

import json
from pathlib import Path

import pytest

from cli.audit.auditing import SMALL, audit
from support.traces import resealed


def forge(change):
    """Drops the recorded verdict too."""
    trace = [json.loads(line) for line in Path("t.jsonl").read_text().splitlines()]
    trace[-2] = {"record": "end", "partial": False}
    Path("t.jsonl").write_text(resealed(change(trace)))


def test_a_trace_of_no_steps_shows_nothing(xprune):
    assert audit(xprune, "NeverPrunes", SMALL, "--trace", "t.jsonl")[0] == 1
    forge(lambda trace: [record for record in trace if record["record"] != "step"])
    ended = xprune("verify", "t.jsonl", "--strict")
    assert ended.status == 3 and "No step was checked" in ended.out


@pytest.mark.parametrize(("budget", "status"), [({}, 3), ({"budget": 10**6}, 1)])
def test_exhaustion_is_no_way_out_of_a_broken_bound(xprune, budget, status):
    assert audit(xprune, "Sound", SMALL, "--trace", "t.jsonl")[0] == 0
    forge(lambda trace: [*trace[:2], trace[2] | {"recourse_bound": 1} | budget, *trace[3:]])
    assert xprune("verify", "t.jsonl").status == 1
    forge(lambda trace: [x | {"exhausted": True} if "step" in x else x for x in trace])
    assert xprune("verify", "t.jsonl", "--strict").status == status


def test_a_trace_cannot_ask_to_be_looked_at_less(xprune, hanging):
    arguments = *hanging(20, 40, 38), "--phi", "1/25", "--trace", "t.jsonl"
    assert audit(xprune, "NeverPrunes", *arguments)[0] == 1
    forge(lambda trace: [*trace[:2], trace[2] | {"hunt_every": 10**9}, *trace[3:]])
    ended = xprune("verify", "t.jsonl", "--json")
    [run] = ended.json["runs"]
    assert (ended.status, run["violation"]["step"], run["on_trust"]) == (1, 46, False)
