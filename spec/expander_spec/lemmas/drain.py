"""The drain's deadline and recourse, and the repair of a generation built in the background."""

import z3

from expander_spec import bounds
from expander_spec.lemmas import levels
from expander_spec.smt.formula import Claim, Symbols, Term, arithmetic, lemma, number

KINDS = ("vertices", "units", "operations")


def _quotas(x: Symbols) -> dict[str, Term]:
    """Each quota before it is rounded up, from the totals that a generation starts with."""
    window = x.positive("window")
    return {
        "vertices": bounds.vertex_quota(x.size("vertices"), window),
        "units": bounds.effort_quota(x.size("units"), window),
        "operations": bounds.effort_quota(x.size("operations"), window),
    }


def _on_pace(total: Term, spent: Term, steps: Term, quota: Term) -> Term:
    """`steps` have ended on this quota, and none does if there is nothing to spend."""
    return z3.And(spent >= steps * quota, z3.Implies(total == 0, steps == 0))


@lemma
def drain_ends_within_its_window(x: Symbols) -> Claim:
    """A drain that stops only at a quota keeps pace with each of its three totals, and while it has
    a pending vertex fewer steps than its window have passed. The induction is over the steps."""
    hypotheses, on_pace, ends, passed = {}, [], [], number(1)
    for kind, quota in _quotas(x).items():
        total, ended = x.size(kind), x.flag(f"ended.{kind}")
        steps, spent, now = (x.size(f"{part}.{kind}") for part in ("steps", "spent", "now"))
        hypotheses[f"{kind} were on pace"] = _on_pace(total, spent, steps, quota)
        hypotheses[f"a step that ends on {kind} has spent their quota"] = z3.Implies(
            ended, z3.And(total > 0, now >= quota)
        )
        if kind == "vertices":
            hypotheses["a vertex is still pending"] = spent + now < total
        else:
            hypotheses[f"{kind} are spent once"] = spent + now <= total
        on_pace.append(_on_pace(total, spent + now, z3.If(ended, steps + 1, steps), quota))
        ends.append(ended)
        passed += steps
    hypotheses["the step ends on a quota"] = z3.Or(*ends)
    return Claim(hypotheses, z3.And(*on_pace, passed < x.positive("window")))


@arithmetic
def quotas_add_up_to_the_recourse_bound(x: Symbols) -> Claim:
    """The flow on the deleted edge is within `recourse` for an empty stack, and one more
    generation's quotas, rounded up, are within it for a stack one deeper."""
    load, arcs, depth = map(x.size, ("load", "arcs", "depth"))
    rate, quotas = x.positive("rate"), _quotas(x)
    volume, window = x.size("volume_per_step"), x.positive("window")
    per_step = {kind: x.size(kind) / window for kind in KINDS}
    hypotheses = {
        "every degree is at least 1": per_step["vertices"] <= volume,
        "capacities hold": per_step["units"] <= load * volume,
        "an edge has few arcs": per_step["operations"] <= (load + arcs) * volume,
        "a generation is small": levels.cuts_of_a_rebuild_add_up_to_twice_the_first.grants(
            volume <= rate, proposed=volume * window, rate=rate / 2, period=window
        ),
    }
    rounded_up = sum(quota + 1 for quota in quotas.values())
    before = bounds.recourse(load, arcs, rate, depth)
    after = x.name("bound", bounds.recourse(load, arcs, rate, depth + 1))
    empty = load <= bounds.recourse(load, arcs, rate, number(0))
    return Claim(hypotheses, before + rounded_up <= after, base=empty)


@arithmetic
def rerouting_what_was_lost_restores_a_member(x: Symbols) -> Claim:
    """A member that sends again what it paid as a true source, or a whole joining source if that
    is less, is back at its joining source but for its links."""
    source, net, links = x.size("source"), x.real("net"), x.size("links")
    lost, rerouted = x.size("lost"), x.size("rerouted")
    hypotheses = {
        "it pays only for links and as a source": net + links + lost >= source,
        "a true source receives nothing": z3.Implies(lost > 0, net >= 0),
        "enough is sent again": z3.Or(rerouted >= lost, rerouted >= source),
    }
    return Claim(hypotheses, net + rerouted + links >= source)
