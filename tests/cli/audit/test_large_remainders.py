"""Past the oracle's size, a black box gets a proof, a cut, or a doubt that names the steps."""

from collections import Counter
from fractions import Fraction

import pytest

from cli.audit.auditing import audit
from expander_invariants.pruning.model import black_box, own_flow

NO_HUNTS = "--hunt-every", 10**9


@pytest.fixture
def proofs(monkeypatch):
    """Counts the auditor's attempts, by method and success."""
    counts = Counter()

    def count(owner, name):
        original = getattr(owner, name)

        def counting(*arguments):
            result = original(*arguments)
            counts[name, result is True] += 1
            return result

        monkeypatch.setattr(owner, name, counting)

    count(own_flow.OwnFlow, "route")
    count(black_box.BlackBox, "_test")
    return counts


def test_a_sound_black_box_is_proved(xprune, proofs):
    status, run = audit(xprune, "Sound", "avalanche:1000", "--strict")
    assert (status, run["conclusive"]) == (0, True) and run["pruned"] >= 1000
    assert proofs["route", True] >= 2


def test_the_proof_is_carried_through_hundreds_of_steps_that_prune(xprune, proofs):
    options = "--adversary", "isolate", "--steps", 3000, "--strict"
    assert audit(xprune, "Sound", "avalanche:1000", *options)[0] == 0
    assert proofs.keys() == {("route", True)} and proofs.total() > 250


def test_the_eigenvalue_test_stands_in_for_the_flow_until_its_effort_is_spent(
    xprune, proofs, monkeypatch
):
    monkeypatch.setattr(own_flow, "FREE_SCANS", -(10**18))
    options = "avalanche:100", "--adversary", "isolate", "--steps", 60, "--strict"
    assert audit(xprune, "Sound", *options)[0] == 0 and proofs["_test", True] > 3
    monkeypatch.setattr(black_box, "TESTED_ROWS", 0)
    monkeypatch.setattr(black_box, "FREE_TESTS", 1)
    status, run = audit(xprune, "Sound", *options)
    assert status == 3 and "neither proved nor refuted at" in run["doubts"][0]


@pytest.mark.parametrize("proving", [True, False], ids=["with proofs", "with none"])
def test_two_pieces_for_five_steps_are_caught_at_the_first(xprune, hanging, monkeypatch, proving):
    if not proving:
        monkeypatch.setattr(black_box.BlackBox, "examine", lambda *_: False)
    status, run = audit(xprune, "FlushesEveryEighth", *hanging(3, 1, 1), *NO_HUNTS)
    violation = run["violation"]
    assert (status, violation["step"], run["steps"], violation["left"]) == (1, 11, 11, "0")
    assert violation["witness"]["cut"] == [3000, 3001, 3002]


def test_a_sparse_cut_is_dated_to_the_step_that_made_it(xprune, hanging):
    """The clique's volume is 420, and phi/4 needs 5 of its 40 ties."""
    status, run = audit(xprune, "NeverPrunes", *hanging(20, 40, 38), "--phi", "1/25", *NO_HUNTS)
    assert (status, run["violation"]["step"], run["violation"]["left"]) == (1, 46, "1/105")


def test_a_cut_that_the_second_eigenvector_misses_is_found(xprune, tube):
    status, run = audit(xprune, "NeverPrunes", *tube(16), "--deletions", "tube.del")
    assert (status, run["violation"]["step"]) == (1, 14)
    assert Fraction(run["violation"]["left"]) == Fraction(2, 2986)


def test_a_false_phi_is_refused_though_the_second_eigenvector_misses_the_cut(xprune, tube):
    ended = xprune("audit", *tube(1))
    assert ended.status == 2 and "phi = 1/250 is refuted" in ended.err and "1/2971" in ended.err


def test_a_false_phi_that_only_the_run_refutes_is_not_blamed_on_the_engine(
    xprune, tube, monkeypatch
):
    monkeypatch.setattr("expander_spec.numerics.expansion_bounds._other_cuts", lambda *_: ())
    arguments = *tube(2), "--deletions", "tube.del", "--engine", "black_boxes.py:NeverPrunes"
    ended = xprune("audit", *arguments)
    assert ended.status == 2 and "phi = 1/250 is refuted" in ended.err
    assert "no engine is to blame" in ended.err
