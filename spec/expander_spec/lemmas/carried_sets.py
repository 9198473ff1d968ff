"""The bottlenecks of the carried sets, and of all the proposals together (Section 4)."""

import z3

from expander_spec import bounds
from expander_spec.definitions import removal_cost
from expander_spec.lemmas import bottleneck_cuts
from expander_spec.smt.formula import Claim, Join, Symbols, Term, arithmetic, lemma
from expander_spec.smt.regions import Regions


def _half_full(own: Term, later: Term) -> Term:
    """The induction's stronger bound on the carried set of a level that is not full."""
    return (bounds.carried_total(own, later) - own) / 2


@arithmetic
def carried_sets_start_bounded(x: Symbols) -> Claim:
    """An empty set meets the bound for a half-full level, which is within that for a full one."""
    own, later = x.size("own"), x.size("later")
    half_full, total = _half_full(own, later), x.name("total", bounds.carried_total(own, later))
    return Claim({}, z3.And(half_full >= 0, half_full <= total))


def carrying_step(
    x: Symbols, own: Term, joins: dict[str, Join], merged: Term, incoming: Term
) -> Claim:
    """The step of the induction, for a quantity that `own` bounds for the level's cut."""
    later = x.size("later")
    hypotheses = {
        "the level was half-full": x.size("carried") <= _half_full(own, later),
        "the next was at most full": x.size("next_carried")
        <= bounds.carried_total(own / 2, later - 1),
    }
    total = x.name("total", bounds.carried_total(own, later))
    return Claim(hypotheses | joins, z3.And(incoming <= _half_full(own, later), merged <= total))


def _cut_is_a_bottleneck(cut: Term, tolerance: Term) -> Join:
    cited = bottleneck_cuts.saturated_ball_is_a_bottleneck
    return cited.grants(cut <= tolerance, cost=cut, bound=tolerance)


def _union(both: Term, first: Term, second: Term) -> Join:
    costs = {"both": both, "first": first, "second": second}
    return bottleneck_cuts.bottlenecks_add_up.proves(
        both <= first + second, **costs, first_bound=first, second_bound=second
    )


@arithmetic
def carried_sets_stay_bounded(x: Symbols) -> Claim:
    """A level that takes over the next one's sets has the bottleneck of a half-full level, and one
    that also keeps its own has `carried_total`."""
    own, cut, incoming = x.size("own"), x.size("cut"), x.real("incoming")
    kept, merged, handed_on = x.real("kept"), x.real("merged"), x.real("handed_on")
    joins = {
        "its cut was a bottleneck": _cut_is_a_bottleneck(cut, own),
        "so was the next level's": _cut_is_a_bottleneck(x.size("next_cut"), own / 2),
        "the next level's sets add up": _union(
            handed_on, x.size("next_carried"), x.size("next_cut")
        ),
        "sets cost no more at a lower level": bottleneck_cuts.relaxing_never_raises_the_cost.grants(
            incoming <= handed_on, before=handed_on, after=incoming
        ),
        "its own sets add up": _union(kept, x.size("carried"), cut),
        "the next level's add to them": _union(merged, kept, incoming),
    }
    return carrying_step(x, own, joins, merged, incoming)


@arithmetic
def tolerances_add_up_with_the_deletions(x: Symbols) -> Claim:
    """The proposals of all the levels up to any one are a bottleneck of λ·slack for each deletion
    that those levels hold. The induction is over the levels."""
    slack, period, levels = x.size("slack"), x.positive("period"), x.size("levels", least=1)
    later, carried, cut, full = x.size("later"), x.size("carried"), x.size("cut"), x.flag("full")
    earlier, added, together = x.real("earlier"), x.real("added"), x.real("together")
    own, held = slack * period, x.size("held")
    most_carried = z3.If(full, bounds.carried_total(own, later), _half_full(own, later))
    either = {"merged": z3.If(full, carried, 0), "incoming": z3.If(full, 0, carried)}
    hypotheses = {
        "the level exists": later <= levels - 1,
        "it holds for the earlier levels": earlier <= levels * slack * held,
        "its cut is a bottleneck": _cut_is_a_bottleneck(cut, own),
        "its carried set is one": carried_sets_stay_bounded.grants(
            carried <= most_carried, **either, own=own, later=later
        ),
        "the two add up": _union(added, carried, cut),
        "they add to the earlier ones": _union(together, earlier, added),
    }
    held_after = x.name("held_after", held + z3.If(full, 2 * period, period))
    return Claim(hypotheses, together <= levels * slack * held_after)


@lemma
def proposed_volume_follows_the_deletions(x: Symbols) -> Claim:
    """All the proposals together have at most `proposed_volume` as their volume.

    The 1 beside the deletions is for the paper's last levels, whose periods add up to less.
    """
    regions = Regions(x, "proposed core", "deleted")
    proposed, _ = regions.sets
    source, slack = x.size("source"), x.size("slack")
    levels, first = x.size("levels", least=1), x.size("first", least=1)
    deletions = x.name("deletions", sum(regions.edges("deleted").values()))
    cost = removal_cost(regions.original, regions.live, proposed, source, first / levels)
    last_level = {"together": x.name("cost", cost), "held_after": deletions + 1}
    bottleneck = tolerances_add_up_with_the_deletions.grants(
        cost <= levels * slack * (deletions + 1), **last_level, levels=levels, slack=slack
    )
    bound = x.name("bound", bounds.proposed_volume(source, slack, levels, first, deletions))
    volume = x.name("volume", regions.live.volume(proposed))
    return Claim({"they are a bottleneck": bottleneck}, volume <= bound)
