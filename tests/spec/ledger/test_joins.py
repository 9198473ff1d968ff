"""`prove` fails when a lemma does not get from another what it says that it does."""

import json
from dataclasses import replace

import pytest

from expander_spec.lemmas import expansion, levels, promises, schedule, soundness
from expander_spec.smt.formula import Claim, Join, lemma, refuted
from expander_spec.smt.smtlib import Queries
from expander_spec.smt.solvers import ask_z3
from spec.ledger.inventory import LEMMAS
from spec.ledger.tampering import changed, failure_of, ledger_of, rejoined, row

AUDIT = soundness.audited_step_leaves_an_expander
JOINS = [(each, hypothesis) for each in LEMMAS for hypothesis in each.joins]


@lemma
def square(x):
    """A number above 2 has a square above 4."""
    a = x.size("a")
    return Claim({"it is large": a > 2}, x.name("square", a * a) > 4)


def citing(join):
    @lemma
    def fourth_power(x):
        """And a fourth power above 16."""
        b, c = x.real("b"), x.real("c")
        return Claim({"b is large": b > 2, "so is c": join(b, c)}, c * c > 16)

    return fourth_power


def shifted(name):
    return lambda substitution: {**substitution, name: substitution[name] + 1}


@pytest.mark.parametrize(
    ("join", "cause"),
    [
        (lambda b, c: Join(c > 4, square, {"a": b}), "square does not give it"),
        (lambda b, c: Join(c > 4, square, {"square": c + 1}, ("it is large",)), "does not give it"),
        (lambda b, c: Join(c > 4, square, {"square": c}), "a premise of square can fail"),
        (lambda b, c: Join(c > 4, square, {"a": b, "square": c}), "a premise of square can fail"),
        (lambda b, c: Join(c > 4, square, {"a": 1}, ("it is large",)), "cannot hold"),
        (lambda b, c: Join(c > 4, square, {"z": c}), "no variable or named term 'z'"),
        (
            lambda b, c: Join(c > 4, square, {"square": c}, ("it is odd",)),
            "does not assume 'it is odd'",
        ),
        (lambda b, c: Join(c > 4, square, {"a": c > 1}), "a term of sort Bool"),
        (lambda b, c: Join(c > 4, refuted(square.build), {"square": c}), "which is refuted"),
    ],
)
def test_a_join_that_does_not_fit_fails(xprune, join, cause):
    assert cause in failure_of(xprune, citing(join))


def test_a_lemma_cannot_rest_on_itself(xprune):
    @lemma
    def circular(x):
        """Anything."""
        a = x.real("a")
        return Claim({"it is so": circular.proves(a > 2, a=a - 1)}, a > 1)

    assert failure_of(xprune, circular) == "it rests on itself"


def test_a_wrong_substitution_in_the_soundness_lemma_fails(xprune):
    with rejoined(AUDIT, "the remainder expands", substitution=shifted("load")):
        assert "the join for 'the remainder expands' is broken" in failure_of(xprune, AUDIT)


def test_a_lemma_that_is_weakened_and_still_true_breaks_the_one_that_cites_it(xprune):
    def weaker(claim, x):
        return replace(claim, conclusion=x.named["core"] >= x.ratio("phi") / 5)

    theorems = promises.tight_promises_are_those_of_the_theorems
    with changed(promises.tight_core_keeps_a_quarter_of_phi, weaker):
        assert "quarter_of_phi does not give it" in failure_of(xprune, theorems)


def test_a_lemma_that_comes_to_assume_more_breaks_the_one_that_cites_it(xprune):
    def choosier(claim, x):
        return replace(claim, hypotheses={**claim.hypotheses, "no load": x.size("load") == 0})

    with changed(expansion.flow_certificate_proves_expansion, choosier):
        assert "a premise of flow_certificate_proves" in failure_of(xprune, AUDIT)


def join_fits(lemma, hypothesis):
    position = f".join-{list(lemma.joins).index(hypothesis) + 1}."
    queries = (query for query in Queries(lemma).joins() if position in query.name + ".")
    return all(ask_z3(query.text).result == query.expected for query in queries)


@pytest.mark.parametrize(("lemma", "hypothesis"), JOINS, ids=lambda x: getattr(x, "name", x))
def test_no_join_holds_without_its_substitution(lemma, hypothesis):
    with rejoined(lemma, hypothesis, substitution=lambda _: {}):
        assert not join_fits(lemma, hypothesis)


def test_each_join_is_shown_with_its_substitution_and_what_it_takes_for_granted(xprune):
    once = schedule.level_is_rebuilt_once_in_each_period
    with ledger_of(row(once)):
        status, output, _ = xprune("prove", "9.1", "--json")
        text = " ".join(xprune("prove", "9.1")[1].split())
    (join,) = json.loads(output)["statements"][0]["evidence"][0]["joins"]
    assert status == 0 and join["substitution"]["later_above"] == "later"
    assert f"is from {join['lemma']}, given that '{join['given'][0]}'" in text
    assert join_fits(once, join["hypothesis"])


def test_a_row_fails_with_a_lemma_that_it_only_reaches_through_a_join(xprune):
    cited = levels.fresh_sink_bounds_the_volume_of_a_cut

    def groundless(claim, x):
        return replace(claim, hypotheses={**claim.hypotheses, "the sinks are full": x.flag("any")})

    with changed(cited, groundless), ledger_of(row(promises.printed_ball_has_little_room)):
        status, output, _ = xprune("prove", "9.1", "--json")
        text = xprune("prove", "9.1")[1]
    (shown,) = json.loads(output)["statements"]
    assert status == 1 and not shown["ok"] and shown["evidence"][0]["ok"]
    assert shown["rests_on"]["lemmas"] == [{"name": cited.name, "ok": False}]
    assert f"FAILED  smt: {cited.name}" in text
