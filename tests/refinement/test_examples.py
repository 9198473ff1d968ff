"""The examples, and the commands and code of the pages that walk through them."""

import re
import shlex
import shutil
from fractions import Fraction
from pathlib import Path

import pytest

from expander_invariants import Falsified, audit, falsify
from expander_pruning import Pruner, avalanche
from xprune.engines import users_class

ROOT = Path(__file__).parents[2]
SOUND = f"{ROOT}/examples/lightest_first.py:LightestFirst"
WRONG = f"{ROOT}/examples/local_threshold.py:LocalThreshold"


def test_the_sound_refinement_survives_where_its_drain_order_matters():
    coverage = falsify(users_class(SOUND), seconds=300, cases=100)
    assert coverage.pending_steps > 0 and coverage.checks["flow-certificate"].tested


def test_the_sound_refinement_prunes_the_same_vertices_in_another_order():
    instance = avalanche(100)
    edges, deletions = instance.graph.table.pairs(), instance.deletions
    engines = users_class(SOUND), Pruner
    runs = [audit(engine, edges, Fraction(1, 11), deletions) for engine in engines]
    ours, theirs = ([v for moment in run.history for v in moment.pruned] for run in runs)
    assert all(run.passed for run in runs) and ours != theirs and set(ours) == set(theirs)


def test_the_wrong_refinement_misses_a_set_that_is_cut_off():
    with pytest.raises(Falsified) as caught:
        falsify(users_class(WRONG), seconds=300, cases=400)
    found = caught.value.counterexample
    assert found.violation.check == "expansion" and len(found.violation.witness["cut"]) > 1
    assert found.case.size <= 5


@pytest.mark.parametrize("page", ["refinements.md", "traces.md"])
def test_a_page_works_as_written(xprune, monkeypatch, page):
    shutil.copytree(ROOT / "examples", "examples")
    monkeypatch.syspath_prepend("examples")
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    blocks = re.findall(r"^```(sh|python)\n(.*?)^```", text, re.DOTALL | re.MULTILINE)
    assert {language for language, _ in blocks} == {"sh", "python"}
    for language, block in blocks:
        if language == "python":
            run_code(block)
        for line in block.splitlines() if language == "sh" else ():
            program, *arguments = shlex.split(line, comments=True)
            brief = ["--cases", 10] if "--seconds" in arguments else []
            ended = xprune(*arguments, *brief)
            assert (program, ended.status) == ("xprune", line.endswith("# exits 1")), ended


def run_code(block):
    if name := re.match(r"# (\w+\.py)\n", block):
        Path(name[1]).write_text(block)
        return
    names = {"__name__": "page"}
    exec(block, names)
    tests = [value for name, value in names.items() if name.startswith("test_")]
    assert tests
    for test in tests:
        test()
