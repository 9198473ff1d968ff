"""`sparsify --audit --trace`, and `verify` on what it writes."""

import json
from pathlib import Path
from random import Random

import pytest

from expander_invariants import replay_trace, verify_trace
from expander_pruning import InputError, Sparsifier
from support import sparsifier_faults, sparsifiers
from support.dense_graphs import built_and_emptied, dense, edge_lines, update_lines
from support.traces import resealed

STREAM = "--updates", "stream.txt", "--samples", 2, "--constants", "tiny", "--spectrum", "1/50,9"
ATTACK = "g.txt", "--samples", 3, "--constants", "tiny", "--adversary", "adaptive", "--steps", 60
RENEWED = "g.txt", "--samples", 4, "--adversary", "churn", "--steps", 90


@pytest.fixture
def audited(xprune):
    named = [(f"v{u}", f"v{v}") for u, v in dense(16, 0.9)]
    Path("stream.txt").write_text(update_lines(built_and_emptied(named)))
    Path("g.txt").write_text(edge_lines(dense(36, 0.8)))
    return lambda *given: xprune("sparsify", *given, "--audit", "--trace", "t.jsonl", "--json")


def records():
    return list(map(json.loads, Path("t.jsonl").read_text().splitlines()))


@pytest.mark.parametrize(
    ("arguments", "event"), [(STREAM, "merge"), (ATTACK, "spill"), (RENEWED, "renewal")]
)
def test_a_trace_gives_the_verdict_of_its_audit(audited, xprune, arguments, event):
    first, again = audited(*arguments).json, xprune("verify", "t.jsonl", "--json").json
    assert first["conclusive"] and first["events"][event]
    assert {key: again[key] for key in first} == first
    assert (again["edit"], again["on_trust"], again["unreadable"]) == (None, False, None)


def test_it_is_shown_as_the_audit_was_and_serves_python(audited, xprune):
    shown = xprune("sparsify", *STREAM, "--steps", 100, "--audit", "--trace", "t.jsonl")
    assert xprune("verify", "t.jsonl").out == shown.out and "spectrum were measured at" in shown.out
    assert verify_trace("t.jsonl").passed and replay_trace(Sparsifier, "t.jsonl").updates == 100
    assert xprune("verify", "t.jsonl", "--strict", "--require", "work").status == 3
    assert xprune("verify", "t.jsonl", "--require", "core-flow").status == 2
    assert "pruning" in xprune("audit", "--replay", "t.jsonl").err


@pytest.mark.parametrize(
    ("fault", "claim", "on_trust"),
    [
        (sparsifiers.length_is_the_weight_in_h, "an edge's length", False),
        (sparsifiers.spilled_edges_are_never_merged, "spilled edges gather", False),
        (sparsifier_faults.hides_what_is_pruned, "the pruner's own audit", False),
        (sparsifier_faults.raises, "does not raise", True),
    ],
)
def test_a_fault_is_found_again(audited, xprune, monkeypatch, fault, claim, on_trust):
    with monkeypatch.context() as patched:
        fault(patched)
        found = audited(*ATTACK).json["violation"]
    ended = xprune("verify", "t.jsonl", "--json")
    assert claim in found["claim"] and ended.json["violation"] == found
    assert (ended.status, ended.json["on_trust"]) == (1, on_trust)


def test_parallel_edges_have_the_least_length_until_they_are_deleted(audited, xprune):
    Path("g.txt").write_text("a b 2\na b 3\nb c 1\n")
    Path("u.txt").write_text("- a b\n+ a b 7\n")
    assert audited("g.txt", "--multigraph", "--updates", "u.txt").json["verdict"] == "pass"
    assert records()[2]["lengths"] == [2, 1] and xprune("verify", "t.jsonl").status == 0


def test_an_edit_is_seen_and_a_forged_weight_is_refuted(audited, xprune):
    audited(*ATTACK[:-1], 5)
    trace = records()
    next(change for change in trace[3]["changes"] if change[2])[2] *= 2
    Path("t.jsonl").write_text("".join(json.dumps(record) + "\n" for record in trace))
    assert xprune("verify", "t.jsonl", "--json").json["edit"]["step"] == 1
    Path("t.jsonl").write_text(resealed(trace))
    ended = xprune("verify", "t.jsonl", "--json")
    assert (ended.status, ended.json["violation"]["check"]) == (1, "cover")


def test_a_trace_that_is_cut_short_or_has_two_runs_is_refused(audited, xprune):
    audited(*ATTACK[:-1], 2)
    trace = records()
    for forged, words in (trace[:-2], "cut short"), (trace[:-1] + trace[2:], "has one run"):
        Path("t.jsonl").write_text(resealed(forged))
        ended = xprune("verify", "t.jsonl")
        assert ended.status == 2 and words in ended.err


def test_a_trace_needs_an_audit_and_spares_the_other_files(audited, xprune):
    assert "needs --audit" in xprune("sparsify", "g.txt", "--trace", "t.jsonl").err
    for more in ("--trace", "g.txt"), ("--trace", "c.jsonl", "--changes", "c.jsonl"):
        assert "something else" in xprune("sparsify", "g.txt", "--audit", *more).err


def forgeries(trace, random):
    """One value at a time becomes something else."""
    while True:
        forged = json.loads(json.dumps(trace))
        owner, key = forged, random.randrange(1, len(trace) - 1)
        while isinstance(inner := owner[key], list | dict) and inner and random.random() < 0.93:
            keys = list(inner) if isinstance(inner, dict) else range(len(inner))
            owner, key = inner, "state" if "state" in keys and random.random() < 0.7 else None
            key = key or random.choice(keys)
        if owner is not forged:
            owner[key] = random.choice([None, -1, 0, 1, 99, 10**15, 10**30, 0.5, "0", "x", [], {}])
            yield forged


def test_no_forgery_ends_in_a_traceback(audited):
    Path("g.txt").write_text(edge_lines(dense(15, 0.6)))
    audited("g.txt", *STREAM[2:], "--adversary", "cut", "--steps", 4)
    outcomes, forged = set(), forgeries(records(), Random(0))
    for _ in range(40):
        Path("t.jsonl").write_text(resealed(next(forged)))
        try:
            outcomes.add(verify_trace("t.jsonl").passed)
        except InputError:
            outcomes.add("refused")
    assert outcomes >= {False, "refused"}
