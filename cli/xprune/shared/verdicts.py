"""Violations and the counts of checks as JSON, in the user's labels."""

from collections.abc import Hashable, Sequence
from fractions import Fraction
from typing import Any

from expander_invariants.framework.findings import VERTEX_KEYS, Tally, Violation


def violation_json(violation: Violation, labels: Sequence[Hashable]) -> dict[str, object]:
    left, relation, right = violation.inequality or (None, None, None)
    return {
        "step": violation.step,
        "check": violation.check,
        "statement": violation.statement,
        "claim": violation.claim,
        "left": left,
        "relation": relation,
        "right": right,
        "witness": labelled_witness(violation, labels),
    }


def labelled_witness(violation: Violation, labels: Sequence[Hashable]) -> dict[str, Any]:
    def label(vertex: Any) -> object:
        # A witness may be the very thing that is not a vertex.
        return labels[vertex] if type(vertex) is int and 0 <= vertex < len(labels) else repr(vertex)

    witness: dict[str, Any] = {k: v for k, v in violation.witness.items() if v is not None}
    for key in witness.keys() & VERTEX_KEYS:
        witness[key] = label(witness[key]) if key == "vertex" else list(map(label, witness[key]))
    return witness


def tally_json(tally: Tally) -> dict[str, int | Fraction | None]:
    return {"runs": tally.runs, "vacuous": tally.vacuous, "margin": tally.margin}
