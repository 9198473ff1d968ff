"""What a pruner's trace is about, and how its runs are written and read."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from numbers import Integral

import numpy as np

from expander_invariants.framework.check import Checks
from expander_invariants.framework.traces.codec import Codec, Record, Traced
from expander_invariants.framework.traces.fields import Fields, refuse
from expander_invariants.pruning.auditor import Auditor
from expander_invariants.pruning.model.live_graph import LiveGraph
from expander_invariants.pruning.observation import NO_CEILINGS, Ceilings, Observation, Promise
from expander_invariants.pruning.traces.decoder import Decoder
from expander_invariants.pruning.traces.encoder import Encoder
from expander_invariants.pruning.verdict import Run
from expander_spec.graph import Edge
from expander_spec.numerics.connectivity import true_degrees
from expander_spec.numerics.edge_table import LARGEST_VOLUME, EdgeTable
from expander_spec.protocol import Proposal

BASES = ("exact", "spectral", "assumed")


@dataclass(frozen=True)
class Subject(Traced):
    structure = "pruning"

    name: str
    table: EdgeTable
    labels: Sequence[Hashable]
    phi: Fraction
    basis: str
    constants: str
    """The name of the constants that the library's engines were given."""
    origin: str
    """Where the deletions came from, in words."""
    proposals: Sequence[Proposal] = ()
    """Those of the hostile proposer, if the runs were under it."""
    ceilings: Ceilings = NO_CEILINGS

    def codec(self) -> Codec:
        return _Codec(self)

    def record(self) -> Record:
        table = self.table
        record: Record = {
            "name": self.name,
            "constants": self.constants,
            "origin": self.origin,
            "phi": str(self.phi),
            "phi_basis": self.basis,
            "labels": [int(x) if isinstance(x, Integral) else str(x) for x in self.labels],
            "edges": list(table.rows()),
        }
        if (table.degrees != true_degrees(table)).any():
            record["degrees"] = table.degrees.tolist()
        if self.proposals:
            record["proposals"] = list(self.proposals)
        return record | {name: x for name, x in vars(self.ceilings).items() if x is not None}

    @classmethod
    def read(cls, graph: Fields) -> "Subject":
        labels, phi, basis = graph.items("labels"), graph.fraction("phi"), graph.text("phi_basis")
        if not all(type(label) in (int, str) for label in labels) or len(set(labels)) < len(labels):
            refuse("labels", "a list of different whole numbers or strings")
        if not 0 < phi <= 1:
            refuse("phi", "above 0 and at most 1")
        if basis not in BASES:
            refuse("phi_basis", f"one of {', '.join(BASES)}")
        table, name = _table(graph, len(labels)), graph.text("name")
        words = graph.text("constants"), graph.text("origin")
        proposals = _proposals(graph, len(labels))
        ceilings = Ceilings(graph.count("max_work"), graph.count("max_recourse"))
        return Subject(name, table, labels, phi, basis, *words, proposals, ceilings)


class _Codec(Codec):
    verdict = Run

    def __init__(self, subject: Subject) -> None:
        self._subject, self._encoder, self._decoder = subject, Encoder(), Decoder()

    def write_first(self, first: Promise) -> Record:
        return vars(first) | {"guarantee": str(first.guarantee)}

    def read_first(self, fields: Fields) -> Promise | None:
        if "guarantee" not in fields:
            return None
        return Promise(
            fields.fraction("guarantee"), *map(fields.count, ("recourse_bound", "budget"))
        )

    def write_update(self, update: Edge) -> Record:
        return {"edge": update}

    def read_update(self, fields: Fields) -> Edge:
        if len(ends := fields.integers("edge")) != 2:
            refuse("edge", "two vertices")
        return ends[0], ends[1]

    def write_answer(self, seen: Observation) -> Record:
        record = {"pruned": seen.pruned, "work": seen.work, "volume_bound": seen.volume_bound}
        record["exhausted"] = seen.exhausted or None
        shown = {key: value for key, value in record.items() if value is not None}
        return shown | (self._encoder.state(seen.state) if seen.state else {})

    def read_answer(self, update: Edge, fields: Fields) -> Observation:
        pruned, work = tuple(fields.integers("pruned")), fields.count("work")
        exhausted, volume = fields.flag("exhausted"), fields.count("volume_bound")
        state, self.discrepancy = self._decoder.state(fields), self._decoder.discrepancy
        return Observation(update, pruned, work, exhausted, volume, state)

    def auditor(self, first: Promise, extra: Checks) -> Auditor:
        subject = self._subject
        return Auditor(subject.table, subject.phi, first, extra=extra, ceilings=subject.ceilings)

    def apply(self, update: Edge) -> None:
        self._graph.delete(update)

    @cached_property
    def _graph(self) -> LiveGraph:
        return LiveGraph(self._subject.table)


def _proposals(graph: Fields, size: int) -> list[Proposal]:
    rows = graph.rows("proposals", 3) if "proposals" in graph else []
    if not all(step > 0 and period > 0 and 0 <= vertex < size for step, period, vertex in rows):
        refuse("proposals", "rows of a step, a period and a vertex")
    return [(step, period, vertex) for step, period, vertex in rows]


def _table(graph: Fields, size: int) -> EdgeTable:
    rows = graph.rows("edges", 3)
    if not rows or not all(0 <= u < v < size and 0 < n < LARGEST_VOLUME for u, v, n in rows):
        refuse("edges", "rows of two vertices, the smaller first, and a positive number of copies")
    table = EdgeTable.build(size, *np.array(rows, dtype=np.int64).T)
    if not table.degrees.all():
        refuse("edges", "a list that meets every vertex")
    if "degrees" not in graph:
        return table
    degrees, least = graph.integers("degrees"), table.degrees.tolist()
    fits = len(degrees) == size and all(x >= y for x, y in zip(degrees, least, strict=True))
    if not fits or sum(degrees) >= LARGEST_VOLUME:
        refuse("degrees", "at least each vertex's true degree, and below 2^52 in all")
    return replace(table, degrees=np.array(degrees, dtype=np.int64))
