import json

import pytest

from expander_invariants.pruning.adversaries import ADVERSARIES
from expander_invariants.pruning.checks import CHECKS

pytestmark = pytest.mark.usefixtures("kite")

IDLE = """
from fractions import Fraction

class Idle:
    guarantee, recourse_bound = Fraction(1, 100), 0
    def __init__(self, edges, phi):
        print("chatter")
    def delete(self, u, v):
        return []
"""
REAL = ["wiki-Vote.txt", "p2p-Gnutella05.txt", "PTBR_edges.csv", "out.opsahl-ucsocial"]


def test_two_engines_stand_side_by_side_on_one_screen(xprune):
    engines = "--engine", "worst-case", "--engine", "amortised"
    status, output, _ = xprune("audit", "avalanche:200", *engines)
    lines = output.splitlines()
    assert status == 0 and len(lines) <= 24 and max(map(len, lines[1:])) <= 80
    assert next(x for x in lines if x.startswith("amortised ")).split()[1:6] == [
        "pass", "400", "200", "2,000", "200",
    ]  # fmt: skip
    missing = [check for check in CHECKS if not any(x.startswith(check) for x in lines)]
    assert missing == ["one-flow"], "that check is of the elastic engine alone"
    assert "amortised: vacuous, so not passed: recourse" in lines


def test_json_has_the_documented_shape(xprune):
    status, output, _ = xprune("audit", "kite.txt", "--deletions", "snip.txt", "--json")
    result = json.loads(output)
    (run,) = result["runs"]
    assert status == 0 and result["graph"]["used"] == {"vertices": 10, "edges": 37}
    assert (run["engine"], run["verdict"], run["steps"], run["pruned"]) == (
        "worst-case",
        "pass",
        2,
        1,
    )
    assert "/" in run["guarantee"] and "/" in run["least_certified"] and run["violation"] is None
    assert list(run["checks"]) == list(CHECKS)
    assert set(run["checks"]["expansion"]) == {"runs", "vacuous", "margin"}


def test_a_violation_shows_the_step_the_statement_both_sides_and_the_witness(xprune, tmp_path):
    (tmp_path / "mine.py").write_text(IDLE)
    arguments = "audit", "kite.txt", "--deletions", "snip.txt", "--engine", "mine.py:Idle"
    status, output, errors = xprune(*arguments)
    assert status == 1 and "chatter" in errors and "chatter" not in output
    assert "step 2 breaks expansion (Definition 3.1)" in output
    assert "0 >= 1/100" in output
    assert r"witness, cut: [red]tail\x1b[0m" in output and "\x1b" not in output
    violation = json.loads(xprune(*arguments, "--json")[1])["runs"][0]["violation"]
    assert (violation["step"], violation["check"]) == (2, "expansion")
    assert violation["witness"]["cut"] == ["[red]tail\x1b[0m"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("absent.txt", "absent.txt"),
        ("empty.txt", "empty.txt"),
        ("kite.txt --phi 2", "(0, 1]"),
        ("kite.txt --phi 0.9", "refuted"),
        ("kite.txt --deletions twice.txt", "line 2: the edge between 'c' and 'b' is already"),
        ("kite.txt --deletions loop.txt", "line 1: the graph has no edge"),
        ("kite.txt --deletions empty.txt", "empty.txt"),
        ("kite.txt --deletions snip.txt --adversary cut", "not both"),
        ("kite.txt --adversary evil", "no adversary"),
        ("kite.txt --engine quick", "no engine is called"),
        ("kite.txt --engine absent.py:Mine", "no such file"),
        ("kite.txt --engine broken.py:Mine", "line 2: ZeroDivisionError"),
        ("kite.txt --engine offline --adversary adaptive", "in advance"),
        ("kite.txt --constants loose", "no constants"),
        ("kite.txt --max-ratio 2", "twice"),
    ],
)
def test_bad_input_gets_status_2_and_one_message(xprune, tmp_path, arguments, message):
    files = {"empty.txt": "", "twice.txt": "b c\nc b\n", "loop.txt": "b b\n", "broken.py": "\n1/0"}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    status, output, errors = xprune("audit", *arguments.split())
    assert (status, output, errors.count("error:")) == (2, "", 1)
    assert message in errors


def test_a_ratio_fails_the_engine_that_is_worse(xprune):
    def compared(first, second):
        engines = "--engine", first, "--engine", second
        return xprune(
            "audit", "avalanche:300", *engines, "--max-ratio", 1.5, "--compare", "recourse"
        )

    status, output, _ = compared("low-recourse", "amortised")
    assert status == 1 and "worse in recourse: amortised has 300" in output
    assert compared("amortised", "low-recourse")[0] == 0


@pytest.mark.parametrize("adversary", ADVERSARIES)
@pytest.mark.parametrize("name", REAL)
def test_real_graphs_pass_under_every_adversary(xprune, published, name, adversary):
    engines = "--engine", "worst-case", "--engine", "low-recourse"
    options = "--adversary", adversary, "--steps", 300, "--json"
    status, output, _ = xprune("audit", published / name, *engines, *options)
    assert status == 0
    for run in json.loads(output)["runs"]:
        assert run["steps"] == 300 and (run["pruned"] or adversary != "isolate")


def test_the_papers_constants_are_plainly_vacuous(xprune, published):
    status, output, _ = xprune("audit", published / REAL[2], "--constants", "paper", "--steps", 50)
    assert status == 0 and "the budget is 0" in output
    assert "vacuous, so not passed:" in output and "VACUOUS" in output


def test_a_collapse_and_a_violation_past_the_budget_are_said_to_be_so(xprune):
    status, output, _ = xprune("audit", "kite.txt", "--adversary", "random")
    assert status == 0 and "every vertex is pruned" in output and "exhausted at step" in output
    status, output, _ = xprune("audit", "kite.txt", "--adversary", "random", "--engine", "printed")
    assert status == 1 and "past the engine's budget of 0 deletions" in output
