import subprocess
import sys
import time
from collections import Counter
from pathlib import Path

import pytest

from expander_invariants import Falsified, audit, falsify
from expander_invariants.pruning.search.falsifier import Effort, search
from expander_pruning import Pruner
from xprune.shared.engines import BUILT_IN, choose, users_class

FAULTY = Path(__file__).parents[2] / "faulty.py"
AMPLE = 300


@pytest.mark.parametrize(
    ("name", "check", "vertices"),
    [
        ("TooLittle", "expansion", 6),
        ("TooLate", "expansion", 3),
        ("TooMuch", "volume", 4),
        ("Burst", "recourse", 12),
        ("Boastful", "expansion", 4),
        ("Raises", "engine", 3),
    ],
)
def test_an_engine_that_is_wrong_in_one_way_gets_a_small_counterexample(name, check, vertices):
    engine = users_class(f"{FAULTY}:{name}")
    with pytest.raises(Falsified) as caught:
        falsify(engine, seconds=AMPLE, cases=400)
    case, violation = caught.value.counterexample.case, caught.value.counterexample.violation
    assert violation.check == check
    assert case.size <= vertices and len(case.deletions) <= 12 and case.edge_count <= 30
    assert audit(engine, case.edges, case.phi, case.deletions).violation == violation


@pytest.mark.parametrize("name", [name for name in BUILT_IN if name != "printed"])
def test_the_librarys_engines_raise_no_alarm(name):
    result = search(choose(name), Effort(AMPLE, cases=20))
    assert result.counterexample is None and result.coverage.runs == 20
    assert result.coverage.pruning_runs and result.coverage.checks["expansion"].tested


def test_the_margins_steer_the_search(monkeypatch):
    targets = Counter()
    monkeypatch.setattr("hypothesis.target", lambda score: targets.update([score]))
    search(choose("amortised"), Effort(AMPLE, cases=10))
    assert len(targets) > 1 and all(0 <= score <= 1 for score in targets)


def test_the_command_writes_a_trace_that_is_a_regression_test(xprune):
    engine = "--engine", "faulty.py:TooLittle"
    found = xprune("falsify", *engine, "--trace", "t.jsonl", "--json")
    assert found.status == 1 and found.json["verdict"] == "fail" and found.json["fully_shrunk"]
    for again in (
        xprune("verify", "t.jsonl", "--json"),
        xprune("audit", "t.jsonl", *engine, "--json"),
    ):
        assert again.status == 1
        assert again.json["runs"][0]["violation"] == found.json["violation"]
    assert xprune("audit", "--replay", "t.jsonl").status == 0


def test_what_an_engine_prints_stays_out_of_the_results(xprune):
    ended = xprune("falsify", "--engine", "faulty.py:Raises", "--json")
    assert "about to look" in ended.err and ended.json["violation"]["step"] == 3


def test_a_hang_is_a_violation_and_the_search_still_ends(xprune):
    options = "--seconds", 1, "--step-seconds", 0.5, "--json"
    ended = xprune("falsify", "--engine", "faulty.py:Hangs", *options)
    assert ended.status == 1 and "time limit" in ended.json["violation"]["claim"]


def test_a_pass_says_what_was_not_covered(xprune):
    options = "--engine", "faulty.py:Opaque", "--cases", 15, "--seed", 3, "--seconds", AMPLE
    ended = xprune("falsify", *options, "--trace", "t.jsonl")
    assert ended.status == 0 and not Path("t.jsonl").exists()
    assert "15 runs" in ended.out and "only ever vacuous, so not passed: recourse" in ended.out
    assert "no evidence for them: core-flow" in ended.out
    first, second = (xprune("falsify", *options, "--json").json | {"seconds": 0} for _ in range(2))
    assert first == second and sum(first["families"].values()) == 15


@pytest.mark.parametrize(
    "command",
    [("falsify", "--cases", 10, "--seconds", AMPLE), ("sweep", "--vertices", 4, "--depth", 1)],
)
@pytest.mark.parametrize(
    ("engine", "require", "doubt"),
    [
        ("Opaque", [], None),
        ("Timid", [], "recourse could not have failed"),
        ("Opaque", ["--require", "core-flow"], "core-flow never ran"),
    ],
)
def test_a_pass_is_conclusive_if_each_promise_could_have_failed(
    xprune, command, engine, require, doubt
):
    jobs = ["--jobs", 1] * (command[0] == "sweep")
    options = *command, *jobs, "--engine", f"faulty.py:{engine}", *require
    shown, strict = xprune(*options), xprune(*options, "--strict", "--json")
    assert shown.status == 0 and ("inconclusive" in shown.out) == bool(doubt)
    assert strict.status == (3 if doubt else 0) and strict.json["verdict"] == "pass"
    assert strict.json["conclusive"] == (not doubt)
    assert [doubt in each for each in strict.json["doubts"]] == [True] * bool(doubt)


@pytest.mark.parametrize(("name", "status"), [("Refuses", 3), ("Crawls", 3), ("Overflows", 1)])
def test_a_black_box_for_small_graphs_is_in_doubt_and_not_at_fault(xprune, name, status):
    options = "--engine", f"faulty.py:{name}", "--cases", 25, "--step-seconds", 1, "--no-shrink"
    ended = xprune("falsify", *options, "--seconds", AMPLE, "--strict")
    assert ended.status == status and ("meant for small graphs" in ended.out) == (status == 3)
    if name == "Refuses":
        assert xprune("falsify", *options, "--vertices", 16, "--strict").status == 0


def test_a_built_in_engine_is_timed_too(xprune, monkeypatch):
    monkeypatch.setattr(Pruner, "delete", lambda *_: time.sleep(600))
    for command in ("falsify", "--no-shrink"), ("sweep", "--vertices", 2):
        ended = xprune(*command, "--step-seconds", 0.2, "--json")
        assert ended.status == 1 and "time limit" in ended.json["violation"]["claim"]


def test_a_slow_engine_is_stopped_within_a_case():
    class Slow(Pruner):
        def delete(self, u, v):
            time.sleep(0.3)
            return super().delete(u, v)

    coverage = falsify(Slow, seconds=0.2)
    assert coverage.runs == coverage.steps == 1


def test_ctrl_c_is_no_pass(xprune):
    ended = xprune("falsify", "--engine", "faulty.py:PressesCtrlC", "--json")
    assert ended.status == 130 and ended.json["verdict"] == "partial"
    with pytest.raises(KeyboardInterrupt):
        falsify(users_class(f"{FAULTY}:PressesCtrlC"))


@pytest.mark.parametrize(
    "arguments",
    [
        ["--seconds", "0"],
        ["--seconds", "nan"],
        ["--vertices", "27"],
        ["--engine", "faulty.py:Absent"],
        ["--constants", "loose"],
        ["--require", "luck"],
        ["--trace", "faulty.py"],
    ],
)
def test_bad_arguments_are_refused(xprune, arguments):
    ended = xprune("falsify", *arguments)
    assert ended.status == 2 and "error:" in ended.err.lower() and not ended.out


def test_an_audit_loads_nothing_that_only_a_search_needs():
    program = (
        "import sys, expander_invariants; from xprune.app import app\n"
        "app(['audit', 'avalanche:20', '--steps', '3', '--json'], standalone_mode=False)\n"
        "print({'hypothesis', 'networkx', 'dask', 'distributed'} & set(sys.modules))"
    )
    ended = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert '"pass"' in ended.stdout and ended.stdout.endswith("set()\n")


def test_cases_that_were_asked_for_and_not_run_are_a_doubt(xprune):
    options = "--engine", "amortised", "--cases", 10**9, "--seconds", 0.5
    ended = xprune("falsify", *options, "--strict", "--json")
    assert ended.status == 3 and not ended.json["conclusive"]
    assert f"after {ended.json['runs']:,} of 1,000,000,000 cases" in ended.json["doubts"][-1]
    assert falsify(Pruner, cases=10**9, seconds=0.1).short_of == 10**9
    assert falsify(Pruner, cases=3, seconds=AMPLE).short_of is None
