"""An engine is neither favoured nor blamed for how it is handed to the auditor."""

from pathlib import Path

import pytest

from cli.audit import variants
from expander_invariants import audit, falsify
from expander_pruning import InputError, Pruner, avalanche

FILE = Path(variants.__file__)
HARD = "avalanche:100"


def engines(*names):
    return [x for name in names for x in ("--engine", name if name.islower() else f"{FILE}:{name}")]


def without(found, *keys):
    return {key: value for key, value in found.items() if key not in keys}


@pytest.mark.parametrize(
    "options",
    [
        [],
        ["--adversary", "adaptive", "--steps", 40],
        ["--constants", "tight", "--floor", "phi/30", "--paper-windows"],
    ],
)
def test_an_unchanged_subclass_has_the_stock_engines_figures(xprune, options):
    three = engines("worst-case", "Same", "Shuffles")
    ended = xprune("audit", HARD, *three, *options, "--max-ratio", 1, "--json")
    stock, *others = (without(run, "engine") for run in ended.json["runs"])
    assert ended.status == 0 and stock["pruned"] and others == [stock, stock]


@pytest.mark.parametrize(
    "command",
    [["falsify", "--cases", 12, "--seconds", 600], ["sweep", "--vertices", 4, "--jobs", 1]],
)
def test_so_it_has_in_a_search_and_a_sweep(xprune, command):
    stock, same = (xprune(*command, *engines(x), "--json").json for x in ("worst-case", "Same"))
    assert without(same, "engine", "seconds") == without(stock, "engine", "seconds")
    assert same["constants"] == "lean" and same["runs"] >= 12
    assert xprune(*command, *engines("Exact"), "--json").json["constants"] == "exact"


def test_outside_an_audit_vertices_are_still_numbered_as_they_appear():
    pairs = [(2, 1), (1, 0), (0, 2)]
    assert audit(Pruner, pairs, "1/2", [(0, 1)]).passed
    assert list(Pruner(pairs).labels) == [2, 1, 0]


def test_a_pruner_that_was_built_beforehand_shows_its_evidence_in_the_callers_numbers():
    hard = avalanche(40)
    pairs = hard.graph.table.pairs()
    built = Pruner(pairs[::-1])
    run = audit(lambda *_: built, pairs, built.phi, hard.deletions)
    assert run.passed and run.pending_steps and list(built.labels) != sorted(built.labels)


def test_each_run_names_the_constants_that_it_used(xprune):
    names = "worst-case", "amortised", "Same", "Exact", "MoreLevels", "Box"
    ended = xprune("audit", "avalanche:9", *engines(*names), "--trace", "t.jsonl", "--json")
    for found in ended.json, xprune("verify", "t.jsonl", "--json").json:
        used = [run["constants"] for run in found["runs"]]
        assert used == ["lean", "tight", "lean", "exact", "custom", "unknown"]
    assert "lean constants" in xprune("audit", "avalanche:9", *engines("Same")).out
    mixed = xprune("audit", "avalanche:9", *engines("worst-case", "Box"), "--constants", "tight")
    assert "constants by engine: tight, unknown" in mixed.out


@pytest.mark.parametrize(
    "name", ["WorkList", "WorkLeft", "PaperBudget", "OtherAttributes", "OtherMethods"]
)
def test_an_attribute_that_only_shares_a_name_is_left_alone(xprune, name):
    ended = xprune("audit", "avalanche:20", *engines(name), "--strict", "--json")
    (run,) = ended.json["runs"]
    assert (ended.status, run["worst_work"], run["budget"]) == (0, None, None)
    pruned = xprune("prune", "avalanche:20", *engines(name))
    assert pruned.status == 0 and "exhausted at" not in pruned.err


@pytest.mark.parametrize(
    "command",
    [
        ["audit", "avalanche:9", "--trace", "t.jsonl", *engines("AsksTooMuch")],
        ["prune", "avalanche:9", *engines("AsksTooMuch")],
        ["falsify", "--trace", "t.jsonl", *engines("AsksTooMuch")],
        ["falsify", "--cases", 60, "--seconds", 600, *engines("AsksTooMuchOfSome")],
        ["sweep", "--vertices", 3, "--jobs", 1, *engines("AsksTooMuch")],
        ["sweep", "--vertices", 3, "--jobs", 2, *engines("AsksTooMuch")],
    ],
)
def test_an_engine_that_refuses_its_own_settings_is_bad_input(xprune, command):
    ended = xprune(*command)
    assert (ended.status, ended.out) == (2, "") and not Path("t.jsonl").exists()
    assert "refused to start: the floor" in ended.err


def test_in_python_a_refusal_is_an_input_error():
    with pytest.raises(InputError, match="refused to start"):
        audit(variants.AsksTooMuch, [(0, 1), (1, 2)], "1/2", [(0, 1)])
    with pytest.raises(InputError, match="vertices with phi"):
        falsify(variants.AsksTooMuch, cases=5)
