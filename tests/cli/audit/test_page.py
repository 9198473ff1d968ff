import re
from dataclasses import replace
from fractions import Fraction
from html import unescape

import pytest

from cli.audit import audits
from expander_invariants.framework.findings import Violation
from expander_invariants.pruning.checks import CHECKS
from expander_invariants.pruning.verdict import Run
from xprune.audit import show
from xprune.audit.page import headline, render, terms
from xprune.shared.phrases import check_status


def text_of(page):
    body = re.sub(r"<[^>]*>", " ", page[page.index("<body") :])
    return " ".join(unescape(body).split())


@pytest.fixture(scope="module")
def passing_page():
    return render(audits.passing())


def test_the_verdict_comes_first_and_the_words_are_the_terminals(passing_page):
    outcome, text = audits.passing(), text_of(passing_page)
    assert text.startswith("Pass No check failed in 200 steps. Vacuous, so not passed")
    notes = [note for _, run in outcome.runs for note in show.notes(run)]
    assert notes
    assert all(line in text for line in [*show.heading(outcome), *notes])
    sections = re.findall(r'<section id="(\w+)"', passing_page)
    assert sections == ["engines", "pace", "expansion", "internals", "checks"]


def test_each_check_has_its_statement_and_explanation(passing_page):
    text = text_of(passing_page)
    assert all(f"{x} {check.statement} {check.explanation}" in text for x, check in CHECKS.items())


def test_only_a_check_that_could_have_failed_is_shown_as_good():
    runs = [run for _, run in audits.passing().runs]
    shown = [(run.checks[check], check_status(run, check)) for run in runs for check in CHECKS]
    assert all((status.tone == "good") == tally.tested for tally, status in shown)
    assert {status.word for tally, status in shown if not tally.tested} == {"VACUOUS", "not run"}


def test_a_violation_outranks_a_regression_and_an_interrupt():
    worse = replace(audits.passing(), regressions=["work: b has 9 and a has 1"])
    mixed = replace(worse, runs=[*audits.partial().runs, *audits.small().runs])
    words = [headline(outcome).word for outcome in (audits.partial(), worse, mixed)]
    assert words == ["Partial", "Regression", "Fail"]


def test_a_regression_is_spelled_out():
    outcome = replace(audits.small(deletions=[(0, 1)]), regressions=["work: b has 9 and a has 1"])
    assert re.match(r"Regression .* Worse in work: b has 9 and a has 1\.", text_of(render(outcome)))


def test_a_violation_shows_its_step_statement_sides_and_witness():
    text = text_of(render(audits.small(labels="abcdefgh")))
    assert "step 5 breaks expansion (Definition 3.1)" in text
    assert "1/17 (0.05882) >= 1/10 (0.1)" in text
    assert "witness, cut: f, g" in text


def test_a_large_graph_is_said_not_to_be_drawn():
    run = Run(violation=Violation(1, "monotone", "", "", witness={"vertex": 3}), deletions=[(0, 1)])
    page = render(replace(audits.passing(), runs=[("mine", run)]))
    assert "is not drawn" in page
    assert 'class="drawing"' not in page


def test_the_kind_of_evidence_the_budget_and_exhaustion_are_stated():
    def said(run):
        return terms(run, Fraction(1, 10))

    proved, small = audits.passing().runs[0][1], audits.small(deletions=[(0, 1)]).runs[0][1]
    hidden = replace(proved, core_proved=False)
    runs = proved, hidden, replace(hidden, unproved=[1]), small, audits.small().runs[0][1]
    kinds = [said(run)["Evidence for expansion"].split()[0] for run in runs]
    assert kinds == ["checked", "the", "no", "exhaustive:", "refuted"]
    assert said(proved)["Budget"] == f"{proved.promise.budget} deletions"
    assert said(replace(proved, exhausted_at=1234))["Exhausted"] == "at step 1,234"


def test_a_run_of_no_steps_is_not_called_a_pass():
    page = render(audits.small(deletions=[]))
    assert text_of(page).startswith("Inconclusive")
    assert "No step was checked" in page
    assert "chip good" not in page


def test_an_engine_that_never_started_has_a_page():
    text = text_of(render(audits.small(audits.Stillborn)))
    assert text.startswith("Fail")
    assert "<b>no start</b>" in text
    assert "Promise none" in text


def test_what_an_engine_does_not_show_is_said_in_place_of_a_chart():
    page = render(audits.partial())
    reasons = "does not report its work", "no batched levels", "no delay layer", "No step was"
    assert all(reason in page for reason in reasons)
    assert page.count('<svg class="chart"') == 2


def test_a_hundred_thousand_steps_make_a_modest_page_with_the_spike():
    page = render(replace(audits.passing(), runs=[("long", audits.long_run(100_000, 61_234))]))
    assert len(page.encode()) < 350_000
    assert "977 at step 61,234" in page
    assert "54,321 at step 61,234" in page


def test_charts_share_no_ids_and_take_all_their_colours_from_the_scheme(passing_page):
    ids = re.findall(r' id="([^"]+)"', passing_page)
    assert len(ids) == len(set(ids))
    assert set(re.findall(r'(?:url\(|href=")#([^")]+)', passing_page)) <= set(ids)
    body = passing_page[passing_page.index("<body") :]
    assert not re.search(r"(fill|stroke): #", body)
    assert all(passing_page.count(f"{x}: #") == 2 for x in set(re.findall(r"var\((.*?)\)", body)))


def test_equal_audits_give_equal_pages():
    assert render(audits.small()) == render(audits.small())


def test_a_promised_bound_may_be_too_large_for_a_float():
    class Cautious(audits.Lazy):
        recourse_bound = 10**400

    assert "recourse 1.0e+400" in render(audits.small(Cautious, deletions=[]))
