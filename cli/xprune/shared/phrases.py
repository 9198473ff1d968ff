"""Results in words, for the terminal and the report alike."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from expander_invariants.framework.findings import Closest, Number, Tally, Violation
from expander_invariants.framework.verdict import Verdict
from expander_pruning.inputs.labelled_graph import counted
from expander_pruning.inputs.phi import Phi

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


@dataclass(frozen=True)
class Summary:
    """The result of one run in words. The terminal and the page show the same one."""

    heading: Sequence[str]
    figures: Mapping[str, str]
    terms: Mapping[str, str]
    """What the run was held to, and what its figures rest on."""
    notes: Sequence[str]
    """What a reader must know before trusting the result."""
    violation: Sequence[str]


def size(vertices: int, edges: int) -> str:
    return f"{counted(vertices, 'vertex', 'vertices')}, {counted(edges, 'edge')}"


def evidence_for_phi(phi: Phi) -> str:
    """Why the graph is taken to be a phi-expander."""
    return PROOFS[phi.proof] if phi.proof else UNPROVED[phi.basis]


def verdict(run: Verdict) -> str:
    if run.passed:
        return "pass" if run.conclusive else "inconclusive"
    return "FAIL" if run.violation else "partial"


def figure(value: int | None) -> str:
    if value is None:
        return NOT_SHOWN
    return f"{value:,}" if value < 10**9 else f"{Decimal(value):.1e}"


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


def closest(name: str, found: Closest) -> str:
    """How near an invariant came to its bound."""
    if not found.ratio:
        return f"{name} never had a value above 0, so it says little"
    return (
        f"{name} came closest at step {found.step:,}, with a ratio of {_rounded(found.ratio, 4)}: "
        f"{_number(found.value)} <= {_number(found.bound)}"
    )


def violation_lines(violation: Violation, labels: Sequence[Hashable]) -> list[str]:
    lines = [
        f"step {violation.step:,} breaks {violation.check} ({violation.statement})",
        f"should hold: {violation.claim}",
    ]
    if violation.inequality:
        left, relation, right = violation.inequality
        lines.append(f"but this is false: {_number(left)} {relation} {_number(right)}")
    witness = violation.labelled(labels).witness
    return lines + [f"witness, {key}: {_listed(value)}" for key, value in witness.items()]


def _number(value: Number) -> str:
    inexact = isinstance(value, Fraction) and value.denominator > 1
    return f"{value} ({_rounded(Fraction(value), 4)})" if inexact else str(value)


def _listed(value: object) -> str:
    if not isinstance(value, list):
        return str(value)
    more = f" and {len(value) - SHOWN_VERTICES:,} more" if len(value) > SHOWN_VERTICES else ""
    return ", ".join(map(str, value[:SHOWN_VERTICES])) + more


@dataclass(frozen=True)
class Status:
    """`tone` is good, bad, warn or none, and picks the colour."""

    tone: str
    word: str
    detail: str = ""


def check_status(run: Verdict, check: str) -> Status:
    tally = run.checks[check]
    counts = f"{counted(tally.runs, 'run')}, {tally.vacuous:,} vacuous"
    if run.violation and run.violation.check == check:
        return Status("bad", "FAIL", f"at step {run.violation.step:,}")
    if not tally.runs:
        return Status("none", "not run")
    if not tally.tested:
        return Status("warn", margin(tally), counts)
    word = "holds" if tally.margin is None else f"margin {margin(tally)}"
    return Status("good", word, counts)


def headline(run: Verdict, if_passed: str) -> Status:
    """Of the page of one audited run."""
    if run.violation:
        return Status("bad", "Fail", f"Step {run.violation.step:,} breaks {run.violation.check}.")
    if run.partial:
        return Status("warn", "Partial", "The audit was interrupted. No check had failed by then.")
    if not run.conclusive:
        detail = "No check failed, but that shows too little. The reasons are below."
        return Status("warn", "Inconclusive", detail)
    if vacuous := sum(not tally.tested for tally in run.checks.values()):
        if_passed += f" Vacuous, so not passed: {counted(vacuous, 'check')}, named below."
    return Status("good", "Pass", if_passed)


def weaknesses(run: Verdict) -> list[str]:
    """What a reader must know of a run that passed."""
    vacuous = [name for name, tally in run.checks.items() if not tally.tested]
    notes = [f"inconclusive: {doubt}" for doubt in run.doubts]
    return (
        notes + [f"vacuous, so not passed: {', '.join(vacuous)}"] * bool(vacuous)
        if run.passed
        else []
    )
