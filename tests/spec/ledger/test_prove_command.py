import json
import subprocess
import sys
from collections import Counter
from fractions import Fraction
from io import BytesIO, TextIOWrapper
from pathlib import Path
from shutil import which

import pytest
import z3

from expander_invariants.framework.findings import Violation
from expander_invariants.pruning.verdict import Run
from expander_pruning.pruning.delay.forest import Forest
from expander_pruning.pruning.pruner import MACHINES
from expander_spec import bounds, pacing
from expander_spec.counterexamples.batching import X6_DELETIONS, X6_EDGES
from expander_spec.ledger import find
from expander_spec.ledger.evidence import run
from expander_spec.ledger.statement import KINDS, STATUSES, Audit, Coverage, Exhaustive
from expander_spec.printed.parameters import Parameters
from expander_spec.smt import solvers
from expander_spec.smt.formula import Claim, lemma
from expander_spec.verified.building import has_lean
from spec.ledger.tampering import failure_of, failures, ledger_of, row
from xprune.evidence.audits import Audits, judge


def test_the_whole_ledger_passes_and_its_files_satisfy_a_stand_alone_solver(xprune, tmp_path):
    status, output, _ = xprune("prove", "--json", "--smtlib", tmp_path / "new")
    assert (status, failures(output)) == (0, {})
    rows = json.loads(output)["statements"]
    assert len(rows) == 41 and {row["status"] for row in rows} == set(STATUSES)
    evidence = [each for row in rows for each in row["evidence"]]
    assert {each["kind"] for each in evidence} == {x for x in KINDS if x != "lean" or has_lean()}

    scripts = {path.stem: path.read_text("utf-8") for path in (tmp_path / "new").iterdir()}
    assert {each["name"] for each in evidence if each["kind"] == "smt"} < scripts.keys()
    program = which("z3", path=Path(sys.executable).parent) or which("z3")
    if program is None:
        pytest.skip("there is no z3 program")
    joined = "(reset)\n".join(scripts.values())
    answers = subprocess.run([program, "-in", "-T:60"], input=joined.encode(), capture_output=True)
    expected = [text.split("; expected: ")[1].split()[0] for text in scripts.values()]
    assert answers.stdout.decode().split() == expected


def test_one_row_shows_its_repair_and_each_kind_of_evidence(xprune):
    status, output, _ = xprune("prove", "Observation 5.4")
    text = " ".join(output.split())
    assert status == 0 and text.startswith("Observation 5.4: false-as-printed.")
    for part in ("Repair:", "should be at least 2 and is 1", "Counter-model:", "not confirmed"):
        assert part in text


def test_a_row_with_no_evidence_is_not_shown_as_passed(xprune):
    status, output, _ = xprune("prove", "Definition 5.5")
    assert status == 0 and "No mechanical evidence" in output and "Nothing was run" in output
    assert "Solvers" not in output


def test_a_weaker_source_fails_with_a_counter_model(xprune, monkeypatch):
    monkeypatch.setattr(bounds, "tight_source", lambda phi: 1 / phi)
    with ledger_of(row(*find("Lemma 4.14")[0].lemmas)):
        status, output, _ = xprune("prove", "--json")
    model = failures(output)["tight_core_keeps_a_quarter_of_phi"]["counter_model"]
    phi, source = Fraction(model["phi"]), Fraction(model["source"])
    assert status == 1 and source >= 1 / phi
    assert bounds.core_expansion(phi, source, 1, source) < phi / 4


def test_a_flipped_sign_fails_with_a_counter_model(xprune, monkeypatch):
    def flipped(phi, source, sink, capacity):
        return (source * phi + sink) / (source + capacity)

    monkeypatch.setattr(bounds, "core_expansion", flipped)
    status, output, _ = xprune("prove", "Lemma 4.1")
    assert status == 1 and "FAILED  smt: routed_source_proves_expansion" in output
    assert "Counter-model:" in output and "came out as" not in output


def test_the_table_of_all_rows_names_what_failed(xprune, monkeypatch):
    monkeypatch.setattr(bounds, "routing_capacity", lambda core, source: source / core / 2)
    with ledger_of(*find("5.5"), row(find("5.8")[0].evidence[0])):
        status, output, _ = xprune("prove")
    first, second, *rest = (" ".join(line.split()) for line in output.splitlines())
    assert status == 1 and first == "Definition 5.5 definition - - no mechanical evidence"
    assert second == "Claim 9.1 holds FAILED part 1 smt"
    assert "FAILED smt: expander_routes_what_its_sinks_can_take" in rest


def test_an_undecided_lemma_fails(xprune, monkeypatch):
    monkeypatch.setattr(solvers, "ask_z3", lambda script: solvers.Answer("unknown"))
    status, output, _ = xprune("prove", "4.9")
    assert status == 1 and "undecided" in output


def test_without_cvc5_it_says_that_one_solver_ran(xprune, monkeypatch):
    monkeypatch.setattr(solvers, "find_spec", lambda name: None)
    status, output, notices = xprune("prove", "4.9", "--json")
    assert status == 0 and json.loads(output)["solvers"] == ["z3"]
    assert "only one solver ran" in notices
    assert "only one solver ran" in xprune("prove", "4.9")[1]


@pytest.mark.parametrize(
    ("module", "cause"),
    [
        ("raise ImportError('libcvc5.so is missing')", "ImportError: libcvc5.so is missing"),
        ("print('sat'); 1 / 0", "ZeroDivisionError"),
        ("", "no attribute 'TermManager'"),
        ("import os; os._exit(3)", "its process died"),
    ],
)
@pytest.mark.parametrize("options", [[], ["--json"]])
def test_a_cvc5_that_fails_to_import_gets_status_2(
    xprune, monkeypatch, tmp_path, module, cause, options
):
    (tmp_path / "cvc5.py").write_text(module)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    monkeypatch.syspath_prepend(tmp_path)
    status, output, notices = xprune("prove", "4.9", *options)
    assert status == 2 and "unknown" not in notices
    assert list(json.loads(output)) == ["error"] if options else output == ""
    assert "cvc5 is installed but fails to import" in notices and cause in " ".join(notices.split())


@pytest.mark.parametrize(
    ("conclusion", "cause"),
    [
        (lambda a, b: a <= a, "its conclusion simplifies to true"),
        (lambda a, b: (a + b) * (a - b) == a * a - b * b, "its conclusion simplifies to true"),
        (lambda a, b: z3.Implies(a > b, a > b), "its conclusion simplifies to true"),
        (lambda a, b: z3.And(a > 1, a + b == b + a), "part 2 of its conclusion simplifies to true"),
        (lambda a, b: a - 2 > 0, "its conclusion repeats a hypothesis"),
        (lambda a, b: b >= 0, "its conclusion repeats a hypothesis"),
    ],
)
def test_a_lemma_that_says_nothing_fails(xprune, conclusion, cause):
    @lemma
    def empty(x):
        """Nothing."""
        return Claim({"it is large": x.real("a") > 2}, conclusion(x.real("a"), x.size("b")))

    assert failure_of(xprune, empty) == f"it says nothing: {cause}"


@pytest.mark.parametrize(
    ("statement", "target", "name", "fault", "evidence"),
    [
        ("4.2", Parameters, "pruning_rounds", 10**6, "ball_cannot_double_for_h_rings"),
        ("4.2", bounds, "cut_volume", lambda *x: x[0] * x[1] * 2, "printed_ball_doubles"),
        ("4.13", bounds, "paper_slack", lambda phi: 2 / phi / phi, "rebuild_takes_its_period"),
        ("5.6", Forest, "lower", lambda *arguments: None, "forest_agrees"),
        ("5.6", pacing, "tree_visits", lambda size: size.bit_length(), "forest_agrees"),
    ],
)
def test_the_evidence_on_rings_and_costs_can_fail(
    xprune, monkeypatch, statement, target, name, fault, evidence
):
    (cited,) = (each for each in find(statement)[0].evidence if each.name.startswith(evidence))
    monkeypatch.setattr(target, name, fault)
    assert "says unknown" not in failure_of(xprune, cited)


def test_bad_input_gets_status_2_and_its_cause(xprune, tmp_path):
    (file := tmp_path / "file").write_text("")
    for arguments, cause in [
        (["Lemma 9.9"], "no statement 'Lemma 9.9'"),
        (["--smtlib", file], "not a directory"),
        (["--smtlib", file / "below"], "Not a directory"),
    ]:
        status, output, notices = xprune("prove", *arguments)
        assert (status, output) == (2, "") and cause in notices


@pytest.mark.parametrize(
    ("family", "detail"), [(lambda: Coverage(0), "vacuous"), (lambda: 1 / 0, "ZeroDivisionError")]
)
def test_an_empty_or_broken_family_fails(family, detail):
    outcome = run(Exhaustive(family), {}, Audits())
    assert not outcome.ok and detail in outcome.detail


def test_an_audit_counts_only_if_its_own_checker_had_something_to_do():
    passes, rejects, idle = Audit("work"), Audit("work", rejects=True), Run()
    idle.checks["work"].count(vacuous=True)
    assert "vacuous" in judge(passes, idle).detail
    other = Run(violation=Violation(1, "volume", "Claim 4.6", "the volume is bounded"))
    assert not any(judge(audit, run).ok for audit in (passes, rejects) for run in (idle, other))


@pytest.mark.parametrize("engine", MACHINES)
def test_the_librarys_engines_pass_on_x6(engine):
    assert Audits()(Audit("expansion", engine, "X6")).ok


def test_audit_rejects_the_printed_engine_on_x6(xprune, tmp_path):
    for name, pairs in ("graph", Counter(X6_EDGES).elements()), ("deletions", X6_DELETIONS):
        (tmp_path / name).write_text("".join(f"{u} {v}\n" for u, v in pairs))
    options = "--multigraph", "--phi", "1/2", "--deletions", tmp_path / "deletions", "--json"
    status, output, _ = xprune("audit", tmp_path / "graph", *options, "--engine", "printed")
    violation = json.loads(output)["runs"][0]["violation"]
    assert (status, violation["step"], violation["check"]) == (1, 284, "expansion")
    assert list(map(str, violation["witness"]["cut"])) == ["3"]


def test_a_terminal_without_greek_letters_gets_escapes(xprune, monkeypatch):
    monkeypatch.setattr(sys, "stdout", TextIOWrapper(written := BytesIO(), encoding="ascii"))
    assert xprune("prove", "Definition 3.1")[0] == 0
    sys.stdout.flush()
    assert rb"\u03c6-expander" in written.getvalue()
