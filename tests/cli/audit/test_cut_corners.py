"""Engines that escape a bound by a side door, and the user's own bounds."""

from fractions import Fraction

import pytest

from cli.audit.test_fairness import engines
from expander_invariants.pruning.observation import Promise
from expander_invariants.pruning.verdict import Moment, Run
from support.pruning_faults import fault_named

HARD = "avalanche:100"
SEARCH = "falsify", "--strict", "--no-shrink", "--seconds", 600, "--json"


def audited(xprune, *arguments):
    ended = xprune("audit", *arguments, "--strict", "--json")
    return ended.status, ended.json["runs"][0]


def test_the_default_engines_work_is_put_to_the_test(xprune):
    status, run = audited(xprune, HARD, "--require", "work")
    assert status == 0 and run["checks"]["work"]["vacuous"] < run["steps"]
    with fault_named("Every level is built in the step").applied():
        assert audited(xprune, HARD, "--require", "work")[0] == 1


def test_a_scan_is_a_violation_if_it_is_counted(xprune):
    status, run = audited(xprune, HARD, *engines("Counted"))
    assert (status, run["violation"]["check"], run["violation"]["step"]) == (1, "work", 1)
    assert audited(xprune, "avalanche:20", *engines("Uncounted"))[0] == 0


def test_an_engine_that_hides_its_stages_is_in_doubt(xprune):
    status, run = audited(xprune, "avalanche:40", *engines("HidesItsStages"))
    assert status == 3 and "The work check stands for a promise" in run["doubts"][0]


def test_a_burst_that_leaves_the_recourse_untested_is_a_doubt(xprune):
    status, run = audited(xprune, HARD, *engines("AllAtOnce"))
    assert (status, run["verdict"]) == (3, "pass") and "A burst pruned 100" in run["doubts"][0]
    ended = xprune(*SEARCH, "--cases", 8, "--vertices", 12, *engines("AllAtOnce"))
    assert ended.status == 3 and "the check recourse could not" in ended.json["doubts"][0]


@pytest.mark.parametrize(("burst", "is_doubted"), [(3, False), (4, True)])
def test_a_burst_is_a_doubt_once_it_prunes_more_than_any_other_step(burst, is_doubted):
    waited = Moment((0, 1, 2), None, None, None, None, ())
    history = [waited._replace(pruned=tuple(range(burst)), burst=True), waited]
    run = Run(Promise(Fraction(1), 5), deletions=[(0, 1)] * 2, history=history)
    assert any("A burst pruned" in doubt for doubt in run.doubts) == is_doubted


@pytest.mark.parametrize(("name", "cases"), [("Capped", 10), ("CappedHigher", 50)])
def test_the_search_gives_a_black_box_large_cuts(xprune, name, cases):
    ended = xprune(*SEARCH, "--cases", cases, *engines(name))
    assert (ended.status, ended.json["violation"]["check"]) == (1, "expansion")
    assert "large cut" in ended.json["families"]


def test_the_search_takes_a_floor(xprune):
    options = *SEARCH, "--cases", 12, "--no-hostile", "--floor", "phi/8"
    stock, same = (xprune(*options, *engines(name)).json for name in ("worst-case", "Same"))
    assert stock["verdict"] == "pass" and same["rare_paths"] == stock["rare_paths"]
    assert stock["rare_paths"]["burst"] > 0
    with fault_named("never reaches the stack").applied():
        assert xprune(*options).status == 1


@pytest.mark.parametrize(("name", "message"), [("Box", "takes floor="), ("DropsItsFloor", "only")])
def test_a_floor_that_an_engine_does_not_take_is_bad_input(xprune, name, message):
    for command in ["audit", "avalanche:9"], ["falsify"]:
        ended = xprune(*command, *engines(name), "--floor", "phi/8")
        assert ended.status == 2 and message in ended.err


@pytest.mark.parametrize("engine", ["worst-case", "amortised", "elastic"])
@pytest.mark.parametrize("name", ["work", "recourse"])
def test_a_users_bound_holds_any_engine_and_its_trace(xprune, engine, name):
    options = "avalanche:20", *engines(engine), "--trace", "t.jsonl"
    worst = audited(xprune, *options)[1][f"worst_{name}"]
    assert audited(xprune, *options, f"--max-{name}", worst)[1]["verdict"] == "pass"
    status, run = audited(xprune, *options, f"--max-{name}", worst - 1)
    assert (status, run["violation"]["check"], run["violation"]["left"]) == (1, name, worst)
    (again,) = xprune("verify", "t.jsonl", "--json").json["runs"]
    assert again["violation"] == run["violation"] and not again["on_trust"]


@pytest.mark.parametrize(
    "options",
    [
        engines("Box"),
        engines("AllAtOnce"),
        ["--adversary", "random", "--steps", 2000],
    ],
    ids=["a black box", "a burst", "exhaustion"],
)
def test_a_users_bound_on_recourse_never_lapses(xprune, options):
    status, run = audited(xprune, "avalanche:20", *options, "--max-recourse", 19)
    assert status == 1 and run["violation"]["claim"] == "a step prunes no more than you allow"


def test_a_bound_on_work_that_cannot_be_applied_is_a_doubt(xprune):
    status, run = audited(xprune, "avalanche:20", *engines("WorkList"), "--max-work", 5)
    assert status == 3 and "keeps no count" in run["doubts"][0]
    assert xprune("audit", "avalanche:20", "--max-work", -1).status == 2
