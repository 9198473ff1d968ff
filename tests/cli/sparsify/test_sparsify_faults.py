"""Each checker of a sparsifier catches a fault, through the user's command."""

from pathlib import Path

import pytest

from expander_invariants.sparsifier.checks import CHECKS
from support import sparsifier_faults as faults
from support.dense_graphs import (
    built_and_emptied,
    dense,
    edge_lines,
    lopsided_cliques,
    two_halves,
    update_lines,
)


def guests_then_spills():
    """A vertex gets a new neighbour and all the edges that it lacks, and then loses its first."""
    first = [pair for pair in dense(50, 0.8) if pair[0] == 0]
    return [*((0, v, 1) for v in range(50, 0, -1) if (0, v) not in first), *first]


INPUTS = {
    "dense.txt": lambda: edge_lines(dense(50, 0.8)),
    "clique.txt": lambda: edge_lines(dense(150, 1)),
    "halves.txt": lambda: edge_lines(two_halves(160, 0.8, 0.1)),
    "star.txt": lambda: update_lines(dense(50, 0.8)[:30]),
    "guests.txt": lambda: update_lines(guests_then_spills()),
    "lopsided.txt": lambda: edge_lines(lopsided_cliques(60, 16, 2)[0]),
    "stream.txt": lambda: update_lines(built_and_emptied(dense(24, 0.9))),
}
RUNS = {
    "churn": "dense.txt --samples 4 --adversary churn --steps 150",
    "spills": "dense.txt --samples 3 --constants tiny --adversary adaptive --steps 150",
    "star": "dense.txt --samples 3 --constants tiny --updates star.txt",
    "guests": "dense.txt --samples 3 --updates guests.txt",
    "tiny guests": "dense.txt --samples 3 --constants tiny --updates guests.txt",
    "lopsided": "lopsided.txt --adversary cut --steps 5",
    "stream": "--updates stream.txt --samples 3 --constants tiny",
    "large": "halves.txt --adversary cut --steps 100",
    "strike": "halves.txt --adversary adaptive --steps 500",
    "spare": "dense.txt --samples 4 --adversary adaptive --steps 150",
    "thin": "clique.txt --samples 4 --adversary churn --steps 250 --spectrum 1/20,5",
    "longer churn": "dense.txt --samples 8 --adversary churn --steps 900",
    "clique": "clique.txt --samples 4",
    "clique, lax cuts": "clique.txt --samples 4 --spectrum 1/100,4",
    "clique, lax spectrum": "clique.txt --samples 4 --spectrum 1/10000,10",
}
CASES = [
    (faults.keeps_quiet_about_a_deleted_edge, "churn", "subgraph", "leaves H at once"),
    (faults.keeps_quiet_about_a_new_edge, "churn", "subgraph", "add up to H"),
    (faults.names_a_change_twice, "churn", "subgraph", "names an edge once"),
    (faults.raises, "churn", "engine", "does not raise"),
    (faults.scales_too_little, "churn", "cover", "what its drawn ends add"),
    (faults.samples_at_half_the_rate, "churn", "cover", "rate follows"),
    (faults.overstates_phi, "churn", "cover", "is a phi-expander"),
    (faults.tells_no_piece, "churn", "cover", "is told of each deletion"),
    (faults.hides_what_is_pruned, "spills", "cover", "the pruner's own audit"),
    (faults.never_spills, "spills", "cover", "spill"),
    (faults.spills_the_wrong_copies, "star", "cover", "spills its edges"),
    (faults.spills_no_second_copy, "spills", "cover", "two copies spill"),
    (faults.never_merges, "stream", "size", "few edges are loose"),
    (faults.leaves_a_vertex_without_draws, "churn", "size", "one end in 2^j"),
    (faults.draws_its_nearest_neighbours, "clique", "cuts", "a cut's weight"),
    (faults.draws_its_nearest_neighbours, "clique, lax cuts", "spectrum", "for every x"),
    (faults.draws_its_nearest_neighbours, "clique, lax spectrum", "stretch", "has a path"),
    (faults.feigns_later_draws, "strike", "bias", "drawn last time"),
    (faults.draws_every_bucket_again, "churn", "recourse", "few buckets"),
    (faults.hands_over_in_one_go, "stream", "recourse", "a few at a time"),
    (faults.builds_in_one_go, "large", "work", "a slice at a time"),
    (faults.understates_its_building, "churn", "work", "the upkeep"),
    (faults.never_renews, "churn", "deadline", "within its allowance"),
    (faults.starves_its_merges, "stream", "deadline", "the credit"),
    (faults.no_draw_after_a_hit, "churn", "deadline", "at once"),
    (faults.no_later_draws, "churn", "deadline", "hits after its own"),
    (faults.no_draw_after_losses, "spare", "deadline", "lost 2^j ends"),
    (faults.released_sample, "churn", "deadline", "gets its offers"),
    (faults.no_offers, "churn", "deadline", "gets its offers"),
    (faults.offers_only_after_hits, "churn", "deadline", "gets its offers"),
    (faults.rounds_its_offers_down, "thin", "deadline", "as often as is due"),
    (faults.offers_for_every_edge, "churn", "recourse", "no more offers"),
    (faults.no_walk, "churn", "deadline", "a walk from each"),
    (faults.walks_from_the_wrong_vertex, "large", "deadline", "follows edges"),
    (faults.draws_nothing_on_its_walk, "churn", "deadline", "on its way"),
    (faults.walks_only_after_hits, "longer churn", "deadline", "once in 2^j"),
    (faults.ignores_low_degrees, "lopsided", "cover", "rate follows"),
    (faults.takes_any_number_of_guests, "guests", "cover", "a vertex has few guests"),
    (faults.gives_its_guests_to_one_copy, "tiny guests", "cover", "a copy has few guests"),
    (faults.takes_guests_from_outside, "guests", "cover", "copies of its own ends"),
    (faults.keeps_its_guests_after_a_spill, "guests", "cover", "spills its edges"),
]


def audited(xprune, run, *more):
    arguments = RUNS[run].split()
    for name in INPUTS.keys() & arguments:
        Path(name).write_text(INPUTS[name]())
    return xprune("sparsify", *arguments, "--audit", *more)


@pytest.mark.parametrize("run", [run for run in RUNS if "lax" not in run and "longer" not in run])
def test_without_the_fault_the_run_passes(xprune, run):
    ended = audited(xprune, run, "--json")
    assert (ended.status, ended.json["violation"]) == (0, None)


@pytest.mark.parametrize(
    ("fault", "run", "check", "claim"), CASES, ids=[f"{x[0].__name__}-{x[2]}" for x in CASES]
)
def test_a_fault_is_caught(xprune, monkeypatch, fault, run, check, claim):
    fault(monkeypatch)
    ended = audited(xprune, run, "--json", "--output", "h.txt")
    found = ended.json["violation"]
    assert (ended.status, ended.json["verdict"], ended.json["conclusive"]) == (1, "fail", False)
    assert found["check"] == check and claim in found["claim"], found
    assert not Path("h.txt").exists()


def test_every_check_has_a_fault():
    assert {check for _, _, check, _ in CASES} >= set(CHECKS)
