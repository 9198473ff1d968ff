"""`--certificate` and `verify --lean`, as a user meets them."""

import gzip
import re
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

from expander_invariants.pruning.certifying import certifier
from expander_invariants.pruning.model import own_flow
from expander_spec.verified import direct_proofs
from support.certificates import CLIQUE, FALSE_CLAIMS, written
from xprune.verify import lean as asking

BOXES = Path(__file__).parents[1] / "audit" / "black_boxes.py"
KITE = "kite.txt", "--deletions", "snip.txt"
BOTH = "--engine", "worst-case", "--engine", "amortised"


def edited(pattern, replacement, name="run.cert"):
    text, count = re.subn(pattern, replacement, Path(name).read_text(), count=1, flags=re.M)
    assert count
    Path("edited.cert").write_text(text)
    return "edited.cert"


def test_a_trace_and_its_certificate_give_one_theorem(xprune, lean):
    audit = xprune("audit", "avalanche:12", *BOTH, "--trace", "t", "--certificate", "a", "--json")
    of_trace = xprune("verify", "t", "--lean", "--certificate", "b", "--json")
    Path("b.gz").write_bytes(gzip.compress(Path("b").read_bytes()))
    of_file = xprune("verify", "b.gz", "--lean", "--strict", "--json")
    assert audit.status == of_trace.status == of_file.status == 0
    assert Path("a").read_bytes() == Path("b").read_bytes()
    assert audit.json == xprune("audit", "avalanche:12", *BOTH, "--json").json
    proved = of_trace.json["lean"]
    assert proved == of_file.json["lean"] and proved["accepted"] and not proved["assumes_phi"]
    for run, its in zip(audit.json["runs"], proved["runs"], strict=True):
        assert (its["engine"], its["steps"]) == (run["engine"], run["steps"])
        assert its["recourse"] == run["worst_recourse"] <= proved["recourse"]
        assert Fraction(its["expansion"]) >= Fraction(run["guarantee"])
    assert proved["expansion"] == proved["runs"][0]["expansion"]


def test_the_printed_numbers_are_those_that_lean_accepted(xprune, lean):
    claims = "proof cuts; run mine 2/14 3; proof cuts; step 5; step 0 3"
    Path("mine").write_bytes(written(CLIQUE, "2/4", claims, degrees=[3, 3, 3, 4]))
    assert " ".join(xprune("verify", "mine").out.split()) == (
        "Theorem, checked by Lean. Phi is proved, so it has no hypothesis. "
        "The graph (4 vertices, 6 edges) has expansion at least phi = 1/2. "
        "mine: at the start and after each of 2 deletions, the remainder has expansion at least "
        "1/7 (about phi/3.5). No step prunes more than 3 vertices, and none is pruned twice. "
        "Pruned in all: 1, of volume 4 out of 13. "
        "Volumes are in the given degrees, before any deletion. "
        "The theorem says nothing of time or work."
    )


def test_a_changed_flow_a_dropped_vertex_and_too_high_a_phi_are_rejected(xprune, lean):
    xprune("audit", "avalanche:12", "--certificate", "run.cert")
    flow = xprune("verify", edited(r"^(flow \d+ -?\d+)", r"\g<1>000000"), "--lean")
    assert flow.status == 1
    assert re.search(r"at step \d+ of worst-case: an edge carries more.*\n  edge number", flow.out)

    dropped = xprune("verify", edited(r"^(step \d+) \d+", r"\1"), "--lean", "--json")
    rejection = dropped.json["lean"]["rejection"]
    assert (dropped.status, dropped.json["lean"]["accepted"]) == (1, False)
    assert "sends out too little" in rejection["reason"]
    assert rejection["run"] == "worst-case" and rejection["step"] and rejection["vertices"]

    bolder = xprune("verify", edited(r"^phi .*", "phi 1/2"), "--lean")
    assert bolder.status == 1 and "not diagonally dominant.\n  vertex" in bolder.out


def test_an_assumed_phi_is_said_to_be_and_a_refuted_one_is_refused(xprune, lean, monkeypatch):
    monkeypatch.setattr(direct_proofs, "FACTOR_SIZE", 100)
    xprune("audit", "avalanche:12", "--trace", "run.jsonl")
    ended = xprune("verify", "run.jsonl", "--lean", "--certificate", "run.cert")
    assert ended.status == 0 and "It assumes phi.\n  Suppose that the graph" in ended.out
    strict = xprune("verify", "run.cert", "--strict", "--json")
    assert strict.status == 3 and strict.json["lean"]["assumes_phi"] and strict.json["doubts"]
    refuted = xprune("verify", edited(r"^phi .*", "phi 1/2"), "--lean")
    assert refuted.status == 2 and "refuted by a cut" in refuted.err and not refuted.out


@pytest.mark.parametrize(
    ("claims", "doubt"),
    [
        ("proof cuts", "no run"),
        ("proof cuts; run mine 1/2 0", "no step"),
        ("proof cuts; run mine 1/2 4; step 0 0 1 2 3", "Less than half"),
    ],
)
def test_a_theorem_that_shows_little_is_inconclusive(xprune, lean, claims, doubt):
    Path("mine").write_bytes(written(CLIQUE, "1/2", claims))
    ended = xprune("verify", "mine", "--strict")
    assert ended.status == 3 and doubt in ended.out


def test_a_decomposition_ends_in_a_theorem(xprune, lean, barbell):
    found = xprune("decompose", "barbell.txt", "--phi=1/5", "--certificate", "run.cert", "--json")
    ended = xprune("verify", "run.cert", "--lean", "--strict")
    assert (ended.status, found.json["clusters"], found.json["cut_edges"]) == (0, 3, 1)
    assert "3 clusters, with 1 edge between them.\n  Each cluster has expansion at" in ended.out
    assert "in cluster" in xprune("verify", edited("^phi .*", "phi 9/10")).out
    assumed = xprune("verify", edited("^proof .*", "proof assumed"), "--strict")
    assert assumed.status == 3 and "except perhaps: 0." in assumed.out


def test_clusters_that_fail_their_check_get_no_certificate(xprune, barbell):
    Path("one.txt").write_text("".join(f"{v} 0\n" for v in "abcdefghivwxyzpq"))
    given = "barbell.txt", "--phi", "1/5", "--check", "one.txt", "--certificate", "run.cert"
    ended = xprune("decompose", *given)
    assert ended.status == 1 and "is not written" in ended.err and not Path("run.cert").exists()


def test_a_failed_audit_has_no_theorem(xprune, lean, kite):
    engines = "--engine", "amortised", "--engine", f"{BOXES}:NeverPrunes"
    audit = xprune("audit", *KITE, *engines, "--trace", "run.jsonl", "--certificate", "run.cert")
    assert audit.status == 1 and not Path("run.cert").exists()
    ended = xprune("verify", "run.jsonl", "--lean", "--json")
    assert (ended.status, ended.json["lean"]["accepted"]) == (1, False)


def test_a_black_box_with_no_evidence_is_no_pass(xprune, lean, monkeypatch):
    engine = "--engine", f"{BOXES}:Sound"
    assert xprune("audit", "avalanche:12", *engine, "--trace", "run.jsonl").status == 0
    assert xprune("verify", "run.jsonl", "--lean", "--json").json["lean"]["accepted"]
    monkeypatch.setattr(own_flow.OwnFlow, "route", lambda *_: False)
    assert xprune("verify", "run.jsonl", "--lean", "--certificate", "factors.cert").status == 0
    assert Path("factors.cert").read_text().count("proof factor") > 1
    monkeypatch.setattr(certifier, "MOST_FACTORED", 0)
    ended = xprune("verify", "run.jsonl", "--lean")
    assert ended.status == 3 and "No theorem" in ended.out
    assert xprune("audit", "avalanche:12", *engine, "--certificate", "run.cert").status == 3


def test_a_theorem_about_anything_else_is_not_passed_off_as_the_traces(
    xprune, lean, kite, monkeypatch
):
    xprune("audit", *KITE, "--trace", "run.jsonl", "--certificate", "run.cert")
    true = lean(Path("run.cert").read_bytes())
    first, last = (run := true.runs[0]).steps
    other_steps = [first], [first._replace(edge=(0, 1)), last], [first, last._replace(pruned=())]
    for changes in (
        {"phi": true.phi / 2},
        {"degrees": [9] * 10},
        {"edges": true.edges[1:]},
        {"runs": []},
        *({"runs": [replace(run, steps=steps)]} for steps in other_steps),
    ):
        monkeypatch.setattr(asking, "check_certificate", lambda *_, x=changes: replace(true, **x))
        ended = xprune("verify", "run.jsonl", "--lean")
        assert ended.status == 70 and "not about this trace" in ended.err


def test_a_rejection_of_a_trace_is_in_its_labels_as_text(xprune, lean, kite, monkeypatch):
    xprune("audit", *KITE, "--trace", "run.jsonl")
    rejection = replace(lean(FALSE_CLAIMS["sent"].certificate), vertices=[9])
    monkeypatch.setattr(asking, "check_certificate", lambda *_: rejection)
    ended = xprune("verify", "run.jsonl", "--lean")
    assert ended.status == 1 and "vertex [red]tail\\x1b[0m" in ended.out


def test_bad_input_exits_2(xprune, lean, kite):
    xprune("audit", *KITE, "--trace", "run.jsonl", "--certificate", "run.cert")
    xprune("sparsify", "kite.txt", "--adversary", "churn", "--steps", 1, "--audit", "--trace", "h")
    for arguments, message in {
        ("verify", edited("^end\n", ""), "--lean"): "edited.cert: the file is cut short",
        ("verify", "run.cert", "--require", "work"): "takes no",
        ("verify", "h", "--lean"): "not the trace of a pruner",
        ("verify", "run.jsonl", "--certificate", "run.jsonl"): "for something else",
        ("audit", "avalanche:5", "--certificate", "kite.txt"): "is not a certificate",
    }.items():
        ended = xprune(*arguments)
        assert ended.status == 2 and message in ended.err, ended


def test_without_lean_a_certificate_is_written_and_the_check_says_how_to_install(
    xprune, kite, monkeypatch
):
    monkeypatch.setenv("PATH", "")
    assert xprune("audit", *KITE, "--trace", "run.jsonl", "--certificate", "run.cert").status == 0
    for name in "run.jsonl", "run.cert":
        ended = xprune("verify", name, "--lean")
        assert ended.status == 2 and "conda-forge lean4" in ended.err


def test_the_ledger_asks_lean_or_says_that_it_did_not(xprune, lean, monkeypatch):
    def evidence(ended):
        assert ended.status == 0
        return [x["ok"] for x in ended.json["statements"][0]["evidence"] if x["kind"] == "lean"]

    ended = xprune("prove", "Lemma 4.1", "--json")
    assert evidence(ended) == [True] and not ended.json["not_run"]
    monkeypatch.setattr("expander_spec.ledger.evidence.axioms_of", lambda name: ["sorryAx"])
    assert xprune("prove", "Lemma 4.1").status == 1
    monkeypatch.setenv("PATH", "")
    ended = xprune("prove", "Lemma 4.1", "--json")
    assert not evidence(ended) and ended.json["not_run"] == ["flow_proves_expansion"]
