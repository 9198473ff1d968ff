"""Running a dynamic decomposition, an update at a time, with or without the checks."""

from fractions import Fraction
from operator import index
from typing import Any

from expander_invariants.dynamic.model import Model
from expander_invariants.dynamic.subject import Decomposing, Observation
from expander_invariants.dynamic.verdict import DynamicRun
from expander_invariants.framework.findings import engine_fault, quoted
from expander_invariants.framework.loop import Session, guarded
from expander_invariants.sparsifier.subject import Request
from expander_spec.dynamic import DynamicState


class Decomposer(Session[DynamicRun]):
    """An impossible update raises `InputError`, and the structure does not hear of it."""

    auditor: Model

    def __init__(self, live: Decomposing, model: Model, seconds: float | None = None) -> None:
        self._live, self.auditor, self._seconds = live, model, seconds
        self._work: int | None = None
        self.first = guarded(lambda: self._observed(None, self._first_moves()), seconds)
        model.observe(self.first)

    def ask(self, update: Request) -> Observation:
        self.auditor.check_possible(update)
        u, v, weight = update
        call = self._live.delete if weight is None else self._live.insert
        return guarded(lambda: self._observed(update, call(u, v)), self._seconds)

    def _first_moves(self) -> list[tuple[Any, None, int]]:
        return [(v, None, number) for number, each in self._live.clusters.items() for v in each]

    def _observed(self, update: Request | None, answer: Any) -> Observation:
        live, work = self._live, None
        moves = [(v, None if old is None else index(old), index(new)) for v, old, new in answer]
        if (total := getattr(live, "work", None)) is not None:
            work, self._work = (
                None if self._work is None else index(total) - self._work,
                index(total),
            )
        state = live.state() if hasattr(live, "state") else None
        if not isinstance(state, DynamicState | None):
            raise engine_fault("state() returns a DynamicState", found=quoted(state))
        counts = len(clusters := live.clusters), index(live.cut_count)
        guarantee = Fraction(live.guarantee)
        return Observation(
            update, moves, guarantee, *counts, work, state, clusters, live.cluster_of
        )
