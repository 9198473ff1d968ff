"""A trace that was changed in any way is never a pass."""

import json
from pathlib import Path
from random import Random

import pytest

from expander_invariants.framework.traces.reader import TraceReader
from expander_invariants.framework.traces.verifier import verify
from expander_invariants.pruning.traces.net_outflows import net_outflows
from expander_invariants.pruning.traces.subject import Subject
from expander_spec.errors import InputError
from support.traces import resealed

FIXTURE = Path(__file__).with_name("data") / "version-1.jsonl"
TEXT = FIXTURE.read_text()


def records():
    return [json.loads(line) for line in TEXT.splitlines()]


def first_run():
    """Up to the end of the first engine's run, which is `worst-case`."""
    trace = records()
    return trace[: 1 + [record["record"] for record in trace].index("end")]


def text_of(trace):
    return "".join(json.dumps(record) + "\n" for record in trace)


def verified(text):
    result = verify(TraceReader(text.encode().splitlines(keepends=True), Subject))
    for each in result.runs:
        each.run.phi_proof = "exact"
    return result


def flows_in(trace):
    """Each flow's kind, line, edge, and the row whose last item it is."""
    arcs = {}
    for line, step in enumerate(trace):
        for level in step.get("core", {}).get("levels", ()):
            yield from (("level", line, row[:2], row) for row in level.get("flow", ()))
        for generation in step.get("delay", {}).get("generations", ()):
            if "arcs" in generation:
                arcs[generation["created"]] = generation["arcs"]
                yield from (("arc", line, row[:2], row) for row in generation["arcs"])
            for revision in generation.get("revisions", ()):
                known = arcs[generation["created"]]
                yield from (("revision", line, known[row[0]][:2], row) for row in revision["flows"])


def test_the_version_1_trace_still_passes(xprune):
    ended = xprune("verify", FIXTURE, "--json")
    runs = ended.json["runs"]
    assert ended.status == 0 and records()[0]["version"] == 1
    assert [run["engine"] for run in runs] == ["worst-case", "amortised", "offline"]
    assert all(run["verdict"] == "pass" and run["steps"] == 32 for run in runs)
    assert runs[0]["pending_steps"] > 0
    assert xprune("audit", "--replay", FIXTURE, "--engine", "low-recourse").status == 0


def test_reformatting_is_no_edit():
    lines = [json.dumps(record, sort_keys=True, ensure_ascii=False) for record in records()]
    assert verified("\ufeff" + "\r\n".join(lines) + "\r\n\r\n").passed


@pytest.mark.parametrize(
    ("kind", "checker"),
    [("level", "core-flow"), ("arc", "flow-certificate"), ("revision", "trace")],
)
def test_a_changed_flow_is_located_whether_or_not_a_checker_objects(kind, checker):
    """These revisions are of arcs whose tails are published, which no checker looks at."""
    trace, checks = first_run(), set()
    flows = [flow for flow in flows_in(trace) if flow[0] == kind]
    for _, line, pair, row in Random(0).sample(flows, min(15, len(flows))):
        for change in 1, -1, 10**6:
            row[-1] += change
            [found] = verified(text_of(trace[: line + 1])).runs
            row[-1] -= change
            assert found.run.violation.step == found.edit.step == trace[line]["step"]
            assert found.edit.witness["edge"] == sorted(pair)
            assert found.edit.witness["changed_by"] == abs(change)
            checks.add(found.run.violation.check)
    assert {"trace", checker} <= checks


@pytest.mark.parametrize(("change", "check"), [(1, "trace"), (10**6, "core-flow")])
def test_the_command_names_the_step_and_the_edge_in_labels(xprune, change, check):
    trace = records()
    _, line, pair, row = next(flows_in(trace))
    row[-1] += change if row[-1] > 0 else -change
    Path("t").write_text(text_of(trace))
    ended, (u, v) = xprune("verify", "t"), (trace[1]["labels"][end] for end in pair)
    assert ended.status == 1 and f"step {trace[line]['step']} breaks {check}" in ended.out
    assert f"edge: {u}, {v}" in ended.out and "the trace was edited" in ended.out


def test_a_forged_trace_with_fitting_totals_and_hashes_meets_the_checkers():
    trace = records()
    level = trace[3]["core"]["levels"][0]
    level["flow"][0][-1] = 10**6
    level["net"] = net_outflows(level["flow"])
    found = verified(resealed(trace)).runs[0]
    assert found.edit is None and found.run.violation.check == "core-flow"


def test_a_forged_phi_is_refuted(xprune):
    trace = records()
    trace[1]["phi"] = "1"
    Path("t").write_text(resealed(trace))
    ended = xprune("verify", "t")
    assert ended.status == 2 and "refuted by a cut" in ended.err


def test_no_truncation_passes():
    ends = [at for at, character in enumerate(TEXT) if character == "\n"]
    for length in 0, 10, *(end + 1 for end in ends[:4] + ends[-3:-1]), ends[5] - 9, len(TEXT) - 2:
        with pytest.raises(InputError, match=r"cut short|empty|not a trace"):
            verified(TEXT[:length])
    with pytest.raises(InputError, match="cut short"):
        verified(text_of(first_run()))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda t: t[0].update(version=4), "line 1: the trace has version 4"),
        (lambda t: t[1].update(phi="1/100"), "line 2: the trace was edited"),
        (lambda t: t[2].update(guarantee="0"), "line 3: the trace was edited"),
        (lambda t: t.pop(5), "line 6: step 3 should be here"),
        (lambda t: t.pop(len(first_run()) - 2), "line 35: the trace was edited"),
        (lambda t: t.__delitem__(slice(2, len(first_run()))), "line 3: the trace was edited"),
        (lambda t: t.append(t[-1]), "goes on after its last record"),
        (lambda t: t.insert(4, [1]), "line 5: this is not a JSON object"),
        (lambda t: t[3].update(edge=[1, 5]), "line 4: deletion 1 is of an edge that is not there"),
        (lambda t: t[3].pop("pruned"), 'line 4: "pruned" is missing'),
        (lambda t: t[3]["core"].update(kept=3), 'line 4: "kept" must be at most 0'),
        (lambda t: t[3]["core"]["constants"].update(levels=10**12), "limit of 4096 levels"),
    ],
)
def test_a_malformed_trace_is_refused_with_its_line(xprune, change, message):
    trace = records()
    change(trace)
    Path("t").write_text(text_of(trace))
    verified, replayed = xprune("verify", "t", "--json"), xprune("audit", "--replay", "t")
    assert verified.status == replayed.status == 2 and list(verified.json) == ["error"]
    assert "t: line" in verified.err and "t: line" in replayed.err and not replayed.out
    assert message in xprune("verify", "t").err


def test_an_edit_of_anything_else_in_a_step_names_the_step(xprune):
    trace = records()
    trace[9]["volume_bound"] += 1
    Path("t").write_text(text_of(trace))
    ended = xprune("verify", "t", "--json")
    violation = ended.json["runs"][0]["violation"]
    assert ended.status == 1 and (violation["step"], violation["check"]) == (7, "trace")


def places(value):
    keys = range(len(value)) if isinstance(value, list) else list(value)
    for key in keys:
        yield value, key
        if isinstance(value[key], list | dict):
            yield from places(value[key])


@pytest.mark.parametrize("seal", [text_of, resealed])
def test_mangled_values_never_crash_and_pass_only_if_sealed_anew(seal):
    random, outcomes = Random(1), set()
    trace = [*first_run()[:23], {"record": "end", "partial": False}, {"record": "close"}]
    trace = [json.loads(line) for line in resealed(trace).splitlines()]
    assert verified(text_of(trace)).passed
    junk = [-1, 0, 3, 10**30, "x", "0", "1/0", None, 1.5, True, [], {}, [[]], [1, 2]]
    for _ in range(120):
        owner, key = random.choice(list(places(random.choice(trace))))
        before = owner[key]
        owner[key] = random.choice([value for value in junk if value != before])
        try:
            outcomes.add(verified(seal(trace)).passed)
        except InputError:
            outcomes.add("refused")
        owner[key] = before
    assert outcomes == {False, "refused"} | ({True} if seal is resealed else set())
