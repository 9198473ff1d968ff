"""From the constants to what a pruner promises: `guarantee`, `recourse_bound` and `budget`.

A number that the library rounds up is a variable here, at least its formula or less than one
more. `levels` is λ, about log2 m, and `depth` bounds it, the stack and the routings.
"""

import z3

from expander_spec import bounds
from expander_spec.lemmas.carried_sets import proposed_volume_follows_the_deletions
from expander_spec.lemmas.expansion import routed_core
from expander_spec.lemmas.levels import excess_left, volume_of_full_sinks
from expander_spec.smt.formula import Claim, Lemma, Symbols, Term, arithmetic, lemma, number


@arithmetic
def tight_core_keeps_a_quarter_of_phi(x: Symbols) -> Claim:
    """With the `tight` source, the core has expansion at least φ/4."""
    phi, source = x.ratio("phi"), x.positive("source")
    core = x.name("core", bounds.core_expansion(phi, source, number(1), source))
    return Claim({"σ is rounded up": source >= bounds.tight_source(phi)}, core >= phi / 4)


@arithmetic
def lean_core_keeps_an_eighth_of_phi(x: Symbols) -> Claim:
    """With the `lean` source, the core has expansion at least φ/8."""
    phi, source = x.ratio("phi"), x.positive("source")
    core = x.name("core", bounds.core_expansion(phi, source, number(1), source))
    return Claim({"σ is rounded up": source >= bounds.lean_source(phi)}, core >= phi / 8)


@arithmetic
def tight_cuts_are_linear_in_their_period(x: Symbols) -> Claim:
    """With `tight` or `lean`, a cut has volume at most 15λ/φ per step of its period."""
    phi, source, levels = x.ratio("phi"), x.positive("source"), x.size("levels", least=1)
    slack = bounds.tight_slack(source, levels)
    excess = bounds.entering_excess(source, number(2), slack, levels - 1)
    rate = x.name("rate", bounds.cut_volume(levels, excess))
    small = z3.And(slack > 0, rate * phi <= 15 * levels)
    return Claim({"σ is rounded by less than 1": source < bounds.tight_source(phi) + 1}, small)


@arithmetic
def tight_proposals_are_linear_in_the_deletions(x: Symbols) -> Claim:
    """With `tight` or `lean`, D deletions propose a volume of at most 8λD/φ."""
    phi, source, levels = x.ratio("phi"), x.positive("source"), x.size("levels", least=1)
    slack, deletions = bounds.tight_slack(source, levels), x.size("deletions", least=1)
    volume = bounds.proposed_volume(source, slack, levels, number(1), deletions)
    small = x.name("volume", volume) * phi <= 8 * levels * deletions
    return Claim({"σ is rounded by less than 1": source < bounds.tight_source(phi) + 1}, small)


def _printed_rounding(x: Symbols) -> dict[str, Term]:
    phi = x.ratio("phi")
    return {
        "σ is rounded up": x.positive("source") >= bounds.paper_source(phi),
        "λ is at least k + log2(1/φ) + 1": x.positive("last_period") <= phi / 4,
    }


@arithmetic
def paper_core_keeps_a_tenth_of_phi(x: Symbols) -> Claim:
    """With the printed source, the last excess fits in a second degree of sink, and the core has
    expansion at least φ/10."""
    phi, source, period = x.ratio("phi"), x.positive("source"), x.positive("last_period")
    hypotheses = _printed_rounding(x)
    left = bounds.paper_slack(phi) * period
    core = bounds.core_expansion(phi, source, number(2), source)
    return Claim(hypotheses, z3.And(left < 1, core >= bounds.paper_core_expansion(phi)))


@lemma
def batches_leave_an_expander(x: Symbols) -> Claim:
    """With the printed constants, a core whose last level has kept to its tolerance has expansion
    φ/10."""
    phi, source, period = x.ratio("phi"), x.positive("source"), x.positive("last_period")
    routed = routed_core(x, source, number(1), source, bounds.paper_core_expansion(phi))
    hypotheses = dict(routed.hypotheses) | _printed_rounding(x)
    del hypotheses["the source is routed"]
    hypotheses["the side has a vertex"] = x.size("volume.side") >= 1
    left = excess_left(x.named["imbalance"], bounds.paper_slack(phi) * period)
    return Claim(hypotheses | {"the last level leaves its tolerance": left}, routed.conclusion)


def printed_side_conditions(x: Symbols) -> dict[str, Term]:
    source, phi = x.positive("source"), x.ratio("phi")
    return {
        "σ is rounded by less than 1": source < bounds.paper_source(phi) + 1,
        "there are few levels": x.size("later") <= 3000 * x.size("log_size", least=1),
    }


@arithmetic
def paper_bounds_cover_the_derived_ones(x: Symbols) -> Claim:
    """With the printed constants, and λ at most 3000·log2 n, the bounds of Invariant 4.12 on a
    carried set and on the entering excess are no smaller than the derived ones."""
    phi, source, period = x.ratio("phi"), x.positive("source"), x.positive("period")
    later, log_size = x.size("later"), x.size("log_size", least=1)
    tolerance = bounds.paper_slack(phi) * period
    hypotheses = printed_side_conditions(x)
    carried = bounds.carried_total(tolerance, later) <= bounds.paper_carried_total(tolerance, later)
    excess = bounds.entering_excess(source, 2 * period, tolerance, later)
    return Claim(
        hypotheses, z3.And(carried, excess <= bounds.paper_entering_excess(tolerance, log_size))
    )


@arithmetic
def printed_ball_has_little_room(x: Symbols) -> Claim:
    """The ball at which Algorithm 1 stops has residual capacity at most γ_i leaving it."""
    phi, levels, log_size = x.ratio("phi"), x.size("levels", least=1), x.size("log_size", least=1)
    tolerance, edges, volume, excess, entering = map(
        x.size, ("tolerance", "edges", "volume", "excess", "entering")
    )
    allowed = bounds.paper_entering_excess(tolerance, log_size)
    sparsity = bounds.paper_ball_sparsity(phi, levels, log_size)
    hypotheses = {
        "the entering excess is bounded": entering <= allowed,
        "routing raises no excess": excess <= entering,
        "the loop has stopped": edges <= sparsity * (volume + excess),
        "the ball is small": volume_of_full_sinks(volume, levels, entering, allowed),
    }
    return Claim(hypotheses, 2 * bounds.paper_source(phi) * edges <= tolerance)


@arithmetic
def printed_certificate_proves_phi_over_k_cubed(x: Symbols) -> Claim:
    """The certificate of Invariant 5.10 gives expansion φ/(820k³) by the repaired Lemma 5.3. The
    printed lemma claims at most φ/(24,000k⁴) for it."""
    phi, k = x.ratio("phi"), x.size("k", least=1)
    load = k * bounds.paper_certificate_capacity(phi, k)
    core = bounds.paper_core_expansion(phi)
    proved = bounds.certified_expansion(core, 10 * k, 10 * k * k, load)
    claimed = x.name("claimed", bounds.paper_certified_expansion(load, k))
    cube = k * k * k
    return Claim({}, z3.And(proved * 820 * cube >= phi, claimed * 24_000 * cube * k <= phi))


def repair_routings(x: Symbols) -> Term:
    """`repaired` in `bounds`: 1 if generations are built in stages, and 0 if not."""
    return z3.If(x.flag("staged"), number(1), number(0))


def shape(x: Symbols) -> tuple[Term, Term, Term]:
    """The depth of the stack, the routings of a generation, and the largest joining source."""
    depth, staged = x.size("depth", least=1), x.flag("staged")
    routings, repaired = z3.If(staged, depth, number(1)), repair_routings(x)
    return depth, routings, x.name("largest", bounds.joining_source(depth - 1, routings, repaired))


@arithmetic
def guarantee_is_phi_over_a_polylogarithm(x: Symbols) -> Claim:
    """`guarantee` is at least α/(7λ²), or α/(11λ⁴) when generations are built in stages."""
    core, (depth, routings, largest) = x.ratio("core"), shape(x)
    promised = x.name("guarantee", bounds.guarantee(core, largest, depth, routings))
    square = depth * depth
    return Claim({}, promised * z3.If(x.flag("staged"), 11 * square * square, 7 * square) >= core)


@arithmetic
def edge_load_is_a_polylogarithm_over_phi(x: Symbols) -> Claim:
    """An edge carries at most 8λ⁴/α degrees of flow."""
    core, (depth, routings, largest) = x.ratio("core"), shape(x)
    load = x.name("load", bounds.stack_load(core, largest, depth, routings))
    return Claim({}, load * core <= 8 * depth * depth * depth * depth)


@arithmetic
def recourse_is_the_load_times_the_rate(x: Symbols) -> Claim:
    """`recourse_bound` is at most 18λ times the product of an edge's load and a proposal's rate.
    Each of the two is a polylogarithm over φ."""
    load, arcs, rate, depth = (x.size(n, least=1) for n in ("load", "arcs", "rate", "depth"))
    bound = x.name("bound", bounds.recourse(load, arcs, rate, depth))
    return Claim({"arcs carry whole units": arcs <= load}, bound <= 18 * depth * load * rate)


def _promises(x: Symbols, keeps: Lemma, share: int) -> Claim:
    """For constants of which `keeps` proves that the core has expansion φ/`share`."""
    phi, core, depth = x.ratio("phi"), x.ratio("core"), x.size("depth", least=1)
    load, rate = x.size("load", least=1), x.size("rate", least=1)
    promised, bound, fourth = x.size("guarantee"), x.size("bound"), depth * depth * depth * depth
    in_units = {"load": depth * load, "rate": 2 * rate}
    hypotheses = {
        "the core expands": keeps.grants(core >= phi / share, phi=phi, core=core),
        "the guarantee follows it": guarantee_is_phi_over_a_polylogarithm.grants(
            promised * 11 * fourth >= core, core=core, depth=depth, guarantee=promised
        ),
        "edges carry little": edge_load_is_a_polylogarithm_over_phi.grants(
            load * core <= 8 * fourth, core=core, depth=depth, load=load
        ),
        "cuts are small": tight_cuts_are_linear_in_their_period.grants(
            rate * phi <= 15 * depth, phi=phi, rate=rate, levels=depth
        ),
        "the recourse is their product": recourse_is_the_load_times_the_rate.grants(
            bound <= 36 * depth * depth * load * rate, **in_units, depth=depth, bound=bound
        ),
    }
    few = bound * phi * phi <= 4_320 * share * fourth * depth * depth * depth
    return Claim(hypotheses, z3.And(promised * 11 * share * fourth >= phi, few))


@arithmetic
def tight_promises_are_those_of_the_theorems(x: Symbols) -> Claim:
    """With the `tight` constants, `guarantee` is at least φ/(44λ⁴), and `recourse_bound` at most
    17,280·λ⁷/φ²."""
    return _promises(x, tight_core_keeps_a_quarter_of_phi, 4)


@arithmetic
def lean_promises_are_those_of_the_theorems(x: Symbols) -> Claim:
    """With the `lean` constants, `guarantee` is at least φ/(88λ⁴), and `recourse_bound` at most
    34,560·λ⁷/φ²."""
    return _promises(x, lean_core_keeps_an_eighth_of_phi, 8)


@arithmetic
def sinks_suffice_within_the_budget(x: Symbols) -> Claim:
    """While the graph has the volume that `budget` asks for, the core can absorb a generation."""
    source, proposed, volume = x.size("source"), x.size("proposed_bound"), x.size("volume")
    members, earlier = x.size("members"), x.size("proposed_earlier")
    hypotheses = {
        "the run is within the budget": bounds.volume_needed(source, proposed) <= volume,
        "the proposals are bounded": proposed_volume_follows_the_deletions.proves(
            members + earlier <= proposed, volume=members + earlier, bound=proposed
        ),
    }
    others = x.name("others", volume - members - earlier)
    return Claim(hypotheses, source * members <= others)


@arithmetic
def proposed_volume_grows_with_the_deletions(x: Symbols) -> Claim:
    """The bound on the proposals grows with the deletions, and is inversely proportional to the
    first level in use. So volume enough for the last step of `budget` is enough for every step."""
    source, slack, levels = x.size("source"), x.size("slack"), x.size("levels", least=1)
    deletions, first = x.size("deletions"), x.size("first", least=1)
    bound = x.name("bound", bounds.proposed_volume(source, slack, levels, first, deletions))
    now = bounds.proposed_volume(source, slack, levels, number(1), deletions)
    later = bounds.proposed_volume(source, slack, levels, number(1), deletions + 1)
    return Claim({}, z3.And(bound * first == now, now >= 0, now <= later))


@arithmetic
def budget_is_phi_m_over_a_polylogarithm(x: Symbols) -> Claim:
    """With `tight` or `lean`, `budget` allows φ·m/(20λ³) deletions."""
    phi, deletions, (depth, _, largest) = x.ratio("phi"), x.size("deletions", least=1), shape(x)
    proposed, edges = x.size("proposed_bound"), x.size("edges")
    hypotheses = {
        "there are few deletions": 20 * depth * depth * depth * deletions <= phi * edges,
        "the proposals are bounded": tight_proposals_are_linear_in_the_deletions.grants(
            proposed * phi <= 8 * depth * deletions,
            volume=proposed,
            levels=depth,
            **x.same("phi deletions"),
        ),
    }
    return Claim(hypotheses, bounds.volume_needed(largest, proposed) <= 2 * edges)
