"""Every generation is published within its window, and every stage runs within its own."""

from collections.abc import Sequence
from math import ceil

from expander_invariants.framework.findings import Tally
from expander_invariants.pruning.model.live_graph import LiveGraph
from expander_invariants.pruning.model.stack import Followed, Stack
from expander_spec import counter, pacing
from expander_spec.limits import PATIENT_PLACES, Limits, budget, limits_of, with_patience
from expander_spec.state import Core, Delay, Generation, Reckoning, Slice


class Deadline:
    def __init__(self, tally: Tally, graph: LiveGraph, stack: Stack) -> None:
        self._tally, self._graph, self._stack = tally, graph, stack

    def check_limits(self, limits: Limits, core: Core | None) -> None:
        """Patience puts off deadlines, so it is held to what the constants give."""
        if (patience := limits.patience) is None:
            return
        if patience.places > PATIENT_PLACES:
            self._tally.fail("few places are patient", (patience.places, "<=", PATIENT_PLACES))
        if core is None:
            return
        constants, graph = core.constants, self._graph
        given = limits_of(constants, limits.staged)
        spent = budget(constants, given, graph.volume, graph.table.edge_count)
        given = with_patience(given, constants.phi, min(patience.after, spent))
        if limits != given:
            claim = "the limits are those that the constants give"
            self._tally.fail(claim, shown=repr(limits), given=repr(given))

    def check_window(self, new: Generation, core: Core | None, delay: Delay) -> None:
        """The window is the engine's word, so it is held to what the algorithm gives. A longer one
        would put off the deadline. A patient engine may not shorten it either, which would raise
        the quotas, and so be a burst without a cause.
        """
        tally, step, limits = self._tally, self._graph.step, delay.limits
        if (place := len(self._stack.generations)) >= limits.depth:
            tally.fail("the stack is shallow", (place + 1, "<=", limits.depth))
        if core and core.foreseen is not None:
            return
        volume = self._graph.volume_of(new.members)
        if delay.burst:
            allowed = 1
        elif core and not core.batched:
            allowed = ceil(core.constants.phi * volume)
        else:
            allowed = limits.window(counter.window(step), place, step, volume)
        least = allowed if limits.patience else 1
        if type(new.window) is not int or not least <= new.window <= allowed:
            tally.fail("a window is the algorithm's", window=repr(new.window), allowed=allowed)

    def check_quotas(self, reckoning: Reckoning, new: Followed) -> None:
        """A quota that is too low would miss the deadline only in the worst case."""
        for name, shown, given in zip(Reckoning._fields, reckoning, new.quotas, strict=False):
            if shown != given:
                claim = f"the quota of {name} is the one that the arcs give"
                self._tally.fail(claim, (shown, "==", given), created=new.record.created)

    def check_finished(self, popped: Followed) -> None:
        if popped.pending:
            claim = "a generation stays on the stack while it has pending vertices"
            self._tally.fail(claim, vertices=self._pending_in(popped))

    def check(self, waited: Sequence[Followed], staged: bool) -> None:
        """`waited` lists the generations that had pending vertices during this step."""
        timed = [(each, each.record.window) for each in waited if each.record.window]
        self._tally.count(vacuous=not timed and not staged)
        for followed, window in timed:
            needed = self._graph.step - followed.record.created + 1 + bool(followed.pending)
            if not self._tally.within(needed, window):
                claim, sides = "a generation is published within its window", (needed, "<=", window)
                vertices, created = self._pending_in(followed), followed.record.created
                self._tally.fail(claim, sides, vertices=vertices, created=created)

    def check_slices(self, slices: Sequence[Slice], core: Core) -> bool:
        """Returns whether any stage ran in the background."""
        step, constants = self._graph.step, core.constants
        if len({each.level for each in slices}) < len(slices):
            self._tally.fail("a level has one stage at a time", statement="Lemma 6.6")
        for level, due, _, _ in slices:
            later = constants.batch_levels - level
            is_due = later >= 0 and due >= step and 1 << later <= counter.window(due)
            if not is_due or step not in pacing.stage_steps(1 << later, due):
                claim = "a stage runs after its input is final, and ends within a quarter period"
                self._tally.fail(claim, statement="Lemma 6.6", level=level, due=due)
        return any(each.due > step for each in slices)

    def _pending_in(self, followed: Followed) -> list[int]:
        return sorted(v for v, owner in self._stack.owner.items() if owner is followed)
