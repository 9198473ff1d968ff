"""Each job gets the credit that is due, and ends within its window. So does each piece."""

from dataclasses import dataclass

from expander_invariants.sparsifier.checks.refreshing import Refreshing
from expander_invariants.sparsifier.checks.resampling import Resampling
from expander_invariants.sparsifier.model.audited import SparsifierCheck
from expander_invariants.sparsifier.model.cover_counts import CoverChanges
from expander_invariants.sparsifier.subject import Observation
from expander_spec.sparsifier.constants import renewal_credit
from expander_spec.sparsifier.state import Slice, SparsifierState


@dataclass(slots=True)
class Progress:
    """Of a job, in the updates before this one."""

    size: int
    credit: int = 0
    work: int = 0
    own_work: int = 0
    """Without its pruners' steps."""


class Deadline(SparsifierCheck):
    """Recourse and work are bounded in terms of credit, so too much of it is a fault as well."""

    name = "deadline"
    explanation = "Jobs and pieces end within their windows, and draws are renewed on time."

    def start(self) -> None:
        self._resampling = Resampling(self.model.run, self.model.counts)
        self._refreshing = Refreshing(self.model)
        self.jobs: dict[int, Progress] = {}
        self._merging: dict[int, int] = {}
        """By weight class, the merges that its last update left running."""
        self._renewals: dict[int, tuple[int, int]] = {}
        """By piece, its edges with its guests, and the deletions that its renewal has."""

    def step(self, seen: Observation) -> None:
        if not (state := self.model.state):
            return
        for piece in state.pieces:
            window = state.constants.renewal_window(piece.allowance, len(piece.pairs))
            self._renewals[piece.number] = len(piece.pairs), window
        for guest in state.guests:
            size, window = self._renewals[guest.piece]
            self._renewals[guest.piece] = size + 1, window
        self._refreshing.note_pieces(state)
        if seen.update:
            self.tally.count()
            self._check_jobs(state, self.model.changed, self.model.load.spilled)
            was_due = self._resampling.check(state, self.model.changed)
            was_due |= self._refreshing.check(state, self.model.changed)
            self.tally.vacuous += not (state.slices or was_due)

    def _check_jobs(self, state: SparsifierState, changed: CoverChanges, spilled: int) -> None:
        number = changed.weight_class
        assert number is not None
        merges = [each for each in state.slices if each.kind == "merge"]
        claim = "every merge advances with every update of its class"
        self.tally.at_most(self._merging.get(number, 0), len(merges), claim, weight_class=number)
        self._merging[number] = len(state.classes[number].merging)
        # What a merge sets aside is not fresh, and the other merges need not outrun it.
        fresh = changed.inserted + changed.loosened - sum(each.handed for each in merges)
        least, most = max(changed.inserted, fresh), changed.inserted + spilled
        most += sum(each.handed for each in state.slices)
        for each in state.slices:
            if each.credit or not each.ended:
                self._check_credit(each, state, least, most, number)
            self._advance(each)
        self._check_wear(state)

    def _check_credit(
        self, each: Slice, state: SparsifierState, least: int, most: int, number: int
    ) -> None:
        tally = self.tally
        if each.kind == "merge":
            due = state.constants.merge_credit(least), state.constants.merge_credit(most)
        else:
            worn = [told.piece for told in state.told if told.piece == each.replaces]
            due = (credit := renewal_credit(*self._renewals[worn[0]]) if worn else 0), credit
        claim = "a job gets the credit that the update owes it"
        if each.credit < due[0]:
            tally.fail(claim, (each.credit, ">=", due[0]), job=each.job)
        tally.at_most(each.credit, due[1], claim, job=each.job)
        job = self.jobs.setdefault(each.job, Progress(each.size))
        edges = self.model.counts.classes[number].most_edges
        most = min(job.size, edges if each.replaces is None else self._renewals[each.replaces][0])
        tally.at_most(each.size, most, "a job does not overstate its size", job=each.job)

    def _advance(self, each: Slice) -> None:
        job = self.jobs.setdefault(each.job, Progress(each.size))
        job.credit += each.credit
        if each.ended:
            del self.jobs[each.job]
            self.model.run.events[each.kind] += each.credit > 0
        elif job.credit >= job.size:
            claim = "a job ends by the time that its credit is its size"
            self.tally.fail(claim, (job.credit, "<", job.size), job=each.job, kind=each.kind)

    def _check_wear(self, state: SparsifierState) -> None:
        for number in state.retired:
            del self._renewals[number]
        for told in state.told:
            piece = self.model.pieces.live.get(told.piece)
            if piece and piece.wear >= piece.record.allowance:
                sides = piece.wear, "<", piece.record.allowance
                self.tally.fail("a piece is replaced within its allowance", sides, piece=told.piece)
