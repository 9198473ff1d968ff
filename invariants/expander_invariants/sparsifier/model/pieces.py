"""A piece is a split graph of proved expansion, and its pruner passes the pruner's own audit."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from expander_invariants.framework.findings import VERTEX_KEYS, Violation
from expander_invariants.pruning.auditor import Auditor
from expander_invariants.pruning.observation import Observation, Promise
from expander_invariants.sparsifier.verdict import SparsifierRun
from expander_spec.graph import Edge, edge
from expander_spec.numerics.connectivity import true_degrees
from expander_spec.numerics.expansion_bounds import bound_expansion
from expander_spec.sparsifier.bounds import spills_owed
from expander_spec.sparsifier.constants import (
    SparsifierConstants,
    most_draws,
    most_guests,
    most_guests_at_copy,
    rate,
    weight_class,
)
from expander_spec.sparsifier.state import Guest, Piece, SparsifierState, Told

QUICK_FACTOR = 400
"""Past so many copies the randomised proof is tried first, as it is far quicker."""


class TrackedPiece:
    """A piece, as the steps of its pruner have left it."""

    def __init__(self, record: Piece, samples: int, constants: SparsifierConstants) -> None:
        self.record = record
        self.pair_of = {edge(*x): edge(*y) for x, y in zip(record.links, record.pairs, strict=True)}
        self.link_of = {pair: link for link, pair in self.pair_of.items()}
        """The edges whose deletion it has not been told of."""
        self.degrees = degrees = Counter(vertex for pair in record.pairs for vertex in pair)
        own = {d: constants.samples_at(d, samples, record.phi) for d in {*degrees.values()}}
        self.rates = {vertex: rate(degree, own[degree]) for vertex, degree in degrees.items()}
        self.most_draws = sum(most_draws(own[d]) for d in degrees.values())
        self.guests: dict[Edge, Edge] = {}
        """The link of each edge that has been its guest."""
        self.guests_at: defaultdict[int, list[Edge]] = defaultdict(list)
        """By copy."""
        self.hosted: Counter[int] = Counter()
        """By vertex, its guests so far."""
        self.copies = Counter(record.vertex_of)
        self.pruned: Counter[int] = Counter()
        """Both by vertex."""
        promise = Promise(record.guarantee, record.recourse_bound, record.budget)
        self.auditor = Auditor(record.table, record.phi, promise, quick=True)
        self.serving = self.exhausted = False

    @property
    def wear(self) -> int:
        return len(self.pair_of) - len(self.link_of)

    def unspilled(self, vertex: int) -> int:
        """The most of its copies that may still rate an edge."""
        return max(0, self.copies[vertex] - int(spills_owed(Fraction(self.pruned[vertex]))))

    def edges_at(self, copy: int) -> list[Edge]:
        links = (edge(copy, other) for other in self.auditor.graph.neighbours[copy])
        guests = [pair for pair in self.guests_at[copy] if copy in self.guests[pair]]
        return [self.pair_of[link] for link in links if link in self.pair_of] + guests

    def link(self, pair: Edge) -> Edge | None:
        """The copies on which an edge's rates depend."""
        return self.link_of.get(pair) or self.guests.get(pair)


class Pieces:
    """Its findings are the `cover` check's."""

    def __init__(self, run: SparsifierRun, graph: Mapping[Edge, float]) -> None:
        self._run, self._tally, self._graph = run, run.checks["cover"], graph
        self.live: dict[int, TrackedPiece] = {}
        self._serving: defaultdict[int, set[int]] = defaultdict(set)
        """By vertex."""
        self.drawing: Counter[int] = Counter()
        """By weight class: the most draws of its pieces that serve."""

    def __getitem__(self, number: int) -> TrackedPiece:
        if number not in self.live:
            self._tally.fail("a piece is shown before it is used, and not used after", piece=number)
        return self.live[number]

    def begin(self, record: Piece, state: SparsifierState) -> None:
        constants, number = state.constants, record.number
        if number in self.live or record.earlier or record.pruned:
            self._tally.fail("a piece begins once, and untouched", piece=number)
        self._check_split(record, constants.split)
        self._check_expansion(record)
        samples = constants.samples_of(state.samples, record.phi)
        allowance = constants.allowance(record.phi, len(record.pairs))
        if (record.samples, record.allowance) != (samples, allowance):
            claim = "a piece's k and its allowance follow from its phi"
            self._tally.fail(claim, piece=number, samples=record.samples, allowed=record.allowance)
        self.live[number] = TrackedPiece(record, state.samples, constants)
        self._run.events["piece"] += 1

    def tell(self, told: Told) -> None:
        piece = self[told.piece]
        if piece.link_of.pop(piece.pair_of.get(told.link, (-1, -1)), None) is None:
            self._tally.fail("a pruner is told once of each deleted edge", piece=told.piece)
        shown = told.pruned, told.work, told.exhausted, told.volume_bound, told.state
        self._pass_on(piece, piece.auditor.observe(Observation(told.link, *shown)))
        for vertex in (piece.record.vertex_of[copy] for copy in told.pruned):
            before = piece.unspilled(vertex)
            piece.pruned[vertex] += 1
            self._run.events["spill"] += before - piece.unspilled(vertex)
        self._run.events["exhausted"] += told.exhausted and not piece.exhausted
        piece.exhausted |= told.exhausted

    def host(self, guest: Guest, split: int) -> None:
        piece, pair = self[guest.piece], edge(*guest.pair)
        record, tally = piece.record, self._tally
        vertices = tuple(record.vertex_of[x] for x in guest.link if 0 <= x < len(record.vertex_of))
        if vertices != guest.pair or weight_class(self._graph[pair]) != record.weight_class:
            claim = "a guest is of its piece's class, and joins copies of its own ends"
            tally.fail(claim, edge=list(pair), piece=guest.piece)
        piece.guests[pair] = guest.link
        for vertex, copy in zip(vertices, guest.link, strict=True):
            piece.hosted[vertex] += 1
            piece.guests_at[copy].append(pair)
            for count, most, where in (
                (piece.hosted[vertex], most_guests(piece.degrees[vertex]), "a vertex"),
                (len(piece.guests_at[copy]), most_guests_at_copy(split), "a copy"),
            ):
                if count > most:
                    sides = count, "<=", most
                    tally.fail(f"{where} has few guests", sides, vertex=vertex, piece=guest.piece)
        self._run.events["guest"] += 1

    def serve(self, piece: TrackedPiece) -> None:
        """It rates its first edge."""
        record, graph = piece.record, self._graph
        for pair in piece.link_of:
            if pair not in graph or weight_class(graph[pair]) != record.weight_class:
                claim = "a piece catches up on its deletions before it rates an edge"
                self._tally.fail(claim, edge=list(pair), piece=record.number)
        piece.serving = True
        self.drawing[record.weight_class] += piece.most_draws
        for vertex in piece.rates:
            self._serving[vertex].add(record.number)

    def check_told(self, deleted: Edge) -> None:
        for number in self._serving[deleted[0]] & self._serving[deleted[1]]:
            if deleted in self.live[number].link_of:
                claim = "a piece is told of each deletion of one of its edges"
                self._tally.fail(claim, edge=list(deleted), piece=number)

    def retire(self, numbers: Iterable[int]) -> None:
        for number in numbers:
            piece = self[number]
            del self.live[number]
            if piece.serving:
                record = piece.record
                self.drawing[record.weight_class] -= piece.most_draws
                for vertex in piece.rates:
                    self._serving[vertex].remove(number)
            if piece.wear:
                run = piece.auditor.finish()
                self._pass_on(piece, run.violation)
                self._run.unproved += bool(run.unproved)

    def _check_split(self, record: Piece, most: int) -> None:
        """Joining the copies of each vertex gives the piece's edges, and loops."""
        table, vertex_of = record.table, np.array(record.vertex_of)
        links, pairs = np.array(record.links, np.int64), np.array(record.pairs, np.int64)
        outer = vertex_of[table.tails] != vertex_of[table.heads]
        rows = table.tails[outer] * table.size + table.heads[outer]
        if not (
            len(vertex_of) == table.size
            and links.min() >= 0
            and np.array_equal(vertex_of[links], pairs)
            and len(np.unique(np.sort(pairs) @ (vertex_of.max() + 1, 1))) == len(pairs)
            and np.array_equal(np.sort(np.sort(links) @ (table.size, 1)), rows)
            and (table.copies[outer] == 1).all()
            and np.array_equal(true_degrees(table), table.degrees)
        ):
            claim = "a split graph has each edge of its piece once, and else joins only copies"
            self._tally.fail(claim, piece=record.number)
        held = np.bincount(links.ravel())
        witness = {"vertex": int(vertex_of[held.argmax()]), "piece": record.number}
        self._tally.at_most(int(held.max()), most, "a copy has few edges", **witness)

    def _check_expansion(self, record: Piece) -> None:
        table, phi = record.table, record.phi
        if not 0 < record.guarantee <= phi <= 1:
            self._tally.fail("a piece promises some expansion", piece=record.number)
        found = bound_expansion(table, phi, factor_size=QUICK_FACTOR)
        if not found.proof and found.cut.expansion >= phi and table.size > QUICK_FACTOR:
            found = bound_expansion(table, phi)
        if found.cut.expansion < phi:
            self._tally.fail(
                "a piece's split graph is a phi-expander",
                (found.cut.expansion, ">=", phi),
                "Definition 3.1",
                vertices=sorted({record.vertex_of[copy] for copy in found.cut.side}),
                piece=record.number,
            )
        self._run.unproved += not found.proof

    def _pass_on(self, piece: TrackedPiece, found: Violation | None) -> None:
        """The pruner's witness is in copies. Their vertices are named beside them."""
        if found is None:
            return
        record = piece.record
        witness: dict[str, Any] = dict(found.witness)
        for key in witness.keys() & VERTEX_KEYS:
            named = witness.pop(key)
            witness["copies"] = copies = named if isinstance(named, list) else [named]
            known = filter(piece.auditor.graph.has_vertex, copies)
            witness["vertices"] = sorted({record.vertex_of[copy] for copy in known})
        witness |= {"piece": record.number, "pruner's check": found.check}
        claim = f"each piece passes the pruner's own audit: {found.claim}"
        self._tally.fail(claim, found.inequality, found.statement, **witness)
