"""`xprune decompose`."""

import csv
import os
from contextlib import contextmanager
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

import pytest

from expander_pruning.decomposition.decompose import partition_of

pytestmark = pytest.mark.usefixtures("barbell", "kite")

BARBELL = "decompose", "barbell.txt", "--phi", "1/5"
GIVEN = {"barbell.txt", "kite.txt", "snip.txt"}
CLUSTERS = "abcdefghi", "vwxyz", "pq"


def listing(*clusters):
    rows = (f"{v} part{number}\n" for number, each in enumerate(clusters) for v in each)
    Path("parts.txt").write_text("".join(rows))
    return "--check", "parts.txt"


def test_every_component_is_decomposed(xprune):
    ended = xprune(*BARBELL, "--json", "--output", "out.txt")
    figures = {"clusters": 3, "cut_edges": 1, "edges": 48, "proofs": {"exact": 3}}
    assert ended.status == 0 and figures.items() <= ended.json.items()
    assert Fraction(ended.json["least_phi"]) >= Fraction(1, 5) and "verdict" not in ended.json
    expected = [f"{v} {number}" for number, each in enumerate(CLUSTERS) for v in each]
    assert Path("out.txt").read_text().splitlines() == expected
    shown = xprune(*BARBELL).out
    assert "2.08%" in shown and "3 by their cuts" in shown


def test_the_audit_runs_every_check(xprune):
    found = xprune(*BARBELL, "--audit", "--strict", "--json").json
    assert (found["verdict"], found["conclusive"], found["violation"]) == ("pass", True, None)
    assert [(x["runs"], x["vacuous"]) for x in found["checks"].values()] == [(1, 0), (1, 0), (3, 0)]


def test_the_audit_catches_a_faulty_library_and_nothing_is_written(xprune, monkeypatch):
    def careless(table, phi, progress):
        return partition_of(table, phi / 100)

    monkeypatch.setattr("xprune.shared.graphs.partition_of", careless)
    ended = xprune(*BARBELL, "--audit", "--output", "out.txt")
    assert ended.status == 1 and "break expansion" in ended.out and not Path("out.txt").exists()
    monkeypatch.setattr("expander_pruning.Decomposition.cut_edges", [("a", "b")])
    assert xprune(*BARBELL, "--audit", "--json").json["violation"]["check"] == "cut-edges"


@pytest.mark.parametrize(
    ("clusters", "check", "line"),
    [
        (("pq", "abcdefghivwxyz"), "expansion", "witness, cut: v, w, x, y, z"),
        (CLUSTERS[:2], "partition", "witness, vertices: p, q"),
        ((*CLUSTERS, "a"), "partition", "witness, clusters: part0, part3"),
    ],
)
def test_a_file_of_spoilt_clusters_fails(xprune, clusters, check, line):
    ended = xprune(*BARBELL, *listing(*clusters))
    assert ended.status == 1 and line in ended.out and "Proved" not in ended.out
    found = xprune(*BARBELL, *listing(*clusters), "--json").json
    assert (found["violation"]["check"], found["least_phi"]) == (check, None)


def test_a_pass_that_shows_nothing_is_inconclusive(xprune):
    alone = listing(*"".join(CLUSTERS))
    assert "inconclusive" in xprune(*BARBELL, *alone).out
    assert [xprune(*BARBELL, *alone, *x).status for x in ((), ["--strict"])] == [0, 3]
    sound = *BARBELL, *listing(*CLUSTERS), "--strict"
    assert [xprune(*sound, *x).status for x in ((), ["--require", "cut-edges"])] == [0, 3]


@pytest.mark.parametrize("name", ["out.txt", "out.csv", "out.tsv"])
def test_awkward_labels_come_back_from_the_output(xprune, name):
    labels = ["a,b", "vertex", "=1+1", "#tag", 'say "x"', "007", "東 京", "\x1b[0m", "7"]
    with open("odd.csv", "w", encoding="utf-8", newline="") as file:
        rows = [("source", "target"), *pairwise(labels)]
        csv.writer(file, quoting=csv.QUOTE_ALL).writerows(rows)
    command = "decompose", "odd.csv", "--phi", "1/4", "--json"
    made, checked = xprune(*command, "--output", name).json, xprune(*command, "--check", name).json
    assert made["vertices"] == len(labels) and checked["conclusive"]
    assert (checked["clusters"], checked["cut_edges"]) == (made["clusters"], made["cut_edges"])
    assert name == "out.txt" or '\n" =1+1"' in Path(name).read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("barbell.txt", "such as --phi 1/20"),
        ("barbell.txt --phi 2", "above 1"),
        ("barbell.txt --phi x", "must be a number"),
        ("nowhere.txt --phi 0.1 --output out.txt", "nowhere.txt"),
        ("barbell.txt --phi 0.1 --output barbell.txt", "for something else"),
        ("barbell.txt --phi 0.1 --output no/out.txt", "folder does not exist"),
        ("barbell.txt --phi 0.1 --output out.gz", "another format"),
        ("barbell.txt --phi 0.1 --output out.txt --report no/page.html", "folder does not exist"),
        ("barbell.txt --phi 0.1 --strict", "give --audit"),
        ("barbell.txt --phi 0.1 --audit --require work", "no check is called"),
        ("barbell.txt --phi 0.1 --check barbell.txt --output out.txt", "takes no --output"),
        ("- --phi 0.1 --check -", "standard input"),
    ],
)
def test_bad_input_gets_one_message_and_writes_nothing(xprune, arguments, message):
    ended = xprune("decompose", *arguments.split())
    assert (ended.status, ended.out, set(os.listdir())) == (2, "", GIVEN)
    assert message in ended.err and ended.err.count("\n") == 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# parts\nnode part\na 0\nk 0\n", "line 4: the graph has no vertex 'k'"),
        ("k 0\n", "line 1: the graph has no vertex 'k'"),
        ("a,0\nb,\n", "line 2: expected a vertex and its cluster"),
        ("0\n1\n", "line 1: expected a vertex and its cluster"),
        ("vertex,cluster\n", "holds no clusters"),
    ],
)
def test_a_bad_file_of_clusters_is_refused_with_its_line(xprune, text, message):
    Path("parts.txt").write_text(text)
    ended = xprune(*BARBELL, "--check", "parts.txt")
    assert ended.status == 2 and f"parts.txt: {message}" in ended.err


def test_a_failed_write_leaves_the_old_output(xprune, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    Path("out.txt").write_text("a 7\n")
    monkeypatch.setattr(os, "fsync", full)
    assert xprune(*BARBELL, "--output", "out.txt").status == 2
    assert (Path("out.txt").read_text(), set(os.listdir()) - GIVEN) == ("a 7\n", {"out.txt"})


def test_the_bar_runs_to_its_end_and_an_interrupt_writes_nothing(xprune, monkeypatch):
    shown = []

    @contextmanager
    def bar(title, total):
        yield lambda done: shown.append(done / total)
        raise KeyboardInterrupt

    monkeypatch.setattr("xprune.shared.graphs.progress", bar)
    assert xprune(*BARBELL, "--output", "out.txt").status == 130 and not Path("out.txt").exists()
    assert shown == sorted(shown) and shown[0] < shown[-1] == 1
