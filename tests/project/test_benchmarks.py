"""Every experiment runs at tiny sizes and fits its page. No time is asserted."""

import re
from importlib import import_module
from itertools import count, pairwise
from pathlib import Path

import pytest
from benchmarks.experiments import PAGES
from benchmarks.pruning.avalanche import overtakes
from benchmarks.pruning.small_phi import exponent
from benchmarks.runner.bench import Bench
from benchmarks.runner.publishing import block, publish
from benchmarks.runner.report import span
from benchmarks.runner.store import Store

from expander_pruning import avalanche
from expander_spec.verified.building import HOW_TO_INSTALL, has_lean
from support.shadowed import dense

ROOT = Path(__file__).parents[2]
FILE_NAME = "real|graph.txt"


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs an experiment in this process, with one seed and one real graph."""
    monkeypatch.setattr("benchmarks.runner.bench.in_fresh_process", lambda call, *x: call(*x))
    # This process reached its peak long ago, and a growth of 0 has no ratio.
    monkeypatch.setattr("benchmarks.pruning.scaling._peak_bytes", count(1).__next__)

    def run(name):
        pairs = dense(40, 1) if "sparsifier" in name else avalanche(10).graph.table.pairs()
        (path := tmp_path / FILE_NAME).write_text("".join(f"{u} {v}\n" for u, v in pairs))
        bench = Bench(Store(tmp_path / "store"), name, {FILE_NAME: str(path)}, seeds=1, tiny=True)
        return import_module(f"benchmarks.{name}").run(bench)

    return run


def headings(text):
    return [line for line, below in pairwise(text.splitlines()) if below.startswith("|---")]


@pytest.mark.parametrize("name", PAGES)
def test_an_experiment_fits_its_page_and_resumes_without_measuring(name, run, tmp_path, capsys):
    if name == "verified.theorems" and not has_lean():
        pytest.skip(HOW_TO_INSTALL)
    report = run(name)
    capsys.readouterr()
    resumed = run(name)
    assert (resumed.text, resumed.targets) == (report.text, report.targets)
    assert capsys.readouterr().err == ""
    assert all(target.values for target in report.targets)
    assert FILE_NAME not in report.text and not re.search(r"(?i)\b(targets?|met)\b", report.text)
    for rows in re.findall(r"(?:^\|.*\n?)+", report.text, re.MULTILINE):
        assert len(rows.splitlines()) > 2 and len({x.count("|") for x in rows.splitlines()}) == 1

    before = (ROOT / "docs" / PAGES[name]).read_text(encoding="utf-8")
    assert headings("".join(block(name).findall(before))) == headings(report.text)
    (page := tmp_path / PAGES[name]).write_text(before, encoding="utf-8")
    publish(report, name, "Title", "a machine", page)
    after = page.read_text(encoding="utf-8")
    assert report.text in after and block(name).sub("", after) == block(name).sub("", before)
    assert report.text or report.pictures
    assert all((tmp_path / picture).stat().st_size for picture in report.pictures)


def test_every_experiment_is_listed():
    files = (ROOT / "benchmarks").glob("*/*.py")
    found = {f"{x.parent.name}.{x.stem}" for x in files if "\ndef run(" in x.read_text("utf-8")}
    assert found == set(PAGES)


def test_the_sparsifier_is_measured_on_a_graph_that_it_thins(run):
    report = run("sparsifier.quality")
    (kept,) = re.findall(r"\| `real\?graph.txt`, churn \| 780 \| (\d+) ", report.text)
    low, high, *_ = report.targets
    assert int(kept) < 780 and low.worst < 1 < high.worst


def test_a_span_has_both_ends():
    assert span([{"y": 3}, {"y": 1200}, {"y": 7}], "y") == "3–1,200"
    assert span([{"y": 0.002}] * 2, "y", 1000) == "2"


def test_the_fit_recovers_a_power():
    assert round(exponent([{"inverse": x, "y": 5 * x**3} for x in (2, 4, 32)], "y"), 9) == 3


def test_overtaking_must_last_and_hold_in_every_draw():
    def draws(*ours):
        return {b: [{"y": 1, "base_y": 5}, {"y": y, "base_y": 5}] for b, y in enumerate(ours, 1)}

    assert overtakes(draws(1, 9, 1, 1), "y") == "from b = 3"
    assert overtakes(draws(1, 9), "y") == "at none of these sizes"
