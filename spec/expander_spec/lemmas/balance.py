"""One pending vertex under the backtracking rules (Invariant 5.10 and Claim 5.9, repaired).

A row is the vertex's account with one generation, oldest first; the last row is its own. A row may
also stand for a run of generations. One backtrack tells five runs apart and one suffix splits a
sixth, so `ROWS` rows cover a stack of any depth.
"""

from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

import z3

from expander_spec import bounds
from expander_spec.smt.formula import (
    Claim,
    Join,
    Symbols,
    Term,
    arithmetic,
    lemma,
    refuted,
    smaller,
)

ROWS = 6
PRINTED_STEPS = 8


class Row(NamedTuple):
    inflow: Term
    outflow: Term
    unseen: Term
    """The arcs into the vertex that it has not looked at. Each may yet cost it a unit."""

    @property
    def surplus(self) -> Term:
        return self.outflow - self.inflow - self.unseen

    @property
    def feeds(self) -> Term:
        return self.inflow + self.unseen > 0


def _rows(x: Symbols, count: int, prefix: str = "") -> list[Row]:
    return [Row(*(x.count(f"{prefix}{part}.{i}") for part in Row._fields)) for i in range(count)]


def _fed(rows: Sequence[Row]) -> Term:
    return z3.Or(False, *(row.feeds for row in rows))


def _balanced(rows: Sequence[Row], degree: Term) -> Term:
    """The whole stack leaves a degree to spare, and so does each suffix that feeds the vertex."""
    spare = [sum(row.surplus for row in rows[i:]) >= degree for i in range(len(rows))]
    return z3.And(spare[0], *(z3.Implies(_fed(rows[i:]), spare[i]) for i in range(1, len(rows))))


def _whole(rows: Sequence[Row]) -> Term:
    return z3.And(*(part >= 0 for row in rows for part in row))


def _as_root(rows: Sequence[Row], at: Term, linked: Term, passes: Term) -> tuple[list[Row], Term]:
    """The rows after a unit of generation `at` ends at the vertex, and whether that publishes it.

    `linked` says whether the generation that the unit is handed to has a linked arc to take it
    off. Where `passes` is false, the vertex neither hands the unit on nor is published.
    """
    after = []
    for i, row in enumerate(rows):
        nothing_between = (
            z3.And(at == j, z3.Not(_fed(rows[i + 1 : j + 1]))) for j in range(i + 1, len(rows))
        )
        handed = z3.And(passes, row.feeds, z3.Or(False, *nothing_between))
        looks = z3.Or(z3.And(at == i, row.feeds), z3.And(handed, z3.Not(linked)))
        inflow = row.inflow - z3.If(z3.And(handed, linked), 1, 0)
        after.append(
            Row(inflow, row.outflow - z3.If(at == i, 1, 0), row.unseen - z3.If(looks, 1, 0))
        )
    return after, z3.And(passes, z3.Not(_fed(rows)))


def _sent(rows: Sequence[Row]) -> Term:
    return sum(row.outflow - row.inflow for row in rows)


def _since_joining(rows: Sequence[Row], degree: Term) -> dict[str, Join]:
    """The hypothesis of the induction, which its base gives for the poorest suffix."""
    poorest = reduce(smaller, (sum(row.surplus for row in rows[i:]) for i in range(len(rows))))
    base = joining_vertex_starts_balanced
    return {"it is balanced": base.grants(_balanced(rows, degree), surplus=poorest, degree=degree)}


@arithmetic
def joining_vertex_starts_balanced(x: Symbols) -> Claim:
    """A vertex that sends `reserve` degrees more than it absorbs has a degree to spare in every
    suffix of the stack, whatever links and repair routings come to cost it."""
    degree, older, repaired = x.size("degree"), x.size("older"), x.size("repaired")
    absorbed, sent, left = x.size("absorbed"), x.size("sent"), x.size("left_by_repairs")
    older_net, older_unseen = x.real("suffix_net"), x.size("suffix_unseen")
    own_unseen = x.size("own_unseen")
    hypotheses = {
        "it sends its source": sent >= bounds.reserve(older, repaired) * degree + absorbed,
        "all that it absorbs is counted": older_net >= -absorbed,
        "an older generation's links cost a degree": older_unseen <= older * degree,
        "so do its own": own_unseen <= degree,
        "so do repair routings, if any": left <= repaired * degree,
    }
    surplus = x.name("surplus", sent - left - own_unseen + older_net - older_unseen)
    return Claim(hypotheses, surplus >= degree)


@lemma
def backtracking_rules_keep_the_balance(x: Symbols) -> Claim:
    """When a backtrack ends at a balanced vertex, the repaired rules publish it or leave it
    balanced, and so still sending its degree."""
    rows, degree = _rows(x, ROWS), x.size("degree")
    after, published = _as_root(rows, x.count("at"), x.flag("linked"), z3.BoolVal(True))
    for i, row in enumerate(after):
        for part, term in row._asdict().items():
            x.name(f"after.{part}.{i}", term)
    sent = x.name("sent", z3.ToReal(_sent(after)))
    kept = z3.Or(x.name("published", published), z3.And(_balanced(after, degree), sent >= degree))
    return Claim({"the step is possible": _whole(after)} | _since_joining(rows, degree), kept)


@lemma
def passing_flow_keeps_the_balance(x: Symbols) -> Claim:
    """A vertex stays balanced when flow through it or into it is removed, or its arcs die."""
    rows, after, degree = _rows(x, ROWS), _rows(x, ROWS, "after."), x.size("degree")
    pairs = list(zip(rows, after, strict=True))
    hypotheses = {
        "no generation starts to feed it": z3.And(
            *(z3.Implies(b.feeds, a.feeds) for a, b in pairs)
        ),
        "it loses no more outflow than inflow": z3.And(
            *(a.outflow - b.outflow <= a.inflow - b.inflow for a, b in pairs)
        ),
        "no arc becomes unseen": z3.And(*(b.unseen <= a.unseen for a, b in pairs)),
    }
    kept = z3.And(_balanced(after, degree), _sent(after) >= degree)
    return Claim(hypotheses | _since_joining(rows, degree), kept)


def run_of_two_generations(x: Symbols, printed: bool) -> Claim:
    """From a vertex that has just joined, `PRINTED_STEPS` backtracks that all end at it."""
    (older, own), degree = _rows(x, 2), x.count("degree")
    source = bounds.reserve(z3.IntVal(1), z3.IntVal(0)) * degree + older.inflow - older.outflow
    joined = z3.And(own.inflow == 0, own.unseen == 0, own.outflow == source)
    start = z3.And(joined, older.inflow >= older.outflow, older.unseen <= degree, degree >= 1)
    rows, possible, published = [older, own], [], []
    for step in range(PRINTED_STEPS):
        at = z3.If(x.flag(f"own_generation.{step}"), 1, 0)
        passes = at == 1 if printed else z3.BoolVal(True)
        rows, publishes = _as_root(rows, at, x.flag(f"linked.{step}"), passes)
        possible.append(_whole(rows))
        published.append(publishes)
    hypotheses = {"it has just joined": start, "the steps are possible": z3.And(*possible)}
    return Claim(hypotheses, z3.Or(*published, x.name("sent", _sent(rows)) >= degree))


@refuted
def printed_rules_keep_the_balance(x: Symbols) -> Claim:
    """A vertex keeps sending its degree if only backtracks of its own generation are handed on or
    can publish it."""
    return run_of_two_generations(x, printed=True)


@lemma
def printed_source_covers_sinks_and_counter(x: Symbols) -> Claim:
    """As long as Algorithm 2 counts every unit that a vertex loses, the vertex is pruned or sends
    10k degrees, net. So Invariant 5.10 fails only through losses that go uncounted."""
    k, level, degree = x.size("k", least=1), x.size("level", least=1), x.size("degree")
    sent, counter, lost, counted = map(x.size, ("sent", "counter", "lost", "counted"))
    source = x.name("source", bounds.paper_certificate_source(level, k) * degree)
    first, taken = x.real("taken_at_first"), x.real("taken")
    sink = (bounds.paper_certificate_sink(k) + 1) * degree
    hypotheses = {
        "its counter has all that it has lost": sent + counter >= source,
        "this loss is counted too": counted >= lost,
        "an older flow starts within its sink and its links": first <= sink,
        "it stays there": stays_within_its_sink(
            taken <= sink, before=first, after=taken, sink=sink
        ),
    }
    pruned = x.name("pruned", counter + counted > (level + 1) * degree)
    sends = z3.Or(pruned, sent - lost - (level - 1) * taken >= 10 * k * degree)
    kept = z3.And(sent - lost + counter + counted >= source, sends)
    return Claim(hypotheses, kept)


@arithmetic
def generation_starts_within_its_sink(x: Symbols) -> Claim:
    """A vertex absorbs a degree from each routing, and its arcs can cost it at most one more."""
    degree, unit, routings = x.size("degree"), x.size("unit", least=1), x.size("routings", least=1)
    absorbed, unseen = x.real("absorbed"), x.size("unseen")
    hypotheses = {
        "each routing leaves it a degree": absorbed <= routings * unit * degree,
        "each routing has one arc on an edge": unseen <= routings * degree,
        "there are no more routings than units in a degree": routings <= unit,
    }
    start, units = x.name("start", absorbed + unseen), x.name("units", unit * degree)
    return Claim(hypotheses, start <= bounds.generation_sink(routings) * units)


@lemma
def paying_never_overfills_a_sink(x: Symbols) -> Claim:
    """A root's absorption plus its unseen arcs never passes the bound that it started under."""
    (row,), sink = _rows(x, 1), x.size("sink")
    (after,), _ = _as_root([row], z3.IntVal(0), z3.BoolVal(False), z3.BoolVal(False))
    before = x.name("before", z3.ToReal(-row.surplus))
    hypotheses = {"it was within": before <= sink, "the step is possible": _whole([after])}
    return Claim(hypotheses, x.name("after", z3.ToReal(-after.surplus)) <= sink)


def stays_within_its_sink(hypothesis: Term, **substitution: Term) -> Join:
    """The lemma that cites this has to show that `before` is within `sink`."""
    return Join(hypothesis, paying_never_overfills_a_sink, substitution, ("the step is possible",))
