"""`python -m benchmarks`, on a suite of two experiments that is made for these tests."""

import os
import sys
from types import ModuleType

import pytest
from benchmarks.__main__ import main
from benchmarks.experiments import PAGES
from benchmarks.runner.bench import Bench, this_machine
from benchmarks.runner.report import Report, at_least, at_most
from benchmarks.runner.store import Store


class Suite:
    def __init__(self, root):
        self.root, self.page = root, root / "docs" / "toy.md"
        self.measured, self.stop_at, self.offset, self.wants_graphs = [], None, 0, False

    def square(self, seed):
        self.measured.append(seed)
        if len(self.measured) == self.stop_at:
            raise KeyboardInterrupt
        return seed**2 + self.offset

    def run(self, bench):
        if self.wants_graphs:
            bench.graphs()
        squares = bench.for_each_seed(self.square)
        targets = [at_most(4, "Small", squares), at_least(1, "Large", squares)]
        return Report(rf"Squares \1 {squares}", targets)

    def __call__(self, *arguments):
        main(list(map(str, arguments)), self.root)

    def text(self):
        return self.page.read_text(encoding="utf-8")


@pytest.fixture
def suite(tmp_path, monkeypatch):
    suite = Suite(tmp_path)
    for name in "one", "two":
        module = ModuleType(name, f"Number {name}.")
        module.run = suite.run
        monkeypatch.setitem(sys.modules, f"benchmarks.toy.{name}", module)
        monkeypatch.setitem(PAGES, f"toy.{name}", "toy.md")
    return suite


def test_targets_are_printed_by_their_worst_value_and_never_published(suite, capsys):
    suite("toy.one")
    printed = capsys.readouterr().out
    assert "| Small | 4 | 0 | at most 4 | yes |" in printed
    assert "| Large | 0 | 4 | at least 1 | **no** |" in printed
    assert not suite.page.exists()
    suite("toy.one", "--publish")
    assert r"Squares \1 [0, 1, 4]" in suite.text() and "Small" not in suite.text()


def test_a_stopped_run_goes_on_where_it_was_and_not_with_older_figures(suite, capsys):
    suite("toy.one")
    suite.measured, suite.stop_at, suite.offset = [], 2, 10
    with pytest.raises(KeyboardInterrupt):
        suite("toy.one")
    suite("toy.one", "--resume")
    assert suite.measured == [0, 1, 1, 2] and "[10, 11, 14]" in capsys.readouterr().out


def test_one_experiment_leaves_the_figures_and_the_text_of_the_others(suite):
    suite("toy", "--publish")
    suite.page.write_text(before := suite.text() + "\nA remark.\n", encoding="utf-8")
    assert before.index("## Number one\n") < before.index("## Number two\n")
    suite.offset = 10
    suite("toy.one", "--publish")
    assert suite.text() == before.replace("[0, 1, 4]", "[10, 11, 14]", 1)
    suite("toy", "--resume")
    assert len(suite.measured) == 9


def test_figures_name_the_machine_that_measured_them_unless_the_page_does(suite, monkeypatch):
    suite.page.parent.mkdir()
    suite.page.write_text(f"Hardware: {this_machine()}.\n", encoding="utf-8")
    suite("toy.one", "--publish")
    monkeypatch.setattr("benchmarks.runner.bench.this_machine", lambda: "an abacus")
    suite("toy", "--resume", "--publish")
    assert suite.text().count("Measured on") == 1
    assert "Measured on an abacus." in suite.text().partition("Number two")[2]


def test_real_graphs_are_not_dropped_from_a_page_by_a_run_without_them(suite, capsys):
    suite.wants_graphs = True
    suite("toy.one", "--publish", "--graphs")
    assert not suite.page.exists() and "is not published" in capsys.readouterr().err
    (graph := suite.root / "graph.txt").write_text("0 1\n1 2\n2 0\n")
    suite("toy.one", "--publish", "--resume", "--graphs", graph)
    assert "Squares" in suite.text()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("toy.three", "no suite or experiment 'toy.three'"),
        ("--publish --tiny", "needs the full sizes"),
        ("--publish --seeds 1", "needs the full sizes"),
        ("--seeds 0", "at least 1"),
        ("--graphs a/g.txt b/g.txt", "the same file name"),
        ("--graphs absent.txt", "absent.txt"),
    ],
)
def test_bad_arguments_are_refused_before_any_figure_is_forgotten(suite, capsys, arguments, cause):
    suite("toy")
    with pytest.raises(SystemExit):
        suite("toy", *arguments.split())
    suite("toy", "--resume")
    assert cause in capsys.readouterr().err and len(suite.measured) == 6


@pytest.mark.parametrize("text", ["{", "[]", '{"version": 2, "experiments": {}}'])
def test_a_store_that_cannot_be_read_is_left_alone(suite, capsys, text):
    (path := suite.root / "build" / "benchmarks.json").parent.mkdir()
    path.write_text(text)
    with pytest.raises(SystemExit):
        suite("toy")
    assert "move it away" in capsys.readouterr().err and path.read_text() == text


def test_a_measurement_may_have_a_process_of_its_own_but_needs_a_name(tmp_path):
    bench = Bench(Store(tmp_path / "store"), "toy.one", {}, seeds=1, tiny=True)
    assert bench.measure(os.getpid, fresh_process=True) != os.getpid()
    with pytest.raises(TypeError, match="lambda"):
        bench.measure(lambda: 1)
