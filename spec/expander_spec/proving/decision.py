"""Deciding a user's lemma, and saying what is wrong with it or could be left out.

z3 answers every question. cvc5 then checks the two answers that a verdict rests on: that there is
no counter-model, or that a given one is right.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal

import z3

from expander_spec.errors import InputError
from expander_spec.proving.any_graph import CounterModel, symbol_for
from expander_spec.proving.statement import UsersLemma
from expander_spec.smt.formula import Symbols
from expander_spec.smt.smtlib import Facts, nonzero_divisors, script_for, with_witness
from expander_spec.smt.solvers import Answer, Solver, installed
from expander_spec.smt.terms import conjuncts, emptiness

SIZES = 1, 2, 4, 8, 16, 64
"""A counter-model is sought with at most so many edges of each kind, the smallest first."""

Verdict = Literal["proved", "refuted", "vacuous", "unknown"]


@dataclass
class Result:
    name: str
    verdict: Verdict
    detail: str
    warnings: list[str] = field(default_factory=list)
    counter_model: CounterModel | None = None
    scripts: dict[str, str] = field(default_factory=dict, repr=False)
    """The query that the verdict rests on, by name."""

    @property
    def proved(self) -> bool:
        return self.verdict == "proved"

    def __bool__(self) -> bool:
        """So that `assert prove(claim)` fails unless the claim is proved."""
        return self.proved


def prove(lemma: UsersLemma, solvers: Mapping[str, Solver] | None = None) -> Result:
    """Put a lemma to z3, and to cvc5 if that is installed."""
    if solvers is None:
        with installed() as found:
            return prove(lemma, found)
    real = _Decision(lemma, solvers, whole=False)
    if empty := emptiness(real.conclusion, [*real.symbols.ranges.values(), *real.facts.values()]):
        return real.result("vacuous", f"It says nothing: {empty}.")
    in_fractions = real.ask(real.facts | real.negation)
    if in_fractions.result == "unsat":
        return real.proof()
    # Fractions of edges may refute what holds for every graph.
    whole = _Decision(lemma, solvers, whole=True)
    answer = whole.counter_model()
    if answer.result != "unknown":
        return whole.proof() if answer.result == "unsat" else whole.refutation(answer)
    result = real.result("unknown", "z3 did not decide whether a graph refutes it.")
    if in_fractions.result == "sat":
        result.detail += " It fails if edges may be fractions."
        result.counter_model = real.graph.counter_model(in_fractions.model)
    return result


class _Decision:
    """The queries about one lemma, with edges counted in real or in whole numbers."""

    def __init__(self, lemma: UsersLemma, solvers: Mapping[str, Solver], whole: bool) -> None:
        self._lemma, self._solvers, self.symbols = lemma, solvers, Symbols()
        self.graph, self.conclusion = lemma.formula(self.symbols, whole)
        # Users' words stay out of the scripts, where they could end a comment.
        self._words = {f"hypothesis {i}": x for i, x in enumerate(self.graph.hypotheses, 1)}
        self.facts = {key: self.graph.hypotheses[words] for key, words in self._words.items()}
        self._structure = {"it is a graph": z3.And(*self.graph.structure)}
        self.negation = {"not the conclusion": z3.Not(self.conclusion)}
        self._defined = nonzero_divisors([*self.facts.values(), self.conclusion])

    def result(self, verdict: Verdict, detail: str) -> Result:
        return Result(self._lemma.name, verdict, detail)

    def ask(self, facts: Facts) -> Answer:
        return self._ask_z3(self._structure | facts)

    def counter_model(self) -> Answer:
        """A small one if possible, and one that divides by no zero."""
        facts = self.facts | self.negation
        for size in SIZES:
            small = {"few edges": z3.And(*(x <= size for x in self.graph.multiplicities))}
            if (answer := self.ask(facts | self._defined | small)).result != "unsat":
                return answer
        answer = self.ask(facts | self._defined)
        return self.ask(facts) if self._defined and answer.result == "unsat" else answer

    def refutation(self, answer: Answer) -> Result:
        facts, model = self._structure | self.facts | self.negation, answer.model
        result = self.result("refuted", "This graph meets the hypotheses, and not the conclusion.")
        fixed = with_witness(self._script(facts | self._defined, "sat"), model)
        if self._solvers["z3"](fixed).result == "unsat":
            result.detail = "It fails only by dividing by zero, as on this graph."
        result.counter_model = self.graph.counter_model(model)
        return self._confirmed(result, with_witness(self._script(facts, "sat"), model), "sat")

    def proof(self) -> Result:
        """The result for a lemma that has no counter-model."""
        some_edge = {"some edge": self.graph.volume(self.graph.everything) > 0} | self._defined
        possible = self.ask(self.facts | some_edge).result
        if possible == "unknown":
            return self.result("unknown", "z3 did not decide whether its hypotheses can hold.")
        if possible == "unsat":
            conflict = self._needed(self.facts, self._structure | some_edge)
            names = " and ".join(f"'{self._words[key]}'" for key in conflict) or "them"
            why = f"Its hypotheses are contradictory: no graph with an edge meets {names}."
            return self.result("vacuous", why)
        result = self.result("proved", "It holds for all graphs.")
        result.warnings += self._warnings()
        # cvc5 is easily lost among facts that the proof does not use.
        parts = {
            f"{name}, part {position}": part
            for name, fact in (self._structure | self.facts).items()
            for position, part in enumerate(conjuncts(fact), 1)
        }
        script = self._script(self._needed(parts, self.negation) | self.negation, "unsat")
        return self._confirmed(result, script, "unsat")

    def _confirmed(self, result: Result, script: str, expected: str) -> Result:
        answers = {name: solver(script).result for name, solver in self._solvers.items()}
        agreeing = " and ".join(name for name, said in answers.items() if said == expected)
        if not agreeing or set(answers.values()) - {expected, "unknown"}:
            said = ", ".join(f"{name} says {answer}" for name, answer in answers.items())
            result = self.result("unknown", f"The solvers do not confirm one answer: {said}.")
        else:
            result.detail += f" Checked by {agreeing}."
            undecided = (name for name, said in answers.items() if said == "unknown")
            result.warnings += (
                f"{name} ran out of time, and confirms nothing." for name in undecided
            )
        result.scripts[symbol_for(result.name)] = script
        return result

    def _warnings(self) -> Iterator[str]:
        for key, words in self._words.items():
            answer = self.ask(_without(self.facts, key) | self.negation)
            if answer.result == "unsat":
                yield f"Given the others, the hypothesis '{words}' is not needed."
            elif answer.result == "unknown":
                yield f"z3 did not decide whether the hypothesis '{words}' is needed."
        for name, region in zip(self._lemma.regions, self.graph.regions, strict=True):
            some_volume = {"some volume": self.graph.volume(region) > 0}
            if self.ask(self.facts | self._defined | some_volume).result == "unsat":
                yield f"The hypotheses hold only if the region '{name}' has no volume."

    def _needed(self, facts: Facts, kept: Facts) -> Facts:
        """`facts` contradict `kept`. Leave out, one by one, those that they can do without."""
        for key in facts:
            if self._ask_z3((others := _without(facts, key)) | kept).result == "unsat":
                facts = others
        return facts

    def _ask_z3(self, facts: Facts) -> Answer:
        try:
            return self._solvers["z3"](self._script(facts, "unsat"))
        except z3.Z3Exception:
            raise InputError(f"{self._lemma.name} uses more than arithmetic") from None

    def _script(self, facts: Facts, expected: str) -> str:
        return script_for(symbol_for(self._lemma.name), self.symbols, facts, expected)


def _without(facts: Facts, dropped: str) -> Facts:
    return {key: fact for key, fact in facts.items() if key != dropped}
