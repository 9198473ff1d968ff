"""A lemma as SMT-LIB scripts. The solvers are given this text and nothing else."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from textwrap import wrap

import z3

from expander_spec.smt.formula import Lemma, Symbols, Term, Value
from expander_spec.smt.joins import PREFIX, instance, is_closed
from expander_spec.smt.terms import constant, divisors_in, emptiness, variables_in

CHECK = "(check-sat)"
LOGICS = {(False, True): "QF_NRA", (True, False): "QF_NIA", (True, True): "QF_NIRA"}
"""By whether there are whole variables, and whether there are real ones."""

Facts = dict[str, Term]


@dataclass(frozen=True)
class Query:
    name: str
    text: str
    expected: str
    """`sat` or `unsat`."""
    otherwise: str
    """What the other answer would mean."""


class Queries:
    """The negation of a lemma first. If it should hold, then its joins and the checks against
    vacuity."""

    def __init__(self, lemma: Lemma) -> None:
        self._lemma = lemma
        self._symbols, self._claim = lemma.formula()
        self._hypotheses, joins = self._claim.terms, self._claim.joins
        self._instances = {name: instance(join) for name, join in joins.items()}
        self._derived = {name for name, join in joins.items() if is_closed(join)}
        goal = self._claim.conclusion
        goal = goal if self._claim.base is None else z3.And(self._claim.base, goal)
        self._negation = {"not the conclusion": z3.Not(goal)}
        self._defined = nonzero_divisors([*self._hypotheses.values(), goal])

    def emptiness(self) -> str | None:
        """Why the lemma says nothing, if it says nothing."""
        assumed = (x for name, x in self._hypotheses.items() if name not in self._derived)
        return emptiness(self._claim.conclusion, [*self._symbols.ranges.values(), *assumed])

    def __iter__(self) -> Iterator[Query]:
        hypotheses, negation, defined = self._hypotheses, self._negation, self._defined
        if not self._lemma.holds:
            yield self._query("", hypotheses | negation | defined, "sat", "it has no counter-model")
            return
        yield self._query("", hypotheses | negation, "unsat", "it has a counter-model")
        yield from self.joins()
        vacuous = "it is vacuous: nothing satisfies it"
        yield self._query(".satisfiable", hypotheses | defined, "sat", vacuous)
        for position, name in enumerate(hypotheses, 1):
            if name not in self._derived:
                facts = self._without(name) | negation | defined
                unneeded = f"it does not need the hypothesis '{name}'"
                yield self._query(f".without-{position}", facts, "sat", unneeded)

    def joins(self) -> Iterator[Query]:
        """A join may use the plain hypotheses, and those that earlier joins have given."""
        known = {name: x for name, x in self._hypotheses.items() if name not in self._instances}
        for position, (name, cited) in enumerate(self._instances.items(), 1):
            other, suffix = self._claim.joins[name].lemma.name, f".join-{position}"
            broken = f"the join for '{name}' is broken:"
            ranges = {"the cited ranges": z3.And(*cited.ranges)} if cited.ranges else {}
            gives = ranges | {f"the conclusion of {other}": cited.conclusion}
            facts = gives | {f"not: {name}": z3.Not(self._hypotheses[name])}
            yield self._query(suffix, facts, "unsat", f"{broken} {other} does not give it")
            impossible = f"{broken} the conclusion of {other} cannot hold"
            yield self._query(f"{suffix}.satisfiable", gives, "sat", impossible)
            if cited.premises:
                unmet = {f"not the premises of {other}": z3.Not(z3.And(*cited.premises.values()))}
                fails = f"{broken} a premise of {other} can fail"
                yield self._query(f"{suffix}.premises", known | ranges | unmet, "unsat", fails)
            known[name] = self._hypotheses[name]

    def _without(self, dropped: str) -> Facts:
        """A joined hypothesis goes too, wherever the premises of its join then fail."""
        facts = {n: x for n, x in self._hypotheses.items() if n not in {dropped, *self._derived}}
        for name in facts.keys() & self._instances.keys():
            if premises := self._instances[name].premises:
                facts[name] = z3.Implies(z3.And(*premises.values()), facts[name])
        return facts

    def _query(self, suffix: str, facts: Facts, expected: str, otherwise: str) -> Query:
        text = script_for(self._lemma.summary, self._symbols, facts, expected)
        return Query(self._lemma.name + suffix, text, expected, otherwise)


def nonzero_divisors(terms: Iterable[Term]) -> Facts:
    """SMT-LIB lets x/0 be anything, so a model counts only if it divides by no zero."""
    nonzero = [x != 0 for x in divisors_in(terms)]
    return {"no division by zero": z3.And(*nonzero)} if nonzero else {}


def script_for(title: str, symbols: Symbols, facts: Facts, expected: str) -> str:
    asserted = {name: term.sexpr() for name, term in facts.items()}
    variables = dict(symbols.variables)
    if any(PREFIX in text for text in asserted.values()):
        variables |= variables_in(facts.values())
    sorts = (any(map(is_sort, variables.values())) for is_sort in (z3.is_int, z3.is_real))
    lines = [f"; {line}" for line in wrap(title, 98)]
    lines.append(f"(set-logic {LOGICS.get((next(sorts), next(sorts)), 'QF_NRA')})")
    lines.append(f"; expected: {expected}")
    lines += (f"(declare-const {name} {x.sort().name()})" for name, x in variables.items())
    lines += (f"(assert {term.sexpr()})" for term in symbols.ranges.values())
    lines += (f"; {name}\n(assert {text})" for name, text in asserted.items())
    return "\n".join([*lines, CHECK, ""])


def with_witness(script: str, model: Mapping[str, Value]) -> str:
    """The script with its variables fixed, so that a solver has a model to check, not to find."""
    if not model:
        return script
    fixed = (f"(assert (= {name} {constant(x).sexpr()}))" for name, x in model.items())
    return script.replace(CHECK, "\n".join(["; a witness", *fixed, CHECK]))
