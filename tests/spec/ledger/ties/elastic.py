from collections import Counter
from fractions import Fraction

from expander_invariants.pruning.elastic.families import scarce_exits
from expander_pruning import Pruner
from expander_pruning.inputs.phi import Phi
from expander_spec.definitions import imbalance, level_cut, lost_ends
from expander_spec.graph import Graph
from expander_spec.lemmas import elastic
from expander_spec.printed.dinitz import Residual, dinitz
from spec.ledger.ties import tie
from spec.ledger.ties.scenes import fringed, measure, some, some_edges


def steps_with_pending_vertices(case):
    """The library's flow, its pending and pruned vertices, and the deletions so far."""
    pruner = Pruner(case.table(), Phi(case.phi, Fraction(1), "assumed"), "elastic", quota=1)
    flow, joined, last = {}, frozenset(), None
    for step, pair in enumerate(case.deletions, 1):
        pruner.delete(*pair)
        evidence, pruned = pruner.state().one_flow, frozenset(pruner.pruned)
        if evidence.last is not last:
            last = evidence.last
            flow, joined = flow | last.flow, joined | last.pending
        if joined - pruned:
            yield evidence.constants, flow, joined - pruned, pruned, Counter(case.deletions[:step])


@tie(elastic.one_flow_proves_expansion)
def cuts_under_the_librarys_flow(random):
    case = scarce_exits(random)
    graph = Graph.of(case.edges)
    for state in steps_with_pending_vertices(case):
        yield a_cut_under_a_flow(random, graph, *state)


def a_cut_under_a_flow(random, graph, constants, signed, pending, pruned, deleted, gains=None):
    remainder = graph.without(deleted, pruned)
    live = {pair: amount for pair, amount in signed.items() if pair in remainder.copies}
    flow = {pair[:: 1 if amount > 0 else -1]: abs(amount) for pair, amount in live.items()}
    side, core = some(random, remainder.vertices), remainder.vertices - pending
    side = min(side, remainder.vertices - side, key=lambda each: graph.volume(each & core))
    regions = {"core_in": side & core, "pending_in": side & pending}
    regions |= {"core_out": core - side, "pending_out": pending - side, "pruned": pruned}
    demands = [
        constants.pending_demand(
            graph.degree[v], remainder.without(vertices=pending - {v}).ends({v})
        )
        if v in pending
        else constants.core_demand(graph.degree[v], lost_ends(graph, remainder, {v}))
        for v in side
    ]
    gained = sum(gains[v] for v in side) if gains else 0
    return measure(graph, regions, {"deleted": deleted}, {"flow": flow}) | {
        **vars(constants),
        "across": remainder.boundary(side),
        "sent": sum(x * ((u in side) - (v in side)) for (u, v), x in live.items()),
        "demand": sum(demands) + constants.keep * gained,
        "gained": gained,
    }


@tie(elastic.trapped_balls_have_little_volume)
def a_second_batch_of_deletions(random):
    graph, source = fringed(random, 300), random.randint(3, 6)
    deleted = some_edges(random, graph.without({(0, 1): 299}), 0.3)
    gone = level_cut(graph, graph.without(deleted), source, Fraction(1))
    new = some_edges(random, graph.without(deleted + Counter({(0, 1): 290})), 0.5)
    now = graph.without(deleted + new, gone)
    ball = level_cut(graph, now, source, Fraction(1))
    demand = {v: source * lost_ends(graph, now, {v}) - d for v, d in now.degree.items()}
    flow = dinitz(Residual(now, source, demand, {}), 9).flow
    rest = now.vertices - ball
    if ball and rest:
        regions = {"ball": ball, "rest": rest, "gone": gone}
        yield measure(graph, regions, {"deleted": deleted, "new": new}, {"flow": flow}) | {
            "source": source,
            "earlier_deletions": deleted.total(),
            "excess": imbalance(graph, now, flow, ball, source, Fraction(1)),
            "left": source * lost_ends(graph, now.without(vertices=ball), rest),
        }
