"""X1, X2 and X6: Algorithm 1 under the batching of Section 4.3."""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil

from expander_spec import bounds
from expander_spec.counterexamples.flow_certificate import routed
from expander_spec.counterexamples.measurements import clique, expansion, log2_between
from expander_spec.counterexamples.refutation import Comparison, Finding, counterexample
from expander_spec.definitions import Quality, bottleneck, load, net_outflow, total_excess
from expander_spec.graph import Edge, Graph
from expander_spec.printed import PrintedEngine
from expander_spec.printed.batch_pruning import BatchPruning
from expander_spec.printed.bottleneck import printed_removal_cost
from expander_spec.printed.parameters import Parameters

PHI = Fraction(1, 2)

X6_EDGES = {(2, 3): 1, (1, 3): 1, (0, 2): 530, (0, 1): 10**6}
X6_REBUILD = (*[(0, 2)] * 279, (0, 1), (0, 1), (1, 3), (0, 1))
"""The last of these deletions makes one rebuild propose 2 and 3, at different levels."""
X6_DELETIONS = (*X6_REBUILD, *[(0, 1)] * 3)


def _pruned(graph: Graph, deletions: Sequence[Edge]) -> BatchPruning:
    pruning = BatchPruning(graph, Parameters.of(graph, PHI))
    for deleted in deletions:
        pruning.delete(deleted)
    return pruning


def _prices(pruning: BatchPruning, level: int) -> tuple[Fraction, Fraction]:
    return pruning.parameters.source, Fraction(level, pruning.parameters.levels)


def _within_budget(graph: Graph, deletions: int) -> bool:
    first_batch = Parameters.of(graph, PHI).full_batch(1)
    return deletions <= bounds.paper_budget(PHI, first_batch, log2_between(len(graph.degree))[1])


def _cut_of_level(pruning: BatchPruning, level: int, printed_cost: Fraction) -> Finding:
    """Claim 4.11 for a level, given the printed cost of its cut at some A' and B'."""
    graph, parameters = pruning.original, pruning.parameters
    before, now = pruning.rounds[level - 1 : level + 1]
    remainder = before.graph.without(now.batch, now.carried)
    flow = pruning.network(remainder, before.flow, level).flow
    entering = total_excess(graph, remainder, flow, *_prices(pruning, level - 1))
    hypotheses = {
        "the graph is a 1/2-expander": expansion(graph) >= PHI,
        "the excess is at most 100·2^(k-i)": entering <= 100 * parameters.full_batch(level),
        f"level {level} cuts the last vertex": now.cut == {max(graph.vertices)},
    }
    repaired = bottleneck(graph, remainder, now.cut, *_prices(pruning, level))
    tolerance = parameters.tolerance(level)
    return Finding(
        hypotheses,
        Comparison(f"the cost of S_{level}", printed_cost, "at most", tolerance),
        Comparison("its repaired bottleneck", repaired, "at most", tolerance),
    )


@counterexample("X1")
def level_cut_is_no_printed_bottleneck() -> Finding:
    """`K(0..11)`, with 12 joined to 0, 1 and 2, at φ = 1/2. Delete 12-0 and 12-1."""
    graph, deletions = Graph.of([*clique(range(12)), (0, 12), (1, 12), (2, 12)]), [(0, 12), (1, 12)]
    pruning = _pruned(graph, deletions)
    cost = printed_removal_cost(graph, graph.without(deletions), {12}, *_prices(pruning, 6))
    return _cut_of_level(pruning, 6, cost)


@counterexample("X1b")
def boundary_in_the_remaining_edges_is_no_repair() -> Finding:
    """`K(0..15)`, with 16 joined to 0..6. Delete four edges at 16. This reads the boundaries of
    Definition 4.7 in G minus B', at the A' of all other vertices and the B' of all edges at 16."""
    spokes = [(v, 16) for v in range(7)]
    graph = Graph.of([*clique(range(16)), *spokes])
    pruning, stripped = _pruned(graph, spokes[:4]), graph.without(spokes)
    alone = stripped.without(vertices=range(16))
    return _cut_of_level(
        pruning, 6, printed_removal_cost(stripped, alone, {16}, *_prices(pruning, 6))
    )


@counterexample("X2")
def carried_set_is_no_printed_bottleneck() -> Finding:
    """`2-0 x100, 0-1 x2^40`, at φ = 1/2. Delete 2-0 55 times, which is within the budget."""
    graph, level = Graph.of({(0, 2): 100, (0, 1): 2**40}), 39
    pruning = _pruned(graph, [(0, 2)] * 55)
    earlier, now = pruning.rounds[level - 1].graph, pruning.rounds[level]
    tolerance, prices = pruning.parameters.tolerance(level), _prices(pruning, level)
    hypotheses = {
        "the graph is a 1/2-expander": expansion(graph) >= PHI,
        "the deletions are within the budget": _within_budget(graph, 55),
        f"level {level} carries vertex 2": now.carried == {2},
    }
    printed = printed_removal_cost(graph, earlier, now.carried, *prices)
    repaired = bottleneck(graph, earlier.without(now.batch), now.carried, *prices)
    later = Fraction(pruning.parameters.levels - level)
    claimed = 12 * tolerance * log2_between(3)[1]
    proved = bounds.paper_carried_total(tolerance, later)
    return Finding(
        hypotheses,
        Comparison(f"the cost of A_{level}", printed, "at most", claimed),
        Comparison("its repaired bottleneck", repaired, "at most", proved),
    )


def _one_certificate(before: Graph, proposed: frozenset[int]) -> Comparison:
    """The repair: route all that a rebuild proposes at once, in the core of the step before."""
    promised, source = bounds.paper_core_expansion(PHI), bounds.reserve(Fraction(0), Fraction(0))
    capacity = ceil(bounds.routing_capacity(promised, source))
    flow = routed(before, proposed, Quality(source, sink=Fraction(1), load=Fraction(capacity)))
    feasible = load(before, flow) <= capacity
    sent = min(net_outflow(flow, {v}) / before.degree[v] for v in proposed) if feasible else 0
    return Comparison("the least that one certificate sends per degree", sent, "at least", source)


@counterexample("X6")
def printed_engine_isolates_a_vertex() -> Finding:
    """`2-3, 3-1, 2-0 x530, 0-1 x10^6`, at φ = 1/2. Delete 2-0 279 times, 0-1 twice, 3-1, and 0-1
    four times. This run is past the paper's budget, which is 0 here; X6b is within it."""
    graph, engine = Graph.of(X6_EDGES), PrintedEngine(X6_EDGES, PHI)
    cores = []
    for deleted in X6_DELETIONS:
        engine.delete(*deleted)
        cores.append(engine.proposer.core)
    before, after = cores[len(X6_REBUILD) - 2 : len(X6_REBUILD)]
    remainder = expansion(graph.without(X6_DELETIONS, engine.certificate.pruned))
    return Finding(
        {"the graph is a 1/2-expander": expansion(graph) >= PHI},
        Comparison("the expansion of the remainder", remainder, "at least", engine.guarantee),
        _one_certificate(before, before.vertices - after.vertices),
    )


@counterexample("X6b")
def rebuild_breaks_the_precondition_of_reinitialize() -> Finding:
    """`2-3, 3-1, 2-0 x2000, 0-1 x2^43`, at φ = 1/2. Delete 2-0 1057 times, 0-1 four times, 3-1 and
    0-1, which is within the budget."""
    graph = Graph.of({(2, 3): 1, (1, 3): 1, (0, 2): 2000, (0, 1): 2**43})
    deletions = [*[(0, 2)] * 1057, *[(0, 1)] * 4, (1, 3), (0, 1)]
    pruning = _pruned(graph, deletions[:-1])
    before = pruning.core
    first = pruning.delete(deletions[-1])
    cuts = [level.cut for level in pruning.rounds[first:] if level.cut]
    hypotheses = {
        "the graph is a 1/2-expander": expansion(graph) >= PHI,
        "the deletions are within the budget": _within_budget(graph, len(deletions)),
        "the last rebuild cuts 2, and at a later level 3": cuts == [{2}, {3}],
    }
    between = expansion(before.without(vertices={2}))
    needed = bounds.paper_core_expansion(PHI)
    return Finding(
        hypotheses,
        Comparison("the expansion between the two cuts", between, "at least", needed),
        _one_certificate(before, before.vertices - pruning.core.vertices),
    )
