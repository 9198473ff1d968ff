"""Algorithm 1's blocking flows and its ball: how far they reach, and what that costs."""

import z3

from expander_spec import bounds
from expander_spec.lemmas import levels, promises, schedule
from expander_spec.printed.parameters import pruning_rounds
from expander_spec.smt.formula import Claim, Symbols, Term, arithmetic, lemma
from expander_spec.smt.regions import Regions, between


def _no_shortcut(residual: Term, tail: Term, head: Term) -> Term:
    return z3.Implies(residual > 0, head <= tail + 1)


@lemma
def blocking_flow_opens_no_shortcut(x: Symbols) -> Claim:
    """Flow that goes from each ring to the next opens no residual edge that skips a ring, and none
    that leads outwards. So once every outward path is blocked, the sinks are further away."""
    tail, head, pushed = x.size("ring.tail"), x.size("ring.head"), x.size("pushed")
    forward, backward = x.size("room.forward"), x.size("room.backward")
    hypotheses = {
        "the rings are distances": z3.And(
            _no_shortcut(forward, tail, head), _no_shortcut(backward, head, tail)
        ),
        "flow goes only to the next ring": z3.Implies(pushed > 0, head == tail + 1),
    }
    left, opened = x.name("left", forward - pushed), x.name("opened", backward + pushed)
    kept = _no_shortcut(left, tail, head), _no_shortcut(opened, head, tail)
    return Claim(hypotheses, z3.And(*kept, z3.Implies(tail > head, opened == backward)))


@lemma
def printed_ball_doubles_and_stays_small(x: Symbols) -> Claim:
    """While Algorithm 1's loop runs, the ball's volume and excess double within each 1/ε rings, for
    the loop's sparsity ε. They never pass λ + 1 times the excess that entered the level.

    The induction is over the rings. They had reached `scale` when the last `rings` began.
    """
    regions = Regions(x, "ball ring rest")
    ball, ring, _ = regions.sets
    graph, count = regions.live, x.size("levels", least=1)
    sparsity = bounds.paper_ball_sparsity(x.ratio("phi"), count, x.size("log_size", least=1))
    scale, rings, edges = x.size("scale"), x.size("rings"), x.size("residual_edges")
    entering, excess = x.size("entering"), x.size("excess")
    before, grown = graph.volume(ball) + excess, graph.volume(ball | ring)
    after = x.name("after", grown + excess)
    hypotheses = {
        "it has grown so far": before >= scale * (1 + sparsity * rings),
        "the loop goes on": edges >= sparsity * before,
        "residual edges end in the next ring": edges <= between(graph, ball, ring),
        "a volume counts every edge end": graph.ends(ring) <= graph.volume(ring),
        "routing raises no excess": excess <= entering,
        "the sinks are full": levels.volume_of_full_sinks(grown, count, entering, entering),
    }
    doubled = z3.Implies(sparsity * (rings + 1) >= 1, after >= 2 * scale)
    grows = after >= scale * (1 + sparsity * (rings + 1))
    return Claim(hypotheses, z3.And(grows, doubled, after <= (count + 1) * entering))


@arithmetic
def rebuild_takes_its_period_over_phi_squared(x: Symbols) -> Claim:
    """If each of the h rounds scans only vertices with full sinks, rebuilding a level of period w
    scans at most 1.28·10^12·λ²·log² n·log log n·w/φ² edges."""
    phi, count, period = x.ratio("phi"), x.size("levels", least=1), x.positive("period")
    log_size, log_log = x.size("log_size", least=1), x.size("log_log_size", least=1)
    work, explored, entering = x.size("work"), x.size("explored"), x.size("entering")
    source, later = x.positive("source"), x.size("later")
    tolerance = bounds.paper_slack(phi) * period
    derived = bounds.entering_excess(source, 2 * period, tolerance, later)
    printed = bounds.paper_entering_excess(tolerance, log_size)
    hypotheses = promises.printed_side_conditions(x) | {
        "a round scans what it explores": work
        <= pruning_rounds(phi, count, log_size, log_log) * explored,
        "the entering excess is bounded": levels.bounded_excess(
            entering, source, 2 * period, tolerance, later
        ),
        "the printed bound covers that": promises.paper_bounds_cover_the_derived_ones.proves(
            derived <= printed, **x.same("phi source period later log_size")
        ),
        "the sinks are full": levels.volume_of_full_sinks(explored, count, entering, printed),
    }
    polylogarithm = 128 * 10**10 * count * count * log_size * log_size * log_log
    return Claim(hypotheses, x.name("cost", work * phi * phi / polylogarithm) <= period)


@arithmetic
def rebuilds_cost_a_level_one_unit_a_step(x: Symbols) -> Claim:
    """In units of that polylogarithm over φ², a level's rebuilds cost no more than the number of
    deletions. The induction is over the steps."""
    period, quiet, steps = x.count("period", least=1), x.count("quiet"), x.count("steps")
    spent, cost, affected = x.size("spent"), x.size("cost"), x.flag("affected")
    hypotheses = {
        "the steps since its last rebuild are unspent": spent + quiet <= steps,
        "a rebuild costs its period": rebuild_takes_its_period_over_phi_squared.grants(
            cost <= period, cost=cost, period=period
        ),
        "it comes once in a period": schedule.level_is_rebuilt_once_in_each_period.grants(
            affected == (quiet + 1 == period), affected=affected, quiet=quiet, period=period
        ),
    }
    return Claim(hypotheses, spent + z3.If(affected, cost, quiet + 1) <= steps + 1)
