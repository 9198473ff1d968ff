"""Ties to the blocking flows and the balls of Algorithm 1 as printed."""

from fractions import Fraction
from unittest.mock import patch

from expander_spec import counter
from expander_spec.lemmas import ball_growing
from expander_spec.printed import dinitz
from spec.ledger.ties import tie
from spec.ledger.ties.levels import Step, quiet_at
from spec.ledger.ties.scenes import Scene, measure, rebuilds


@tie(ball_growing.blocking_flow_opens_no_shortcut)
def pushes(random):
    network, seen, ring = Scene(random, rounds=0).network, [], {}
    ball, push = frozenset(network.excess), network.push
    for distance in range(len(network.imbalance)):
        ring, ball = dict.fromkeys(ball, distance) | ring, network.grown(ball)

    def watched(u, v, amount):
        values = {"ring.tail": ring[u], "ring.head": ring[v], "pushed": amount}
        values |= {"room.forward": network.residual(u, v), "room.backward": network.residual(v, u)}
        push(u, v, amount)
        seen.append(values | {"left": network.residual(u, v), "opened": network.residual(v, u)})

    with patch.object(network, "push", watched):
        dinitz.dinitz(network, 1)
    yield from seen[:3]


@tie(ball_growing.printed_ball_doubles_and_stays_small)
def rings(random):
    step = Step(random)
    network = dinitz.dinitz(step.network(step.level), 99)
    graph, ball, excess = network.graph, frozenset(network.excess), sum(network.excess.values())
    scale, count = graph.volume(ball) + excess, 0
    while ball != step.rounds[step.level].cut and step.rounds[step.level].cut:
        grown = network.grown(ball)
        regions = {"ball": ball, "ring": grown - ball, "rest": graph.vertices - grown}
        yield (
            measure(graph, regions)
            | step.sizes()
            | {
                "scale": scale,
                "rings": count,
                "residual_edges": network.edges_leaving(ball),
                "entering": step.entering(step.level),
                "excess": excess,
                "after": graph.volume(grown) + excess,
            }
        )
        ball, count = grown, count + 1


def rebuild(step, i):
    """Each round scans the vertices that are full when it ends."""
    network, work, flow, numbers = step.network(i), 0, None, step.parameters
    while flow != (flow := dict(network.flow)):
        dinitz.dinitz(network, 1)
        explored = step.graph.volume(v for v, held in network.imbalance.items() if held >= 0)
        work += explored
    factor = 128 * 10**10 * (step.levels * numbers.log_size) ** 2 * numbers.log_log_size
    return step.sizes() | {
        "period": step.period(i),
        "log_log_size": numbers.log_log_size,
        "source": step.source,
        "later": step.levels - i,
        "entering": step.entering(i),
        "explored": explored,
        "work": work,
        "cost": Fraction(work * numbers.phi**2, factor),
    }


@tie(ball_growing.rebuild_takes_its_period_over_phi_squared)
def one_rebuild(random):
    step = Step(random)
    yield rebuild(step, step.level)


@tie(ball_growing.rebuilds_cost_a_level_one_unit_a_step)
def all_rebuilds(random):
    step, period = Step(random), 2
    level, spent = step.parameters.k - period, 0
    for done, (_, rounds, first, _) in enumerate(rebuilds(step.seed)[1]):
        step.rounds = rounds
        assert (first <= level) == (counter.window(done + 1) >= period)
        cost = rebuild(step, level)["cost"] if first <= level else 0
        if spent:
            values = {"period": period, "quiet": quiet_at(done, period), "steps": done}
            yield values | {"spent": spent, "cost": cost, "affected": first <= level}
        spent += cost
