"""A user's lemma is proved only if it is true and says something, and refuted by a true graph."""

from fractions import Fraction

import pytest
import z3

from expander_spec import Graph, InputError, oracle
from expander_spec.proving import lemma, prove
from expander_spec.smt.solvers import Answer, ask_z3

Z3 = {"z3": ask_z3}


def sparse_side_is_small(factor):
    @lemma
    def claim(graph, side, rest):
        graph.assume_was_expander(graph.phi)
        graph.assume("smaller", graph.volume(side) <= graph.volume(rest))
        graph.assume("sparse", graph.boundary(side) <= graph.phi * graph.volume(side) / 2)
        return graph.volume(side) <= factor * graph.deleted(side, rest) / graph.phi

    return claim


def test_a_true_lemma_is_proved_by_both_solvers_with_no_warning():
    result = prove(sparse_side_is_small(2))
    assert result and not result.warnings and "z3 and cvc5" in result.detail


def test_a_counter_model_is_a_graph_that_the_oracle_confirms():
    result = prove(sparse_side_is_small(Fraction(3, 2)), Z3)
    assert not result and result.verdict == "refuted"
    volumes, links, numbers = result.counter_model
    phi, (across,) = numbers["phi"], (x for x in links if x.ends == ("side", "rest"))
    for name, volume in volumes.items():
        assert volume == sum(x.ends.count(name) * (x.live + x.deleted) for x in links)
    assert all(x.live.denominator == x.deleted.denominator == 1 for x in links)
    degrees = {0: int(volumes["side"]), 1: int(volumes["rest"])}
    before = Graph(degrees, {(0, 1): int(across.live + across.deleted)})
    assert oracle.sparsest_cut(before).expansion >= phi
    assert across.live <= phi * volumes["side"] / 2
    assert volumes["rest"] >= volumes["side"] > Fraction(3, 2) * across.deleted / phi


def test_what_holds_only_in_whole_numbers_is_proved_and_an_idle_hypothesis_is_named():
    @lemma
    def claim(graph, a, φ):
        graph.assume("some\n(check-sat)", graph.edges(a, φ) > 0)
        graph.assume("idle", graph.number("t φ", whole=True) > 3)
        return graph.edges(a, φ) >= 1

    result = prove(claim)
    assert result and result.warnings == ["Given the others, the hypothesis 'idle' is not needed."]


def test_whole_numbers_divide_exactly():
    @lemma
    def claim(graph, a):
        graph.assume("one", (t := graph.number("t", whole=True)) == 1)
        return t / 2 < Fraction(1, 4)

    assert prove(claim, Z3).counter_model.numbers == {"t": 1}


@pytest.mark.parametrize("least", [0, 1], ids=["only the empty graph", "no graph"])
def test_contradictory_hypotheses_are_named_and_prove_nothing(least):
    @lemma
    def claim(graph, a, b):
        graph.assume("harmless", graph.phi < Fraction(1, 2))
        graph.assume("absurd", graph.boundary(a) >= graph.volume(a | b) + least)
        return graph.volume(a) <= 5

    result = prove(claim, Z3)
    assert result.verdict == "vacuous" and result.detail.endswith("meets 'absurd'.")


def test_a_conclusion_that_repeats_a_hypothesis_is_vacuous():
    @lemma
    def claim(graph, a, b):
        graph.assume("few", graph.boundary(a) <= 3)
        return graph.boundary(b) <= 3

    assert prove(claim, Z3).verdict == "vacuous"


def test_a_region_that_must_be_empty_gets_a_warning():
    @lemma
    def claim(graph, a, b):
        graph.assume("none", graph.volume(a) <= 0)
        return graph.boundary(b) == 0

    assert "the region 'a' has no volume" in prove(claim, Z3).warnings[0]


def test_a_failure_by_division_says_so():
    result = prove(lemma(lambda graph, a, b: graph.boundary(a) / graph.volume(a) <= 1), Z3)
    assert result.verdict == "refuted" and "dividing by zero" in result.detail


def test_an_expanding_set_and_a_flow_mean_what_they_say():
    def bounded_by(divisor):
        @lemma
        def claim(graph, a, b, pruned):
            sent = graph.flow(capacity=3)
            graph.assume_is_expander(a | b, Fraction(1, 2))
            graph.assume("smaller", graph.volume(a) <= graph.volume(b))
            return sent(a, b) + graph.volume(a) <= 5 * graph.edges(a, b) / divisor

        return prove(claim, Z3)

    assert bounded_by(1).proved and bounded_by(Fraction(11, 10)).counter_model.links


@pytest.mark.parametrize(
    ("first", "second", "verdict", "words"),
    [
        (None, "sat", "unknown", "z3 says unsat, cvc5 says sat"),
        (None, "unknown", "proved", "Checked by z3."),
        ("unknown", "unsat", "unknown", "did not decide"),
    ],
)
def test_only_the_solvers_that_confirm_a_proof_are_named(first, second, verdict, words):
    solvers = {
        "z3": (lambda _: Answer(first)) if first else ask_z3,
        "cvc5": lambda _: Answer(second),
    }
    result = prove(sparse_side_is_small(2), solvers)
    assert result.verdict == verdict and words in result.detail
    assert bool(result.warnings) == (verdict == "proved")


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lambda g, a: g.volume(a) == g.boundary(a) or g.volume(a) >= 0, "use z3's And"),
        (lambda g, a, b: min(g.volume(a), g.volume(b)) >= 0, "use z3's And"),
        (lambda g, a: None, "must return its conclusion"),
        (lambda g, a: g.volume(a), "must return its conclusion"),
        (lambda g, a: g.volume(a) >= z3.Real("x"), "get 'x' from `graph.number`"),
        (lambda g, a: g.volume(a) >= z3.Function("f", *[z3.RealSort()] * 2)(1), "arithmetic"),
        (lambda g, a: g.volume("a") >= 0, "a region is expected"),
        (lambda g, a: g.assume_is_expander(a, g.phi), "fewer than two regions"),
        (lambda g, a: g.assume("true", True), "a comparison"),
        (lambda g, a: g.flow(1)(a, a) >= 0, "overlap"),
        (lambda g: g.phi > 0, "1 to 8 regions"),
    ],
)
def test_a_lemma_that_would_be_misread_is_refused(function, words):
    with pytest.raises(InputError, match=words):
        prove(lemma(function), Z3)
