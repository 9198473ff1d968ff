"""The test of the draws: what it catches, and that it keeps to its rate of false alarms."""

import pytest

from expander_invariants import Attack, audit_sparsifier
from expander_invariants.sparsifier.checks import bias
from expander_pruning import Sparsifier
from support.dense_graphs import dense
from support.sparsifiers import loaded_dice

DICE = {
    "always the first": lambda fair, width: 0,
    "the less of two": lambda fair, width: min(fair(width), fair(width)),
    "never the last": lambda fair, width: fair(max(1, width - 1)),
}


@pytest.mark.parametrize("name", DICE)
def test_loaded_dice_are_caught_while_h_is_still_within_the_limits(name, monkeypatch):
    loaded_dice(DICE[name])(monkeypatch)
    found = audit_sparsifier(Sparsifier, dense(40, 1), Attack("adaptive", 600)).violation
    assert found.check == "bias" and found.witness["false_alarm_rate"] == 1e-9
    assert found.witness["drawn"] != pytest.approx(found.witness["expected"], rel=0.05)


def test_fair_draws_pass_even_at_a_far_higher_rate_of_false_alarms(monkeypatch):
    monkeypatch.setattr(bias, "FALSE_ALARM", 1e-2)
    edges = [(u, v, 1 + (u * v) % 3) for u, v in dense(70, 0.9)]
    for seed in range(3):
        run = audit_sparsifier(
            lambda x, seed=seed: Sparsifier(x, 4, seed), edges, Attack("adaptive", 80, seed)
        )
        assert run.passed and run.checks["bias"].tested


def test_too_few_draws_are_no_test():
    run = audit_sparsifier(lambda x: Sparsifier(x, 4), dense(18, 1), [(0, 1)], require=["bias"])
    assert run.sampled and run.passed and "The bias check is required" in run.doubts[0]
