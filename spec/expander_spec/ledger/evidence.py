"""Running the evidence, each piece once."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from expander_spec.counterexamples.refutation import Comparison, Counterexample
from expander_spec.ledger.statement import Audit, Coverage, Evidence, Exhaustive, LeanTheorem, Trial
from expander_spec.smt.decision import prove
from expander_spec.smt.formula import Lemma, Value
from expander_spec.smt.solvers import Solver, SolverError
from expander_spec.verified.building import STANDARD_AXIOMS, axioms_of

LONGEST_FRACTION = 9


@dataclass(frozen=True)
class Outcome:
    ok: bool
    """Whether the evidence came out as the ledger says, be that a proof or a refutation."""
    detail: str
    counter_model: Mapping[str, Value] = field(default_factory=dict)
    scripts: Mapping[str, str] = field(default_factory=dict)


def run(
    evidence: Evidence, solvers: Mapping[str, Solver], library: Callable[[Audit | Trial], Outcome]
) -> Outcome:
    """A changed bound can make a run raise. That is failed evidence like any other."""
    if isinstance(evidence, LeanTheorem):
        axioms = axioms_of(evidence.name)
        detail = f"Lean checked it, from the axioms {', '.join(axioms)}"
        return Outcome(set(axioms) <= STANDARD_AXIOMS, detail)
    try:
        if isinstance(evidence, Lemma):
            return _lemma(evidence, solvers)
        if isinstance(evidence, Counterexample):
            return _counterexample(evidence)
        return outcome_of(evidence.run()) if isinstance(evidence, Exhaustive) else library(evidence)
    except SolverError:
        raise
    except (ArithmeticError, LookupError, ValueError) as error:
        return Outcome(False, f"it raised {type(error).__name__}: {error}")


def _lemma(lemma: Lemma, solvers: Mapping[str, Solver]) -> Outcome:
    verdict, names = prove(lemma, solvers), " and ".join(solvers)
    if not lemma.holds:
        passed = f"refuted as expected, by {names}"
    elif hypotheses := len(lemma.assumptions):
        passed = f"proved by {names}; hypotheses: {hypotheses}, satisfiable and each needed"
    else:
        passed = f"proved by {names}, with no hypothesis of its own"
    passed += f"; joins: {len(lemma.joins)}, and each fits" if lemma.joins else ""
    return Outcome(not verdict.failure, verdict.failure or passed, verdict.model, verdict.scripts)


def _counterexample(counterexample: Counterexample) -> Outcome:
    finding = counterexample.run()
    figures = f"As printed, {_words(finding.printed)}. Repaired, {_words(finding.repaired)}."
    verdict = finding.failure or "reproduced, with its hypotheses checked"
    return Outcome(not finding.failure, f"{verdict}. {figures}")


def outcome_of(family: Coverage) -> Outcome:
    cases, failure = family
    if failure or not cases:
        return Outcome(False, failure or "it is vacuous: no case could have failed")
    return Outcome(True, f"holds in every case that could have failed: {cases:,}")


def _words(comparison: Comparison) -> str:
    quantity, value, relation, bound = comparison
    return f"{quantity} should be {relation} {_figure(bound)} and is {_figure(value)}"


def _figure(value: Fraction | int) -> str:
    if value.denominator == 1:
        return f"{value.numerator:,}"
    short = value.numerator == 1 or len(str(value)) < LONGEST_FRACTION
    return str(value) if short else f"about {float(value):.4g}"
