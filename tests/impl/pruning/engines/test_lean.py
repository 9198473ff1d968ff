"""The default constants promise no less than `tight`, and last longer."""

from fractions import Fraction
from itertools import product

import pytest

from expander_invariants.pruning.adversaries import Adversary
from expander_pruning import Pruner
from expander_spec import counter
from expander_spec.constants import lean, tight
from expander_spec.limits import budget, budget_and_floor, limits_of, safe_floor
from support.cases import avalanche_case

PHIS = [Fraction(1), Fraction(2, 3), Fraction(1, 2), Fraction(1, 11), Fraction(3, 1000)]


@pytest.mark.parametrize("staged", [False, True])
def test_lean_keeps_the_floor_of_tight_and_has_no_burst_within_its_budget(staged):
    shortened = 0
    for phi, edges in product(PHIS, [1, 2, 7, 40, 1000, 10**5, 10**7, 10**12]):
        sizes = edges + 1, 2 * edges, edges
        ours, usual = (preset(phi, edges + 1, edges) for preset in (lean, tight))
        limits, (steps, floor) = limits_of(ours, staged), budget_and_floor(ours, staged, *sizes)
        assert budget_and_floor(usual, staged, *sizes)[1] <= floor <= ours.core_expansion
        assert not steps or safe_floor(limits, counter.periods_in_use(steps)) >= floor
        whole = budget(ours, limits, 2 * edges, edges)
        assert steps <= whole
        shortened += 0 < steps < whole
    assert shortened


def test_only_engines_with_a_floor_of_their_own_are_lean():
    case = avalanche_case(20)

    def source(engine, **options):
        return case.pruner(engine, "default", **options).state().core.constants.source

    sources = [source(engine) for engine in ("worst-case", "low-recourse", "batched", "amortised")]
    assert sources[0] == sources[1] < sources[2] == sources[3] >= 2 / case.phi
    foreign = case.pruner("low-recourse", "default", proposer=Pruner)
    assert foreign.volume_bound(9) == case.pruner("batched").volume_bound(9)


@pytest.mark.parametrize(("constants", "lasts"), [("default", True), ("tight", False)])
def test_the_default_lasts_two_fifths_of_phi_m_random_deletions(constants, lasts):
    case = avalanche_case(100)
    pruner, table = case.pruner("worst-case", constants), case.table
    for pair in Adversary("random", int(case.phi * table.edge_count * 2 / 5)).planned(table):
        pruner.delete(*pair)
    assert (len(pruner.pruned) < table.size // 2) == lasts
