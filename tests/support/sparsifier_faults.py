"""Faults in the sparsifier, each as a function that puts it in with `monkeypatch`."""

from dataclasses import replace
from functools import partial

from expander_pruning.sparsifier import store
from expander_pruning.sparsifier.cover import Cover
from expander_pruning.sparsifier.job import Job, Merge
from expander_pruning.sparsifier.pieces import guests, piece
from expander_pruning.sparsifier.registry import Registry
from expander_pruning.sparsifier.sample import Sample
from expander_pruning.sparsifier.sparsifier import Sparsifier
from expander_pruning.sparsifier.weight_class import WeightClass


def wrapping(owner, name):
    """The decorated function takes the place of `owner.name`, and gets the true one first."""

    def decorate(faulty):
        def put_in(monkeypatch):
            true = getattr(owner, name)
            monkeypatch.setattr(owner, name, lambda *given, **named: faulty(true, *given, **named))

        put_in.__name__ = faulty.__name__
        return put_in

    return decorate


def skipping(owner, name, title):
    def faulty(true, *given):
        return None

    faulty.__name__ = title
    return wrapping(owner, name)(faulty)


@wrapping(Sparsifier, "delete")
def keeps_quiet_about_a_deleted_edge(true, sparse, u, v):
    return tuple(change for change in true(sparse, u, v) if {u, v} != set(change[:2]))


@wrapping(Sparsifier, "delete")
def keeps_quiet_about_a_new_edge(true, sparse, u, v):
    before = set(sparse.edges)
    return tuple(change for change in true(sparse, u, v) if change[:2] in before)


@wrapping(Sparsifier, "delete")
def names_a_change_twice(true, sparse, u, v):
    return 2 * true(sparse, u, v)


@wrapping(Sparsifier, "delete")
def raises(true, sparse, u, v):
    return 1 / 0


@wrapping(store, "drawn_weight")
def scales_too_little(true, *given):
    return 0.9 * true(*given)


@wrapping(piece.Piece, "_rates")
def samples_at_half_the_rate(true, *given):
    return (yield from true(*given)) + 1


@wrapping(piece, "proved_phi")
def overstates_phi(true, *given, **named):
    proved = yield from true(*given, **named)
    return proved and replace(proved, value=min(1, 6 * proved.value))


@wrapping(Registry, "holders")
def tells_no_piece(true, registry, slot):
    return []


@wrapping(piece.Piece, "delete")
def hides_what_is_pruned(true, self, position):
    return true(self, position)[:0]


@wrapping(piece.Piece, "spill")
def spills_no_second_copy(true, self, pruned):
    self.rate[pruned] = piece.SPILLED
    yield pruned


@wrapping(piece.Piece, "spill")
def spills_the_wrong_copies(true, self, pruned):
    return true(self, self.split.first_copy[self.split.vertex_of[pruned]])


never_spills = skipping(Cover, "_spill", "never_spills")
never_renews = skipping(WeightClass, "_renew", "never_renews")
no_draw_after_a_hit = skipping(Sample, "_after_hit", "no_draw_after_a_hit")
no_later_draws = skipping(Sample, "_redraw_due", "no_later_draws")
no_draw_after_losses = skipping(Sample, "_after_loss", "no_draw_after_losses")
no_offers = skipping(Sample, "_make_offers", "no_offers")
no_walk = skipping(Sample, "_walk", "no_walk")


def never_merges(monkeypatch):
    for rule in "_regroup", "merge_if_grown":
        skipping(WeightClass, rule, rule)(monkeypatch)


def released_sample(monkeypatch):
    """The sample of be44e9c, which draws again only the buckets that a deletion touched."""
    no_offers(monkeypatch)
    no_walk(monkeypatch)


@wrapping(Sample, "_make_offers")
def offers_only_after_hits(true, sample, near, rate, hits):
    if hits:
        true(sample, near, rate, hits)


@wrapping(Sample, "_make_offers")
def offers_for_every_edge(true, sample, near, rate, hits):
    """The work of an update grows with the degrees."""
    for _ in near.ends:
        true(sample, near, rate, hits)


@wrapping(Sample, "_make_offers")
def rounds_its_offers_down(true, sample, near, rate, hits):
    if sample._constants.offers_due(near.rate, rate, hits)[0]:
        true(sample, near, rate, hits)


@wrapping(Sample, "_walk")
def walks_from_the_wrong_vertex(true, sample, start, steps):
    """The evidence names the right start."""
    true(sample, (start + 1) % len(sample._store.labels), steps)
    sample._done.walks[-1] = start, sample._done.walks[-1][1]


@wrapping(Sample, "delete")
def walks_only_after_hits(true, sample, slot, horizon, steps):
    return true(sample, slot, horizon, steps * any(sample._store.stands_for[2 * slot :][:2]))


@wrapping(piece.Piece, "_rates")
def ignores_low_degrees(true, self, samples, constants, chunks):
    return true(self, samples, replace(constants, crossing=0), chunks)


@wrapping(guests, "most_guests")
def takes_any_number_of_guests(true, degree):
    return degree**2


@wrapping(guests.Guests, "at")
def keeps_its_guests_after_a_spill(true, *given):
    return ()


@wrapping(guests.Guests, "next_copy")
def gives_its_guests_to_one_copy(true, self, split, name):
    copy = true(self, split, name)
    return copy and split.first_copy[split.vertex_of[copy]]


@wrapping(guests.Guests, "next_copy")
def takes_guests_from_outside(true, self, split, name):
    return true(self, split, min(name, split.names[-1]))


@wrapping(Sample, "_redraw")
def draws_nothing_on_its_walk(true, sample, bucket, event):
    if event != "redraw on a walk":
        true(sample, bucket, event)


@wrapping(Sample, "_mark")
def leaves_a_vertex_without_draws(true, sample, end, stands_for):
    true(sample, end, stands_for * (sample._store.vertex[end] != 7))


@wrapping(Sample, "_after_hit")
def draws_every_bucket_again(true, sample, buckets):
    true(sample, buckets)
    for end, rate in enumerate(sample._store.rate):
        if rate != store.LOOSE:
            sample._redraw(sample._bucket(end), "redraw after hit")


@wrapping(Job, "advance")
def hands_over_in_one_go(true, job, credit):
    if not job._building:
        job._credited = job.size - 1
    true(job, credit)


@wrapping(Job, "_build_on")
def builds_in_one_go(true, job, building, credit):
    return true(job, building, 1000 * job.size)


@wrapping(Job, "_note")
def understates_its_building(true, job, credit, work, handed):
    true(job, credit, 0, handed)


@wrapping(Merge, "advance")
def starves_its_merges(true, merge, credit):
    true(merge, credit if credit >= merge.size else 1)


def feigns_later_draws(monkeypatch):
    """The evidence is right, but of the rules only a hit's own draw and that for losses act."""

    def feign(sample, bucket, event):
        bucket.lost = 0
        sample._done.redrawn += [bucket] * (bucket not in sample._done.redrawn)

    def feigning(true, sample, *given):
        sample._redraw = partial(feign, sample)
        true(sample, *given)
        del sample._redraw

    for rule in "_redraw_due", "_walk":
        wrapping(Sample, rule)(feigning)(monkeypatch)
    monkeypatch.setattr(Sample, "_accepts", lambda *_: False)


@wrapping(WeightClass, "build")
def draws_its_nearest_neighbours(true, self):
    """Every count and weight is right, but H is a thick path."""
    true(self)
    sample, vertex = self._cover.sample, self._store.vertex
    for bucket in {sample._bucket(end) for end in range(len(vertex))}:
        ends = sorted(bucket.ends, key=lambda end: -abs(vertex[end] - vertex[end ^ 1]))
        for place in sorted(range(len(ends)), key=lambda place: place not in bucket.picks):
            bucket.ends[place] = end = ends.pop()
            self._store.place_in_bucket[end] = place
            sample._mark(end, (place in bucket.picks) << bucket.rate)
