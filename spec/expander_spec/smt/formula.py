"""What a lemma is: typed variables, named hypotheses and one conclusion, with no quantifier."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from inspect import cleandoc
from typing import Any, TypeAlias

import z3

Term: TypeAlias = Any
"""A z3 expression. z3 ships no types."""

Value = Fraction | int | bool


class Symbols:
    """The variables of one lemma. Asking for a name again gives the same variable.

    A variable's range is its type, not a hypothesis: a volume is never negative, whether or not
    the lemma needs that.
    """

    def __init__(self) -> None:
        self.variables: dict[str, Term] = {}
        self.ranges: dict[str, Term] = {}
        self.named: dict[str, Term] = {}

    def real(self, name: str) -> Term:
        return self.variables.setdefault(name, z3.Real(name))

    def flag(self, name: str) -> Term:
        return self.variables.setdefault(name, z3.Bool(name))

    def count(self, name: str, least: int = 0) -> Term:
        """A whole number, `least` or more."""
        self.variables[name] = z3.Int(name)
        self.ranges[name] = self.variables[name] >= least
        return self.variables[name]

    def size(self, name: str, least: int = 0) -> Term:
        """A real number, `least` or more."""
        self.ranges[name] = self.real(name) >= least
        return self.variables[name]

    def positive(self, name: str) -> Term:
        self.ranges[name] = self.real(name) > 0
        return self.variables[name]

    def ratio(self, name: str) -> Term:
        """A real number above 0 and at most 1, as every expansion is."""
        self.ranges[name] = z3.And(self.real(name) > 0, self.real(name) <= 1)
        return self.variables[name]

    def name(self, name: str, term: Term) -> Term:
        """Mark a term that stands for a definition. Tests compare the two on real graphs."""
        self.named[name] = term
        return term

    def same(self, names: str) -> dict[str, Term]:
        """For a substitution: variables and named terms that both lemmas call alike."""
        return {name: (self.named | self.variables)[name] for name in names.split()}


@dataclass(frozen=True)
class Join:
    """A hypothesis that comes from another lemma's conclusion."""

    hypothesis: Term
    lemma: Lemma
    substitution: Mapping[str, Term]
    """What stands here for that lemma's variables and named terms."""
    given: tuple[str, ...] = ()
    """Its hypotheses that are taken for granted. The solvers must derive all the others."""


@dataclass(frozen=True)
class Claim:
    hypotheses: Mapping[str, Term | Join]
    conclusion: Term
    base: Term = None
    """The base of an induction. It is proved with the conclusion, and may be evident."""

    @property
    def terms(self) -> dict[str, Term]:
        """What each hypothesis says, wherever it comes from."""
        return {n: x.hypothesis if isinstance(x, Join) else x for n, x in self.hypotheses.items()}

    @property
    def joins(self) -> dict[str, Join]:
        return {name: x for name, x in self.hypotheses.items() if isinstance(x, Join)}


@dataclass(frozen=True)
class Lemma:
    """A claim that is built afresh for each run, from whatever the bounds are then."""

    build: Callable[[Symbols], Claim]
    holds: bool
    """False for a statement that the solvers are expected to refute."""
    arithmetic: bool = False
    """True if it is only about numbers, and not about all graphs or all runs."""

    @property
    def name(self) -> str:
        return self.build.__name__

    @property
    def summary(self) -> str:
        return first_paragraph(self.build)

    @cached_property
    def _outline(self) -> Claim:
        return self.formula()[1]

    @property
    def joins(self) -> Mapping[str, Join]:
        return self._outline.joins

    @property
    def assumptions(self) -> tuple[str, ...]:
        """The hypotheses that no join gives."""
        return tuple(name for name in self._outline.hypotheses if name not in self.joins)

    @property
    def cites(self) -> list[Lemma]:
        return list(dict.fromkeys(join.lemma for join in self.joins.values()))

    def proves(self, hypothesis: Term, /, **substitution: Term) -> Join:
        """For a lemma that cites this one, and from which all of its assumptions must follow."""
        return Join(hypothesis, self, substitution)

    def grants(self, hypothesis: Term, /, **substitution: Term) -> Join:
        """For a lemma that cites this one, and takes all of its assumptions for granted."""
        return Join(hypothesis, self, substitution, given=self.assumptions)

    def formula(self) -> tuple[Symbols, Claim]:
        symbols = Symbols()
        return symbols, self.build(symbols)


def lemma(build: Callable[[Symbols], Claim]) -> Lemma:
    return Lemma(build, holds=True)


def arithmetic(build: Callable[[Symbols], Claim]) -> Lemma:
    return Lemma(build, holds=True, arithmetic=True)


def refuted(build: Callable[[Symbols], Claim]) -> Lemma:
    return Lemma(build, holds=False)


def number(value: int) -> Term:
    """A constant that divides exactly."""
    return z3.RealVal(value)


def smaller(one: Term, other: Term) -> Term:
    return z3.If(one <= other, one, other)


def first_paragraph(function: object) -> str:
    """What a piece of evidence says of itself, from its docstring."""
    return " ".join(cleandoc(function.__doc__ or "").split("\n\n")[0].split())
