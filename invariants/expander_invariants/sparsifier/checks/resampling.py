"""A bucket is drawn again when it is hit, 1, 2, 4, ... hits later, and after 2^j losses."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from expander_invariants.sparsifier.model.cover_counts import BucketKey, CoverChanges, CoverCounts
from expander_invariants.sparsifier.verdict import SparsifierRun
from expander_spec.sparsifier.state import SparsifierState

AT_ONCE = "a bucket that is hit is drawn again at once"
LATER = "a bucket is drawn again 1, 2, 4, ... hits after its own last one"
LOSSES = "a bucket is drawn again when it has lost 2^j ends"


class Resampling:
    """Its findings are the `deadline` check's. Whether a draw was fair, only H itself can show."""

    def __init__(self, run: SparsifierRun, covered: CoverCounts) -> None:
        self._run, self._covered = run, covered
        self._hits: Counter[int] = Counter()
        """By weight class."""
        self._lost: Counter[BucketKey] = Counter()
        self._next: dict[BucketKey, tuple[int, int]] = {}
        """The hit at which a bucket is next due, and how far that is from its own."""
        self._schedule: defaultdict[tuple[int, int], set[BucketKey]] = defaultdict(set)
        """By weight class and hit."""

    def check(self, state: SparsifierState, changed: CoverChanges) -> bool:
        """Returns whether a draw was due."""
        due = dict(self._due(changed))
        for key, claim in due.items():
            if key not in changed.emptied and key not in state.redrawn:
                self._run.checks["deadline"].fail(claim, vertex=key[1], rate=key[2])
        for key in (*state.redrawn, *changed.emptied):
            self._lost.pop(key, None)
        for key in changed.emptied:
            self._cancel(key)
        return bool(due.keys() - changed.emptied)

    def _due(self, changed: CoverChanges) -> Iterator[tuple[BucketKey, str]]:
        if not changed.deleted or changed.deleted[1].piece is None or changed.weight_class is None:
            return
        (pair, cover), number = changed.deleted, changed.weight_class
        keys = [(number, *end) for end in zip(pair, cover.rates, strict=True)]
        for key in keys:
            self._lost[key] += 1
            if self._lost[key] >> key[2]:
                yield key, LOSSES
        if True not in cover.drawn:
            return
        self._hits[number] += 1
        self._run.events["hit"] += 1
        hits = self._hits[number]
        for key, drawn in zip(keys, cover.drawn, strict=True):
            if drawn:
                self._cancel(key)
                self._plan(key, hits + 1, 1)
                yield key, AT_ONCE
        for key in self._schedule.pop((number, hits), ()):
            _, distance = self._next.pop(key)
            self._plan(key, hits + distance, 2 * distance)
            yield key, LATER

    def _plan(self, key: BucketKey, hit: int, distance: int) -> None:
        """A hit is followed up for no more later hits than its class has edges."""
        if distance <= self._covered.classes[key[0]].edges:
            self._next[key] = hit, distance
            self._schedule[key[0], hit].add(key)

    def _cancel(self, key: BucketKey) -> None:
        if planned := self._next.pop(key, None):
            self._schedule[slot := (key[0], planned[0])].remove(key)
            if not self._schedule[slot]:
                del self._schedule[slot]
