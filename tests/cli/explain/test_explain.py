"""`xprune explain` on the terminal."""

import re
from pathlib import Path

import pytest

from support.pruning_faults import FAULTS
from xprune.explain import page

TUTORIAL = Path(__file__).parents[3] / "docs" / "tutorial.md"
MINE = """
from expander_pruning import Pruner

class Box:
    recourse_bound = None
    def __init__(self, edges, phi):
        self.inner = Pruner(edges, phi, "amortised")
        self.guarantee = self.inner.guarantee
    def delete(self, u, v):
        return self.inner.delete(u, v)

class Raises(Pruner):
    def delete(self, u, v):
        if pruned := super().delete(u, v):
            raise KeyError("oops")
        return pruned

class Stillborn(Pruner):
    def __init__(self, edges, phi):
        raise KeyError("oops")
"""


@pytest.fixture
def traced(xprune):
    Path("mine.py").write_text(MINE)

    def audit(*engines, graph="avalanche:20"):
        return xprune("audit", graph, *(f"--engine={x}" for x in engines), "--trace", "t.jsonl")

    return audit


def test_the_tutorial_quotes_what_is_printed(xprune, traced):
    traced("worst-case")
    status, out, _ = xprune("explain", "t.jsonl")
    quoted = re.findall(r"^> (.*)", TUTORIAL.read_text(encoding="utf-8"), re.MULTILINE)
    assert status == 0 and len(quoted) == 5 and [x for x in quoted if x not in out] == []


@pytest.mark.parametrize(
    ("engine", "words"),
    [
        ("amortised", "22·(15 − 25) + 1·200 = −20"),
        ("elastic", "could not route their source"),
        ("reference", "A generation of 20 vertices"),
        ("offline", "A generation of 20 vertices"),
        ("mine.py:Box", "shows no evidence"),
    ],
)
def test_each_kind_of_engine_is_told_and_drawn(xprune, traced, engine, words):
    traced(engine)
    status, out, _ = xprune("explain", "t.jsonl", "--report", "page.html")
    assert status == 0 and words in out and "Step 0 of" not in out
    assert Path("page.html").read_text().count('"story":') == 41


def test_the_run_that_failed_is_chosen_and_its_last_step_keeps_its_evidence(xprune, traced):
    traced("amortised", "mine.py:Raises")
    ended = xprune("explain", "t.jsonl", "--json", "--report", "page.html")
    told = ended.json
    assert (ended.status, told["engine"], told["step"]) == (1, "mine.py:Raises", 27)
    assert len(told["pending"]) == 15 and "Level 11 cuts" in " ".join(told["story"])
    assert "breaks engine" in xprune("explain", "t.jsonl").out
    assert "Step 27 breaks engine" in xprune("explain", "t.jsonl", "--step", 3).out
    assert xprune("explain", "t.jsonl", "--engine", "amortised").status == 0


def test_an_engine_that_never_started_has_step_0(xprune, traced):
    traced("mine.py:Stillborn")
    status, out, _ = xprune("explain", "t.jsonl", "--report", "page.html")
    assert status == 1 and "Step 0 of 0" in out and "oops" in out


def test_evidence_that_a_check_rejects_is_still_told_and_drawn(xprune, traced):
    checks = set()
    for fault in FAULTS[::3]:
        with fault.applied():
            failed = traced(fault.engine, graph="avalanche:12").status
        if failed:
            ended = xprune("explain", "t.jsonl", "--json", "--report", "page.html")
            assert ended.status == 1, (fault.title, ended.err)
            checks.add(ended.json["violation"]["check"])
    assert len(checks) >= 3


def test_the_page_of_a_long_run_has_the_steps_around_the_chosen_one(xprune, traced, monkeypatch):
    monkeypatch.setattr(page, "MOST_STEPS", 10)
    traced("amortised")
    xprune("explain", "t.jsonl", "--step", 20, "--report", "page.html")
    assert "This page has steps 15 to 25;" in Path("page.html").read_text()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("t.jsonl --step 9", "the last is step 8"),
        ("t.jsonl --engine x", "try amortised"),
        ("t.jsonl --report t.jsonl", "uses that file"),
        ("mine.py", "this is not a trace"),
        ("h.jsonl", "explain takes a pruner's"),
    ],
)
def test_bad_input_is_named(xprune, traced, arguments, words):
    traced("amortised", graph="avalanche:4")
    xprune(
        "sparsify", "avalanche:2", "--adversary=churn", "--steps=1", "--audit", "--trace=h.jsonl"
    )
    status, _, err = xprune("explain", *arguments.split())
    assert status == 2 and words in err
