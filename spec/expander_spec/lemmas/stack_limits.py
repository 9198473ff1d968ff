"""A stack of generations can always be routed, and always proves the guarantee (Theorem 5.7).

Flow is in degrees here, and in whole units in `balance`. `units` is the size of a degree.
"""

import z3

from expander_spec import bounds
from expander_spec.lemmas import balance, expansion, promises
from expander_spec.smt.formula import Claim, Join, Symbols, Term, arithmetic, lemma, number


def _sinks_hold(x: Symbols, routings: Term) -> dict[str, Join]:
    """`taken` is the most that any vertex absorbs from one generation, per degree."""
    units, start, taken = x.positive("units"), x.size("taken_at_first"), x.size("taken")
    sink = bounds.generation_sink(routings)
    return {
        "a generation starts within its sink": balance.generation_starts_within_its_sink.grants(
            start <= sink, start=start * units, units=units, routings=routings
        ),
        "it stays there": balance.stays_within_its_sink(
            taken <= sink, before=start * units, after=taken * units, sink=sink * units
        ),
    }


@arithmetic
def no_vertex_joins_with_more_than_the_largest_source(x: Symbols) -> Claim:
    """Wherever a generation joins a stack, and whatever its members have absorbed under the
    backtracking rules, none has to send more than `largest_source`."""
    depth, staged = x.size("depth", least=1), x.flag("staged")
    routings = z3.If(staged, x.size("routings", least=1), number(1))
    older, own, source = x.size("older"), x.size("taken_from_its_own"), x.size("source")
    repaired = promises.repair_routings(x)
    hypotheses = {
        "the stack has room": older <= depth - 1,
        "the sinks of its earlier routings hold": own
        <= repaired * bounds.generation_sink(routings - 1),
        "a member sends its reserve and what it absorbs": source
        <= bounds.reserve(older, repaired) + older * x.size("taken") + own,
    }
    largest = x.name("largest", bounds.joining_source(depth - 1, routings, repaired))
    return Claim(hypotheses | _sinks_hold(x, routings), source <= largest)


@lemma
def every_generation_is_routable(x: Symbols) -> Claim:
    """Within the budget, no cut blocks a generation at the capacity that `largest_source` needs,
    which is half of what `stack_load` allows a routing."""
    core, source, largest = x.ratio("core"), x.size("source"), x.size("largest", least=1)
    cut = expansion.GenerationCut(x, core, source, number(1), largest)
    hypotheses = cut.hypotheses | {
        "no member sends more": no_vertex_joins_with_more_than_the_largest_source.grants(
            source <= largest, source=source, largest=largest
        ),
        "the sinks suffice": promises.sinks_suffice_within_the_budget.grants(
            largest * cut.members <= cut.others,
            members=cut.members,
            others=cut.others,
            source=largest,
        ),
    }
    allowed = bounds.stack_load(core, largest, number(1), number(1))
    return Claim(hypotheses | cut.routed, cut.passes(allowed / 2))


@lemma
def fullest_stack_proves_the_guarantee(x: Symbols) -> Claim:
    """Under any stack whose vertices follow the backtracking rules, and whose routings take at most
    twice the capacity that they need, every cut of the remainder meets `guarantee`."""
    core, largest = x.ratio("core"), x.size("largest", least=1)
    depth, routings = x.size("depth", least=1), x.size("routings", least=1)
    source, sink, load = x.positive("source"), x.size("sink"), x.size("load")
    generations, capacity = x.size("generations"), x.size("capacity")
    hypotheses = expansion.certified_cut(x, core, source, sink, load)
    hypotheses |= {
        "the stack is no deeper than its limit": generations <= depth,
        "a vertex absorbs from each generation": sink <= generations * x.size("taken"),
        "an edge carries each routing": load <= generations * routings * capacity,
        "a routing doubles once too often at most": capacity
        <= 2 * bounds.routing_capacity(core, largest),
    }
    hypotheses |= _sinks_hold(x, routings)
    units = x.positive("units")
    most = {
        "least": 1,
        "most_sink": depth * bounds.generation_sink(routings),
        "most_load": bounds.stack_load(core, largest, depth, routings),
    }
    certified = bounds.certified_expansion(core, source, sink, load)
    promised = x.name("guarantee", bounds.guarantee(core, largest, depth, routings))
    quality = x.same("core source sink load")
    hypotheses |= {
        "pending vertices send a degree": balance.backtracking_rules_keep_the_balance.grants(
            source >= 1, sent=source * units, degree=units, published=False
        ),
        "the flows certify an expansion": expansion.certified_by_flows(x, certified, quality),
        "it is at least the guarantee": expansion.better_certificate_proves_more.proves(
            certified >= promised, **quality, **most
        ),
    }
    return Claim(hypotheses, expansion.expands(x, promised))
