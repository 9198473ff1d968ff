"""The excess and the volume of each level, by induction over rebuilds (Section 4).

The total excess is the greatest imbalance of any set, so `hot` stands for an arbitrary set.
"""

import z3

from expander_spec import bounds
from expander_spec.definitions import removal_cost
from expander_spec.lemmas import carried_sets
from expander_spec.smt.formula import Claim, Join, Symbols, Term, arithmetic, lemma
from expander_spec.smt.regions import Quotient, Regions, between


@lemma
def deletion_adds_at_most_twice_the_source(x: Symbols) -> Claim:
    """Deleting a batch of edges raises the total excess by at most 2σ for each of them."""
    regions = Regions(x, "hot cold gone", "doomed deleted")
    hot, cold, gone = regions.sets
    source, sink, excess = x.size("source"), x.size("sink"), x.size("excess")
    batch = Quotient(regions.live.degree, regions.edges("doomed"))
    earlier = regions.original.without(regions.edges("deleted"), gone)
    later = regions.live.without(vertices=gone)
    before = x.name("before", regions.imbalance(earlier, "flow", hot, source, sink))
    after = x.name("after", regions.imbalance(later, "kept", hot, source, sink))
    dropped = regions.sent("flow", hot, cold) - regions.sent("kept", hot, cold)
    hypotheses = {
        "the excess was bounded": before <= excess,
        "capacities held": dropped <= source * between(batch, hot, cold),
    }
    return Claim(hypotheses, after <= excess + 2 * source * x.name("batch", batch.edge_count))


@lemma
def entering_excess_is_bounded(x: Symbols) -> Claim:
    """Once a level has removed its batch and its carried set, the flow of the level before leaves
    no set more than `entering_excess`."""
    regions = Regions(x, "carried hot cold gone", "doomed deleted")
    carried, hot, cold, gone = regions.sets
    source, sink, tolerance, later = map(x.size, ("source", "sink", "tolerance", "later"))
    batch = Quotient(regions.live.degree, regions.edges("doomed"))
    earlier = regions.original.without(regions.edges("deleted"), gone)
    remainder, both = regions.live.without(vertices=gone), hot | carried
    left = x.name("left", regions.imbalance(earlier, "flow", both, source, sink))
    cost = x.name("cost", removal_cost(regions.original, remainder, carried, source, sink))
    entering = regions.imbalance(remainder.without(vertices=carried), "kept", hot, source, sink)
    dropped = regions.sent("flow", both, cold) - regions.sent("kept", both, cold)
    hypotheses = {
        "capacities held on the batch": dropped <= source * between(batch, both, cold),
        "capacities hold": regions.sent("kept", carried, cold)
        <= source * between(remainder, carried, cold),
        "the level before has twice the tolerance": excess_left(left, 2 * tolerance),
        "the carried set is a bottleneck": carried_sets.carried_sets_stay_bounded.grants(
            cost <= bounds.carried_total(tolerance, later), merged=cost, own=tolerance, later=later
        ),
    }
    bound = bounds.entering_excess(source, x.name("batch", batch.edge_count), tolerance, later)
    return Claim(hypotheses, x.name("entering", entering) <= bound)


def bounded_excess(entering: Term, source: Term, batch: Term, tolerance: Term, later: Term) -> Join:
    level = {"source": source, "batch": batch, "tolerance": tolerance, "later": later}
    bound = bounds.entering_excess(source, batch, tolerance, later)
    return entering_excess_is_bounded.grants(entering <= bound, **level, entering=entering)


@lemma
def cutting_the_ball_leaves_only_its_room(x: Symbols) -> Claim:
    """Removing a ball that holds all the excess leaves at most the residual capacity out of it."""
    regions = Regions(x, "ball hot cold gone", "deleted")
    ball, hot, cold, gone = regions.sets
    source, sink, tolerance = x.size("source"), x.size("sink"), x.size("tolerance")
    remainder = regions.live.without(vertices=gone)
    later = remainder.without(vertices=ball)
    before = x.name("before", regions.imbalance(remainder, "flow", hot, source, sink))
    after = x.name("after", regions.imbalance(later, "flow", hot, source, sink))
    room = source * remainder.boundary(ball) - regions.sent("flow", ball, hot | cold)
    hypotheses = {
        "the ball holds all the excess": before <= 0,
        "little room leaves it": x.name("room", room) <= tolerance,
        "capacities hold": regions.sent("flow", ball, cold)
        <= source * between(remainder, ball, cold),
    }
    return Claim(hypotheses, after <= tolerance)


def excess_left(left: Term, tolerance: Term) -> Join:
    cited = cutting_the_ball_leaves_only_its_room
    return cited.grants(left <= tolerance, after=left, tolerance=tolerance)


@lemma
def fresh_sink_bounds_the_volume_of_a_cut(x: Symbols) -> Claim:
    """A level's cut has at most λ times the excess that entered the level as its volume.

    After the level's flow is routed, `cut` and `full` have no sink left and `free` has some.
    """
    regions = Regions(x, "cut full free gone", "deleted")
    cut, full, free, gone = regions.sets
    source, sink, excess = x.size("source"), x.size("sink"), x.size("excess")
    levels, remainder = x.size("levels", least=1), regions.live.without(vertices=gone)
    before = regions.imbalance(remainder, "flow", cut | full, source, sink)
    after = regions.imbalance(remainder, "routed", cut | full, source, sink + 1 / levels)
    hypotheses = {
        "the entering excess is bounded": x.name("before", before) <= excess,
        "the sinks are full": x.name("after", after) >= 0,
        "a free sink only receives": regions.sent("routed", free, cut | full)
        <= regions.sent("flow", free, cut | full),
    }
    volume = x.name("volume", remainder.volume(cut))
    return Claim(hypotheses, volume <= bounds.cut_volume(levels, excess))


def volume_of_full_sinks(volume: Term, levels: Term, entering: Term, bound: Term) -> Join:
    """The lemma that cites this has to show that `entering` is within `bound`."""
    substitution = {"volume": volume, "levels": levels, "before": entering, "excess": bound}
    given = "the sinks are full", "a free sink only receives"
    small = volume <= bounds.cut_volume(levels, bound)
    return Join(small, fresh_sink_bounds_the_volume_of_a_cut, substitution, given)


@arithmetic
def carried_volumes_stay_bounded(x: Symbols) -> Claim:
    """The same holds for the volume of a carried set, with the bound on a cut's volume in place of
    the tolerance."""
    rate, period = x.size("rate"), x.positive("period")
    cut, next_cut = x.size("cut"), x.size("next_cut")
    cited = cuts_of_a_rebuild_add_up_to_twice_the_first
    joins = {
        "its cut was small": cited.grants(cut <= rate * period, cut=cut, rate=rate, period=period),
        "so was the next level's": cited.grants(
            next_cut <= rate * (period / 2), cut=next_cut, rate=rate, period=period / 2
        ),
    }
    incoming = x.size("next_carried") + next_cut
    merged = x.size("carried") + cut + incoming
    return carried_sets.carrying_step(x, rate * period, joins, merged, incoming)


@arithmetic
def cuts_of_a_rebuild_add_up_to_twice_the_first(x: Symbols) -> Claim:
    """With ρ the bound on a cut for period 1, the cuts from a level of period w on have volume at
    most 2ρw."""
    source, slack, period = x.size("source"), x.size("slack"), x.positive("period")
    levels, later, batch = x.size("levels", least=1), x.size("later"), x.size("batch")
    cut, following, entering = x.size("cut"), x.size("following"), x.size("entering")
    unit_excess = bounds.entering_excess(source, z3.RealVal(2), slack, levels - 1)
    rate = x.name("rate", bounds.cut_volume(levels, unit_excess))
    excess = bounds.entering_excess(source, batch, slack * period, later)
    hypotheses = {
        "the level exists": later <= levels - 1,
        "it is at most full": batch <= 2 * period,
        "it holds from the next level on": following <= 2 * rate * (period / 2),
        "the entering excess is bounded": bounded_excess(
            entering, source, batch, slack * period, later
        ),
        "so its cut is": volume_of_full_sinks(cut, levels, entering, excess),
    }
    proposed = x.name("proposed", cut + following)
    return Claim(hypotheses, z3.And(cut <= rate * period, proposed <= 2 * rate * period))
