from collections import Counter

from expander_invariants.pruning.elastic.families import scarce_exits
from expander_pruning.dynamic.engine import GrowingElastic
from expander_pruning.machinery.adjacency import Adjacency
from expander_pruning.machinery.meter import Meter
from expander_pruning.machinery.timeline import Timeline
from expander_pruning.pruning.engines.parts import Parts
from expander_spec.constants import tight
from expander_spec.graph import Graph
from expander_spec.lemmas import dynamic
from spec.ledger.ties import tie
from spec.ledger.ties.elastic import a_cut_under_a_flow
from spec.ledger.ties.scenes import least_expansion, multigraph, some


@tie(dynamic.gained_degrees_keep_the_expansion)
def cuts_under_the_flow_of_a_growing_engine(random):
    """Light vertices gain degree both before they are pending and after."""
    case = scarce_exits(random)
    graph, arcs = Graph.of(case.edges), Adjacency(case.table())
    constants = tight(case.phi, arcs.size, arcs.edge_count)
    engine = GrowingElastic(Parts(Timeline(arcs), Meter(), constants, quota=1))
    light = sorted(graph.vertices, key=graph.degree.__getitem__)[: arcs.size * 2 // 3]
    flow, joined, last = {}, frozenset(), None
    for step, pair in enumerate(case.deletions, 1):
        engine.delete(arcs.arc(*pair))
        engine.raise_weight(random.choice(light), 1)
        if (evidence := engine.state().one_flow).last is not last:
            last = evidence.last
            flow, joined = flow | last.flow, joined | last.pending
        pruned = frozenset(engine.timeline.publication_order)
        if any(engine.gains[v] for v in joined - pruned):
            state = (
                evidence.constants,
                flow,
                joined - pruned,
                pruned,
                Counter(case.deletions[:step]),
            )
            yield a_cut_under_a_flow(random, graph, *state, engine.gains)


@tie(dynamic.attached_vertices_keep_the_expansion)
def an_expander_with_attached_vertices(random):
    graph = multigraph(random)
    anchors = {x: random.choice(sorted(graph.vertices)) for x in range(7, 12)}
    degree = graph.degree | {x: random.randint(1, 2) for x in anchors}
    weights = Counter({v: degree[v] + 5 for v in graph.vertices})
    for x, anchor in anchors.items():
        weights[anchor] += degree[x]
    weighted, side = Graph(dict(weights), graph.copies), some(random, degree)
    side = min(side, degree.keys() - side, key=lambda each: weighted.volume(each & graph.vertices))
    parted = [x for x, anchor in anchors.items() if x in side and anchor not in side]
    if 2 * (expansion := least_expansion(weighted)) <= 1:
        yield {
            "expansion": expansion,
            "heaviest": 2,
            "inner_edges": graph.boundary(side & graph.vertices),
            "weight": weighted.volume(side & graph.vertices),
            "volume": sum(degree[v] for v in side),
            "parted": len(parted),
            "parted_volume": sum(degree[x] for x in parted),
        }
