"""Every edge is loose, or lies in a piece that justifies its rates. Those give its weight."""

from collections.abc import Iterable, Mapping, Sequence
from math import isclose

from expander_invariants.sparsifier.model.audited import SparsifierCheck
from expander_invariants.sparsifier.model.graphs import Update
from expander_invariants.sparsifier.model.pieces import TrackedPiece
from expander_spec.graph import Edge, edge
from expander_spec.sparsifier.constants import drawn_weight, weight_class
from expander_spec.sparsifier.state import Cover, SparsifierState

ONE_EACH = "the live edges of G, and no others, have a cover"


class Covers(SparsifierCheck):
    name = "cover"
    explanation = (
        "Each edge is loose, or in a proved expander that justifies its rates and its weight."
    )

    def start(self) -> None:
        mirror = self.model.mirror
        self._graph, self._near = mirror.graph.weights, mirror.graph.near
        self._sparse = mirror.sparse.weights

    def follow(self, state: SparsifierState) -> None:
        """Brings the counts and the pieces up to date, and fills in the model's `changed`."""
        update, changes, changed = self.model.update, self.model.changes, self.model.changed
        covered, pieces = self.model.counts, self.model.pieces
        self.tally.count(vacuous=not covered.rated and not state.pieces)
        self._check_listed(update, state.covers, changed.weight_class)
        covered.apply(state.covers, self._graph, changed)
        for record in state.pieces:
            pieces.begin(record, state)
        for guest in state.guests:
            if not (update and update.weight and update.pair == edge(*guest.pair)):
                self.tally.fail("only an inserted edge becomes a guest", edge=list(guest.pair))
            pieces.host(guest, state.constants.split)
        for told in state.told:
            pieces.tell(told)
        for pair in changed.rated:
            self._check_rated(pair, covered.covers[pair])
        for told in state.told:
            self._check_spilled(pieces[told.piece], told.pruned)
        for number in state.retired:
            claim = "a retired piece rates nothing"
            self.tally.at_most(covered.rated[number], 0, claim, piece=number)
        pieces.retire(state.retired)
        if changed.deleted:
            pieces.check_told(changed.deleted[0])
        self._check_weights({*state.covers, *(edge(u, v) for u, v, _ in changes)})
        for key, before in changed.buckets.items():
            if (bucket := covered.buckets.get(key)) and min(before, bucket.ends) < 1 << key[2]:
                self._check_weights(bucket.drawn)

    def finish(self) -> None:
        self.model.pieces.retire(list(self.model.pieces.live))

    def compare(self, whole: SparsifierState) -> None:
        if whole.covers != self.model.counts.covers:
            pair = min(pair for pair, _ in whole.covers.items() ^ self.model.counts.covers.items())
            self.tally.fail("the evidence of the updates adds up to the state", edge=list(pair))

    def _check_listed(
        self, update: Update | None, covers: Mapping[Edge, Cover | None], number: int | None
    ) -> None:
        graph = self._graph
        for pair in [update.pair] if update else graph:
            if pair not in covers:
                self.tally.fail(ONE_EACH, edge=list(pair))
        for pair, cover in covers.items():
            if (cover is None) == (pair in graph):
                self.tally.fail(ONE_EACH, edge=list(pair))
            if cover and number is not None and weight_class(graph[pair]) != number:
                self.tally.fail("an update changes only its own weight class", edge=list(pair))

    def _check_rated(self, pair: Edge, cover: Cover) -> None:
        assert cover.piece is not None
        if not (piece := self.model.pieces[cover.piece]).serving:
            self.model.pieces.serve(piece)
        link, gone = piece.link(pair), piece.auditor.graph.published
        if link is None or gone[link[0]] or gone[link[1]]:
            claim = "an edge that a piece rates is in it or a guest, between unpruned copies"
            self.tally.fail(claim, edge=list(pair), piece=cover.piece)
        if cover.rates != (due := (piece.rates[pair[0]], piece.rates[pair[1]])):
            claim = "an end's rate follows from its vertex's degree in the piece"
            self.tally.fail(claim, edge=list(pair), rates=list(cover.rates), due=list(due))
        for vertex in pair if piece.pruned else ():
            self._check_half(piece, vertex)

    def _check_spilled(self, piece: TrackedPiece, pruned: Sequence[int]) -> None:
        record, covered = piece.record, self.model.counts
        for copy in pruned:
            for pair in piece.edges_at(copy):
                if (cover := covered.covers.get(pair)) and cover.piece == record.number:
                    claim = "a pruned copy spills its edges"
                    self.tally.fail(claim, edge=list(pair), piece=record.number)
        for vertex in {record.vertex_of[copy] for copy in pruned}:
            rating, most = self._copies_rating(piece, vertex), piece.unspilled(vertex)
            claim = "two copies spill for each that is pruned, so few are left to rate edges"
            self.tally.at_most(len(rating), most, claim, vertex=vertex, piece=record.number)

    def _copies_rating(self, piece: TrackedPiece, vertex: int) -> set[int]:
        record, covers = piece.record, self.model.counts.covers
        pairs = (edge(vertex, other) for other in self._near.get(vertex, ()))
        links = (piece.link(pair) or () for pair in pairs if covers[pair].piece == record.number)
        return {copy for link in links for copy in link if record.vertex_of[copy] == vertex}

    def _check_half(self, piece: TrackedPiece, vertex: int) -> None:
        if (twice := 2 * piece.pruned[vertex]) >= piece.copies[vertex]:
            claim = "fewer than half of a vertex's copies are pruned, while the piece rates it"
            sides = twice, "<", piece.copies[vertex]
            self.tally.fail(claim, sides, vertex=vertex, piece=piece.record.number)

    def _check_weights(self, pairs: Iterable[Edge]) -> None:
        for pair in pairs:
            found, due = self._sparse.get(pair, 0), self._weight(pair)
            if found != due and not isclose(found, due):
                claim = "an edge weighs in H what its drawn ends add, or as in G if it is loose"
                self.tally.fail(claim, edge=list(pair), weight=found, due=due)

    def _weight(self, pair: Edge) -> float:
        cover, length = self.model.counts.covers.get(pair), self._graph.get(pair, 0)
        if cover is None or cover.piece is None:
            return length
        weight, rates = 0.0, cover.rates
        for end in 0, 1:
            if cover.drawn[end]:
                ends = self.model.counts.buckets[weight_class(length), pair[end], rates[end]].ends
                weight += drawn_weight(length, rates[end], rates[1 - end], ends)
        return weight
