"""What be44e9c wrote keeps opening. These files are as it left them."""

import gzip
import json
import shutil
from pathlib import Path

import pytest

from expander_invariants import replay_trace, verify_trace
from expander_pruning import Pruner

DATA = Path(__file__).with_name("data") / "be44e9c"


@pytest.fixture(autouse=True)
def copies(tmp_path):
    shutil.copytree(DATA, tmp_path, dirs_exist_ok=True)


@pytest.mark.parametrize(
    ("name", "recourse", "bursts"),
    [("avalanche.jsonl.gz", [6, 40], [0, 0]), ("burst.jsonl.gz", [40], [1])],
)
def test_a_passing_trace_verifies_whole_and_replays(xprune, name, recourse, bursts):
    with gzip.open(name) as file:
        records = list(map(json.loads, file))
    ended = xprune("verify", name, "--json")
    runs = ended.json["runs"]
    assert ended.status == 0 and {run["verdict"] for run in runs} == {"pass"}
    assert sum(run["steps"] for run in runs) == sum(x["record"] == "step" for x in records)
    assert [run["worst_recourse"] for run in runs] == recourse
    assert [run["bursts"] for run in runs] == bursts
    assert all(run["checks"]["core-flow"]["runs"] for run in runs)
    assert xprune("audit", "--replay", name).status == 0


def test_a_counterexample_still_fails_where_it_did(xprune):
    assert xprune("verify", "counterexample.jsonl").status == 1
    [found] = verify_trace("counterexample.jsonl").runs
    assert (found.run.violation.step, found.run.violation.check) == (1, "expansion")
    assert not found.on_trust and replay_trace(Pruner, "counterexample.jsonl").passed


def test_a_sweeps_results_show_their_totals(xprune):
    ended = xprune("verify", "sweep.jsonl", "--json")
    found = ended.json
    assert (ended.status, found["units"], found["runs"], found["steps"]) == (0, 9, 95, 189)
    assert found["source_code"] == "d6603b58ab34dd31"


def test_a_file_of_clusters_is_still_checked(xprune):
    check = "decompose", "avalanche:20", "--check", "clusters.csv", "--strict", "--json"
    ended = xprune(*check, "--phi", "1/10")
    assert (ended.status, ended.json["clusters"], ended.json["cut_edges"]) == (0, 2, 40)
    assert xprune(*check, "--phi", "1/2").status == 1
