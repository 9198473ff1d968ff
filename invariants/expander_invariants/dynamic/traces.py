"""What a dynamic decomposition's trace is about, and how its run is written and read."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from expander_invariants.dynamic.checks import CHECKS
from expander_invariants.dynamic.model import Model
from expander_invariants.dynamic.subject import Move, Observation
from expander_invariants.dynamic.verdict import DynamicRun
from expander_invariants.framework.check import Checks
from expander_invariants.framework.traces.codec import Codec, Record, Traced
from expander_invariants.framework.traces.fields import Fields, refuse
from expander_invariants.framework.traces.records import Forms
from expander_invariants.sparsifier.subject import Request
from expander_spec.dynamic import DynamicState
from expander_spec.numerics.edge_table import LARGEST_VOLUME

Rows = Sequence[tuple[int, int, int]]
Ends = tuple[Any, Any]
FORMS = Forms()
ANSWER: dict[str, object] = {
    "moves": Sequence[Move],
    "guarantee": Fraction,
    "cluster_count": int,
    "cut_count": int,
    "work": int | None,
    "state": DynamicState | None,
}
"""The fields of an observation that are written."""


@dataclass(frozen=True)
class DynamicSubject(Traced):
    structure = "decomposition"

    name: str
    labels: Sequence[Hashable]
    rows: Rows
    """Two vertex numbers, and their parallel edges. The updates and their answers are in labels."""
    phi: Fraction
    origin: str
    """Where the updates came from, in words."""

    def codec(self) -> Codec:
        return _Codec(self)

    def record(self) -> Record:
        return {
            "name": self.name,
            "origin": self.origin,
            "phi": str(self.phi),
            "labels": FORMS[Sequence[Any]].write(self.labels),
            "edges": FORMS[Rows].write(self.rows),
        }

    @classmethod
    def read(cls, graph: Fields) -> "DynamicSubject":
        labels, rows = FORMS.read(Sequence[Any], graph, "labels"), FORMS.read(Rows, graph, "edges")
        if len(set(labels)) < len(labels):
            refuse("labels", "all different")
        are_edges = all(0 <= u < v < len(labels) and copies > 0 for u, v, copies in rows)
        if not are_edges or 4 * sum(row[2] for row in rows) >= LARGEST_VOLUME:
            refuse("edges", "rows of two ascending vertices and a number of edges")
        if not 0 < (phi := graph.fraction("phi")) <= 1:
            refuse("phi", "above 0 and at most 1")
        return DynamicSubject(graph.text("name"), labels, rows, phi, graph.text("origin"))

    def model(self, run: DynamicRun, checks: Checks) -> Model:
        return Model(self.labels, self.rows, self.phi, run, checks)


class _Codec(Codec):
    verdict = DynamicRun

    def __init__(self, subject: DynamicSubject) -> None:
        self._subject = subject

    def write_first(self, first: Observation) -> Record:
        return self.write_answer(first)

    def read_first(self, fields: Fields) -> Observation | None:
        return self.read_answer(None, fields) if "moves" in fields else None

    def write_update(self, update: Request) -> Record:
        return {"op": "-" if update[2] is None else "+", "edge": FORMS[Ends].write(update[:2])}

    def read_update(self, fields: Fields) -> Request:
        u, v = FORMS.read(Ends, fields, "edge")
        return u, v, 1.0 if FORMS.read(Literal["+", "-"], fields, "op") == "+" else None

    def write_answer(self, seen: Observation) -> Record:
        values = ((key, FORMS[hint].write(getattr(seen, key))) for key, hint in ANSWER.items())
        return {key: value for key, value in values if value is not None}

    def read_answer(self, update: Request | None, fields: Fields) -> Observation:
        return Observation(update, **{x: FORMS.read(hint, fields, x) for x, hint in ANSWER.items()})

    def auditor(self, first: Observation, extra: Checks) -> Model:
        (model := self._subject.model(DynamicRun(), [*CHECKS.values(), *extra])).observe(first)
        return model

    def apply(self, update: Request) -> None:
        self._replayed.advance(update)

    @cached_property
    def _replayed(self) -> Model:
        return self._subject.model(DynamicRun(), ())
