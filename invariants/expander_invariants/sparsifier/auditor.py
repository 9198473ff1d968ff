"""Takes each step of a sparsifier into the model, and measures H when that is due."""

from collections.abc import Callable
from functools import cached_property
from typing import TypeVar

from expander_invariants.framework.auditor import MALFORMED
from expander_invariants.framework.findings import engine_fault, quoted
from expander_invariants.sparsifier.checks.cover import Covers
from expander_invariants.sparsifier.checks.subgraph import Subgraph
from expander_invariants.sparsifier.evidence import flaw_in
from expander_invariants.sparsifier.measuring import Measuring
from expander_invariants.sparsifier.model.audited import Model
from expander_invariants.sparsifier.model.cover_counts import CoverChanges
from expander_invariants.sparsifier.model.graphs import Update
from expander_invariants.sparsifier.subject import Observation, Request
from expander_invariants.sparsifier.verdict import SparsifierRun
from expander_spec.sparsifier.constants import weight_class

T = TypeVar("T")

LOOKUPS, FREE_LOOKUPS = 8, 128
"""All of H is compared with the sum of its changes as often as so many lookups an update allow."""


class Auditor(Model):
    """The first observation is that of the first H."""

    _compared = 0

    @cached_property
    def measuring(self) -> Measuring:
        return Measuring(self)

    def follow(self, seen: Observation) -> None:
        self.update, self.changed = None, CoverChanges()
        if seen.update:
            self.advance(seen.update)
        else:
            self.run.edges = len(self.mirror.graph.weights)
        self.run.note(seen)
        if seen.update:
            self._apply(seen.update)
        if seen.aim is not None:
            self._aim(frozenset(self.names[label] for label in seen.aim))
        self.changes = self.read(lambda: self.names.changes(seen.changes))
        self[Subgraph].admit(self.update, self.changes, seen.size)
        if seen.lengths is not None:
            self[Subgraph].check_lengths(seen.lengths)
        if seen.update and (seen.state is None) != (self.state is None):
            raise engine_fault("a sparsifier shows its evidence at every step, or at none")
        if (state := seen.state) is None:
            return
        last, shown = self.state, (state.updates, state.constants, state.samples)
        if last and (state.whole or shown != (self.step, last.constants, last.samples)):
            raise engine_fault("state() tells of the last update, with the same constants")
        self.state = self.read(lambda: self.names.state(state))
        self[Covers].follow(self.state)

    def conclude(self, seen: Observation) -> None:
        if self.state and self.changed.weight_class is not None:
            self.counts.forget_if_empty(self.changed.weight_class)
            handed = any(each.handed for each in self.state.slices)
            self.run.events["hand-over"] += handed and bool(self.changed.rated)
        lookups = (self.step - self._compared) * LOOKUPS + FREE_LOOKUPS
        if seen.update and (edges := seen.edges) is not None and lookups >= seen.size:
            self._compared = self.step
            self[Subgraph].compare(self.read(lambda: self.names.weights(edges)))
        self.measuring.follow(self.update, self.changes)

    def finish(self) -> SparsifierRun:
        """The last H is always measured."""
        if not self.run.violation:
            with self.judging():
                self.measuring.measure()
        return super().finish()

    def read(self, answer: Callable[[], T]) -> T:
        """Put an answer into vertex numbers. An error in doing so is the sparsifier's."""
        try:
            return answer()
        except MALFORMED as error:
            raise engine_fault(self.well_formed, error=quoted(error)) from None

    def flaw(self, error: Exception) -> str | None:
        """Any other error is the auditor's own, unless the evidence is shown to be malformed."""
        return flaw_in(self.state, self.changed.weight_class) if self.state else None

    def _aim(self, side: frozenset[int]) -> None:
        """An adversary has aimed already, but a trace has none."""
        if not self.mirror.target or self.mirror.target.side != side:
            self.mirror.aim(side)

    def _apply(self, request: Request) -> None:
        u, v, weight = request
        self.update = update = Update(self.names.number(u), self.names.number(v), weight)
        live = self.mirror.graph.weights.get(update.pair, 0)
        if (weight is None) != bool(live) or u == v or not (weight or live) > 0:
            raise engine_fault("an impossible update is refused", edge=[update.u, update.v])
        self.mirror.update(update)
        self.shorter.pop(update.pair, None)
        if self.state:
            self.changed = CoverChanges(weight_class(weight or live), inserted=weight is not None)
