"""An update does little work: each job keeps to its pace, and the rest to what was moved."""

from collections import Counter

from expander_invariants.sparsifier.checks.deadline import Deadline, Progress
from expander_invariants.sparsifier.model.audited import SparsifierCheck, whole_bound
from expander_invariants.sparsifier.subject import Observation
from expander_spec.sparsifier import bounds, pacing
from expander_spec.sparsifier.state import Slice


class Work(SparsifierCheck):
    """A bound is vacuous if it allows the class's pieces to be made anew. The work of a pruner's
    step is for its own audit to judge.
    """

    name = "work"
    explanation = "An update does no more work than its jobs' pace and its own moves allow."

    def step(self, seen: Observation) -> None:
        """This runs before `deadline` adds the update to the jobs' progress."""
        if not (seen.update and (state := self.model.state)) or (work := seen.work) is None:
            return
        number, load, changes = self.model.changed.weight_class, self.model.load, len(seen.changes)
        assert number is not None
        edges = self.model.counts.classes[number].edges
        tally, least = self.tally, state.constants.slice
        pruning: Counter[int | None] = Counter()
        for told in state.told:
            pruning[told.job] += told.work
        building = sum(each.work for each in state.slices)
        upkeep = work - building - pruning[None] - state.freeing
        if min(upkeep - changes, state.freeing, *(each.work for each in state.slices)) < 0:
            sides = work, ">=", work - upkeep + changes
            tally.fail("an update's work counts its jobs, its pruners and its changes", sides)
        freeing = pacing.freeing_work(building, least) + pacing.GRAIN
        most_upkeep = whole_bound(bounds.upkeep, load.moved, load.handed, load.draws)
        limits = [
            (upkeep, most_upkeep, "the upkeep follows the moves"),
            (state.freeing, freeing, "freeing is sliced"),
            *(self._pace(each, pruning[each.job], least) for each in state.slices if each.work),
        ]
        tally.count(vacuous := sum(x[1] for x in limits) >= pacing.EXPECTED_PER_EDGE * edges)
        for done, allowed, claim in limits:
            tally.limit(done, allowed, claim, vacuous)

    def _pace(self, each: Slice, pruning: int, least: int) -> tuple[int, int, str]:
        job = self.model[Deadline].jobs.setdefault(each.job, Progress(each.size))
        allowed = pacing.building_work(each.size, each.credit, job.work, least) + pacing.GRAIN
        work, left = each.work - pruning, pacing.most_building_work(each.size) - job.own_work
        job.work += each.work
        job.own_work += work
        if work > allowed and pacing.must_be_built(each.size, job.credit + each.credit):
            self.model.run.events["overrun"] += job.credit > 0
            return work, left, "a job's whole work is near linear in its edges"
        return work, allowed, "a job builds a slice at a time"
