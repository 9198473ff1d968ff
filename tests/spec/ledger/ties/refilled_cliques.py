"""Runs of the library's sparsifier with tiny constants, and what happened in them."""

from collections import Counter, defaultdict
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import combinations
from random import Random
from unittest.mock import patch

from expander_pruning import Sparsifier
from expander_pruning.sparsifier.job import Job
from expander_pruning.sparsifier.pieces.piece import SPILLED, Piece
from expander_spec.sparsifier.constants import TINY
from spec.ledger.ties.watching import around

CONSTANTS = replace(TINY, wear=Fraction(1), pace=1)
SAMPLES, SIZE = 1, 16
KINDS = "spill", "rated spill", "merge", "renewal", "hand-over", "pruned piece", "groups"


class Watcher:
    """Empties and refills a clique, a vertex at a time and then at random."""

    def __init__(self, seed, seen):
        random, self.seen, self.jobs = Random(seed), seen, defaultdict(Counter)
        pairs = list(combinations(range(SIZE), 2))
        self.sparse = Sparsifier(pairs, SAMPLES, seed, constants=CONSTANTS)
        self.pieces = {piece.number: piece for piece in self.sparse.state().pieces}
        self.deleted, self.pruned = defaultdict(list), defaultdict(set)
        seen["piece"] += self.pieces.values()
        gone = pairs[:20] + random.sample(pairs[20:], 70)
        with (
            patch.object(Piece, "spill", around(self.spill, Piece.spill)),
            patch.object(Job, "advance", around(self.advance, Job.advance)),
        ):
            for update in self.sparse.delete, self.sparse.insert:
                for pair in gone:
                    update(*pair)
                    self.read(self.sparse.state())

    def read(self, state):
        self.pieces |= {piece.number: piece for piece in state.pieces}
        self.seen["piece"] += state.pieces
        for told in state.told:
            self.deleted[told.piece].append(told.link)
            self.pruned[told.piece].update(told.pruned)
        covers = self.sparse.state(whole=True).covers
        for number in {told.piece for told in state.told if self.pruned[told.piece]}:
            rated = {v for pair, cover in covers.items() if cover.piece == number for v in pair}
            losses = list(self.deleted[number]), set(self.pruned[number])
            self.seen["pruned piece"] += [(self.pieces[number], *losses, rated)] * bool(rated)
        for groups in state.classes.values():
            self.seen["groups"] += [(groups, covers)] * (len(groups.idle) > 1)

    def spill(self, spill, piece, pruned):
        copies = piece.split.copies(piece.split.vertex_of[pruned])
        order = list(piece.machine.timeline.publication_order)
        gone = set(order[: order.index(pruned) + 1]) & set(copies)
        before = sum(piece.rate[copy] == SPILLED for copy in copies)
        now = list(spill(piece, pruned))
        ends, rated = [len(piece.split.held(c)) for c in copies], before + len(now) < len(copies)
        event = {"copies": len(copies), "pruned": len(gone) - 1, "spilled": before}
        event |= {"now": len(now), "degree": sum(ends), "fullest": max(ends), "rated": rated}
        event["kept"] = sum(piece.graph.degree[copy] for copy in copies if copy not in gone)
        self.seen["rated spill" if rated else "spill"].append(event)
        return now

    def advance(self, advance, job, credit):
        past, loosened, handed = self.jobs[job], job._cover.loosened, job._handed
        event = {"size": job.size, "credit": credit, "credited": job._credited}
        if job.kind == "renewal":
            old = job._old
            event |= {"phi": old.phi, "allowed": old.allowance, "start": old.renewal_start}
            event |= {"worn": old.deletions, "heard": old.catch_up_limit}
        advance(job, credit)
        if not job._building and (left := job.size - event["credited"]) > 0:
            past.setdefault("credited_when_built", event["credited"])
            shares = {"waiting": len(job._handles) - handed, "handed": job._handed - handed}
            self.seen["hand-over"].append({**event, **past, **shares, "left": left})
        if not job.ended:
            earlier = {name: past[name] for name in ("updates", "inflow")}
            self.seen[job.kind].append(event | earlier | {"loosened": loosened})
        past.update(updates=1, inflow=loosened)


@cache
def observations():
    """Runs until everything has occurred three times."""
    seen = defaultdict(list)
    for seed in range(20):
        Watcher(seed, seen)
        if not (rare := [kind for kind in KINDS if len(seen[kind]) < 3]):
            return seen
    raise AssertionError(f"these hardly ever occurred: {rare}")
