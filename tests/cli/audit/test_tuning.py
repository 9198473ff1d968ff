"""`--floor`, `--paper-windows`, several blobs, and the bound beside the worst recourse."""

from fractions import Fraction

import pytest

HARD = "avalanche:300"


def run_of(xprune, *arguments):
    ended = xprune("audit", *arguments, "--json")
    assert ended.status == 0, ended.err
    return ended.json["runs"][0] | {"phi": Fraction(ended.json["graph"]["phi"])}


def test_a_floor_is_the_guarantee_and_its_bursts_are_told(xprune):
    low = run_of(xprune, HARD, "--floor", "phi/30")
    assert (Fraction(low["guarantee"]), low["bursts"]) == (low["phi"] / 30, 0)
    high = run_of(xprune, HARD, "--floor", "phi/8", "--trace", "t.jsonl")
    assert high["bursts"] > 0 and high["worst_recourse"] > 100 and not high["worst_step_bound"]
    assert "kept the guarantee" in xprune("verify", "t.jsonl").out
    assert "a burst at step" in xprune("prune", HARD, "--floor", "phi/8").err


@pytest.mark.parametrize("command", ["audit", "prune"])
@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--floor", "1/2"], "above the expansion of this engine's core"),
        (["--floor", "1/2", "--engine", "amortised"], "above the expansion"),
        (["--floor", "phi/5"], "the tight constants have a stronger core"),
        (["--floor", "low"], "the floor must be a number"),
        (["--floor", "1/900", "--engine", "printed"], "the library's engines alone"),
    ],
)
def test_a_bad_floor_is_bad_input_and_no_violation(xprune, command, options, message):
    ended = xprune(command, "avalanche:9", *options)
    assert (ended.status, ended.out) == (2, "") and message in ended.err


def test_the_worst_recourse_stands_beside_the_bound_of_its_step(xprune):
    run = run_of(xprune, HARD)
    assert 0 < run["worst_recourse"] <= run["worst_step_bound"] < run["recourse_bound"]
    assert f"{run['worst_recourse']} of {run['worst_step_bound']}" in xprune("audit", HARD).out
    assert run_of(xprune, HARD, "--paper-windows")["worst_recourse"] > run["worst_recourse"]


def test_several_blobs_are_a_graph(xprune):
    run = run_of(xprune, "avalanche:3x20", "--engine", "amortised")
    assert (run["steps"], run["pruned"]) == (120, 60)
    assert xprune("info", "avalanche:0x20").status == xprune("info", "avalanche:3x").status == 2


@pytest.mark.parametrize(
    ("options", "name"),
    [
        ([], "lean"),
        (["--engine", "worst-case", "--engine", "low-recourse"], "lean"),
        (["--engine", "amortised"], "tight"),
        (["--engine", "worst-case", "--engine", "amortised"], "default"),
        (["--engine", "worst-case", "--engine", "amortised", "--constants", "tight"], "tight"),
    ],
)
def test_each_engine_has_constants_of_its_own(xprune, options, name):
    assert xprune("audit", "avalanche:9", *options, "--json").json["constants"] == name
