"""An update does little work: each job keeps to its pace, and the rest to what was moved."""

from collections import Counter
from fractions import Fraction
from functools import lru_cache

from expander_invariants.sparsifier.checks.deadline import Progress
from expander_invariants.sparsifier.checks.recourse import Load
from expander_invariants.sparsifier.verdict import SparsifierRun
from expander_spec.sparsifier import bounds, pacing
from expander_spec.sparsifier.state import Slice, SparsifierState


class Work:
    """A bound is vacuous if it allows the class's pieces to be made anew. The work of a pruner's
    step is for its own audit to judge.
    """

    def __init__(self, run: SparsifierRun, jobs: dict[int, Progress]) -> None:
        self._run, self._tally, self._jobs = run, run.checks["work"], jobs

    def check(
        self, work: int, changes: int, state: SparsifierState, load: Load, edges: int
    ) -> None:
        """Call it before the jobs' progress takes this update in."""
        tally, least = self._tally, state.constants.slice
        pruning: Counter[int | None] = Counter()
        for told in state.told:
            pruning[told.job] += told.work
        building = sum(each.work for each in state.slices)
        upkeep = work - building - pruning[None] - state.freeing
        if min(upkeep - changes, state.freeing, *(each.work for each in state.slices)) < 0:
            sides = work, ">=", work - upkeep + changes
            tally.fail("an update's work counts its jobs, its pruners and its changes", sides)
        limits = [
            (upkeep, _upkeep(load.moved, load.handed, load.draws), "the upkeep follows the moves"),
            (
                state.freeing,
                pacing.freeing_work(building, least) + pacing.GRAIN,
                "freeing is sliced",
            ),
            *(self._pace(each, pruning[each.job], least) for each in state.slices if each.work),
        ]
        tally.count(vacuous := sum(x[1] for x in limits) >= pacing.EXPECTED_PER_EDGE * edges)
        for done, allowed, claim in limits:
            if vacuous:
                tally.at_most(done, allowed, claim)
            else:
                tally.hold(done, "<=", allowed, claim)

    def _pace(self, each: Slice, pruning: int, least: int) -> tuple[int, int, str]:
        job = self._jobs.setdefault(each.job, Progress(each.size))
        allowed = pacing.building_work(each.size, each.credit, job.work, least) + pacing.GRAIN
        work, left = each.work - pruning, pacing.most_building_work(each.size) - job.own_work
        job.work += each.work
        job.own_work += work
        if work > allowed and pacing.must_be_built(each.size, job.credit + each.credit):
            self._run.events["overrun"] += job.credit > 0
            return work, left, "a job's whole work is near linear in its edges"
        return work, allowed, "a job builds a slice at a time"


@lru_cache(maxsize=1024)
def _upkeep(moved: int, handed: int, draws: int) -> int:
    return int(bounds.upkeep(Fraction(moved), Fraction(handed), Fraction(draws)))
