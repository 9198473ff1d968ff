"""Running a sparsifier, an update at a time, with or without the checkers."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from expander_invariants.framework.findings import Broken, engine_fault
from expander_invariants.pruning.auditor import MALFORMED
from expander_invariants.pruning.guard import guarded
from expander_invariants.sparsifier.adversaries import Attack
from expander_invariants.sparsifier.auditor import Internals
from expander_invariants.sparsifier.checks.subgraph import Subgraph
from expander_invariants.sparsifier.measuring import Measuring
from expander_invariants.sparsifier.model.graphs import Mirror, Triple, Update
from expander_invariants.sparsifier.subject import Change, Names, Request, Sparsifying
from expander_invariants.sparsifier.tolerance import Tolerance
from expander_invariants.sparsifier.verdict import SparsifierRun
from expander_spec.errors import InputError
from expander_spec.sparsifier.state import SparsifierState

LOOKUPS, FREE_LOOKUPS = 8, 128
"""All of H is compared with the sum of its changes as often as so many lookups an update allow."""


class Driven:
    """A sparsifier with its figures kept. Nothing is checked, and nothing of G is copied."""

    def __init__(self, sparse: Sparsifying, edges: int, run: SparsifierRun) -> None:
        self.sparse, self.run = sparse, run
        self._work = int(sparse.work) if hasattr(sparse, "work") else None
        self.spent: int | None = None
        """The work of the last update."""
        run.edges, run.worst_work = edges, None if self._work is None else 0
        self._note_sizes()

    def update(self, u: Hashable, v: Hashable, weight: float | None) -> Sequence[Change]:
        """What the sparsifier refuses raises `InputError`, and does not count."""
        sparse, run = self.sparse, self.run
        changes = tuple(sparse.delete(u, v) if weight is None else sparse.insert(u, v, weight))
        run.updates += 1
        run.edges += -1 if weight is None else 1
        run.worst_recourse = max(run.worst_recourse, len(changes))
        if self._work is not None:
            self.spent = int(getattr(sparse, "work", 0)) - self._work
            self._work += self.spent
            run.worst_work = max(run.worst_work or 0, self.spent)
        if run.history:
            run.history.changes.append(len(changes))
            run.history.work.append(self.spent or 0)
        self._note_sizes()
        return changes

    def finish(self) -> SparsifierRun:
        return self.run

    def _note_sizes(self) -> None:
        run = self.run
        run.sparsifier_edges = len(self.sparse.edges)
        if run.history:
            run.history.edges.append(run.edges)
            run.history.kept.append(run.sparsifier_edges)


class Mirrored(Driven):
    """It keeps a copy of G and H as well, for an adversary to look at."""

    def __init__(
        self, sparse: Sparsifying, names: Names, edges: Iterable[Triple], run: SparsifierRun
    ) -> None:
        self.names, self.mirror = names, Mirror(edges)
        super().__init__(sparse, len(self.mirror.graph.weights), run)
        self._start()

    def update(self, u: Hashable, v: Hashable, weight: float | None) -> Sequence[Change]:
        changes = super().update(u, v, weight)
        self.mirror.update(Update(self.names.number(u), self.names.number(v), weight))
        self.mirror.change(self.names.changes(changes))
        return changes

    def attacked_by(self, attack: Attack) -> Iterator[Request]:
        labels = self.names.labels
        return ((labels[u], labels[v], weight) for u, v, weight in attack.updates(self.mirror))

    def _start(self) -> None:
        self.mirror.change(self._first())

    def _first(self) -> list[Triple]:
        return self.names.changes((u, v, weight) for (u, v), weight in self.sparse.edges.items())


class Audited(Mirrored):
    """Every step is checked. Give it no update after `run` has a violation."""

    def __init__(
        self,
        sparse: Sparsifying,
        names: Names,
        edges: Iterable[Triple],
        run: SparsifierRun,
        tolerance: Tolerance,
    ) -> None:
        self._tolerance, self._compared = tolerance, 0
        self._internals: Internals | None = None
        super().__init__(sparse, names, edges, run)

    def update(self, u: Hashable, v: Hashable, weight: float | None) -> Sequence[Change]:
        changes: Sequence[Change] = ()
        with self._judged(self.run.updates + 1):
            answer = guarded(partial(self._attempt, u, v, weight), None)
            live = self._weight(u, v)
            if isinstance(answer, InputError):
                if weight is None and live:
                    raise engine_fault("a live edge can be deleted", error=str(answer))
                raise answer
            changes = answer
            update = Update(self.names.number(u), self.names.number(v), weight)
            if (weight is None) != bool(live) or u == v or not (weight or live) > 0:
                raise engine_fault("an impossible update is refused", edge=[update.u, update.v])
            self._check(update, weight or live, self.names.changes(changes))
        return changes

    def finish(self) -> SparsifierRun:
        """The last H is always measured."""
        if self.run.violation is None:
            with self._judged(self.run.updates):
                self._compare()
                self._measuring.measure()
                if self._internals:
                    self._internals.finish(self._state(whole=True))
        return self.run

    def _start(self) -> None:
        self._subgraph = Subgraph(self.run.checks["subgraph"], self.mirror)
        self._measuring = Measuring(self.run, self.mirror, self._tolerance)
        with self._judged(0):
            self._subgraph.admit(None, self._first(), self.run.sparsifier_edges)
            if hasattr(self.sparse, "state"):
                self._internals = Internals(self.run, self.mirror, self._state())
            self._measuring.follow(None, ())

    def _attempt(
        self, u: Hashable, v: Hashable, weight: float | None
    ) -> Sequence[Change] | InputError:
        try:
            return Driven.update(self, u, v, weight)
        except InputError as refusal:
            return refusal

    def _weight(self, u: Hashable, v: Hashable) -> float:
        pair = Update(self.names.get(u, -1), self.names.get(v, -1)).pair
        return self.mirror.graph.weights.get(pair, 0)

    def _check(self, update: Update, weight: float, changes: Sequence[Triple]) -> None:
        self.mirror.update(update)
        self._subgraph.admit(update, changes, self.run.sparsifier_edges)
        if self._internals:
            self._internals.check(update, weight, changes, self.spent, self._state())
        if (
            self.run.updates - self._compared
        ) * LOOKUPS + FREE_LOOKUPS >= self.run.sparsifier_edges:
            self._compare()
        self._measuring.follow(update, changes)

    def _compare(self) -> None:
        self._compared = self.run.updates
        self._subgraph.compare(self.names.weights(self.sparse.edges))

    def _state(self, **request: bool) -> SparsifierState:
        state = guarded(lambda: self.sparse.state(**request), None)  # type: ignore[attr-defined]
        if not isinstance(state, SparsifierState):
            raise engine_fault("state() returns a SparsifierState", found=repr(state)[:200])
        return self.names.state(state)

    @contextmanager
    def _judged(self, step: int) -> Iterator[None]:
        try:
            yield
        except Broken as broken:
            self.run.violation = replace(broken.violation, step=step)
        except InputError:
            raise
        except MALFORMED as error:
            fault = engine_fault("a sparsifier's answers are well formed", error=repr(error)[:200])
            self.run.violation = replace(fault.violation, step=step)
