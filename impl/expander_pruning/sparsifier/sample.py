"""Which ends of edges are sampled, and when they are sampled again.

Every end of rate j is drawn with probability 2^-j, and weighted so that H is unbiased. An adversary
who sees H could skew that by choosing deletions. So a bucket is drawn again after it loses 2^j
ends, and after a **hit**, the deletion of a drawn end: at once, and 1, 2, 4, ... hits later.
"""

from array import array
from collections import Counter
from random import Random

from expander_pruning.machinery.meter import Meter
from expander_pruning.machinery.sharded_map import ShardedMap
from expander_pruning.sparsifier.store import LOOSE, Store

MOVE = 4
"""The work of taking an end out of a bucket, or of putting it into one."""


class Bucket:
    """The ends that share a vertex and a rate j, in cells of 2^j places.

    Each cell has one place picked, and the end in that place is drawn. The last cell's pick may be
    an empty place, so every end is drawn once in 2^j. If it is the only cell, its pick is always
    an end, which then stands for fewer. So no bucket is without a draw, and none is biased.
    """

    __slots__ = ("distance", "ends", "hit_at", "lost", "picks", "rate", "vertex")

    def __init__(self, vertex: int, rate: int) -> None:
        self.vertex, self.rate = vertex, rate
        self.ends, self.picks = array("i"), array("i")
        self.lost = 0
        """The ends deleted since it was last drawn."""
        self.hit_at = self.distance = 0
        """It is drawn again `distance` hits after its own last one, unless that is 0."""


class Sample:
    """The sample of one weight class, with proactive resampling."""

    def __init__(self, store: Store, meter: Meter, random: Random, events: Counter[str]) -> None:
        self._store, self._meter, self._random, self._events = store, meter, random, events
        self._buckets: ShardedMap[Bucket] = ShardedMap(meter)
        self._scheduled: ShardedMap[list[Bucket]] = ShardedMap(meter)
        self._hits = self._horizon = 0
        self._redrawn: list[Bucket] = []

    def rerate(self, slot: int, first: int, second: int) -> None:
        """Give an edge's ends their rates: both LOOSE, or neither."""
        rates = self._store.rate
        for end, rate in (2 * slot, first), (2 * slot + 1, second):
            if rates[end] != rate:
                if rates[end] != LOOSE:
                    self._leave(end)
                rates[end] = rate
                if rate != LOOSE:
                    self._join(end)
                self._store.touched[slot] = None

    def delete(self, slot: int, horizon: int) -> list[Bucket]:
        """Take out a deleted edge, and return the buckets that are drawn again.

        A hit is followed up for no more than `horizon` later hits.
        """
        store = self._store
        self._redrawn, self._horizon = [], horizon
        if store.rate[2 * slot] == LOOSE:
            return self._redrawn
        ends = [(self._bucket(end), store.stands_for[end]) for end in (2 * slot, 2 * slot + 1)]
        for end, (bucket, drawn) in enumerate(ends, 2 * slot):
            if not drawn:
                self._offer_place(bucket, store.place_in_bucket[end])
        self.rerate(slot, LOOSE, LOOSE)
        for bucket, _ in ends:
            if bucket.ends:
                self._after_loss(bucket)
        if any(drawn for _, drawn in ends):
            self._hits += 1
            self._events["hit"] += 1
            self._after_hit([bucket for bucket, drawn in ends if drawn and bucket.ends])
            self._redraw_due()
        return self._redrawn

    def _offer_place(self, bucket: Bucket, place: int) -> None:
        """Give a place that was not picked its chance again, before another end moves into it.

        Had it been picked, the whole bucket would be drawn again. So without this the newcomer
        would be drawn too seldom. With it the picks are uniform, hit or no hit.
        """
        ends, picks, cell = bucket.ends, bucket.picks, place >> bucket.rate
        if not self._random.randrange(min(len(ends), 1 << bucket.rate)):
            if picks[cell] < len(ends):
                self._mark(ends[picks[cell]], 0)
            picks[cell] = place

    def _after_loss(self, bucket: Bucket) -> None:
        """Redraw after 2^j losses. If only edges outside H were deleted, H would overstate cuts."""
        bucket.lost += 1
        if bucket.lost >> bucket.rate:
            self._redraw(bucket, "redraw after losses")

    def _after_hit(self, buckets: list[Bucket]) -> None:
        """Redraw the buckets that were hit, and restart their schedules from this hit."""
        for bucket in buckets:
            self._redraw(bucket, "redraw after hit")
            self._unschedule(bucket)
            bucket.hit_at = self._hits
            self._schedule(bucket, 1)

    def _redraw_due(self) -> None:
        """Make the scheduled redraws, which the adversary cannot undo without further hits."""
        if due := self._scheduled.get(self._hits):
            del self._scheduled[self._hits]
            for bucket in due:
                self._redraw(bucket, "redraw after hit")
                self._schedule(bucket, 2 * bucket.distance)

    def _schedule(self, bucket: Bucket, distance: int) -> None:
        bucket.distance = distance if distance <= self._horizon else 0
        if bucket.distance:
            time = bucket.hit_at + distance
            self._scheduled[time] = [*(self._scheduled.get(time) or ()), bucket]

    def _unschedule(self, bucket: Bucket) -> None:
        time = bucket.hit_at + bucket.distance
        if bucket.distance and bucket in (due := self._scheduled.get(time) or []):
            due.remove(bucket)
            if not due:
                del self._scheduled[time]

    def _redraw(self, bucket: Bucket, event: str) -> None:
        bucket.lost = 0
        if bucket in self._redrawn:
            return
        self._redrawn.append(bucket)
        self._events[event] += 1
        ends, picks, rate = bucket.ends, bucket.picks, bucket.rate
        size, width = len(ends), min(len(ends), 1 << rate)
        for cell, old in enumerate(picks):
            picks[cell] = new = (cell << rate) + self._random.randrange(width)
            if new != old:
                if old < size:
                    self._mark(ends[old], 0)
                if new < size:
                    self._mark(ends[new], width)
        self._meter.left -= 2 * len(picks)

    def _bucket(self, end: int) -> Bucket:
        return self._buckets[_key(self._store.vertex[end], self._store.rate[end])]

    def _join(self, end: int) -> None:
        vertex, rate = self._store.vertex[end], self._store.rate[end]
        bucket = self._buckets.get(_key(vertex, rate))
        if bucket is None:
            bucket = self._buckets[_key(vertex, rate)] = Bucket(vertex, rate)
            bucket.picks.append(0)
        ends, picks, width = bucket.ends, bucket.picks, 1 << rate
        self._store.place_in_bucket[end] = place = len(ends)
        ends.append(end)
        if place < width:
            if not self._random.randrange(place + 1):
                self._mark(ends[picks[0]], 0)
                picks[0] = place
            self._mark(ends[picks[0]], place + 1)
        else:
            if not place % width:
                picks.append(place + self._random.randrange(width))
            if picks[-1] == place:
                self._mark(end, width)
        self._meter.left -= MOVE

    def _leave(self, end: int) -> None:
        """The bucket's last end takes the place, and is drawn if the place is picked."""
        bucket, places = self._bucket(end), self._store.place_in_bucket
        ends, picks, width = bucket.ends, bucket.picks, 1 << bucket.rate
        place, last, size = places[end], ends.pop(), len(ends)
        self._store.stands_for[end] = 0
        if last != end:
            ends[place], places[last] = last, place
            self._mark(last, width if picks[place >> bucket.rate] == place else 0)
        if not size:
            self._unschedule(bucket)
            del self._buckets[_key(bucket.vertex, bucket.rate)]
        elif size < width:
            if picks[0] == size:
                picks[0] = self._random.randrange(size)
            self._mark(ends[picks[0]], size)
        elif not size % width:
            picks.pop()
        self._meter.left -= MOVE

    def _mark(self, end: int, stands_for: int) -> None:
        store = self._store
        if store.stands_for[end] != stands_for:
            store.stands_for[end] = stands_for
            store.touched[end >> 1] = None


def _key(vertex: int, rate: int) -> int:
    return vertex << 6 | rate
