"""`xprune prove FILE.py`."""

from pathlib import Path

import pytest

from expander_spec.smt.solvers import ask_z3

LEMMAS = """from expander_spec.proving import lemma

@lemma
def true(graph, a, b):
    "[red]\\x1b A boundary is at most the volume."
    print("chatter")
    return graph.boundary(a) <= graph.volume(a)

@lemma
def false(graph, a, b):
    return 2 * graph.boundary(a) <= graph.volume(a)
"""


def test_each_lemma_gets_its_verdict_and_a_false_one_its_graph(xprune):
    Path("mine.py").write_text(LEMMAS)
    status, out, _ = xprune("prove", "mine.py")
    assert status == 1 and "proved   true" in out and "refuted  false" in out
    assert "a -- b" in out and "[red]\\x1b A boundary" in out and "Proved: 1 of 2." in out
    true, false = xprune("prove", "mine.py", "--json").json["lemmas"]
    assert true["ok"] and ["a", "b"] in [x["ends"] for x in false["counter_model"]["edges"]]
    assert xprune("prove", "mine.py:true", "--smtlib", "queries").status == 0
    assert ask_z3(Path("queries/true.smt2").read_text()).result == "unsat"


@pytest.mark.parametrize(
    ("text", "name", "words"),
    [
        (LEMMAS.replace("2 * graph", "2 * grape"), "", "mine.py: line 11: NameError"),
        (LEMMAS.replace("2 * graph", "0 <= 2 * graph"), "", "mine.py: line 11"),
        (LEMMAS + "def (", "", "line 12"),
        (LEMMAS, ":other", "try true, false"),
        ("x = 1", "", "has no function that is marked"),
    ],
    ids=["name", "chain", "syntax", "unknown", "none"],
)
def test_an_error_in_the_file_names_its_line(xprune, text, name, words):
    Path("mine.py").write_text(text)
    status, out, err = xprune("prove", f"mine.py{name}")
    assert (status, out) == (2, "") and words in err
