"""An update changes few edges of H: those that it moves, and the draws that it makes again."""

from expander_invariants.sparsifier.model.audited import Load, SparsifierCheck, whole_bound
from expander_invariants.sparsifier.model.cover_counts import CoverChanges, CoverCounts
from expander_invariants.sparsifier.subject import Observation
from expander_spec.sparsifier import bounds, pacing
from expander_spec.sparsifier.constants import draws, most_guests_at_copy
from expander_spec.sparsifier.state import SparsifierState


def _load_of(state: SparsifierState, changed: CoverChanges, covered: CoverCounts) -> Load:
    pruned = sum(len(told.pruned) for told in state.told)
    at_copy = state.constants.split + most_guests_at_copy(state.constants.split)
    spilled = pruned and whole_bound(bounds.spilled_edges, pruned, at_copy)
    sizes = ((max(changed.buckets.get(x, 0), covered.ends(x)), x.rate) for x in state.redrawn)
    redrawn = sum(draws(*size)[-1] for size in sizes)
    offers = sum(each.made for each in state.offers)
    return Load(spilled, sum(each.handed for each in state.slices), redrawn + offers)


class Recourse(SparsifierCheck):
    """A bound is vacuous if it allows every edge of the class to change, or if it follows a
    pruner that is exhausted. How much a pruner prunes is for its own audit to judge.
    """

    name = "recourse"
    explanation = "An update changes no more of H than its spills, hand-overs and draws allow."

    def step(self, seen: Observation) -> None:
        if not (seen.update and (state := self.model.state)):
            return
        changed, changes = self.model.changed, len(seen.changes)
        self.model.load = load = _load_of(state, changed, self.model.counts)
        assert changed.weight_class is not None
        tally, counts = self.tally, self.model.counts.classes[changed.weight_class]
        allowed = whole_bound(bounds.recourse, load.moved, load.draws)
        lapsed = any(told.exhausted and told.pruned for told in state.told)
        tally.count(vacuous := lapsed or allowed > counts.edges)
        for each in state.slices:
            claim = "a job hands its edges over a few at a time"
            tally.at_most(each.handed, pacing.most_handed(each.credit), claim, job=each.job)
        tally.at_most(changed.moved, load.moved, "an edge moves only by a spill or a hand-over")
        most = whole_bound(bounds.redraws, counts.most_edges.bit_length(), state.constants.walk)
        tally.at_most(len(state.redrawn), most, "an update draws few buckets again")
        claim = "an update changes no more of H than its moves and its draws allow"
        tally.limit(changes, allowed, claim, vacuous)
