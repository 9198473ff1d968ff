"""`xprune compare`. No verdict here depends on a time."""

import csv
from base64 import b64decode
from pathlib import Path
from re import findall

import pytest

ENGINES = """
import os
from expander_pruning import Pruner
from expander_spec import InputError

class Same(Pruner):
    pass

class Reversed:
    "The baseline under another numbering."
    recourse_bound = None
    def __init__(self, edges, phi):
        self.inner = Pruner([(-u, -v) for u, v in reversed(edges)], phi, "amortised")
        self.guarantee = self.inner.guarantee
    work = property(lambda self: self.inner.work)
    def delete(self, u, v):
        return [-x for x in self.inner.delete(-u, -v)]

class Idle:
    recourse_bound = None
    def __init__(self, edges, phi):
        self.guarantee = phi / 10
    def delete(self, u, v):
        return []

class Uncounted(Pruner):
    def __init__(self, edges, phi):
        super().__init__(edges, phi)
        self.all = list(edges)
    def delete(self, u, v):
        self.untouched = sum(1 for a, b in self.all if a != u and b != v)
        return super().delete(u, v)

class Lazy(Uncounted):
    def delete(self, u, v):
        yield from super().delete(u, v)

class Crashes(Idle):
    def delete(self, u, v):
        os._exit(1)

class Refuses(Idle):
    def __init__(self, edges, phi):
        raise InputError("not today")
"""


@pytest.fixture
def compare(xprune):
    Path("mine.py").write_text(ENGINES)

    def run(engines, *arguments, jobs=1):
        names = [f"mine.py:{x}" if x[0].isupper() else x for x in engines.split()]
        return xprune("compare", *(f"--engine={x}" for x in names), "--jobs", jobs, *arguments)

    return run


def rows(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


def test_a_true_difference_counts_and_an_unchanged_subclass_has_none(compare):
    given = "avalanche:14", "--seeds", 4, "--output", "runs.csv", "--series", "steps.csv"
    ended = compare("worst-case Same amortised", *given, "--report", "page.html", "--json")
    stock, same, baseline = ended.json["settings"][0]["engines"]
    assert ended.status == 0 and (stock["constants"], same["constants"]) == ("lean", "lean")
    assert {x["difference"] for name, x in same["figures"].items() if name != "seconds"} == {"same"}
    assert same["marks"]["same steps"] == 4 and "mine.py:Same may never" in ended.out
    assert baseline["figures"]["work"]["difference"] == "better"
    runs = rows("runs.csv")
    assert len(runs) == 4 * 4 and len(rows("steps.csv")) == 28 * len(runs)
    first = [run for run in runs if run["engine"] == "worst-case"]
    assert len({run["worst_work"] for run in first}) > 4, "seeds and relabellings differ"
    page = Path("page.html").read_text()
    assert [b64decode(x)[:4] for x in findall(r'application/pdf;base64,(.*?)"', page)] == [
        b"%PDF"
    ] * 2


def test_seed_0_is_the_audit_and_workers_give_the_same_figures(compare, xprune):
    (audited,) = xprune("audit", "avalanche:14", "--json").json["runs"]
    ended = compare("worst-case amortised", "avalanche:14", "--seeds", 1, "--json", jobs=2)
    run = ended.json["runs"][0]
    assert all(run[x] == audited[x] for x in ("worst_work", "worst_recourse", "least_certified"))
    assert (
        ended.json["settings"][0]["engines"][1]["figures"]["work"]["difference"] == "too few seeds"
    )
    assert not ended.json["conclusive"]


def test_a_renumbered_engine_is_within_relabelling(compare):
    ended = compare("amortised Reversed", "avalanche:14", "--json")
    work = ended.json["settings"][0]["engines"][1]["figures"]["work"]
    assert work["difference"] == "within relabelling" and work["ratio"] != 1


def test_runs_that_reach_nothing_are_marked_for_each_graph_and_adversary(compare):
    Path("=clique.txt").write_text("".join(f"{u} {v}\n" for u in range(12) for v in range(u)))
    given = "=clique.txt", "avalanche:4", "--adversary", "random", "--adversary", "adaptive"
    rest = "--steps", 1, "--seeds", 2, "--strict", "--output", "runs.csv"
    status, out, _ = compare("worst-case batched", *given, *rest)
    runs = rows("runs.csv")
    assert status == 3 and "nothing pending in 2 of 2 runs" in out
    assert {(x["graph"], x["adversary"]) for x in runs} == {
        (graph, name)
        for graph in (" =clique.txt", "avalanche:4")
        for name in ("random", "adaptive")
    }
    assert all("nothing pruned" in run["marks"] for run in runs)


def test_a_ratio_fails_the_worse_engine_only(compare):
    given = "avalanche:14", "--seeds", 4, "--max-ratio", 2, "--compare", "work"
    assert compare("low-recourse amortised", *given).status == 0
    status, out, _ = compare("amortised low-recourse", *given)
    assert status == 1 and "work: low-recourse has" in out


def test_a_violation_fails_the_comparison_and_gives_no_figures(compare):
    status, out, _ = compare("amortised Idle", "avalanche:6", "--seeds", 2, "--report", "page.html")
    assert status == 1 and "mine.py:Idle, with seed 0" in out and "0 seeds in which" in out


@pytest.mark.parametrize(
    ("engine", "jobs", "words"), [("Crashes", 2, "ended its worker"), ("Refuses", 1, "not today")]
)
def test_an_engine_that_cannot_run_is_an_error(compare, engine, jobs, words):
    status, _, err = compare(f"amortised {engine}", "avalanche:4", "--seeds", 1, jobs=jobs)
    assert status == 2 and words in err


def exponents(engine):
    fits = (x for x in engine["fits"] if (x["counter"], x["statistic"]) == ("lines", "worst"))
    return {fit["series"]: fit["exponent"] for fit in fits}


def test_growth_tells_the_papers_engine_from_the_baseline(compare):
    given = "--growth", "--largest", 640, "--json", "--output", "runs.csv", "--report", "page.html"
    ended = compare("worst-case amortised", *given)
    ours, baseline = map(exponents, ended.json["growth"])
    assert ended.status == 0 and max(ours.values()) < 0.8 < baseline["cut"]
    assert baseline["graph"] < 0.2 and len(rows("runs.csv")) == 12
    assert Path("page.html").read_text().count("<img") == 2


def test_growth_sees_a_scan_that_is_not_counted_even_inside_a_generator(compare):
    ended = compare("Lazy", "--growth", "--largest", 200, "--max-growth", 0.7, "--json")
    assert ended.status == 1 and "lines of its median step grow with the graph" in ended.out
    assert list(exponents(ended.json["growth"][0])) == ["graph"]


@pytest.mark.parametrize(
    ("engine", "more", "words"),
    [("Idle", [], "a blob that has no edge left"), ("amortised", ["--seconds", 0], "out of time")],
)
def test_growth_does_not_pass_what_it_did_not_measure(compare, engine, more, words):
    status, out, _ = compare(engine, "--growth", "--largest", 64, "--max-growth", 9, *more)
    assert status == 1 and words in out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("--engine amortised", "at least twice"),
        ("--max-growth 1", "needs --growth"),
        ("--growth avalanche:9", "takes no GRAPH"),
        ("--growth --phi 0.1", "takes no option that reads"),
        ("--growth --max-growth nan", "a number such as"),
        ("--max-ratio 2 --compare joy", "no measure is called 'joy'"),
        ("--adversary nobody", "no adversary"),
        ("--output a.csv --series a.csv", "uses that file"),
        ("--output runs.txt", "must end in .csv"),
    ],
)
def test_what_contradicts_itself_is_refused_at_once(xprune, arguments, words):
    status, _, err = xprune("compare", *arguments.split())
    assert status == 2 and words in err
