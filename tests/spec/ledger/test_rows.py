"""The ledger as data, and its pages."""

import re
from collections import Counter
from pathlib import Path

import pytest

from expander_invariants.pruning.checks import CHECKS as CHECKERS
from expander_invariants.sparsifier.checks import CHECKS
from expander_spec.counterexamples.refutation import Counterexample
from expander_spec.errors import InputError
from expander_spec.ledger import STATEMENTS, find
from expander_spec.ledger.page import COMMAND, page
from expander_spec.ledger.statement import SPARSIFIER, Audit, LeanTheorem
from spec.ledger.inventory import COUNTEREXAMPLES, FAMILIES, LEMMAS
from xprune.evidence.audits import TRIALS

ROOT = Path(__file__).parents[3]
NOTES = ROOT / "proofs_notes"
CITED = {each for row in STATEMENTS for each in row.evidence}


def test_every_number_of_the_paper_has_one_row():
    last = {2: 2, 3: 2, 4: 14, 5: 11, 6: 6}
    numbers = [f"{section}.{i}" for section, count in last.items() for i in range(1, count + 1)]
    expected = Counter(["1.3", "1.4", *numbers, *"1234"])
    assert Counter(row.id.split()[1] for row in STATEMENTS) == expected and len(STATEMENTS) == 41


def test_all_evidence_is_cited_and_describes_itself():
    defined = {*LEMMAS, *COUNTEREXAMPLES, *FAMILIES, *TRIALS}
    assert {x for x in CITED if not isinstance(x, Audit | LeanTheorem)} == defined
    assert len({each.name for each in CITED}) == len(CITED)
    assert all(each.summary.endswith(".") for each in CITED)


def test_every_checker_is_evidence_for_some_row():
    audits = [each for each in CITED if isinstance(each, Audit)]
    assert {each.checker for each in audits if each.engine != SPARSIFIER} == set(CHECKERS)
    assert {each.checker for each in audits if each.engine == SPARSIFIER} == set(CHECKS)


@pytest.mark.parametrize("row", STATEMENTS, ids=lambda row: row.id)
def test_a_row_backs_its_status(row):
    assert row.evidence or row.unchecked
    assert row.repair or row.status in ("holds", "cited", "definition")
    if row.status == "false-as-printed":
        assert row.note and any(isinstance(each, Counterexample) for each in row.evidence)
    if row.status == "holds":
        assert not row.repair and any(each in LEMMAS and each.holds for each in row.evidence)


def test_the_page_is_current():
    assert (NOTES / "ledger.md").read_text(encoding="utf-8") == page(), f"run {COMMAND}"


@pytest.mark.parametrize("note", sorted(NOTES.glob("*.md")), ids=lambda path: path.name)
def test_a_note_names_only_what_exists(note):
    text = note.read_text(encoding="utf-8")
    links = re.findall(r"\]\((?!http)([^)#]+)", text)
    assert [link for link in links if not (NOTES / link).exists()] == []
    names = set(re.findall(r"`([a-z]+(?:_[a-z]+){3,})`", text))
    assert names <= {each.name for each in CITED}


@pytest.mark.parametrize("text", ["Lemma 5.3", " lemma  5.3 ", "5.3", "lem5.3", "Lem. 5.3", "x3"])
def test_a_row_is_found_however_it_is_typed(text):
    assert [row.id for row in find(text)] == ["Lemma 5.3"]


def test_a_counterexample_finds_every_row_that_cites_it():
    assert [row.id for row in find("X5")] == ["Theorem 5.7", "Algorithm 2", "Invariant 5.10"]


@pytest.mark.parametrize(
    ("text", "hint"),
    [("Claim 5.3", "Lemma 5.3"), ("Lemma 5.33", "did you mean"), ("", "name one"), ("X9", "X9")],
)
def test_an_unknown_statement_gets_a_hint(text, hint):
    with pytest.raises(InputError, match=hint):
        find(text)
