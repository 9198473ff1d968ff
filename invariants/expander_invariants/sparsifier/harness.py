"""Running a sparsifier, an update at a time, with or without the checks."""

from collections.abc import Callable, Iterator
from typing import TypeVar

from expander_invariants.framework.auditor import Auditor as Unchecked
from expander_invariants.framework.findings import Broken, engine_fault, quoted
from expander_invariants.framework.interrupts import Interrupts
from expander_invariants.framework.loop import Session, guarded
from expander_invariants.sparsifier.adversaries import Attack
from expander_invariants.sparsifier.auditor import Auditor
from expander_invariants.sparsifier.checks.cover import Covers
from expander_invariants.sparsifier.checks.subgraph import Subgraph
from expander_invariants.sparsifier.model.graphs import Crossing, Mirror, Update
from expander_invariants.sparsifier.subject import (
    Change,
    Observation,
    Request,
    Sparsifying,
    VertexNumbers,
)
from expander_invariants.sparsifier.verdict import SparsifierRun
from expander_spec.errors import InputError
from expander_spec.sparsifier.state import SparsifierState

T = TypeVar("T")

WHOLE = 10
"""A call that deals with the whole graph may take so many times as long as an update."""


class _Calls(Session[SparsifierRun]):
    def __init__(self, sparse: Sparsifying) -> None:
        self.sparse = sparse
        self._work = int(sparse.work) if hasattr(sparse, "work") else None
        self.first = Observation(None, (), None if self._work is None else 0, len(sparse.edges))

    def ask(self, update: Request) -> Observation:
        """What the sparsifier refuses raises `InputError`, and does not count."""
        sparse, (u, v, weight), spent = self.sparse, update, None
        changes = tuple(sparse.delete(u, v) if weight is None else sparse.insert(u, v, weight))
        if self._work is not None:
            spent = int(getattr(sparse, "work", 0)) - self._work
            self._work += spent
        return Observation(update, changes, spent, len(edges := sparse.edges), edges)

    def _whole(self) -> list[Change]:
        return [(u, v, weight) for (u, v), weight in self.sparse.edges.items()]


class Unaudited(_Calls):
    """Only the figures are kept, and G and H in a `mirror` if an adversary is to look at them."""

    def __init__(
        self, sparse: Sparsifying, run: SparsifierRun, names: VertexNumbers, mirror: Mirror | None
    ) -> None:
        super().__init__(sparse)
        self.auditor, self._names, self._mirror = Unchecked(run, ()), names, mirror
        run.note(self.first)
        if mirror:
            mirror.change(names.changes(self._whole()))

    def step(self, update: Request, interrupts: Interrupts | None = None) -> Observation:
        self.auditor.run.note(seen := self.ask(update))
        if self._mirror:
            self._mirror.update(Update(self._names[update[0]], self._names[update[1]], update[2]))
            self._mirror.change(self._names.changes(seen.changes))
        return seen


class Audited(_Calls):
    """Give it no update after the run has a violation."""

    auditor: Auditor

    def __init__(
        self, sparse: Sparsifying, auditor: Auditor, step_seconds: float | None = None
    ) -> None:
        self.auditor, self._seconds = auditor, step_seconds and WHOLE * step_seconds
        self._aimed: Crossing | None = None
        with auditor.judging():
            self._call(lambda: _Calls.__init__(self, sparse))
            self.first = self._evident(self.first._replace(changes=self._call(self._whole)))
        self._seconds = step_seconds
        if auditor.run.violation:
            auditor.run.edges = len(auditor.mirror.graph.weights)
            auditor.run.note(self.first or Observation(None, (), None, 0))
            self.first = None
        else:
            auditor.observe(self.first)

    def ask(self, update: Request) -> Observation:
        seen = self._call(lambda: self._attempt(update))
        if isinstance(seen, InputError):
            pair = Update(*(self.auditor.names.get(end, -1) for end in update[:2])).pair
            if update[2] is None and pair in self.auditor.mirror.graph.weights:
                raise engine_fault("a live edge can be deleted", error=str(seen))
            raise seen
        try:
            return self._evident(seen)
        except Broken:
            self.auditor.run.note(seen)
            raise

    def finish(self) -> SparsifierRun:
        """All of H and of the evidence is compared with what the steps added up to."""
        self._seconds = self._seconds and WHOLE * self._seconds
        if not (auditor := self.auditor).run.violation:
            with auditor.judging():
                edges = self._call(lambda: dict(self.sparse.edges.items()))
                auditor[Subgraph].compare(auditor.read(lambda: auditor.names.weights(edges)))
                auditor.measuring.measure()
                if whole := self._state(whole=True):
                    auditor[Covers].compare(auditor.read(lambda: auditor.names.state(whole)))
        return super().finish()

    def _call(self, call: Callable[[], T]) -> T:
        return guarded(call, self._seconds)

    def _evident(self, seen: Observation) -> Observation:
        """With what the sparsifier shows besides its answer, and any new aim of the adversary's."""
        lengths = aim = None
        if callable(length := getattr(self.sparse, "length", None)):
            kept = self.auditor.read(lambda: [(u, v) for u, v, weight in seen.changes if weight])
            lengths = self._call(lambda: [float(length(*pair)) for pair in kept])
        if (target := self.auditor.mirror.target) and target is not self._aimed:
            self._aimed, aim = target, [self.auditor.names.labels[v] for v in sorted(target.side)]
        return seen._replace(state=self._state(), lengths=lengths, aim=aim)

    def _attempt(self, update: Request) -> Observation | InputError:
        try:
            return super().ask(update)
        except InputError as refusal:
            return refusal

    def _state(self, **request: bool) -> SparsifierState | None:
        if not hasattr(sparse := self.sparse, "state"):
            return None
        state = self._call(lambda: sparse.state(**request))
        if not isinstance(state, SparsifierState):
            raise engine_fault("state() returns a SparsifierState", found=quoted(state))
        return state


def requests_of(attack: Attack, names: VertexNumbers, mirror: Mirror) -> Iterator[Request]:
    return ((names.labels[u], names.labels[v], weight) for u, v, weight in attack.updates(mirror))
