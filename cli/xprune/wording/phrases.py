"""An audit's findings in words, for the terminal and the report alike."""

from collections.abc import Hashable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction

from expander_invariants.framework.findings import RESTING_ON_PHI, Judged, Number, Tally, Violation
from expander_invariants.pruning.verdict import Run
from expander_pruning.inputs.labelled_graph import counted
from expander_pruning.inputs.phi import Phi
from xprune.results.outcome import Outcome, labelled_witness

NOT_SHOWN = "-"
SHOWN_VERTICES = 20
PROOFS = {
    "exact": "exact",
    "certificate": "proved by a certificate",
    "randomised": "proved by a randomised test",
}
UNPROVED = {
    "spectral": "spectral: numerical, not a proof",
    "assumed": "assumed: no sweep refutes it",
}


def standing(phi: Phi) -> str:
    """Why the graph is taken to be a phi-expander."""
    return PROOFS[phi.proof] if phi.proof else UNPROVED[phi.basis]


def heading(outcome: Outcome) -> list[str]:
    loaded, table = outcome.loaded, outcome.loaded.graph.table
    size = f"{counted(table.size, 'vertex', 'vertices')}, {counted(table.edge_count, 'edge')}"
    phi = f"phi = {loaded.phi.value} ({standing(loaded.phi)})"
    return [f"{loaded.name}: {size}, {phi}", f"{outcome.origin}; {outcome.constants} constants"]


def verdict(run: Judged) -> str:
    if run.passed:
        return "pass" if run.conclusive else "inconclusive"
    return "FAIL" if run.violation else "partial"


def figure(value: int | None) -> str:
    if value is None:
        return NOT_SHOWN
    return f"{value:,}" if value < 10**9 else f"{Decimal(value):.1e}"


def worst_recourse(run: Run) -> str:
    """Beside the bound that its step was held to."""
    bound = run.worst_step_bound
    return figure(run.worst_recourse) + ("" if bound is None else f" of {figure(bound)}")


def of_phi(value: Fraction | None, phi: Fraction) -> str:
    """An expansion as a part of phi."""
    if value is None:
        return NOT_SHOWN
    if value <= 0:
        return "0"
    return f"{_rounded(value / phi)}·phi" if value > phi else f"phi/{_rounded(phi / value)}"


def _rounded(value: Fraction, digits: int = 3) -> str:
    """A user's engine can give numbers that no float holds."""
    return f"{Decimal(value.numerator) / Decimal(value.denominator):.{digits}g}"


def margin(tally: Tally) -> str:
    if not tally.runs:
        return NOT_SHOWN
    if not tally.tested:
        return "VACUOUS"
    if tally.margin is None:
        return "holds"
    return f"{100 * tally.margin // 1}%"


def notes(run: Run) -> Iterator[str]:
    """What a reader must know before trusting the verdict."""
    if run.partial:
        yield f"interrupted: the verdict is partial, and covers {counted(run.steps, 'step')}"
    budget = run.promise.budget if run.promise else None
    if run.violation and budget is not None and budget < run.steps:
        yield f"the violation is past the engine's budget of {counted(budget, 'deletion')}"
    if run.violation and run.phi_proof is None and run.violation.statement in RESTING_ON_PHI:
        yield "phi has no proof, so the fault may be phi's and not the engine's"
    if run.passed:
        yield from (f"inconclusive: {doubt}" for doubt in run.doubts)
    if run.violation or not run.steps:
        return
    if vacuous := [name for name, tally in run.checks.items() if tally.runs and not tally.tested]:
        yield f"vacuous, so not passed: {', '.join(vacuous)}"
    if run.bursts:
        yield f"{counted(run.bursts, 'burst')} kept the guarantee; a burst has no bound on recourse"
    if run.published and all(run.published):
        last = max(step for step, moment in enumerate(run.history, 1) if moment.pruned)
        yield f"nothing remains after step {last:,}: every vertex is pruned"
    if run.exhausted_at is not None and run.partial:
        yield f"exhausted at step {run.exhausted_at:,}, where the recourse and work bounds lapsed"
    if budget is not None and budget < run.steps:
        yield f"the budget is {budget:,}; steps past it were checked all the same"


def violation_lines(violation: Violation, labels: Sequence[Hashable]) -> list[str]:
    lines = [
        f"step {violation.step:,} breaks {violation.check} ({violation.statement})",
        f"should hold: {violation.claim}",
    ]
    if violation.inequality:
        left, relation, right = violation.inequality
        lines.append(f"but this is false: {_number(left)} {relation} {_number(right)}")
    witness = labelled_witness(violation, labels)
    return lines + [f"witness, {key}: {_listed(value)}" for key, value in witness.items()]


def _number(value: Number) -> str:
    inexact = isinstance(value, Fraction) and value.denominator > 1
    return f"{value} ({_rounded(Fraction(value), 4)})" if inexact else str(value)


def _listed(value: object) -> str:
    if not isinstance(value, list):
        return str(value)
    more = f" and {len(value) - SHOWN_VERTICES:,} more" if len(value) > SHOWN_VERTICES else ""
    return ", ".join(map(str, value[:SHOWN_VERTICES])) + more
