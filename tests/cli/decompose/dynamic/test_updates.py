"""`decompose` with updates, its traces and its search, through the commands."""

import json
from pathlib import Path

import pytest

from cli.audit.test_in_browser import INK_AND_GROUND, LAPTOP, NARROW_PHONE, contrast, each
from expander_invariants import replay_trace, verify_trace
from expander_pruning import DynamicDecomposition
from support import dynamic_faults as faults
from support.communities import bridges, community

ONE, OTHER = [f"<u>{x}" for x in range(40)], [f"v{x}" for x in range(35)]
ACROSS = bridges(ONE, OTHER, 260)
RUN = "decompose", "apart.txt", "--phi", "1/5", "--updates", "stream.txt"
OURS = "xprune.decompose.dynamic.run.DynamicDecomposition"


@pytest.fixture(autouse=True)
def files(xprune):
    pairs = community(ONE, 0.5) + community(OTHER, 0.5)
    Path("apart.txt").write_text("".join(f"{u} {v}\n" for u, v in pairs))
    Path("stream.txt").write_text("".join(f"{x} {u} {v}\n" for x in "+-" for u, v in ACROSS))


def test_the_changes_add_up_to_the_output_and_the_trace_verifies(xprune):
    Path("stream.txt").write_text("".join(f"+ {u} {v}\n" for u, v in [*ACROSS, ("v1", "new")]))
    files = "--changes", "moves.jsonl", "--output", "last.txt", "--trace", "run.jsonl"
    ended = xprune(*RUN, *files, "--audit", "--strict", "--json")
    run = ended.json
    assert (ended.status, run["verdict"], run["updates"], run["clusters"]) == (0, "pass", 261, 1)
    assert (run["guarantee"], run["cut_edges"], run["vertices"]) == ("1/80", 0, 76)
    ids = dict.fromkeys(ONE, 0) | dict.fromkeys(OTHER, 1)
    for line in map(json.loads, Path("moves.jsonl").read_text().splitlines()):
        ids |= {vertex: new for vertex, _, new in line["changes"]}
    rows = map(str.split, Path("last.txt").read_text().replace('"', "").splitlines())
    assert {vertex: int(number) for vertex, number in rows} == ids
    assert run.items() <= xprune("verify", "run.jsonl", "--strict", "--json").json.items()
    assert verify_trace("run.jsonl").conclusive
    assert replay_trace(DynamicDecomposition, "run.jsonl").conclusive
    assert replay_trace(faults.HidesAMove, "run.jsonl").violation.check == "partition"


def test_a_timed_list_builds_the_graph_under_a_window(xprune):
    Path("calls.txt").write_text("u v time\na b 1\nb c 2\na b 3\nx y 20\n")
    ended = xprune(
        "decompose", "--updates", "calls.txt", "--window", 10, "--phi", "1/4", "--changes", "-"
    )
    lines = list(map(json.loads, ended.out.splitlines()))
    assert [line["op"] for line in lines] == list("++--+") and "Guarantee: 1/64" in ended.err
    assert lines[1]["changes"] == [["c", None, 0]]


@pytest.mark.parametrize("name", ["churn", "rewire", "cut", "adaptive"])
def test_an_adversary_runs_with_an_audit_and_without(name, xprune):
    run = "decompose", "apart.txt", "--phi", "1/5", "--adversary", name, "--steps", 30, "--json"
    plain, audited = xprune(*run).json, xprune(*run, "--audit").json
    assert plain.items() < audited.items() and audited["conclusive"] and plain["updates"] == 30


@pytest.mark.parametrize(
    ("stream", "options", "message"),
    [
        ("+ v1 w\n- v1 x\n", (), "line 2: the graph has no edge between 'v1' and 'x'"),
        ("+ v1 w\n+ w v1\n", (), "line 2: the graph already has an edge"),
        ("+ v1 w\n", ("--check", "apart.txt"), "--check cannot go with --updates"),
        ("+ v1 w\n", ("--trace", "t.jsonl"), "--trace needs --audit"),
        ("+ v1 w\n", ("--adversary", "hub"), "not both"),
    ],
)
def test_bad_input_is_named_and_nothing_is_written(stream, options, message, xprune):
    Path("stream.txt").write_text(stream)
    ended = xprune(*RUN, *options, "--output", "last.txt")
    assert ended.status == 2 and message in " ".join(ended.err.split())
    assert not Path("last.txt").exists()


def test_a_repeat_is_a_parallel_edge_on_request(xprune):
    Path("stream.txt").write_text("+ a b\n+ b a\n")
    assert xprune("decompose", *RUN[2:], "--multigraph", "--json").json["edges"] == 2


@pytest.mark.parametrize(
    ("fault", "check", "claim"),
    [
        ("ForgetsTheOldId", "moves", "starts from its vertex's id"),
        ("HidesAMove", "partition", ""),
        ("MiscountsTheCut", "partition", "cut_count"),
        ("ShowsOldClusters", "partition", "holds the vertices"),
        ("SmallerKeepsTheId", "ids", "largest part"),
        ("UsesAnIdAgain", "ids", "never used again"),
        ("NeverLooksAgain", "expansion", "has the guarantee"),
        ("TellsNoPruner", "expansion", "has the guarantee"),
        ("NeverCatchesUp", "expansion", "has the guarantee"),
        ("RepairsToHalfOfPhi", "repair", "expands by phi"),
    ],
)
def test_the_search_finds_a_fault_and_its_trace_shows_it(fault, check, claim, xprune):
    engine = f"support.dynamic_faults:{fault}"
    search = "--decomposition", "--seconds", 600, "--cases", 200, "--no-shrink", "--json"
    ended = xprune("falsify", "--engine", engine, *search, "--trace", "found.jsonl")
    found = ended.json["violation"]
    assert (ended.status, found["check"]) == (1, check) and claim in found["claim"]
    again = xprune("verify", "found.jsonl", "--json")
    assert (again.status, again.json["violation"]["step"]) == (1, found["step"])
    # A trace has the moves, and not the structure's own view of its clusters.
    assert again.json["on_trust"] == (fault == "ShowsOldClusters") or fault == "HidesAMove"


def test_the_search_passes_the_library(xprune):
    ended = xprune("falsify", "--decomposition", "--seconds", 600, "--cases", 8, "--strict")
    assert ended.status == 0 and "events reached" in ended.out


def test_a_repair_in_one_go_fails_the_check_of_work(xprune, monkeypatch):
    monkeypatch.setattr(OURS, lambda *given: faults.RepairsInOneGo(*given, pace=100))
    ended = xprune(
        "decompose", "avalanche:300", "--phi", "1/8", "--adversary", "churn", "--audit", "--json"
    )
    assert (ended.status, ended.json["violation"]["check"]) == (1, "work")


@pytest.mark.parametrize(
    ("engine", "word"), [(DynamicDecomposition, "Pass"), (faults.TellsNoPruner, "Fail")]
)
def test_the_page_shows_the_verdict_and_four_charts(engine, word, xprune, browser, monkeypatch):
    monkeypatch.setattr(OURS, engine)
    if word == "Fail":
        Path("apart.txt").write_text(
            Path("apart.txt").read_text() + "".join(f"{u} {v}\n" for u, v in ACROSS)
        )
        Path("stream.txt").write_text("".join(f"- {u} {v}\n" for u, v in ACROSS))
    xprune(*RUN, "--audit", "--report", "r.html", "--output", "last.txt")
    assert Path("last.txt").exists() == (word == "Pass")
    browser.open(page := Path("r.html").absolute(), NARROW_PHONE)
    assert browser.evaluate("document.documentElement.scrollWidth") <= NARROW_PHONE
    assert each(browser, "h1", "x.innerText") == [word] and not each(browser, "u", "x.tagName")
    assert each(browser, "figcaption b", "x.innerText") == [
        "Share cut",
        "Clusters",
        "Moves",
        "Work",
    ]
    browser.open(page, LAPTOP, "dark")
    assert min(contrast(*pair) for pair in browser.evaluate(INK_AND_GROUND)) >= 4.5
