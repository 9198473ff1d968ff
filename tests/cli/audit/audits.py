"""Audits of real engines, sound and faulty, for the report to show."""

from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import combinations

from expander_invariants.pruning.harness import audit, run_audit
from expander_invariants.pruning.observation import Promise
from expander_invariants.pruning.verdict import Moment, Run
from expander_pruning.inputs.labelled_graph import LabelledGraph
from expander_pruning.inputs.phi import settle_phi
from expander_spec.graph import Graph
from expander_spec.numerics.edge_table import EdgeTable
from xprune.audit.outcome import Outcome
from xprune.audit.page import render
from xprune.shared.engines import choose
from xprune.shared.files import REPORT
from xprune.shared.graphs import Loaded, load
from xprune.shared.options import GraphOptions, ReadOptions

HOSTILE = [
    "<img src=x onerror=\"document.title='injected'\">",
    "</title></svg><script>document.title='injected'</script>",
    '"><iframe src=x>',
    r"$\undefined{$ & {{ 7 * 7 }}",
    "東京",
    "می\u200cروم",
    "Ελλάδα\u202e\x00\udcff",
    "long" * 40,
]

# A clique on 0..4, a pair 5, 6 tied to it, and a leaf 7.
EDGES = dict.fromkeys(combinations(range(5), 2), 2) | {(5, 6): 6, (0, 5): 4, (1, 6): 1, (2, 7): 1}
DELETIONS = [(2, 7), (1, 6), (0, 5), (0, 5), (0, 5)]


class Lazy:
    """Prunes the leaf, but not the pair. Shows neither work nor internals."""

    recourse_bound = None

    def __init__(self, edges, phi):
        self.guarantee = Fraction(1, 10)

    def delete(self, u, v):
        return [7] if v == 7 else []


class Hasty(Lazy):
    recourse_bound = 1

    def delete(self, u, v):
        return [5, 6] if v == 6 else super().delete(u, v)


class Stillborn(Lazy):
    def __init__(self, edges, phi):
        raise RuntimeError("<b>no start</b>")


def write_report(path, outcome):
    REPORT.write(path, render(outcome))


def small(engine=Lazy, deletions=DELETIONS, labels=None, name="small"):
    graph = LabelledGraph.of(EdgeTable.of(Graph.of(EDGES)), labels)
    loaded = Loaded(name, graph, None, settle_phi(graph))
    run = audit(engine, EDGES, loaded.phi.value, deletions)
    return Outcome(loaded, "tight", f"the deletions of {name}", [(name, run)])


def hostile():
    return small(labels=HOSTILE, name=" ".join(HOSTILE))


@cache
def passing():
    loaded = load("avalanche:100", GraphOptions(ReadOptions()))
    runs = [
        (name, run_audit(choose(name), loaded.graph.table, loaded.phi.value, loaded.deletions))
        for name in ("worst-case", "amortised")
    ]
    for _, run in runs:
        run.phi_proof = loaded.phi.proof
    return Outcome(loaded, "tight", "the blob's edges", runs)


def partial():
    class Interrupted(Lazy):
        def delete(self, u, v):
            if v == 5:
                raise KeyboardInterrupt
            return super().delete(u, v)

    outcome = small(deletions=[])
    table, phi = outcome.loaded.graph.table, outcome.loaded.phi.value
    run = run_audit(lambda *_: Interrupted(EDGES, phi), table, phi, DELETIONS)
    return replace(outcome, runs=[("first", run), ("second", Run(partial=True))])


def long_run(steps, spike):
    """Noise, with one step that is far the worst in every measure."""
    history = [
        Moment(
            (0,) * (i % 3),
            100 + i * 7919 % 400,
            Fraction(1, 20 + i % 7),
            Fraction(1, 2 + i % 5),
            10 + i % 4,
            ((i - i % 50 + 1, i % 11),),
        )
        for i in range(steps)
    ]
    stack = ((1, 500), (2, 300), (3, 100), (spike, 50))
    history[spike - 1] = Moment((0,) * 977, 54_321, Fraction(1, 900), Fraction(1, 800), 2, stack)
    return Run(
        Promise(Fraction(1, 1000)),
        deletions=[(0, 1)] * steps,
        history=history,
        worst_recourse=977,
        worst_work=54_321,
    )
