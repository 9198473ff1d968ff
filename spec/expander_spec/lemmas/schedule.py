"""The counter of Section 4.3, for any number of levels.

A level is seen through `later`, the deletions that all the levels after it hold. A step affects
the level exactly when those are all full, and leaves them all half-full.
"""

import z3

from expander_spec.smt.formula import Claim, Symbols, Term, arithmetic, lemma


def _holdings(period: Term, later: Term, all_half: Term, all_full: Term) -> Term:
    """What `later` says about the levels after one of this period, once they are all in use."""
    return z3.And(
        later >= period - 1,
        later <= 2 * period - 2,
        all_half == (later == period - 1),
        all_full == (later == 2 * period - 2),
    )


@lemma
def later_levels_hold_between_one_and_two_periods(x: Symbols) -> Claim:
    """The levels after one of period w hold w - 1 deletions just when all are half-full, and
    2w - 2 just when all are full. The induction is over the levels, from the last."""
    period, later, batch = x.count("period"), x.count("later"), x.count("batch")
    all_half, all_full = x.flag("all_half"), x.flag("all_full")
    hypotheses = {
        "it holds for this level": _holdings(period, later, all_half, all_full),
        "this level is half-full or full": z3.Or(batch == period, batch == 2 * period),
    }
    half, full = z3.And(all_half, batch == period), z3.And(all_full, batch == 2 * period)
    last_level = _holdings(z3.IntVal(1), z3.IntVal(0), z3.BoolVal(True), z3.BoolVal(True))
    above = x.name("period_above", 2 * period), x.name("later_above", later + batch)
    return Claim(hypotheses, _holdings(*above, half, x.name("full_above", full)), base=last_level)


def _on_schedule(period: Term, later: Term, quiet: Term) -> Term:
    return z3.And(later == period - 1 + quiet, quiet < period)


@lemma
def level_is_rebuilt_once_in_each_period(x: Symbols) -> Claim:
    """After a step affects a level of period w, the next one to do so is exactly w steps later.
    The induction is over the steps; `quiet` counts those since the last such one."""
    period, later, quiet = x.count("period"), x.count("later"), x.count("quiet")
    affected = x.flag("affected")
    reached = later_levels_hold_between_one_and_two_periods.grants(
        affected == (later == 2 * period - 2),
        period_above=period,
        later_above=later,
        full_above=affected,
    )
    hypotheses = {
        "it holds before the step": _on_schedule(period, later, quiet),
        "a step affects it when the later levels are full": reached,
    }
    # A step that does not reach the level only moves deletions among the later ones, and adds one.
    later_after = x.name("later_after", z3.If(affected, period - 1, later + 1))
    quiet_after = x.name("quiet_after", z3.If(affected, 0, quiet + 1))
    still_on_schedule = _on_schedule(period, later_after, quiet_after)
    return Claim(hypotheses, z3.And(affected == (quiet + 1 == period), still_on_schedule))


@arithmetic
def newer_window_ends_no_later(x: Symbols) -> Claim:
    """The window of a level that has just been rebuilt ends no later than that of any earlier
    level. So generations nest, with at most one for each period."""
    period, inner = x.count("period"), x.count("inner_period")
    later, quiet, middle = x.count("later"), x.count("quiet"), x.count("middle")
    hypotheses = {
        "the levels after the inner one are half-full": later == middle + inner - 1,
        "those from the inner one up are at most full": middle <= 2 * period - 2 * inner,
        "the earlier level is on schedule": level_is_rebuilt_once_in_each_period.grants(
            _on_schedule(period, later, quiet), period=period, later_after=later, quiet_after=quiet
        ),
    }
    return Claim(hypotheses, quiet + inner <= period)
