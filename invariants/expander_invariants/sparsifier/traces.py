"""What a sparsifier's trace is about, and how its runs are written and read."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from math import inf
from typing import TYPE_CHECKING, Any

from expander_invariants.framework.check import Checks
from expander_invariants.framework.traces.codec import Codec, Record, Traced
from expander_invariants.framework.traces.fields import Fields, refuse
from expander_invariants.pruning.traces.decoder import Decoder
from expander_invariants.pruning.traces.encoder import Encoder
from expander_invariants.sparsifier.evidence import FORMS
from expander_invariants.sparsifier.model.graphs import Triple
from expander_invariants.sparsifier.subject import Change, Observation, Request, VertexNumbers
from expander_invariants.sparsifier.tolerance import Tolerance
from expander_invariants.sparsifier.verdict import SparsifierRun
from expander_spec.errors import InputError
from expander_spec.graph import edge
from expander_spec.sparsifier.state import Pair, SparsifierState

if TYPE_CHECKING:
    from expander_invariants.sparsifier.auditor import Auditor

ANSWER: dict[str, object] = {
    "changes": Sequence[Change],
    "work": int | None,
    "size": int,
    "lengths": Sequence[float] | None,
    "aim": Sequence[Any] | None,
    "state": SparsifierState | None,
}
"""The fields of an observation that are written."""
LIMITS = "stretch", "low", "high"


@dataclass(frozen=True)
class SparsifierSubject(Traced):
    structure = "sparsifier"

    name: str
    labels: Sequence[Hashable]
    edges: Sequence[Triple]
    """In vertex numbers. The updates and their answers are in labels, as the sparsifier's are."""
    tolerance: Tolerance
    """How often to measure is not written, as that is for the reader to decide."""
    origin: str
    """Where the updates came from, in words."""
    shorter: Sequence[Triple] = ()
    """The edges that stand for parallel ones, each with its length."""

    def codec(self) -> Codec:
        return _Codec(self)

    def record(self) -> Record:
        return {
            "name": self.name,
            "origin": self.origin,
            "limits": {name: str(getattr(self.tolerance, name)) for name in LIMITS},
            "labels": FORMS[Sequence[Any]].write(self.labels),
            "edges": FORMS[Sequence[Triple]].write(self.edges),
            "shorter": FORMS[Sequence[Triple]].write(self.shorter),
        }

    @classmethod
    def read(cls, graph: Fields) -> "SparsifierSubject":
        labels = FORMS.read(Sequence[Any], graph, "labels")
        edges = FORMS.read(Sequence[Triple], graph, "edges")
        if len(set(labels)) < len(labels):
            refuse("labels", "all different")
        pairs = {edge(u, v) for u, v, weight in edges if u != v and 0 < weight < inf}
        if len(pairs) < len(edges) or not all(u >= 0 and v < len(labels) for u, v in pairs):
            refuse("edges", "rows of two vertices and a positive weight, with no pair twice")
        stretch, low, high = map(graph.part("limits").fraction, LIMITS)
        if max(stretch, high, 1 / low if low else 0) > Fraction(10) ** 200:
            refuse("limits", "between 1e-200 and 1e200")
        limits = Tolerance(stretch, low, high)
        name, origin = graph.text("name"), graph.text("origin")
        shorter = FORMS.read(Sequence[Triple] | None, graph, "shorter") or ()
        return SparsifierSubject(name, labels, edges, limits, origin, shorter)


class _Codec(Codec):
    verdict = SparsifierRun

    def __init__(self, subject: SparsifierSubject) -> None:
        self._subject = subject
        self._encoders: defaultdict[int, Encoder] = defaultdict(Encoder)
        self._decoders: defaultdict[int, Decoder] = defaultdict(Decoder)
        """Both by piece."""

    def write_first(self, first: Observation) -> Record:
        return self.write_answer(first)

    def read_first(self, fields: Fields) -> Observation | None:
        return self.read_answer(None, fields) if "changes" in fields else None

    def write_update(self, update: Request) -> Record:
        weight = {} if update[2] is None else {"weight": float(update[2])}
        return {"edge": FORMS[Pair].write(update[:2])} | weight

    def read_update(self, fields: Fields) -> Request:
        u, v = FORMS.read(Pair, fields, "edge")
        weight = FORMS.read(float | None, fields, "weight")
        if weight is not None and not 0 < weight < inf:
            raise InputError('"weight" must be positive and finite')
        return u, v, weight

    def write_answer(self, seen: Observation) -> Record:
        seen = seen._replace(state=_with_pruners(seen.state, self._encoders))
        values = ((key, FORMS[hint].write(getattr(seen, key))) for key, hint in ANSWER.items())
        return {key: value for key, value in values if value is not None}

    def read_answer(self, update: Request | None, fields: Fields) -> Observation:
        seen = Observation(update, **{x: FORMS.read(hint, fields, x) for x, hint in ANSWER.items()})
        return seen._replace(state=_with_pruners(seen.state, self._decoders))

    def auditor(self, first: Observation, extra: Checks) -> "Auditor":
        # The checks load SciPy, for which a sweep's workers should not have to wait.
        from expander_invariants.sparsifier.auditor import Auditor

        subject = self._subject
        names = VertexNumbers(subject.labels)
        auditor = Auditor(
            names, subject.edges, SparsifierRun(), subject.tolerance, extra, subject.shorter
        )
        auditor.observe(first)
        return auditor

    def apply(self, update: Request) -> None:
        pair = frozenset(update[:2])
        if len(pair) < 2 or (pair in self._live) != (update[2] is None):
            raise InputError("this update is impossible after the earlier ones")
        self._live ^= {pair}

    @cached_property
    def _live(self) -> set[frozenset[Hashable]]:
        labels = self._subject.labels
        return {frozenset((labels[u], labels[v])) for u, v, _ in self._subject.edges}


def _with_pruners(
    state: SparsifierState | None, coders: defaultdict[int, Any]
) -> SparsifierState | None:
    """The evidence of each piece's pruner goes through that piece's encoder or decoder."""
    if state is None:
        return None
    told = [each._replace(state=coders[each.piece].state(each.state)) for each in state.told]
    for number in state.retired:
        coders.pop(number, None)
    return replace(state, told=told)
