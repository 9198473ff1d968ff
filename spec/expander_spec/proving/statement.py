"""`@lemma`: from a user's function to a formula."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from inspect import signature
from typing import Any
from unittest.mock import patch

import z3

from expander_spec.errors import InputError
from expander_spec.proving.any_graph import AnyGraph
from expander_spec.smt.formula import Symbols, Term, first_paragraph
from expander_spec.smt.terms import variables_in

MOST_REGIONS = 8
"""Expansion is a hypothesis for each of their cuts, and those double with every region."""


@dataclass(frozen=True)
class UsersLemma:
    function: Callable[..., Term]
    regions: tuple[str, ...]

    @property
    def name(self) -> str:
        return self.function.__name__

    @property
    def summary(self) -> str:
        return first_paragraph(self.function)

    def formula(self, symbols: Symbols, whole: bool) -> tuple[AnyGraph, Term]:
        """The graph, which holds the hypotheses, and the conclusion."""
        graph = AnyGraph(symbols, self.regions, whole)
        with _no_truth_values():
            conclusion = self.function(graph, *graph.regions)
        if not z3.is_bool(conclusion):
            raise InputError(
                f"{self.name} must return its conclusion, a comparison of the graph's terms, "
                f"and not a {type(conclusion).__name__}"
            )
        terms = [conclusion, *graph.hypotheses.values(), *graph.structure]
        if unknown := variables_in(terms).keys() - symbols.variables.keys():
            raise InputError(f"{self.name} must get {min(unknown)!r} from `graph.number`")
        return graph, conclusion


def lemma(function: Callable[..., Term]) -> UsersLemma:
    """Mark a function as a lemma about every graph, and every way to divide it into regions.

    Its first parameter is the graph, and each further one is a region. It states its hypotheses
    with `graph.assume`, and returns its conclusion.
    """
    regions = tuple(signature(function).parameters)[1:]
    if not 1 <= len(regions) <= MOST_REGIONS:
        raise InputError(f"a lemma takes the graph, and then 1 to {MOST_REGIONS} regions")
    return UsersLemma(function, regions)


@contextmanager
def _no_truth_values() -> Iterator[None]:
    """z3 lets `a == b and c` through as `a == b`, which would drop half of a claim in silence."""
    truth = z3.BoolRef.__bool__

    def refusing(term: Term) -> Any:
        if sys._getframe(1).f_globals.get("__name__", "").startswith("z3."):
            return truth(term)
        raise InputError(
            "Python's and, or, not, if, min, max and chained comparisons cannot decide a term; "
            "use z3's And, Or, Not, Implies and If, or `smaller`"
        )

    with patch.object(z3.BoolRef, "__bool__", refusing):
        yield
