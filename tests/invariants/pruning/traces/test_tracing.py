"""`audit --trace`, and replaying what it wrote."""

import gzip
import json
import os
from collections.abc import Mapping, Sequence
from dataclasses import fields, is_dataclass, replace
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given, settings

from expander_invariants import replay_trace, strategies, verify_trace
from expander_invariants.framework.traces.fields import Fields
from expander_invariants.framework.traces.writer import Recorder, writing
from expander_invariants.pruning.cases.case import Case
from expander_invariants.pruning.harness import from_class, run_audit
from expander_invariants.pruning.traces.decoder import Decoder
from expander_invariants.pruning.traces.encoder import Encoder
from expander_invariants.pruning.traces.subject import Subject
from expander_pruning import Pruner, avalanche
from expander_spec.graph import edge
from xprune.shared.engines import BUILT_IN, choose

ALL = [word for name in BUILT_IN for word in ("--engine", name)]


def records(path="t.jsonl"):
    return [json.loads(line) for line in Path(path).read_text().splitlines()]


def traced(build, case, path):
    subject = Subject("case", case.table(), range(case.size), case.phi, "exact", "tight", "")
    with writing(path, subject) as writer:
        recorder = Recorder(writer, "engine")
        run = run_audit(build, case.table(), case.phi, case.deletions, watchers=[recorder])
        recorder.finish(run)
    run.phi_proof = "exact"
    return run


def assert_same_runs(audited, verified):
    for before, after in zip(audited.json["runs"], verified.json["runs"], strict=True):
        assert before == {key: after[key] for key in before}


def test_verify_repeats_the_audit_of_every_engine(xprune, chain):
    audited = xprune("audit", *chain, *ALL, "--trace", "t.jsonl", "--json")
    verified = xprune("verify", "t.jsonl", "--json")
    assert audited.status == verified.status == 0
    assert audited.json["runs"][0]["pending_steps"] > 0
    assert_same_runs(audited, verified)


def test_verify_decides_for_itself_how_often_to_hunt(xprune):
    options = "avalanche:20", "--adversary", "adaptive", "--steps", 40, "--json"
    audited = xprune("audit", *options)
    xprune("audit", *options, "--hunt-every", 10**9, "--trace", "t.jsonl")
    assert_same_runs(audited, xprune("verify", "t.jsonl", "--json"))
    assert verify_trace("t.jsonl").runs[0].run.hunts == 4


@pytest.mark.parametrize("engine", ["worst-case", "resting", "offline"])
def test_a_trace_keeps_all_that_the_checkers_read(engine, tmp_path):
    seen = []

    @settings(max_examples=20)
    @given(strategies.cases(most_steps=70))
    def check(case):
        run = traced(choose(engine), case, tmp_path / "t")
        [again] = verify_trace(tmp_path / "t").runs
        assert again.run.json(()) == run.json(()) and not again.on_trust
        assert again.run.history == run.history
        seen.append(run)

    check()
    assert any(run.pruned for run in seen)
    assert engine == "offline" or any(run.exhausted_at for run in seen)


def spelled(value):
    """Every field of a record, so that one which a trace drops makes a difference."""
    if is_dataclass(value):
        return {field.name: spelled(getattr(value, field.name)) for field in fields(value)}
    if isinstance(value, Mapping):
        return dict(value)
    return list(map(spelled, value)) if isinstance(value, Sequence) else value


@pytest.mark.parametrize(("engine", "constants"), [("worst-case", "tight"), ("offline", "paper")])
def test_decoding_gives_back_each_state(engine, constants):
    instance, encoder, decoder = avalanche(30), Encoder(), Decoder()
    table, deletions = instance.graph.table, [edge(*pair) for pair in instance.deletions]
    pruner, revisions = choose(engine, constants)(table, Fraction(1, 12), deletions), 0
    for pair in deletions:
        pruner.delete(*pair)
        state = pruner.state()
        written = json.dumps(encoder.state(state))
        assert spelled(decoder.state(Fields(json.loads(written)))) == spelled(state)
        revisions += written.count('"revisions"')
    assert revisions and decoder.discrepancy is None


def test_a_checkers_violation_is_found_again_without_the_engine(xprune, chain):
    audited = xprune(
        "audit", *chain, "--engine", "faulty.py:TooLate", "--trace", "t.jsonl", "--json"
    )
    Path("faulty.py").unlink()
    verified = xprune("verify", "t.jsonl", "--json")
    assert audited.status == verified.status == 1 and not verified.json["runs"][0]["on_trust"]
    assert_same_runs(audited, verified)


@pytest.mark.parametrize(
    ("name", "step", "claim"),
    [
        ("Raises", 3, "does not raise"),
        ("Hangs", 3, "time limit"),
        ("Oversleeps", 3, "time limit"),
        ("Cancelled", 3, "does not raise"),
        ("Nonsense", 3, "iterable"),
        ("Stillborn", 0, "does not raise"),
    ],
)
def test_a_faulty_engine_leaves_a_trace_with_its_last_deletion(xprune, chain, name, step, claim):
    engines = "--engine", f"faulty.py:{name}", "--step-seconds", 0.5
    audited = xprune("audit", *chain, *engines, "--trace", "t.jsonl", "--json")
    verified = xprune("verify", "t.jsonl", "--json")
    assert audited.status == verified.status == 1
    assert_same_runs(audited, verified)
    [run] = verified.json["runs"]
    assert run["on_trust"] and run["steps"] == step and claim in run["violation"]["claim"]
    assert xprune("audit", "--replay", "t.jsonl", *engines).status == 1
    assert xprune("audit", "--replay", "t.jsonl", "--json").json["runs"][0]["steps"] == step


def test_ctrl_c_leaves_a_readable_trace_that_is_no_pass(xprune, chain):
    engines = "--engine", "amortised", "--engine", "faulty.py:PressesCtrlC", "--engine", "batched"
    assert xprune("audit", *chain, *engines, "--trace", "t.jsonl").status == 130
    verified = xprune("verify", "t.jsonl", "--json")
    found = [(run["verdict"], run["steps"]) for run in verified.json["runs"]]
    assert verified.status == 130 and found == [("pass", 38), ("partial", 2), ("partial", 0)]
    assert not verify_trace("t.jsonl").passed


def test_each_step_is_on_disk_before_the_next_begins(tmp_path):
    lines = []

    class Peeks(Pruner):
        def delete(self, u, v):
            lines.append(len(records(tmp_path / "t")))
            return super().delete(u, v)

    traced(
        from_class(Peeks), replace(Case.of({(0, 1): 50}), deletions=((0, 1),) * 3), tmp_path / "t"
    )
    assert lines == [3, 4, 5]


@pytest.mark.parametrize("slices", [("no slice",), 7])
def test_evidence_that_cannot_be_written_never_verifies(tmp_path, slices):
    class Garbled(Pruner):
        def state(self):
            return replace(super().state(), slices=slices)

    case = replace(Case.of({(0, 1): 50}), deletions=((0, 1),) * 3)
    run = traced(from_class(Garbled), case, tmp_path / "t")
    assert "no form in a trace" in records(tmp_path / "t")[3]["missing"]
    assert verify_trace(tmp_path / "t").runs[0].run.violation == run.violation is not None


def test_every_way_to_replay_gives_the_audit_of_the_other_engine(xprune, chain):
    xprune("audit", *chain, "--engine", "amortised", "--trace", "t.jsonl")
    Path("t.gz").write_bytes(gzip.compress(Path("t.jsonl").read_bytes()))
    lines = Path("chain.txt").read_text().splitlines(keepends=True)
    Path("renumbered.txt").write_text("".join(reversed(lines)))
    direct = xprune("audit", *chain, "--json").json["runs"]
    for way in (
        ["--replay", "t.jsonl"],
        ["--replay", "t.gz"],
        ["t.jsonl"],
        ["--deletions", "t.jsonl"],
        ["chain.txt", "--multigraph", "--deletions", "t.jsonl"],
    ):
        assert xprune("audit", *way, "--json").json["runs"] == direct
    other = xprune("audit", "renumbered.txt", "--multigraph", "--deletions", "t.jsonl", "--json")
    assert other.json["runs"][0]["pruned"] == direct[0]["pruned"] > 0
    assert replay_trace(Pruner, "t.jsonl").pruned == direct[0]["pruned"]


def test_a_replay_keeps_the_traces_phi_unless_given_another(xprune, chain):
    xprune("audit", *chain, "--phi", "1/7", "--steps", 2, "--trace", "t.jsonl")
    assert xprune("audit", "t.jsonl", "--json").json["graph"]["phi"] == "1/7"
    assert xprune("audit", "t.jsonl", "--phi", "1/9", "--json").json["graph"]["phi"] == "1/9"
    assert verify_trace("t.jsonl").subject.phi == Fraction(1, 7)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["chain.txt", "--replay", "t.jsonl"], "--deletions TRACE"),
        (["--replay", "t.jsonl", "--deletions", "deletions.txt"], "takes no --deletions"),
        (["--replay", "t.jsonl", "--adversary", "cut"], "takes no --adversary"),
        (["--replay", "chain.txt"], "line 1: this is not a trace"),
        (["--replay", "absent"], "cannot be read"),
        (["--replay", "t.jsonl", "--trace", "./t.jsonl"], "for something else"),
        (["chain.txt", "--trace", "chain.txt"], "for something else"),
        (["chain.txt", "--trace", "new.html", "--report", "new.html"], "for something else"),
        (["--trace", "chain.txt"], "exists and is not a trace"),
        (["chain.txt", "--trace", "absent/t.jsonl"], "folder does not exist"),
        (["chain.txt", "--trace", "."], "it is a folder"),
        (["chain.txt", "--phi", "1", "--trace", "t.jsonl"], "refuted"),
        (["chain.txt", "--deletions", "t.jsonl", "--trace", "new"], "already deleted"),
        (["avalanche:20", "--deletions", "t.jsonl"], "line 4: the graph has no vertex 'hub'"),
    ],
)
def test_bad_input_is_refused_with_no_file_changed(xprune, chain, tmp_path, arguments, message):
    xprune("audit", *chain, "--steps", 8, "--trace", "t.jsonl")
    before = {file: file.read_bytes() for file in tmp_path.iterdir() if file.is_file()}
    ended = xprune("audit", *arguments)
    assert ended.status == 2 and message in ended.err and not ended.out
    assert before == {file: file.read_bytes() for file in tmp_path.iterdir() if file.is_file()}


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_disk_is_reported(xprune, chain):
    ended = xprune("audit", *chain, "--trace", "/dev/full")
    assert ended.status == 2 and "cannot be written" in ended.err


def test_a_trace_may_go_into_a_pipe(xprune, chain):
    outlet, inlet = os.pipe()
    ended = xprune("audit", *chain, "--steps", 2, "--trace", f"/dev/fd/{inlet}")
    os.close(inlet)
    with open(outlet, "rb") as pipe:
        Path("t.jsonl").write_bytes(pipe.read())
    assert ended.status == 0 and verify_trace("t.jsonl").passed
