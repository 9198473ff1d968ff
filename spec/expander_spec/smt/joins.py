"""One lemma's conclusion as another's hypothesis: what has to be true for the two to fit."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import z3

from expander_spec.smt.formula import Claim, Join, Lemma, Symbols, Term
from expander_spec.smt.terms import as_term, variables_in

PREFIX = "cited."
"""Marks a variable of the cited lemma that the substitution leaves free."""


@dataclass(frozen=True)
class Instance:
    """A cited lemma, in the terms of the lemma that cites it."""

    premises: Mapping[str, Term]
    """What the citing lemma has to show."""
    conclusion: Term
    ranges: list[Term]
    """Of the variables that stay free."""


def instance(join: Join) -> Instance:
    """The hypotheses that the cited lemma has from joins of its own are no premises here."""
    symbols, claim = join.lemma.formula()
    _check_names(join, symbols, claim)
    terms = symbols.named | symbols.variables
    pairs = {name: (terms[name], _like(terms[name], x)) for name, x in join.substitution.items()}
    free = {name: v for name, v in symbols.variables.items() if name not in pairs}
    pairs |= {name: (v, z3.Const(PREFIX + name, v.sort())) for name, v in free.items()}

    def moved(term: Term, but: str = "") -> Term:
        return z3.substitute(term, *(pair for name, pair in pairs.items() if name != but))

    settled = {*join.given, *claim.joins}
    premises = {name: moved(x) for name, x in claim.terms.items() if name not in settled}
    ranges = {name: moved(x) for name, x in symbols.ranges.items()}
    premises |= {f"the range of {name}": x for name, x in ranges.items() if name not in free}
    for name in (name for name in join.substitution if name not in symbols.variables):
        # A named term may be replaced by anything only while some variable of it is free.
        definition = moved(terms[name], but=name)
        if not any(each.startswith(PREFIX) for each in variables_in([definition])):
            premises[f"the definition of {name}"] = definition == pairs[name][1]
    return Instance(premises, moved(claim.conclusion), [ranges[n] for n in free if n in ranges])


def is_closed(join: Join) -> bool:
    """Whether the join is a step of proof and no more: it takes nothing for granted."""
    symbols, claim = join.lemma.formula()
    total = symbols.variables.keys() <= join.substitution.keys()
    return total and not join.given and all(map(is_closed, claim.joins.values()))


def cited_by(lemma: Lemma) -> Iterator[Lemma]:
    """Every lemma that this one rests on, however indirectly, each once."""
    seen, waiting = set(), [lemma]
    while waiting:
        for cited in waiting.pop(0).cites:
            if cited not in seen:
                seen.add(cited)
                waiting.append(cited)
                yield cited


def _check_names(join: Join, symbols: Symbols, claim: Claim) -> None:
    name = join.lemma.name
    if not join.lemma.holds:
        raise ValueError(f"a join cites {name}, which is refuted")
    if unknown := join.substitution.keys() - {*symbols.variables, *symbols.named}:
        raise ValueError(f"{name} has no variable or named term {min(unknown)!r}")
    if unknown := {*join.given} - (claim.hypotheses.keys() - claim.joins.keys()):
        raise ValueError(f"{name} does not assume {min(unknown)!r}")


def _like(replaced: Term, value: Term) -> Term:
    """A whole number may stand for a real one, and not the other way round."""
    term = as_term(value)
    if z3.is_real(replaced) and z3.is_int(term):
        return z3.ToReal(term) if z3.is_expr(value) else z3.RealVal(value)
    if term.sort() != replaced.sort():
        raise ValueError(f"a join puts a term of sort {term.sort()} for one of {replaced.sort()}")
    return term
