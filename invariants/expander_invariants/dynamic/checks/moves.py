"""The moves that the updates return add up."""

from expander_invariants.dynamic.model import DynamicCheck
from expander_invariants.dynamic.subject import Observation


class Moves(DynamicCheck):
    name = "moves"
    explanation = "Each move starts from the id that the earlier moves left its vertex with."

    def step(self, seen: Observation) -> None:
        tally, listed = self.tally, set()
        tally.count(vacuous=not seen.moves)
        for (_, old, _), (vertex, had, new) in zip(seen.moves, self.model.moved, strict=True):
            if vertex in listed:
                tally.fail("an update moves a vertex once", vertex=vertex)
            listed.add(vertex)
            if old != had:
                claim = "a move starts from its vertex's id, and a new vertex's from None"
                tally.fail(claim, vertex=vertex, old=str(old), had=str(had))
            if new == had:
                tally.fail("a move changes its vertex's id", vertex=vertex, cluster=new)
