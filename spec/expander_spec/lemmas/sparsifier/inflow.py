"""Merges and renewals end in time, and hand their edges over a few at a time."""

import z3

from expander_spec.smt.formula import Claim, Symbols, Term, arithmetic, lemma
from expander_spec.sparsifier import bounds


@lemma
def merge_outruns_its_inflow(x: Symbols) -> Claim:
    """While a merge is under way, fewer than `merge_inflow` edges have become loose, which is at
    most half its size, and fewer than size/pace updates have passed, over which we induct."""
    pace, outrun, size = x.size("pace", least=1), x.size("outrun", least=2), x.size("size")
    credited, updates, inflow, loosened = map(x.size, ("credited", "updates", "inflow", "loosened"))

    def paid(credit: Term, steps: Term, edges: Term) -> Term:
        return credit >= pace * steps + outrun * edges

    after = credited + x.size("credit")
    hypotheses = {
        "its credit has kept up": paid(credited, updates, inflow),
        "this update gives it its due": x.size("credit")
        >= bounds.merge_credit(pace, outrun, loosened),
        "it has not ended": after < size,
    }
    most = bounds.merge_inflow(size, outrun)
    behind = inflow + loosened < most, 2 * most <= size, updates + 1 < size / pace
    return Claim(hypotheses, z3.And(paid(after, updates + 1, inflow + loosened), *behind))


def _rounded_up(rounded: Term, exact: Term) -> Term:
    return z3.And(rounded >= exact, rounded < exact + 1)


@lemma
def renewal_ends_within_the_allowance(x: Symbols) -> Claim:
    """A piece whose renewal has not ended has some allowance left. The induction is over its
    deletions, from the one that starts the renewal."""
    allowed, start, worn = x.size("allowed", least=1), x.size("start"), x.size("worn")
    size, credit, credited = x.size("size"), x.size("credit"), x.size("credited")
    due = bounds.renewal_credit(size, allowed - start + 1)
    hypotheses = {
        "it starts within the allowance": start <= allowed,
        "the credit is rounded up": credit >= due,
        "each deletion so far gave it that": credited >= (worn - start) * due,
        "it has not ended": credited + credit < size,
    }
    kept = credited + credit >= (worn + 1 - start) * due
    return Claim(hypotheses, z3.And(kept, worn < allowed))


@arithmetic
def renewal_takes_few_edges_a_deletion(x: Symbols) -> Claim:
    """A deletion gives a renewal less than 5/(wear·φ) + 1 of credit, or pace/2 + 1, whatever
    the piece's size without its guests. A new piece that has caught up is not yet due for its own.
    """
    phi, wear, size = x.ratio("phi"), x.positive("wear"), x.size("size")
    allowed, start, heard = x.size("allowed", least=1), x.size("start"), x.size("heard")
    credit, due = x.size("credit"), bounds.renewal_start(allowed)
    pace = x.size("pace", least=1)
    later = z3.And(start >= due, start <= allowed, (allowed - start + 1) * pace >= 2 * size)
    hypotheses = {
        "the allowance is rounded down": allowed + 1 > bounds.allowance(phi, size, wear),
        "the start is rounded up, or later": z3.Or(_rounded_up(start, due), later),
        "the credit is rounded up": credit < bounds.renewal_credit(size, allowed - start + 1) + 1,
        "the new piece is not dropped": heard <= bounds.catch_up_limit(allowed),
    }
    few = z3.Or((credit - 1) * wear * phi < 5, 2 * (credit - 1) < pace)
    return Claim(hypotheses, z3.And(few, heard < start))


@lemma
def hand_over_keeps_to_its_credit(x: Symbols) -> Claim:
    """A job that is built in time, and spreads its edges over the credit that it has left, hands
    over `handed_edges` in an update, rounded up. The induction is over the updates."""
    size, early = x.size("size"), x.size("credited_when_built")
    waiting, credit, handed = map(x.size, ("waiting", "credit", "handed"))
    left = x.positive("left")
    last = credit >= left
    hypotheses = {
        "it has credit enough left": waiting <= bounds.handed_edges(left),
        "it hands over its share": z3.If(
            last, handed == waiting, _rounded_up(handed, waiting * credit / left)
        ),
    }
    kept = z3.Or(last, waiting - handed <= bounds.handed_edges(left - credit))
    in_time = early <= bounds.building_credit(size)
    return Claim(
        hypotheses,
        z3.And(kept, handed < bounds.handed_edges(credit) + 1),
        base=z3.Implies(in_time, size <= bounds.handed_edges(size - early)),
    )
