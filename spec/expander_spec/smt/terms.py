"""Looking inside a term: its parts, its variables, and whether it says anything."""

from collections.abc import Iterable, Iterator

import z3

from expander_spec.smt.formula import Term, Value


def constant(value: Value) -> Term:
    if isinstance(value, bool):
        return z3.BoolVal(value)
    return z3.IntVal(value) if isinstance(value, int) else z3.RealVal(value)


def as_term(value: Term) -> Term:
    return value if z3.is_expr(value) else constant(value)


def text_of(value: Term) -> str:
    """A term or a constant in SMT-LIB, on one line."""
    return " ".join(as_term(value).sexpr().split())


def variables_in(terms: Iterable[Term]) -> dict[str, Term]:
    leaves = (term for term in _subterms(terms) if z3.is_const(term))
    return {x.decl().name(): x for x in leaves if x.decl().kind() == z3.Z3_OP_UNINTERPRETED}


def divisors_in(terms: Iterable[Term]) -> list[Term]:
    """Every divisor that is not a constant."""
    divisors = (term.arg(1) for term in _subterms(terms) if z3.is_div(term))
    return list({x.get_id(): x for x in divisors if not z3.is_rational_value(x)}.values())


def emptiness(conclusion: Term, facts: Iterable[Term]) -> str | None:
    """Why a part of a conclusion needs no proof from these facts, if one needs none."""
    assumed = {_normal(part).sexpr() for fact in facts for part in conjuncts(fact)}
    parts = [_normal(part) for part in conjuncts(conclusion)]
    for position, part in enumerate(parts or [z3.BoolVal(True)], 1):
        which = f"part {position} of its conclusion" if len(parts) > 1 else "its conclusion"
        if z3.is_true(part):
            return f"{which} simplifies to true"
        if part.sexpr() in assumed:
            return f"{which} repeats a hypothesis"
    return None


def _normal(term: Term) -> Term:
    """With each comparison as a sum of monomials against a constant."""
    return z3.simplify(term, som=True, som_blowup=10**4, arith_lhs=True, sort_sums=True)


def conjuncts(term: Term) -> list[Term]:
    if not z3.is_and(term):
        return [as_term(term)]
    return [part for child in term.children() for part in conjuncts(child)]


def _subterms(terms: Iterable[Term]) -> Iterator[Term]:
    seen: set[int] = set()
    waiting = list(terms)
    while waiting:
        term = waiting.pop()
        if term.get_id() not in seen:
            seen.add(term.get_id())
            waiting += term.children()
            yield term
