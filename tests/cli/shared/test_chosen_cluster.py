"""`--cluster N`."""

import json
from pathlib import Path

import pytest

pytestmark = pytest.mark.usefixtures("barbell")

SECOND = "barbell.txt", "--phi", "1/5", "--cluster", 1
WRAPPER = """
from expander_pruning import Pruner

def Mine(edges, phi):
    return Pruner(edges, phi, "amortised")
"""


def graph_record(trace):
    return json.loads(Path(trace).read_text().splitlines()[1])


def test_an_audit_takes_a_cluster_with_the_whole_graphs_degrees(xprune):
    ended = xprune("audit", *SECOND, "--trace", "run.trace", "--json")
    graph = ended.json["graph"]
    assert (ended.status, graph["used"]) == (0, {"vertices": 5, "edges": 10})
    assert (graph["edges"], graph["phi"], graph["phi_proof"]) == (48, "1/5", "exact")
    assert "took cluster 1 of the 3" in ended.err
    record = graph_record("run.trace")
    assert (record["labels"], record["degrees"]) == ([*"vwxyz"], [4, 4, 4, 4, 5])
    assert xprune("verify", "run.trace").status == 0


def test_a_users_engine_is_held_to_the_degrees_that_it_can_see(xprune):
    Path("mine.py").write_text(WRAPPER)
    xprune("audit", *SECOND, "--trace", "run.trace")
    for source in SECOND, ["run.trace"]:
        ended = xprune("audit", *source, "--engine", "mine.py:Mine", "--trace", "own.trace")
        assert ended.status == 0 and "the cluster's own degrees" in ended.err
        assert "degrees" not in graph_record("own.trace")


def test_prune_takes_the_deletions_of_its_cluster_only(xprune):
    Path("gone.txt").write_text("v w\na b\n")
    ended = xprune("prune", *SECOND, "--deletions", "gone.txt")
    assert (ended.status, ended.json["edge"]) == (2, ["v", "w"])
    assert "line 2: the graph has no vertex 'a'" in ended.err


def test_a_cluster_of_any_component_can_be_taken(xprune):
    found = xprune("info", *SECOND[:-1], 2, "--json").json
    assert found["used"] == {"vertices": 2, "edges": 1}


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("audit barbell.txt --cluster 0", "needs the --phi"),
        ("audit barbell.txt --phi 1/5 --cluster 3", "it has 3 clusters, numbered from 0"),
        ("audit barbell.txt --phi 1/5 --cluster -1", "--cluster"),
        ("audit barbell.txt --phi 1/5 --cluster 0 --core 1/5", "not both"),
        ("audit barbell.txt --phi 1 --cluster 0", "is the single vertex 'a'"),
        ("prune avalanche:10 --phi 1/10 --cluster 0", "give the deletions"),
    ],
)
def test_a_cluster_that_cannot_be_pruned_is_refused(xprune, line, message):
    ended = xprune(*line.split())
    assert (ended.status, ended.out) == (2, "") and message in ended.err
