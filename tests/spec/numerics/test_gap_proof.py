"""A proved φ is never above the truth, whatever the search gets wrong."""

from dataclasses import replace
from fractions import Fraction
from math import floor

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from expander_pruning.inputs.objects import as_graph
from expander_spec.numerics import expansion_bounds, gap_proof
from expander_spec.numerics.connectivity import true_degrees
from expander_spec.numerics.edge_table import EdgeTable
from expander_spec.numerics.expansion_bounds import bound_expansion, is_certified
from expander_spec.numerics.gap_proof import Factor, factor_proves, plan_filter, rejected_vector
from expander_spec.numerics.spectral import Eigenpair, second_eigenpair
from expander_spec.oracle import sparsest_cut

FILTER_ONLY = {"factor_size": 0}


def spectrum(table):
    """By the dense solver, with vectors as `second_eigenpair` gives them."""
    matrix = np.diag(true_degrees(table).astype(float))
    matrix[table.tails, table.heads] = matrix[table.heads, table.tails] = -table.copies
    root = np.sqrt(table.degrees)
    values, vectors = np.linalg.eigh(matrix / np.outer(root, root))
    return values, vectors / root[:, None]


@st.composite
def clustered(draw):
    """Nearly equal cliques on a hub or in a ring, or a nearly square grid, in any numbering."""
    shape, size = draw(st.sampled_from(["hub", "ring", "grid"])), draw(st.integers(12, 17))
    if shape == "grid":
        graph = nx.grid_2d_graph(size, size + draw(st.integers(0, 1)))
    else:
        extra = draw(st.lists(st.integers(0, 1), min_size=10, max_size=16))
        graph = nx.complete_graph(30 if shape == "hub" else 0)
        for part, more in enumerate(extra):
            graph.update(nx.complete_graph([(part, v) for v in range(size + more)]))
            graph.add_edge((part, 0), part if shape == "hub" else ((part + 1) % len(extra), 1))
    pairs = np.array(nx.convert_node_labels_to_integers(graph).edges)
    numbers = np.random.default_rng(draw(st.integers(0, 10**6))).permutation(len(graph))
    return EdgeTable.build(len(graph), *numbers[pairs].T)


@settings(max_examples=25)
@given(clustered())
@pytest.mark.parametrize(("options", "proof"), [({}, "certificate"), (FILTER_ONLY, "randomised")])
def test_a_proved_phi_is_never_above_the_truth(options, proof, table):
    half = spectrum(table)[0][1] / 2
    found = bound_expansion(table, **options)
    assert 0.93 * half < found.value <= found.cut.expansion
    assert found.value == Fraction(1, table.edge_count) or (
        found.proof == proof and found.value <= half
    )
    above = Fraction(half * 1.001)
    assert above <= Fraction(1, table.edge_count) or not bound_expansion(table, above).proof


@settings(max_examples=25)
@given(clustered(), st.sampled_from([1.0001, 1.01, 1.5]))
def test_both_tests_reject_a_false_claim_though_the_solver_backs_it(table, excess):
    gap = spectrum(table)[0][1]
    claim = gap * excess
    assert not is_certified(table, Fraction(claim), 1.1 * claim)
    assert rejected_vector(table, plan_filter(table.size, claim, 1.1 * claim)) is not None
    assert is_certified(table, Fraction(0.99 * gap), gap)
    assert rejected_vector(table, plan_filter(table.size, 0.9 * gap, gap)) is None


@pytest.mark.parametrize("options", [{}, FILTER_ONLY], ids=["factor", "filter"])
def test_the_search_goes_on_from_the_eigenvector_that_the_solver_missed(monkeypatch, options):
    table = as_graph(nx.grid_2d_graph(12, 20)).table
    values, vectors = spectrum(table)
    starts = []

    def blind(table, start=None):
        starts.append(start)
        if start is None:
            return Eigenpair(values[2], 0.0, vectors[:, 2])
        return second_eigenpair(table, start=start)

    monkeypatch.setattr(expansion_bounds, "second_eigenpair", blind)
    found = bound_expansion(table, **options)
    assert len(starts) == 2 and abs(np.corrcoef(starts[1], vectors[:, 1])[0, 1]) > 0.99
    assert found.proof and 0.93 < found.value / (values[1] / 2) <= 1


def test_a_nearly_square_grid_is_not_proved_above_its_gap():
    """Its two least eigenvalues differ by 2.5%. Dense arithmetic gives λ2/2 = 0.00019039."""
    found = bound_expansion(as_graph(nx.grid_2d_graph(80, 81)).table)
    assert found.proof == "randomised" and 0.93 < found.value / 0.00019039 < 1


@settings(max_examples=60)
@given(st.data())
def test_a_certified_claim_holds_for_every_cut_in_any_degrees(data):
    size = data.draw(st.integers(3, 9))
    ends = st.lists(st.integers(0, size - 1), min_size=2, max_size=2, unique=True)
    pairs = [[v - 1, v] for v in range(1, size)] + data.draw(st.lists(ends, max_size=30))
    table = EdgeTable.build(size, *zip(*pairs, strict=True))
    loops = data.draw(st.lists(st.integers(0, 9), min_size=size, max_size=size))
    table = replace(table, degrees=table.degrees + loops)
    gap, truth = spectrum(table)[0][1], sparsest_cut(table.graph()).expansion
    assert is_certified(table, Fraction(0.999 * gap), gap)
    assert not is_certified(table, 2 * truth + Fraction(1, 10**6), 2.0)


@pytest.fixture
def certified(monkeypatch):
    """A table, a true claim and its factor."""
    table, seen = as_graph(nx.petersen_graph()).table, []
    monkeypatch.setattr(gap_proof, "factor_proves", lambda *given: seen.append(given))
    is_certified(table, Fraction(666_666, 10**6), 2 / 3)
    assert factor_proves(*seen[0])
    return seen[0]


def test_a_factor_proves_nothing_of_a_larger_claim_or_another_graph(certified):
    table, claim, factor = certified
    assert not factor_proves(table, Fraction(666_667, 10**6), factor)
    assert not factor_proves(as_graph(nx.circular_ladder_graph(5)).table, claim, factor)


def test_a_spoilt_factor_is_rejected(certified):
    table, claim, factor = certified
    high = factor.high.copy()
    high[3, 1] += floor(high[0, 0] / 1000)
    spoilt = [
        factor._replace(high=high),
        factor._replace(lift=0 * factor.lift),
        factor._replace(high=factor.high << 32),
        Factor(0, *(0 * part for part in factor[1:])),
    ]
    assert not any(factor_proves(table, claim, each) for each in spoilt)


def test_the_filter_is_seeded_by_the_graph_alone():
    one, other = (as_graph(nx.cycle_graph(size)).table for size in (50, 51))
    plan = plan_filter(50, 0.1, 0.2)
    draws = [gap_proof.seeded_by(table, plan).random() for table in (one, one, other)]
    assert draws[0] == draws[1] != draws[2]
