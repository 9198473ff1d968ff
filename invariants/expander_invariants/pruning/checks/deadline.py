"""Every generation is published within its window, and every stage runs within its own."""

from collections.abc import Sequence
from math import ceil

from expander_invariants.pruning.model.audited import PruningCheck
from expander_invariants.pruning.model.stack import TrackedGeneration
from expander_invariants.pruning.observation import Observation
from expander_spec import counter, pacing
from expander_spec.limits import PATIENT_PLACES, Limits, budget, limits_of, with_patience
from expander_spec.state import Core, Delay, Generation, Reckoning, Slice


class Deadline(PruningCheck):
    name, statement = "deadline", "Theorem 5.7"
    explanation = "Each generation is pruned, and each background stage ends, within its window."

    def check_limits(self, limits: Limits, core: Core | None) -> None:
        """Patience puts off deadlines, so it is held to what the constants give. The budget and
        the default floor are proved for the paper's windows, so it must wait for the budget.
        """
        if (patience := limits.patience) is None:
            return
        self.tally.at_most(patience.places, PATIENT_PLACES, "few places are patient")
        if (promised := self.model.promise.budget or 0) > patience.after:
            sides = patience.after, ">=", promised
            self.tally.fail("patience begins once the budget is spent", sides)
        if core is None:
            return
        constants, graph = core.constants, self.model.graph
        given = limits_of(constants, limits.staged)
        spent = budget(constants, given, graph.volume, graph.table.edge_count)
        given = with_patience(given, constants.phi, min(patience.after, spent))
        if limits != given:
            claim = "the limits are those that the constants give"
            self.tally.fail(claim, shown=repr(limits), given=repr(given))

    def check_window(self, new: Generation, core: Core | None, delay: Delay) -> None:
        """The window is the engine's word, so it is held to what the algorithm gives. A longer one
        would put off the deadline. A patient engine may not shorten it either, which would raise
        the quotas, and so be a burst without a cause.
        """
        tally, step, limits = self.tally, self.model.graph.step, delay.limits
        place = len(self.model.stack.generations)
        tally.at_most(place + 1, limits.depth, "the stack is shallow")
        if core and core.foreseen is not None:
            return
        volume = self.model.graph.volume_of(new.members)
        if delay.burst:
            allowed = 1
        elif core and not core.batched:
            allowed = ceil(core.constants.phi * volume)
        else:
            allowed = limits.window(counter.window(step), place, step, volume)
        least = allowed if limits.patience else 1
        if type(new.window) is not int or not least <= new.window <= allowed:
            tally.fail("a window is the algorithm's", window=repr(new.window), allowed=allowed)

    def check_quotas(self, reckoning: Reckoning, new: TrackedGeneration) -> None:
        """A quota that is too low would miss the deadline only in the worst case."""
        for name, shown, given in zip(Reckoning._fields, reckoning, new.quotas, strict=False):
            if shown != given:
                claim = f"the quota of {name} is the one that the arcs give"
                self.tally.fail(claim, (shown, "==", given), created=new.record.created)

    def check_finished(self, popped: TrackedGeneration) -> None:
        if popped.pending:
            claim = "a generation stays on the stack while it has pending vertices"
            self.tally.fail(claim, vertices=self._pending_in(popped))

    def step(self, seen: Observation) -> None:
        if not (state := self.model.state).delay:
            return
        staged = bool(state.core and state.slices and self._check_slices(state.slices, state.core))
        timed = [(each, each.record.window) for each in self.model.waited if each.record.window]
        self.tally.count(vacuous=not timed and not staged)
        for tracked, window in timed:
            needed = self.model.graph.step - tracked.record.created + 1 + bool(tracked.pending)
            if not self.tally.within(needed, window):
                claim, sides = "a generation is published within its window", (needed, "<=", window)
                vertices, created = self._pending_in(tracked), tracked.record.created
                self.tally.fail(claim, sides, vertices=vertices, created=created)

    def _check_slices(self, slices: Sequence[Slice], core: Core) -> bool:
        """Returns whether any stage ran in the background."""
        step, constants = self.model.graph.step, core.constants
        if len({each.level for each in slices}) < len(slices):
            self.tally.fail("a level has one stage at a time", statement="Lemma 6.6")
        for level, due, _, _ in slices:
            later = constants.batch_levels - level
            is_due = later >= 0 and due >= step and 1 << later <= counter.window(due)
            if not is_due or step not in pacing.stage_steps(1 << later, due):
                claim = "a stage runs after its input is final, and ends within a quarter period"
                self.tally.fail(claim, statement="Lemma 6.6", level=level, due=due)
        return any(each.due > step for each in slices)

    def _pending_in(self, tracked: TrackedGeneration) -> list[int]:
        return sorted(v for v, owner in self.model.stack.owner.items() if owner is tracked)
