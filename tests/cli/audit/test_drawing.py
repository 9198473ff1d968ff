from dataclasses import replace
from itertools import combinations

from cli.audit import audits
from expander_invariants.framework.findings import Violation
from expander_invariants.pruning.verdict import Run
from expander_spec.graph import Graph
from expander_spec.numerics.edge_table import EdgeTable
from xprune.audit.drawing import MOST_VERTICES, draw, scene_of


def scene(outcome, **witness):
    run = outcome.runs[0][1]
    if witness:
        run = replace(run, violation=replace(run.violation, witness=witness))
    return scene_of(outcome.loaded.graph.table, run)


def clique_scene(size):
    table = EdgeTable.of(Graph.of(dict.fromkeys(combinations(range(size), 2), 1000)))
    violation = Violation(1, "expansion", "", "", witness={"cut": [3, 17]})
    return scene_of(table, Run(violation=violation, deletions=[(0, 3)]))


def test_the_edges_drawn_across_the_cut_are_the_ones_that_the_checker_counted():
    outcome = audits.small()
    found, witness = scene(outcome), outcome.runs[0][1].violation.witness
    assert (found.named, found.pruned) == ({5, 6}, {7})
    assert sum(found.left(pair) for pair in found.copies if found.blamed(pair)) == witness["edges"]


def test_deletions_and_multiplicities_are_marked():
    drawing = draw(scene(audits.small()), range(8))
    classes = {curve.ends: curve.classes for curve in drawing.curves}
    counts = {curve.ends: curve.count for _, curve in drawing.counts}
    assert (classes["0", "5"], counts["0", "5"]) == ("blamed last", "1/4")
    assert (classes["5", "6"], counts["5", "6"]) == ("", "×6")
    assert (classes["1", "6"], classes["2", "7"]) == ("deleted", "deleted idle")
    assert not drawing.needs_key


def test_a_witness_may_be_an_edge_or_no_vertex_at_all():
    found = scene(audits.small(), edge=[3, 1])
    assert [pair for pair in found.copies if found.blamed(pair)] == [(1, 3)]
    assert scene(audits.small(), vertex="x", cut=[99, None], edge=[-1, True]).named == set()


def test_what_the_failing_step_pruned_is_drawn_as_pruned():
    found = scene(audits.small(audits.Hasty))
    assert (found.named, found.pruned, found.is_cut) == ({5, 6}, {5, 6, 7}, False)


def test_vertices_stay_apart_up_to_the_limit():
    drawing = draw(clique_scene(MOST_VERTICES), range(MOST_VERTICES))
    gap = min(abs(a.at - b.at) for a, b in combinations(drawing.dots, 2))
    assert gap > 2 * drawing.dot_radius
    assert {dot.label for dot in drawing.dots[:2]} == {"3", "17"}
    assert drawing.counts[0][1].count == "999/1000"
    assert clique_scene(MOST_VERTICES + 1) is None


def test_no_edge_to_a_vertex_that_the_failing_step_pruned_is_drawn_across_the_cut():
    class Strands(audits.Lazy):
        def delete(self, u, v):
            return [2]

    outcome = audits.small(Strands, deletions=[(0, 1)])
    found, witness = scene(outcome), outcome.runs[0][1].violation.witness
    assert (found.named, witness["edges"]) == ({7}, 0)
    assert not any(map(found.blamed, found.copies))
