"""Which ends of edges are sampled, and when they are sampled again.

Every end of rate j is drawn with probability 2^-j, and weighted so that H is unbiased. An adversary
who sees H could skew that by choosing deletions. So a bucket is drawn again after it loses 2^j
ends, and after a **hit**, the deletion of a drawn end: at once, and 1, 2, 4, ... hits later.

Two more rules reach the draws that a deletion did not touch. A hub's weight in H comes from its
neighbours' draws, and **offers** renew those as fast as its edges go. After a hit, a short random
**walk** from each end draws the buckets on its way again. Behind a sparse cut it stays inside, and
so reaches the vertices that drew no edge of that cut. After any other deletion an end starts a walk
once in 2^j, or an adversary could keep the draws of such a cut while deleting its other edges.

Against updates that are fixed in advance, every rule leaves the picks uniform and independent.
"""

from array import array
from collections import Counter
from random import Random

from expander_pruning.machinery.meter import Meter
from expander_pruning.machinery.sharded_map import ShardedMap
from expander_pruning.sparsifier.far_ends import FarEndIndex, FarEnds
from expander_pruning.sparsifier.store import LOOSE, Store
from expander_spec.sparsifier.constants import SparsifierConstants

MOVE = 4
"""The work of taking an end out of a bucket, or of putting it into one."""
OFFER = STEP = 4
"""The work of an offer, and of a step of a walk without its draws."""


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

    @property
    def width(self) -> int:
        """The places that a cell's pick may have, which is what a drawn end stands for."""
        return min(len(self.ends), 1 << self.rate)


class Refreshed:
    """What the rules did after one deletion."""

    __slots__ = ("offers", "redrawn", "walks")

    def __init__(self) -> None:
        self.redrawn: list[Bucket] = []
        self.offers: list[tuple[int, int, int]] = []
        """A vertex, the rate of the far ends, and how many offers they got."""
        self.walks: list[tuple[int, list[Bucket]]] = []
        """A vertex, and the buckets through which the walk from it came."""


class Sample:
    """The sample of one weight class, with proactive resampling."""

    def __init__(
        self,
        store: Store,
        meter: Meter,
        random: Random,
        events: Counter[str],
        constants: SparsifierConstants,
    ) -> None:
        self._store, self._meter, self._random, self._events = store, meter, random, events
        self._constants = constants
        self._buckets: ShardedMap[dict[int, Bucket]] = ShardedMap(meter)
        """By vertex, and then by rate."""
        self._far_ends = FarEndIndex(store, meter)
        self._scheduled: ShardedMap[list[Bucket]] = ShardedMap(meter)
        self._hits = self._horizon = 0
        self._done = Refreshed()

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

    def delete(self, slot: int, horizon: int, steps: int) -> Refreshed:
        """Take out a deleted edge, and apply the rules.

        A hit is followed up for no more than `horizon` later hits. A walk has so many `steps`.
        """
        store = self._store
        self._done, self._horizon = Refreshed(), horizon
        if store.rate[2 * slot] == LOOSE:
            return self._done
        ends = [(self._bucket(end), store.stands_for[end]) for end in (2 * slot, 2 * slot + 1)]
        for end, (bucket, drawn) in enumerate(ends, 2 * slot):
            if not drawn:
                self._restore_chance(bucket, store.place_in_bucket[end])
        self.rerate(slot, LOOSE, LOOSE)
        (one, first_drawn), (other, second_drawn) = ends
        hits = bool(first_drawn) + bool(second_drawn)
        # The offers come first, so that a bucket that is drawn again ends with fresh picks.
        self._make_offers(one, other.rate, hits)
        self._make_offers(other, one.rate, hits)
        for bucket, _ in ends:
            if bucket.ends:
                self._after_loss(bucket)
        if hits:
            self._hits += 1
            self._events["hit"] += 1
            self._after_hit([bucket for bucket, drawn in ends if drawn and bucket.ends])
            self._redraw_due()
        for bucket in (one, other) if steps else ():
            if hits or not self._random.randrange(1 << bucket.rate):
                self._walk(bucket.vertex, steps)
        return self._done

    def some_ends(self, vertex: int) -> list[int]:
        """The first and last end of each of a vertex's buckets. They do not depend on the draws."""
        buckets = self._buckets.get(vertex) or {}
        return [bucket.ends[place] for bucket in buckets.values() for place in (0, -1)]

    def _restore_chance(self, bucket: Bucket, place: int) -> None:
        """Give a place that was not picked its chance again, before another end moves into it.

        Had it been picked, the whole bucket would be drawn again. So without this the newcomer
        would be drawn too seldom. With it the picks are uniform, hit or no hit.
        """
        if not self._random.randrange(bucket.width):
            self._pick(bucket, place)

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

    def _walk(self, start: int, steps: int) -> None:
        """Follow random rated edges, and redraw the bucket at the far end of each."""
        if self._buckets.get(start) is None:
            return
        vertex, path = start, []
        for _ in range(steps):
            bucket = self._bucket(self._random_end(vertex) ^ 1)
            self._redraw(bucket, "redraw on a walk")
            path.append(bucket)
            vertex = bucket.vertex
        self._done.walks.append((start, path))
        self._meter.left -= STEP * len(path)

    def _random_end(self, vertex: int) -> int:
        buckets = self._buckets[vertex].values()
        place = self._random.randrange(sum(len(bucket.ends) for bucket in buckets))
        for bucket in buckets:
            if place < len(bucket.ends):
                break
            place -= len(bucket.ends)
        return bucket.ends[place]

    def _make_offers(self, near: Bucket, rate: int, hits: int) -> None:
        """Make the offers that are due at one end of a deleted edge, whose far end had this rate.

        They go only to far ends of that rate. The others have lost nothing, and between two hubs
        one edge stands for so many that renewing as much of theirs would change too much of H.
        """
        whole, remainder = self._constants.offers_due(near.rate, rate, hits)
        count = whole + bool(remainder and self._random.randrange(1 << rate) < remainder)
        if not count:
            return
        self._done.offers.append((near.vertex, rate, count))
        if far := self._far_ends.opposite(near.vertex, rate):
            for _ in range(count):
                (self._offer_to_draw if self._random.getrandbits(1) else self._offer_to_drop)(far)
            self._events["offer"] += count
            self._meter.left -= OFFER * count

    def _offer_to_draw(self, far: FarEnds) -> None:
        """Propose a random far end as its cell's pick.

        This and `_offer_to_drop` undo each other, and each is accepted by the Metropolis-Hastings
        rule. So uniform picks stay uniform, and too few or too many draws are soon put right.
        """
        at = self._random.randrange(len(far.ends))
        if at >= far.drawn:
            bucket, place = self._bucket(end := far.ends[at]), self._store.place_in_bucket[end]
            if self._accepts(len(far.ends), (far.drawn + 1) * (bucket.width - 1)):
                self._pick(bucket, place)

    def _offer_to_drop(self, far: FarEnds) -> None:
        """Propose that a random drawn far end pass its pick to another place of its cell."""
        if far.drawn:
            end = far.ends[self._random.randrange(far.drawn)]
            bucket, place = self._bucket(end), self._store.place_in_bucket[end]
            others = bucket.width - 1
            if others and self._accepts(far.drawn * others, len(far.ends)):
                new = (place >> bucket.rate << bucket.rate) + self._random.randrange(others)
                self._pick(bucket, new + (new >= place))

    def _accepts(self, back: int, forth: int) -> bool:
        """True with the chance back/forth, or always if that is above 1."""
        return back >= forth or self._random.randrange(forth) < back

    def _pick(self, bucket: Bucket, place: int) -> None:
        """Move a cell's pick to another of its places."""
        ends, cell = bucket.ends, place >> bucket.rate
        old, bucket.picks[cell] = bucket.picks[cell], place
        if old < len(ends):
            self._mark(ends[old], 0)
        if place < len(ends):
            self._mark(ends[place], bucket.width)

    def _redraw(self, bucket: Bucket, event: str) -> None:
        bucket.lost = 0
        if bucket in self._done.redrawn:
            return
        self._done.redrawn.append(bucket)
        self._events[event] += 1
        ends, picks, rate = bucket.ends, bucket.picks, bucket.rate
        size, width = len(ends), bucket.width
        # Most of an update's time goes here, so `_mark` is written out, and whole cells take bits.
        stands_for, touched, flip = self._store.stands_for, self._store.touched, self._far_ends.flip
        getrandbits, randrange = self._random.getrandbits, self._random.randrange
        is_whole = width == 1 << rate
        for cell, old in enumerate(picks if width > 1 else ()):
            picks[cell] = new = (cell << rate) + (
                getrandbits(rate) if is_whole else randrange(width)
            )
            if new != old:
                if old < size:
                    stands_for[end := ends[old]], touched[end >> 1] = 0, None
                    flip(end)
                if new < size:
                    stands_for[end := ends[new]], touched[end >> 1] = width, None
                    flip(end)
        self._meter.left -= 2 * len(picks)

    def _bucket(self, end: int) -> Bucket:
        return self._buckets[self._store.vertex[end]][self._store.rate[end]]

    def _join(self, end: int) -> None:
        vertex, rate = self._store.vertex[end], self._store.rate[end]
        if (buckets := self._buckets.get(vertex)) is None:
            buckets = self._buckets[vertex] = {}
        if (bucket := buckets.get(rate)) is None:
            bucket = buckets[rate] = Bucket(vertex, rate)
            bucket.picks.append(0)
        if rate:
            self._far_ends.add(end)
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
        self._mark(end, 0)
        if bucket.rate:
            self._far_ends.remove(end)
        if last != end:
            ends[place], places[last] = last, place
            self._mark(last, width if picks[place >> bucket.rate] == place else 0)
        if not size:
            self._unschedule(bucket)
            del self._buckets[bucket.vertex][bucket.rate]
            if not self._buckets[bucket.vertex]:
                del self._buckets[bucket.vertex]
        elif size < width:
            if picks[0] == size:
                picks[0] = self._random.randrange(size)
            self._mark(ends[picks[0]], size)
        elif not size % width:
            picks.pop()
        self._meter.left -= MOVE

    def _mark(self, end: int, stands_for: int) -> None:
        store = self._store
        if (old := store.stands_for[end]) != stands_for:
            store.stands_for[end] = stands_for
            store.touched[end >> 1] = None
            if not (old and stands_for) and store.rate[end]:
                self._far_ends.flip(end)
