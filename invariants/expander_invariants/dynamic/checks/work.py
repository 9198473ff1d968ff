"""An update keeps to its pace, however large the graph is."""

from expander_invariants.dynamic.model import DynamicCheck
from expander_invariants.dynamic.subject import Observation
from expander_spec.dynamic import FRESH_WORK_PER_EDGE, most_work


class Work(DynamicCheck):
    """The bound is tested, not proved. It is vacuous if it would pay for a fresh decomposition.

    An update may go past it by work that it declares to be urgent. That is a burst, and vacuous
    too.
    """

    name = "work"
    explanation = "An update's work is bounded by the pace, and by the volume that it moves."

    def step(self, seen: Observation) -> None:
        if not (seen.update and (state := seen.state)) or (work := seen.work) is None:
            return
        model, tally = self.model, self.tally
        moved = sum(1 + model.degree[each.vertex] for each in model.moved)
        missed = sum(model.step - each.step + len(each.parts) for each in state.repaired)
        allowed = most_work(state.pace, seen.guarantee, moved, missed)
        is_burst = work > allowed >= work - state.burst_work
        vacuous = is_burst or allowed >= FRESH_WORK_PER_EDGE * model.edge_count
        tally.count(vacuous)
        model.run.bursts += is_burst
        if work < max(len(seen.moves), state.burst_work):
            sides = work, ">=", max(len(seen.moves), state.burst_work)
            tally.fail("an update's work counts its moves and its bursts", sides)
        if not is_burst:
            tally.limit(work, allowed, "repairs are made a slice at a time", vacuous)
