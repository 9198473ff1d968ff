"""H's edges, and the pieces at a vertex, are within their bounds."""

from expander_invariants.sparsifier.model.audited import SparsifierCheck, whole_bound
from expander_invariants.sparsifier.model.cover_counts import ClassCount, CoverChanges
from expander_invariants.sparsifier.subject import Observation
from expander_spec.sparsifier import bounds
from expander_spec.sparsifier.constants import draws, most_groups, most_rounds
from expander_spec.sparsifier.state import Groups, SparsifierState


class Size(SparsifierCheck):
    """A step is vacuous if its bounds allow all of G."""

    name = "size"
    explanation = (
        "The loose edges, each bucket's draws and the pieces at a vertex are within bounds."
    )

    def start(self) -> None:
        self._fresh: dict[int, int] = {}
        """By weight class, after its last update."""
        self._merges: set[int] = set()
        """Those under way."""

    def step(self, seen: Observation) -> None:
        if state := self.model.state:
            self._check(state, self.model.changed)

    def _check(self, state: SparsifierState, changed: CoverChanges) -> None:
        covered, tested = self.model.counts, False
        numbers = list(covered.classes) if changed.weight_class is None else [changed.weight_class]
        for number in numbers:
            self._check_fresh(number, state, changed)
            tested |= self._check_class(number, state.classes[number], state.samples)
        for key in changed.buckets:
            if bucket := covered.buckets.get(key):
                number, vertex, rate = key
                tested |= bucket.ends > (allowed := draws(bucket.ends, rate))[-1]
                if len(bucket.drawn) not in allowed:
                    claim = "a bucket draws one end in 2^j, and never none"
                    witness = {"ends": bucket.ends, "drawn": len(bucket.drawn), "rate": rate}
                    self.tally.fail(claim, None, None, vertex=vertex, **witness)
        for number, vertex in {key[:2] for key in changed.buckets}:
            counts, groups = covered.classes[number], state.classes[number]
            rounds = most_rounds(counts.most_edges)
            idle, merging = len(groups.idle), len(groups.merging)
            most = whole_bound(bounds.pieces_at_vertex, rounds, idle, merging)
            claim = "few pieces rate edges at a vertex"
            self.tally.at_most(len(counts.rating[vertex]), most, claim, vertex=vertex)
        self.tally.count(vacuous=not tested)

    def _check_fresh(self, number: int, state: SparsifierState, changed: CoverChanges) -> None:
        """A spilled edge that stayed in its group would be loose for as long as that is idle."""
        groups, before = state.classes[number], self._fresh.get(number, 0)
        self._fresh[number] = groups.fresh
        most = before + 1 + changed.loosened + sum(each.handed for each in state.slices)
        merges = {each.job: each.ended for each in state.slices if each.kind == "merge"}
        # An insertion may start a merge of all groups, the fresh one included.
        taken = changed.inserted and not self._merges.issuperset(merges)
        self._merges ^= {job for job, ended in merges.items() if ended == (job in self._merges)}
        if not taken and most < whole_bound(bounds.gathered_edges, state.samples, groups.vertices):
            set_aside = sum(each.handed for each in state.slices if each.kind == "merge")
            least = before + changed.loosened - set_aside - bool(changed.deleted)
            if groups.fresh < least:
                claim = "spilled edges gather with the new ones, so that a merge takes them up"
                self.tally.fail(claim, (groups.fresh, ">=", least), weight_class=number)

    def _check_class(self, number: int, groups: Groups, samples: int) -> bool:
        tally, counts = self.tally, self.model.counts.classes[number]
        self._check_groups(number, groups, counts)
        idle, merging = len(groups.idle), len(groups.merging)
        loose = whole_bound(bounds.loose_edges, samples, groups.vertices, idle, merging)
        loose += groups.excess
        kept = loose + self.model.pieces.drawing[number]
        tally.at_most(counts.loose, loose, "few edges are loose", weight_class=number)
        if kept < counts.edges:
            tally.hold(counts.kept, "<=", kept, "H has few edges", weight_class=number)
        return loose < counts.edges

    def _check_groups(self, number: int, groups: Groups, counts: ClassCount) -> None:
        """The bounds are in terms of the groups, so those must not be overstated."""
        tally, merging = self.tally, sum(groups.merging)
        shown = groups.vertices, groups.fresh + sum(groups.idle) + merging
        if shown != (len(counts.degrees), counts.edges):
            tally.fail("the groups of a class hold its edges and vertices", weight_class=number)
        for count in len(groups.idle), len(groups.merging):
            most = most_groups(counts.most_edges)
            tally.at_most(count, most, "a class has few groups and merges", weight_class=number)
        claim = "only a merge holds loose edges in excess"
        most = counts.most_edges * len(groups.merging)
        tally.at_most(groups.excess, most, claim, weight_class=number)
