"""Patient generations, and the floor that a burst keeps."""

import z3

from expander_spec import bounds
from expander_spec.lemmas import balance, expansion, levels
from expander_spec.lemmas.promises import repair_routings
from expander_spec.smt.formula import Claim, Symbols, arithmetic, lemma, number


@arithmetic
def patient_window_keeps_the_rate(x: Symbols) -> Claim:
    """A patient generation has no more volume for each step of its window than any other, and at
    most 1/φ."""
    phi, rate, volume = x.ratio("phi"), x.size("rate"), x.size("volume")
    period, window = x.positive("period"), x.positive("window")
    hypotheses = {
        "the window is at least the period": window >= period,
        "it is rounded up": window >= bounds.patient_window(phi, volume),
        "the proposal is bounded": levels.cuts_of_a_rebuild_add_up_to_twice_the_first.grants(
            volume <= rate * period, proposed=volume, rate=rate / 2, period=period
        ),
    }
    per_step = volume / window
    return Claim(hypotheses, z3.And(per_step <= rate, per_step <= 1 / phi))


@lemma
def patient_stack_stays_shallow(x: Symbols) -> Claim:
    """A generation of period 2^rank has at most `patient_depth` - 1 - rank others below it. The
    induction is over the places, from the bottom."""
    periods, places, place = x.count("periods"), x.count("places"), x.count("place")
    rank, rank_below = x.count("rank"), x.count("rank_below")
    depth = x.name("depth", bounds.patient_depth(periods, places))
    hypotheses = {
        "its level exists": rank < periods,
        "it holds for the place below": z3.Implies(place > places, place + rank_below <= depth),
        "windows that are not patient nest": z3.Implies(place > places, rank < rank_below),
    }
    return Claim(hypotheses, place + rank < depth)


@arithmetic
def member_keeps_most_of_its_reserve(x: Symbols) -> Claim:
    """A member has `kept_source` degrees to spare in every suffix of the stack, which is at least
    one. Amounts are in whole units."""
    degree, unit, older = x.size("degree"), x.size("unit", least=1), x.size("older")
    routings, repaired = x.size("routings", least=1), repair_routings(x)
    absorbed, sent, left = x.size("absorbed"), x.size("sent"), x.size("left_by_repairs")
    older_net, older_unseen = x.real("suffix_net"), x.size("suffix_unseen")
    own_unseen, whole = x.size("own_unseen"), unit * degree
    hypotheses = {
        "it sends its source": sent >= bounds.reserve(older, repaired) * whole + absorbed,
        "all that it absorbs is counted": older_net >= -absorbed,
        "an older generation's links cost a degree": older_unseen <= older * whole,
        "each routing has one arc on an edge": own_unseen <= routings * degree,
        "each later one leaves it little": left <= (routings - 1) * degree,
        "there are few routings": routings <= z3.If(x.flag("staged"), unit, 1),
    }
    kept = x.name("kept", bounds.kept_source(repaired, routings, unit))
    surplus = x.name("surplus", sent - left - own_unseen + older_net - older_unseen)
    return Claim(hypotheses, z3.And(surplus >= kept * whole, kept >= 1))


@arithmetic
def top_up_allows_for_a_late_generation(x: Symbols) -> Claim:
    """A member that sends what it absorbs from a late generation, and a unit for each of that
    one's arcs into it, has no less to spare than before, in the suffixes with and without it."""
    before, top_up, arcs = x.real("before"), x.size("top_up"), x.size("arcs")
    inflow, outflow, unseen = x.size("inflow"), x.size("outflow"), x.size("unseen")
    hypotheses = {
        "it sends what it absorbs, and for the arcs": top_up >= inflow - outflow + arcs,
        "only those arcs are unseen": unseen <= arcs,
    }
    return Claim(hypotheses, before + top_up + outflow - inflow - unseen >= before)


@arithmetic
def stack_certifies_what_it_was_assured(x: Symbols) -> Claim:
    """With no more routings, sink and load than were allowed for, a stack certifies the expansion
    that was assured. So a stack that is assured the floor keeps it, and one within the sums behind
    `safe_floor` is assured that."""
    core, unit, repaired = x.ratio("core"), x.size("unit", least=1), repair_routings(x)
    routings, most_routings = x.size("routings", least=1), x.size("most_routings", least=1)
    source, sink, load = x.positive("source"), x.size("sink"), x.size("load")
    most_sink, most_load = x.size("most_sink"), x.size("most_load")
    kept = bounds.kept_source(repaired, most_routings, unit)
    hypotheses = {
        "members keep their source": source >= bounds.kept_source(repaired, routings, unit),
        "there are no more routings": routings <= most_routings,
        "some source is kept": kept > 0,
        "the sinks hold": sink <= most_sink,
        "capacities hold": load <= most_load,
    }
    assured = x.name("assured", bounds.certified_expansion(core, kept, most_sink, most_load))
    certified = x.name("certified", bounds.certified_expansion(core, source, sink, load))
    quality = x.same("core source sink load most_sink most_load") | {"least": kept}
    better = expansion.better_certificate_proves_more.proves(certified >= assured, **quality)
    return Claim(hypotheses | {"a better certificate proves more": better}, certified >= assured)


@lemma
def assured_stack_keeps_the_floor(x: Symbols) -> Claim:
    """Under a stack whose vertices follow the backtracking rules, and which is assured the floor,
    every cut of the remainder meets the floor."""
    core, source, sink, load = x.ratio("core"), x.size("source"), x.size("sink"), x.size("load")
    unit, kept, spare = x.size("unit", least=1), x.positive("kept"), x.size("spare")
    assured, floor = bounds.certified_expansion(core, kept, sink, load), x.size("floor")
    hypotheses = expansion.certified_cut(x, core, source, sink, load)
    quality = x.same("core sink load") | {"source": kept}
    hypotheses |= {
        "the newest generation did not burst": assured >= floor,
        "members start with enough to spare": member_keeps_most_of_its_reserve.grants(
            spare >= kept, unit=unit, kept=kept, surplus=spare * unit, degree=1
        ),
        "they go on sending it": balance.backtracking_rules_keep_the_balance.grants(
            source >= spare, sent=source * unit, degree=spare * unit, published=False
        ),
        "the flows certify what was assured": expansion.certified_by_flows(x, assured, quality),
    }
    return Claim(hypotheses, expansion.expands(x, floor))


@arithmetic
def generation_adds_its_own_share_to_the_load(x: Symbols) -> Claim:
    """Above generations whose sinks add up to some total, one more needs at most `stacked_source`,
    and adds at most that source's load. These are the terms of the sum behind `safe_floor`."""
    core, repaired, routings = x.ratio("core"), repair_routings(x), x.size("routings", least=1)
    older, sinks, absorbed = x.size("older"), x.size("older_sinks"), x.size("absorbed")
    own, load = x.size("absorbed_from_its_own"), x.size("load")
    source = bounds.reserve(older, repaired) + absorbed + own
    hypotheses = {
        "older sinks hold": absorbed <= sinks,
        "those of earlier routings hold": own <= repaired * bounds.generation_sink(routings - 1),
        "capacities hold": load <= routings * 2 * bounds.routing_capacity(core, source),
    }
    most = bounds.stacked_source(older, sinks, routings, repaired)
    return Claim(hypotheses, load <= bounds.stack_load(core, most, number(1), routings))
