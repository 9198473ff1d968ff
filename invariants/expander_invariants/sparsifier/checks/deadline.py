"""Each job gets the credit that is due, and ends within its window. So does each piece."""

from dataclasses import dataclass

from expander_invariants.sparsifier.model.cover_counts import Census, Shift
from expander_invariants.sparsifier.model.pieces import Pieces
from expander_invariants.sparsifier.verdict import SparsifierRun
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


class Deadline:
    """Recourse and work are bounded in terms of credit, so too much of it is a fault as well."""

    def __init__(self, run: SparsifierRun, census: Census, pieces: Pieces) -> None:
        self._run, self._tally = run, run.checks["deadline"]
        self._census, self._pieces = census, pieces
        self.jobs: dict[int, Progress] = {}
        self._merging: dict[int, int] = {}
        """By weight class, the merges that its last update left running."""
        self._credits: dict[int, int] = {}
        """By piece, what a deletion gives to its renewal."""

    def check(self, state: SparsifierState, shift: Shift, spilled: int) -> bool:
        """Returns whether a job had a window to miss."""
        number = shift.weight_class
        assert number is not None
        merges = [each for each in state.slices if each.kind == "merge"]
        claim = "every merge advances with every update of its class"
        self._tally.at_most(self._merging.get(number, 0), len(merges), claim, weight_class=number)
        self._merging[number] = len(state.classes[number].merging)
        # What a merge sets aside is not fresh, and the other merges need not outrun it.
        fresh = shift.inserted + shift.loosened - sum(each.handed for each in merges)
        least, most = max(shift.inserted, fresh), shift.inserted + spilled
        most += sum(each.handed for each in state.slices)
        for each in state.slices:
            if each.credit or not each.ended:
                self._check_credit(each, state, least, most, number)
            self._advance(each)
        self._check_wear(state)
        return bool(state.slices)

    def note_pieces(self, state: SparsifierState) -> None:
        for piece in state.pieces:
            self._credits[piece.number] = renewal_credit(len(piece.pairs), piece.allowance)

    def _check_credit(
        self, each: Slice, state: SparsifierState, least: int, most: int, number: int
    ) -> None:
        tally = self._tally
        if each.kind == "merge":
            due = state.constants.merge_credit(least), state.constants.merge_credit(most)
        else:
            worn = [told.piece for told in state.told if told.piece == each.replaces]
            due = (credit := self._credits[worn[0]] if worn else 0), credit
        if not due[0] <= each.credit <= due[1]:
            sides = (
                (each.credit, ">=", due[0]) if each.credit < due[0] else (each.credit, "<=", due[1])
            )
            tally.fail("a job gets the credit that the update owes it", sides, job=each.job)
        job = self.jobs.setdefault(each.job, Progress(each.size))
        most = min(job.size, self._census.classes[number].most_edges)
        tally.at_most(each.size, most, "a job does not overstate its size", job=each.job)

    def _advance(self, each: Slice) -> None:
        job = self.jobs.setdefault(each.job, Progress(each.size))
        job.credit += each.credit
        if each.ended:
            del self.jobs[each.job]
            self._run.events[each.kind] += each.credit > 0
        elif job.credit >= job.size:
            claim = "a job ends by the time that its credit is its size"
            self._tally.fail(claim, (job.credit, "<", job.size), job=each.job, kind=each.kind)

    def _check_wear(self, state: SparsifierState) -> None:
        for number in state.retired:
            del self._credits[number]
        for told in state.told:
            piece = self._pieces.live.get(told.piece)
            if piece and piece.wear >= piece.record.allowance:
                sides = piece.wear, "<", piece.record.allowance
                self._tally.fail(
                    "a piece is replaced within its allowance", sides, piece=told.piece
                )
