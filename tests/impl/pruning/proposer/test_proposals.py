"""The library's sets against the reference's, and the sliced proposer against the plain one."""

from itertools import accumulate, combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from expander_spec.constants import exact
from expander_spec.reference import ReferenceEngine
from support.cases import Case, avalanche_case, everything, multigraph


@st.composite
def cases(draw):
    size = draw(st.integers(3, 8))
    copies = {(draw(st.integers(0, v - 1)), v): draw(st.integers(1, 12)) for v in range(1, size)}
    pair = st.sampled_from(list(combinations(range(size), 2)))
    copies |= draw(st.dictionaries(pair, st.integers(1, 12), max_size=8))
    light = [pair for pair, count in copies.items() for _ in range(count)]
    copies[0, 1] += draw(st.sampled_from([0, 50, 3000]))
    return Case.of(copies, draw(st.permutations(light))[:40])


def proposed(case, engine, constants="tight"):
    """What each step proposes, read from the evidence."""
    pruner, known, steps = case.pruner(engine, constants), set(), []
    for pair in case.deletions:
        new = set(pruner.delete(*pair))
        if delay := pruner.state().delay:
            new = new.union(*(generation.members for generation in delay.generations))
        steps.append(new - known)
        known |= new
    return steps


def check_against_reference(case):
    reference, specified = ReferenceEngine(case.table.graph().copies, case.phi, exact), []
    for pair in case.deletions:
        reference.delete(*pair)
        specified.append(reference.proposed)
    for engine in ("batched", "low-recourse", "worst-case"):
        assert list(accumulate(proposed(case, engine, "exact"), set.union)) == specified
    return specified[-1]


@settings(max_examples=40)
@given(cases())
def test_with_no_tolerance_the_sets_are_the_references(case):
    check_against_reference(case)


@pytest.mark.parametrize("case", [multigraph(1), multigraph(2), everything(5), avalanche_case(20)])
def test_the_reference_is_matched_where_vertices_are_given_up(case):
    assert check_against_reference(case)


@settings(max_examples=80)
@given(cases(), st.sampled_from(["tight", "paper"]))
def test_worst_case_proposes_the_sets_of_batched_at_the_same_steps(case, constants):
    assert proposed(case, "worst-case", constants) == proposed(case, "batched", constants)


@pytest.mark.parametrize("blob", [100, 500])
def test_worst_case_proposes_the_avalanche_when_batched_does(blob):
    steps = proposed(avalanche_case(blob), "worst-case")
    assert steps == proposed(avalanche_case(blob), "batched")
    assert set().union(*steps) == set(range(blob))
