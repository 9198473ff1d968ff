"""A sparsifier beside plain dictionaries of G, H and the cover, which every update is held to."""

from collections import Counter
from itertools import combinations
from random import Random

from expander_pruning import Sparsifier
from expander_spec.sparsifier import constants


def dense(size, chance, seed=0):
    random = Random(seed)
    return [pair for pair in combinations(range(size), 2) if random.random() < chance]


class Shadowed:
    def __init__(self, edges=(), **options):
        self.graph = {(u, v): float(rest[0]) if rest else 1.0 for u, v, *rest in edges}
        self.sparse = Sparsifier(edges, **options)
        self.kept = dict(self.sparse.edges)
        self.covers, self.pieces, self.credit = {}, {}, Counter()
        self._read()

    def toggle(self, u, v, weight=1.0):
        if self.graph.pop((u, v), None):
            changes = self.sparse.delete(v, u)
        else:
            self.graph[u, v] = weight
            changes = self.sparse.insert(v, u, weight)
        for u, v, new in changes:
            assert self.kept.pop((u, v), 0) != new
            if new:
                self.kept[u, v] = new
        self._read()
        return changes

    def check(self):
        whole = self.sparse.state(whole=True)
        assert self.kept == dict(self.sparse.edges)
        assert len(self.kept) == len(self.sparse.edges)
        assert self.covers == whole.covers and self.covers.keys() == self.graph.keys()
        assert self.pieces.keys() == {piece.number for piece in whole.pieces}
        assert {v for pair in self.kept for v in pair} == {v for pair in self.graph for v in pair}
        self._check_weights()
        for piece in whole.pieces:
            self._check_piece(piece, [x[1:] for x in whole.guests if x.piece == piece.number])
        for number, groups in whole.classes.items():
            edges = sum(constants.weight_class(w) == number for w in self.graph.values())
            assert groups.fresh + sum(groups.idle) + sum(groups.merging) == edges

    def _read(self):
        self.state = state = self.sparse.state()
        for pair, cover in state.covers.items():
            self.covers[pair] = cover
            if cover is None:
                del self.covers[pair]
        self.pieces |= {piece.number: piece for piece in state.pieces}
        for number in state.retired:
            del self.pieces[number]
        for step in state.slices:
            self.credit[step.job] += step.credit
            assert step.ended or self.credit[step.job] < step.size

    def _check_weights(self):
        buckets, sizes, draws = {}, Counter(), Counter()
        for pair, cover in self.covers.items():
            if cover.piece is not None:
                number = constants.weight_class(self.graph[pair])
                buckets[pair] = [(number, *end) for end in zip(pair, cover.rates, strict=True)]
                sizes.update(buckets[pair])
                draws.update(
                    b for b, drawn in zip(buckets[pair], cover.drawn, strict=True) if drawn
                )
        for bucket, size in sizes.items():
            assert draws[bucket] in constants.draws(size, bucket[2])
        for pair, weight in self.graph.items():
            if pair in buckets:
                rates, drawn = self.covers[pair][1:]
                weight = sum(
                    constants.drawn_weight(weight, rates[i], rates[1 - i], sizes[buckets[pair][i]])
                    for i in (0, 1)
                    if drawn[i]
                )
            assert self.kept.get(pair, 0) == weight

    def _check_piece(self, piece, guests):
        degrees = Counter(v for pair in piece.pairs for v in pair)
        told, pruned = set(piece.earlier), set(piece.pruned)
        copies = Counter(piece.vertex_of)
        lost = Counter(piece.vertex_of[copy] for copy in pruned)
        assert len(told) <= piece.allowance
        rated = 0
        own = {
            v: self.state.constants.samples_at(d, self.state.samples, piece.phi)
            for v, d in degrees.items()
        }
        for pair, link in (dict(zip(piece.pairs, piece.links, strict=True)) | dict(guests)).items():
            cover = self.covers.get(pair)
            if cover and cover.piece == piece.number:
                rated += 1
                assert (pair, link) in guests or tuple(sorted(link)) not in told
                assert pruned.isdisjoint(link)
                assert cover.rates == tuple(constants.rate(degrees[v], own[v]) for v in pair)
                assert all(2 * lost[v] < copies[v] for v in pair)
        assert rated == sum(cover.piece == piece.number for cover in self.covers.values())
