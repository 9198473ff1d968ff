from fractions import Fraction

from expander_spec.definitions import bottleneck, imbalance, removal_cost, total_excess
from expander_spec.lemmas import bottleneck_cuts, levels
from expander_spec.printed.bottleneck import printed_removal_cost
from spec.ledger.ties import tie
from spec.ledger.ties.scenes import Scene, restricted, some, some_edges


def cost(scene, cut, graph=None, rule=removal_cost):
    return rule(scene.original, graph or scene.remainder, cut, *scene.prices)


def excess(scene, graph=None):
    graph = graph or scene.remainder
    flow = restricted(scene.flow, graph, scene.source)
    return total_excess(scene.original, graph, flow, *scene.prices)


def room(scene, ball):
    network = scene.network
    return sum(network.residual(u, v) for u in ball for v in network.neighbours[u] if v not in ball)


def saturated_ball(scene):
    """All the excess, and some of the vertices that have no sink left."""
    full = {v for v, held in scene.network.imbalance.items() if held == 0}
    return frozenset(scene.network.excess) | some(scene.random, full, 0.7)


@tie(bottleneck_cuts.relaxing_never_raises_the_cost)
def relaxed(random):
    scene = Scene(random)
    cut, lower = (
        some(random, scene.original.vertices),
        scene.sink * Fraction(random.randint(0, 3), 3),
    )
    others = scene.remainder.vertices - cut
    dropped, doomed = (
        some(random, others),
        some_edges(random, scene.original.without(scene.deleted)),
    )
    later = scene.remainder.without(doomed, dropped)
    regions = {"cut": cut - scene.gone, "rest": others - dropped, "dropped": dropped}
    yield scene.values(doomed=doomed, **regions) | {
        "lower_sink": lower,
        "before": cost(scene, cut),
        "after": removal_cost(scene.original, later, cut, scene.source, lower),
    }


@tie(bottleneck_cuts.printed_cost_overlooks_deleted_boundary_edges)
def both_costs(random):
    scene = Scene(random)
    cut = some(random, scene.original.vertices)
    yield scene.values(cut=cut - scene.gone, rest=scene.remainder.vertices - cut) | {
        "printed": cost(scene, cut, rule=printed_removal_cost),
        "repaired": cost(scene, cut),
        "overlooked": cost(scene, cut, rule=printed_removal_cost) - cost(scene, cut),
    }


def composed(random, rule):
    scene = Scene(random)
    vertices = scene.remainder.vertices
    one, other = some(random, vertices), some(random, vertices)
    first = cost(scene, one, rule=rule)
    second = cost(scene, other, scene.remainder.without(vertices=one), rule)
    regions = {"first": one - other, "shared": one & other, "second": other - one}
    yield scene.values(**regions, rest=vertices - one - other) | {
        "first": first,
        "second": second,
        "both": cost(scene, one | other, rule=rule),
        "first_bound": first,
        "second_bound": second,
    }


@tie(bottleneck_cuts.bottlenecks_add_up)
def repaired_composition(random):
    return composed(random, removal_cost)


@tie(bottleneck_cuts.printed_bottlenecks_add_up)
def printed_composition(random):
    return composed(random, printed_removal_cost)


@tie(bottleneck_cuts.removing_a_bottleneck_adds_little_excess)
def removal(random):
    scene = Scene(random)
    cut = some(random, scene.remainder.vertices)
    later = scene.remainder.without(vertices=cut)
    hot = scene.hot(later)
    yield scene.values(cut=cut, hot=hot, cold=later.vertices - hot) | {
        "excess": excess(scene),
        "bound": bottleneck(scene.original, scene.remainder, cut, *scene.prices),
        "before": scene.imbalance(hot | cut),
        "after": excess(scene, later),
        "cost": cost(scene, cut),
    }


@tie(bottleneck_cuts.saturated_ball_is_a_bottleneck)
def ball_cost(random):
    scene = Scene(random)
    if ball := saturated_ball(scene):
        dropped = some(random, ball)
        regions = {"kept": ball - dropped, "dropped": dropped}
        yield scene.values(**regions, rest=scene.remainder.vertices - ball) | {
            "bound": room(scene, ball),
            "room": room(scene, ball),
            "held": scene.imbalance(ball - dropped),
            "cost": cost(scene, ball, scene.remainder.without(vertices=dropped)),
        }


@tie(levels.cutting_the_ball_leaves_only_its_room)
def ball_removal(random):
    scene = Scene(random)
    if ball := saturated_ball(scene):
        later = scene.remainder.without(vertices=ball)
        hot = scene.hot(later)
        yield scene.values(ball=ball, hot=hot, cold=later.vertices - hot) | {
            "tolerance": room(scene, ball),
            "room": room(scene, ball),
            "before": scene.imbalance(hot),
            "after": excess(scene, later),
        }


@tie(levels.deletion_adds_at_most_twice_the_source)
def batch(random):
    scene = Scene(random)
    doomed = some_edges(random, scene.original.without(scene.deleted))
    later = scene.remainder.without(doomed)
    hot, kept = scene.hot(later), restricted(scene.flow, later, scene.source)
    yield scene.values({"kept": kept}, doomed, hot=hot, cold=later.vertices - hot) | {
        "excess": excess(scene),
        "before": scene.imbalance(hot),
        "after": excess(scene, later),
        "batch": doomed.total(),
    }


@tie(levels.fresh_sink_bounds_the_volume_of_a_cut)
def fresh_sink(random):
    scene, count = Scene(random), random.randint(2, 6)
    sink = scene.sink + Fraction(1, count)
    network = scene.routed(scene.flow, sink, random.randint(1, 3))
    if full := frozenset(v for v, held in network.imbalance.items() if held >= 0):
        cut, free = some(random, full, 0.7), scene.remainder.vertices - full
        after = imbalance(scene.original, scene.remainder, network.flow, full, scene.source, sink)
        yield scene.values({"routed": network.flow}, cut=cut, full=full - cut, free=free) | {
            "levels": count,
            "volume": scene.original.volume(cut),
            "excess": excess(scene),
            "before": scene.imbalance(full),
            "after": after,
        }
