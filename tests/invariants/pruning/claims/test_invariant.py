"""A user's invariants, from Python and through each command."""

import signal
from decimal import Decimal
from fractions import Fraction
from itertools import combinations
from math import inf, nan
from pathlib import Path

import numpy as np
import pytest

from expander_invariants import Falsified, audit, falsify, invariant, replay_trace, verify_trace
from expander_pruning import InputError, Pruner

CLIQUE, DELETIONS = list(combinations("abcdef", 2)), [("a", "b"), ("c", "d"), ("e", "f")]
CLAIMS = '''from expander_invariants import invariant

@invariant
def light(step):
    """The pending volume is at most t/(4φ)."""
    return step.volume(step.pending), step.number / (4 * step.phi)
'''
MORE = """from expander_invariants import invariant

@invariant
def light(step):
    print("noise")
    return step.volume(step.pruned), 20 * step.number / step.phi

@invariant
def empty(step):
    return None

def faulty(step):
    return 1 / (3 - step.number), 7
"""


@pytest.fixture
def files(xprune):
    Path("claims.py").write_text(CLAIMS, encoding="utf-8")
    Path("more.py").write_text(MORE)


def audited(*invariants, **options):
    return audit(Pruner, CLIQUE, deletions=DELETIONS, invariants=invariants, **options)


@pytest.mark.parametrize(
    ("result", "vacuous", "margin"),
    [
        (None, 3, None),
        ((5, inf), 3, None),
        (True, 0, None),
        (np.True_, 0, None),
        ((0, 0), 0, None),
        ((0, 5), 0, 1),
        ((-1, 5), 0, 1),
        ((5, 5), 0, 0),
        ((-4, -1), 0, Fraction(3, 4)),
        ((0.1, Fraction(1, 10)), 0, 0),
        ([np.int64(1), Decimal("2.5")], 0, Fraction(3, 5)),
        ((np.float32(1), 10**400), 0, 1 - Fraction(1, 10**400)),
    ],
)
def test_what_an_invariant_may_return(result, vacuous, margin):
    run = audited(lambda step: result)
    tally = run.checks["<lambda>"]
    assert run.passed and (tally.runs, tally.vacuous, tally.margin) == (3, vacuous, margin)
    assert any("never had anything" in doubt for doubt in run.doubts) == bool(vacuous)


@pytest.mark.parametrize("result", [False, np.False_, (1, 0), (-1, -2), (1.0000001, 1)])
def test_what_is_a_violation(result):
    assert audited(lambda step: result).violation.check == "<lambda>"


@pytest.mark.parametrize(
    "result", [0, 1, "no", (1,), (1, 2, 3), (nan, 1), (1, nan), (True, False), (None, 1), set()]
)
def test_anything_else_is_the_users_error_and_never_a_pass(result):
    with pytest.raises(InputError, match=r"test_invariant.py: line \d+: at step 1 .* must return"):
        audited(lambda step: result)


def test_a_generator_makes_a_claim_for_each_thing_that_it_yields():
    @invariant
    def loses_little(step):
        for vertex in step.edge if step.number > 1 else ():
            yield step.degree(vertex) - sum(step.neighbours(vertex).values()), step.number

    tally = audited(loses_little, require=["loses_little"]).checks["loses_little"]
    assert (tally.runs, tally.vacuous, tally.closest[:4]) == (3, 1, (Fraction(1, 2), 2, 1, 2))


def test_names_and_signatures_are_checked_before_any_step():
    def volume(step): ...

    with pytest.raises(InputError, match="a built-in check is called 'volume'"):
        audited(volume)
    with pytest.raises(InputError, match="two invariants are called"):
        audited(lambda step: None, lambda step: True)
    with pytest.raises(InputError, match="a function of one step"):
        invariant(lambda step, more: None)


def test_ctrl_c_ends_an_invariant_that_never_returns():
    def endless(step):
        signal.raise_signal(signal.SIGINT)
        pytest.fail("the interrupt was held back")

    with pytest.raises(KeyboardInterrupt):
        audited(endless)


def test_the_hostile_proposer_refutes_only_an_invariant_that_asks_for_it():
    def has_levels(step):
        return bool(step.levels)

    coverage = falsify(Pruner, invariants=[has_levels], cases=10, seconds=600)
    assert 0 < coverage.checks["has_levels"].vacuous < coverage.checks["has_levels"].runs
    with pytest.raises(Falsified, match=r"Hostile.*invariants=\[has_levels\]"):
        falsify(Pruner, invariants=[invariant(hostile=True)(has_levels)], cases=10, shrink=False)


def test_the_search_climbs_to_what_no_case_is_drawn_with():
    def few_copies(step):
        return max(step.before.neighbours(step.edge[0]).values()), 6000

    with pytest.raises(Falsified) as found:
        falsify(Pruner, invariants=[few_copies], vertices=4, cases=2000, seconds=600, shrink=False)
    assert found.value.counterexample.case.family == "climbed"


def test_a_conjecture_is_refuted_shown_from_its_trace_and_mended(xprune, files):
    arguments = "--invariant claims.py --vertices 8 --seconds 600 --no-shrink --trace t.jsonl"
    found = xprune("falsify", *arguments.split(), "--seed", 2, "--json")
    violation = found.json["violation"]
    assert (found.status, violation["check"]) == (1, "light")
    assert violation["claim"] == "The pending volume is at most t/(4φ)."
    for given, on_trust in ((), True), (("--invariant", "claims.py"), False):
        ended = xprune("verify", "t.jsonl", *given, "--json")
        (run,) = ended.json["runs"]
        assert (ended.status, run["violation"], run["on_trust"]) == (1, violation, on_trust)
    step = verify_trace("t.jsonl", keep_steps=True).runs[0].run.step(violation["step"])
    assert step.volume(step.pending) == violation["left"]
    assert not replay_trace(Pruner, "t.jsonl", invariants=[lambda step: not step.pending]).passed
    assert xprune("verify", "t.jsonl", "--invariant", "more.py:light").status == 0
    assert xprune("verify", "t.jsonl", "--invariant", "more.py:empty").status == 1


def test_a_true_invariant_is_conclusive_and_an_empty_one_is_not(xprune, files):
    true = xprune("audit", "avalanche:30", "--invariant", "more.py:light", "--strict", "--json")
    (run,) = true.json["runs"]
    closest = run["checks"]["light"]["closest"]
    assert true.status == 0 and Fraction(closest["ratio"]) == 1 - Fraction(
        run["checks"]["light"]["margin"]
    )
    both = xprune("audit", "avalanche:30", "--invariant", "more.py", "--strict")
    assert both.status == 3 and "invariant empty never had anything" in both.out
    assert f"light came closest at step {closest['step']}" in both.out and "noise" not in both.out


def test_a_search_reports_a_case_that_has_the_closest_ratio(xprune, files):
    def light(step):
        return step.volume(step.pruned), 20 * step.number / step.phi

    ended = xprune("falsify", "--invariant", "more.py", "--cases", 12, "--seconds", 600, "--json")
    closest = ended.json["closest"]["light"]
    case = closest["case"]
    edges = {(u, v): copies for u, v, copies in case["edges"]}
    again = audit(Pruner, edges, case["phi"], case["deletions"], invariants=[light])
    assert again.checks["light"].closest[:2] == (Fraction(closest["ratio"]), again.steps)
    assert any("invariant empty" in doubt for doubt in ended.json["doubts"])


def test_a_sweep_checks_them_on_its_workers_and_resumes_only_with_the_same(xprune, files):
    sweep = "sweep", "--vertices", 3, "--results", "kept.jsonl", "--json"
    first = xprune(*sweep, "--invariant", "more.py", "--jobs", 2).json
    again = xprune(*sweep, "--invariant", "more.py").json
    assert first["checks"]["light"]["runs"] == first["steps"] and again["resumed"] == first["runs"]
    assert all(first[key] == again[key] for key in ("checks", "closest", "doubts"))
    for other in (), ("--invariant", "more.py:light"):
        assert "a change of invariants" in xprune(*sweep, *other).json["error"]
    assert "hold no steps" in xprune("verify", "kept.jsonl", "--invariant", "more.py").err
    Path("never.py").write_text("def never(step): return not step.pruned")
    ended = xprune("sweep", "--vertices", 3, "--invariant", "never.py:never", "--json")
    assert (ended.status, ended.json["violation"]["check"]) == (1, "never")


@pytest.mark.parametrize(
    "command",
    ["audit avalanche:5", "falsify", "sweep --vertices 3", "verify t.jsonl"],
)
def test_an_exception_names_its_line_and_exits_2(xprune, files, command):
    xprune("audit", "avalanche:5", "--trace", "t.jsonl")
    ended = xprune(*command.split(), "--invariant", "more.py:faulty")
    words = "more.py: line 13: at step 3 the invariant faulty raised ZeroDivisionError"
    assert ended.status == 2 and words in ended.err and "Traceback" not in ended.err


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ("absent.py", "no such file"),
        ("more.py:heavy", "has no invariant 'heavy'; try light, empty"),
        ("json", "put @invariant above"),
        ("more.py --invariant claims.py", "two invariants are called 'light'"),
    ],
)
def test_a_file_that_will_not_do_is_refused(xprune, files, given, words):
    ended = xprune("audit", "avalanche:5", "--invariant", *given.split())
    assert ended.status == 2 and words in ended.err
