from pathlib import Path

import pytest

from cli.audit.test_in_browser import INK_AND_GROUND, LAPTOP, NARROW_PHONE, contrast, each
from expander_invariants.sparsifier.checks import CHECKS
from support import sparsifier_faults as faults
from support.dense_graphs import dense, edge_lines

NAME = "<img src=x>.txt"
CHARTS = ["Edges", "Spectrum", "Changes", "Work"]


@pytest.fixture
def opened(xprune, browser):
    """Audits a graph whose labels are markup, and opens the page. Returns the run's JSON."""

    def run(*arguments):
        Path(NAME).write_text(edge_lines((f"<u>{u}", f"<u>{v}") for u, v in dense(40, 0.9)))
        ended = xprune("sparsify", NAME, "--audit", "--json", "--report", "r.html", *arguments)
        page = Path("r.html").absolute()
        assert browser.open(page, NARROW_PHONE) == [page.as_uri()]
        assert browser.evaluate("document.documentElement.scrollWidth") <= NARROW_PHONE
        assert not each(browser, "script, img, u", "x.tagName")
        browser.open(page, LAPTOP, "dark")
        assert min(contrast(*pair) for pair in browser.evaluate(INK_AND_GROUND)) >= 4.5
        return ended.json

    return run


def texts(browser, selector):
    return each(browser, selector, "x.innerText")


def test_a_pass_shows_the_runs_figures_and_four_charts(opened, browser):
    run = opened("--samples", 4, "--adversary", "adaptive", "--steps", 40)
    (page,) = texts(browser, "body")
    assert texts(browser, "h1") == ["Pass"] and NAME in page
    assert "{:.3g} to {:.3g}".format(*run["spectrum"]) in page
    assert texts(browser, "figcaption b") == CHARTS
    assert texts(browser, ".checks th b") == list(CHECKS)
    drawn = each(browser, "figure svg", "x.textContent")
    assert f"{run['worst_recourse']:,} at step" in drawn[2]
    assert f"{run['worst_work']:,} at step" in drawn[3]


def test_a_violation_is_shown_with_its_witness_as_text(opened, browser, monkeypatch):
    faults.no_later_draws(monkeypatch)
    found = opened("--samples", 4, "--adversary", "adaptive")["violation"]
    assert texts(browser, "h1") == ["Fail"] and texts(browser, "figcaption b") == CHARTS
    assert f"witness, vertex: {found['witness']['vertex']}" in texts(browser, ".finding")
    assert "FAIL" in texts(browser, "#check-deadline")[0]


def test_a_run_that_shows_nothing_is_not_green(opened, browser):
    opened("--samples", 40)
    assert texts(browser, "h1") == ["Inconclusive"] and not texts(browser, "figure")
    assert "H was always G" in texts(browser, "body")[0]
    assert "VACUOUS" in texts(browser, "#check-spectrum")[0]
