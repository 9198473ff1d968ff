"""The check of a decomposition, for a caller in Python."""

from collections.abc import Hashable, Iterable
from fractions import Fraction
from typing import Any

import numpy as np

from expander_invariants.decomposition.model import Claim, Pair, check_claim
from expander_invariants.decomposition.verdict import DecompositionRun
from expander_spec.errors import InputError
from expander_spec.numerics.edge_table import EdgeTable


def audit_decomposition(
    edges: Iterable[Pair],
    phi: Fraction | str | float,
    clusters: Iterable[Iterable[Hashable]],
    cut_edges: Iterable[Pair] | None = None,
    *,
    vertices: Iterable[Hashable] = (),
) -> DecompositionRun:
    """Check that the clusters partition a graph, cut just these edges, and are phi-expanders.

    `edges` are pairs of labels; a repeat is a parallel edge, and a self-loop is dropped. `vertices`
    names those that have no edge. A cluster that has a `phi` of its own is held to that too.
    A violation's witness has labels.
    """
    numbers = {label: number for number, label in enumerate(dict.fromkeys(vertices))}
    ends = [
        numbers.setdefault(x, len(numbers)) for pair in checked_pairs(edges, "edges") for x in pair
    ]
    tails, heads = np.array(ends, np.int64).reshape(-1, 2).T
    table = EdgeTable.build(len(numbers), tails[tails != heads], heads[tails != heads])
    claim = Claim(
        checked_phi(phi),
        [each if isinstance(each, frozenset) else list(each) for each in clusters],
        None if cut_edges is None else checked_pairs(cut_edges, "cut_edges"),
    )
    run = check_claim(table, labels := list(numbers), claim)
    run.violation = run.violation and run.violation.labelled(labels)
    return run


def checked_pairs(given: Iterable[Any], name: str) -> list[Pair]:
    try:
        return [(u, v) for u, v in given]
    except (TypeError, ValueError):
        raise InputError(f"{name} must be pairs of vertices, such as G.edges()") from None


def checked_phi(phi: Fraction | str | float) -> Fraction:
    """A float means the decimal that it prints as."""
    try:
        if 0 < (value := Fraction(str(phi))) <= 1:
            return value
    except (ValueError, ZeroDivisionError):
        pass
    raise InputError("phi must be a number in (0, 1]")
