"""A sparsifier's evidence as JSON values, and what makes it malformed."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from expander_invariants.framework.auditor import MALFORMED
from expander_invariants.framework.findings import quoted
from expander_invariants.framework.traces.fields import Fields, refuse
from expander_invariants.framework.traces.records import Form, Forms
from expander_spec.errors import InputError
from expander_spec.numerics.edge_table import LARGEST_VOLUME, EdgeTable
from expander_spec.sparsifier.state import SparsifierState
from expander_spec.state import State

MOST_RATE = 62
COLUMNS = "tails", "heads", "copies", "degrees"


def _write_table(table: EdgeTable) -> dict[str, list[int]]:
    return {name: getattr(table, name).tolist() for name in COLUMNS}


def _read_table(value: Any, key: str) -> EdgeTable:
    table = Fields({key: value}).part(key)
    tails, heads, copies, degrees = columns = list(map(table.integers, COLUMNS))
    if not (
        0 < len(tails) == len(heads) == len(copies)
        and all(0 <= u < v < len(degrees) for u, v in zip(tails, heads, strict=True))
        and all(min(each) > 0 and sum(each) < LARGEST_VOLUME for each in (copies, degrees))
    ):
        refuse(key, "a graph, with tails below their heads, and positive copies and degrees")
    return EdgeTable(*(np.array(column, np.int64) for column in columns))


FORMS = Forms(
    {
        EdgeTable: Form(_write_table, _read_table),
        # A pruner's evidence is written as what changed in it, so the trace follows each piece.
        State: Form(lambda record: record, lambda value, key: Fields({key: value}).part(key)),
    }
)


def flaw_in(state: SparsifierState, weight_class: int | None) -> str | None:
    """Why the checks cannot be expected to read this evidence, if they cannot.

    `weight_class` is that of the update, or None for the first state.
    """
    form = FORMS[SparsifierState]
    try:
        plain = replace(state, told=[each._replace(state={}) for each in state.told])  # type: ignore[arg-type]
        form.read(form.write(plain), "state")
    except (*MALFORMED, InputError) as error:
        return quoted(error)
    return next(_inconsistencies(state, weight_class), None)


def _inconsistencies(state: SparsifierState, weight_class: int | None) -> Iterator[str]:
    if weight_class is not None and weight_class not in state.classes:
        yield "`classes` lacks the class of the update"
    if state.samples < 1 or len(set(state.retired)) < len(state.retired):
        yield "`samples` is below 1, or a piece retires twice"
    rates = [rate for cover in state.covers.values() if cover for rate in cover.rates]
    if not all(0 <= rate <= MOST_RATE for rate in (*rates, *(x.rate for x in state.redrawn))):
        yield f"a rate is not between 0 and {MOST_RATE}"
    if any(each.size < 1 or each.credit < 0 for each in state.slices):
        yield "a job has no edges, or a negative credit"
    for piece in state.pieces:
        copies = {copy for link in piece.links for copy in link}
        if not 0 < len(piece.pairs) == len(piece.links) or max(copies) >= len(piece.vertex_of):
            yield f"piece {piece.number} lacks a link for an edge, or a vertex for a copy"
