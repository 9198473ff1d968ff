"""Removing a level's cut, or its carried set, adds little source (Definition 4.7, repaired)."""

from expander_invariants.pruning.model.audited import PruningCheck
from expander_invariants.pruning.model.core import Replay
from expander_spec.numerics.mincut import best_set


class Bottleneck(PruningCheck):
    name, statement = "bottleneck", "Definition 4.7"
    explanation = "Taking out a level's cut, or the set that it carries, adds little new source."

    def check_set(self, vertices: frozenset[int], level: int, allowed: int, carried: bool) -> None:
        """Call before the vertices are removed from the replay."""
        tally, replay = self.tally, self.model.replay
        if not vertices or allowed >= (replay.capacity + level) * replay.graph.volume_of(vertices):
            tally.count(vacuous=True)
            return
        tally.count()
        cost, part = bottleneck(replay, vertices, level)
        if not tally.within(cost, allowed):
            claim = f"a level's {'carried set' if carried else 'cut'} is a bottleneck"
            statement = "Invariant 4.12" if carried else "Claim 4.11"
            tally.fail(claim, (cost, "<=", allowed), statement, cut=sorted(part), level=level)


def bottleneck(replay: Replay, vertices: frozenset[int], sink: int) -> tuple[int, frozenset[int]]:
    """The greatest cost of removing what is left of a set, and the part that has that cost."""
    graph, capacity = replay.graph, replay.capacity
    gain, inner = {}, []
    for vertex in sorted(vertices):
        lost, leaving = sum(graph.neighbours[vertex].values()), 0
        for other, copies in replay.edges_at(vertex):
            lost -= copies
            if other not in vertices:
                leaving += copies
            elif vertex < other and copies:
                inner.append((vertex, other, capacity * copies))
        gain[vertex] = capacity * (leaving - lost) + sink * graph.degree[vertex]
    gaining = frozenset(vertex for vertex, amount in gain.items() if amount > 0)
    if gaining and inner:
        return best_set(gain, inner)
    return sum(gain[vertex] for vertex in gaining), gaining
