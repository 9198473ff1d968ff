"""Puts a sparsifier's evidence to the checkers that read it."""

from collections.abc import Sequence

from expander_invariants.framework.findings import engine_fault
from expander_invariants.sparsifier.checks.cover import Covers
from expander_invariants.sparsifier.checks.deadline import Deadline
from expander_invariants.sparsifier.checks.recourse import Recourse, load_of
from expander_invariants.sparsifier.checks.resampling import Resampling
from expander_invariants.sparsifier.checks.size import Size
from expander_invariants.sparsifier.checks.work import Work
from expander_invariants.sparsifier.model.cover_counts import Census, Shift
from expander_invariants.sparsifier.model.graphs import Mirror, Triple, Update
from expander_invariants.sparsifier.model.pieces import Pieces
from expander_invariants.sparsifier.verdict import SparsifierRun
from expander_spec.sparsifier.constants import weight_class
from expander_spec.sparsifier.state import SparsifierState


class Internals:
    def __init__(self, run: SparsifierRun, mirror: Mirror, first: SparsifierState) -> None:
        self._run, self._settings = run, (first.constants, first.samples)
        self._census = census = Census()
        self._pieces = pieces = Pieces(run, mirror.graph.weights)
        self._covers = Covers(run.checks["cover"], mirror, census, pieces)
        self._size = Size(run.checks["size"], census, pieces)
        self._recourse = Recourse(run.checks["recourse"], census)
        self._deadline, self._resampling = Deadline(run, census, pieces), Resampling(run, census)
        self._work = Work(run, self._deadline.jobs)
        self._covers.follow(None, (), first, shift := Shift())
        self._deadline.note_pieces(first)
        self._size.check(first, shift)

    def check(
        self,
        update: Update,
        weight: float,
        changes: Sequence[Triple],
        work: int | None,
        state: SparsifierState,
    ) -> None:
        """`weight` is the updated edge's, in G."""
        run, census = self._run, self._census
        if state.whole or (state.updates, state.constants, state.samples) != (
            run.updates,
            *self._settings,
        ):
            raise engine_fault("state() tells of the last update, with the same constants")
        shift = Shift(number := weight_class(weight), inserted=update.weight is not None)
        self._covers.follow(update, changes, state, shift)
        self._deadline.note_pieces(state)
        self._size.check(state, shift)
        load = load_of(state, shift, census)
        self._recourse.check(len(changes), state, shift, load)
        if work is not None:
            self._work.check(work, len(changes), state, load, census.classes[number].edges)
        run.checks["deadline"].count()
        due = self._deadline.check(state, shift, load.spilled), self._resampling.check(state, shift)
        run.checks["deadline"].vacuous += not any(due)
        census.forget_if_empty(number)

    def finish(self, whole: SparsifierState) -> None:
        self._covers.compare(whole)
        self._pieces.retire(list(self._pieces.live))
