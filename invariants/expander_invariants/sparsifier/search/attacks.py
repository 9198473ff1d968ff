"""The adversaries of a search. Each reads H in the mirror, and starts from one side of a cut."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from random import Random

from expander_invariants.sparsifier import adversaries
from expander_invariants.sparsifier.model.graphs import EdgeSet, Mirror, Update
from expander_spec.approximation.cut_ratios import swept_cuts
from expander_spec.approximation.pencil import spectrum
from expander_spec.graph import Edge, edge

Updates = Iterator[Update]
TURNS = 4
WEAR = 2
"""The deletions far from the cut, for each one at it."""


def strike(mirror: Mirror, side: Sequence[int], steps: int, random: Random) -> Updates:
    return adversaries.strike(mirror, side, random)


def spare(mirror: Mirror, side: Sequence[int], steps: int, random: Random) -> Updates:
    """Once H has every edge of the cut, it is struck."""
    yield from adversaries.spare(mirror, side, random)
    yield from adversaries.strike(mirror, side, random)


def wear(mirror: Mirror, side: Sequence[int], steps: int, random: Random) -> Updates:
    """Spare the cut, and delete other edges in between, so that its piece is renewed."""
    far = EdgeSet(x for x in mirror.graph.weights if x[0] not in side and x[1] not in side)
    for update in spare(mirror, side, steps, random):
        yield update
        for _ in range(min(WEAR, len(far))):
            far.put(pair := far.pick(random), False)
            yield Update(*pair)


def strip(mirror: Mirror, side: Sequence[int], steps: int, random: Random) -> Updates:
    """Delete all edges of one vertex after another, so that their copies spill."""
    for vertex in side:
        mirror.aim([vertex])
        yield from (Update(vertex, far) for far in list(mirror.graph.near.get(vertex, ())))


def worst(mirror: Mirror, side: Sequence[int], steps: int, random: Random) -> Updates:
    """Strike the cut that H understates most, and spare the one that it overstates most."""
    for turn in range(TURNS):
        if mirror.graph.weights:
            found = spectrum(both := mirror.overlay())
            cut = swept_cuts(both, (found.lowest, found.highest)[turn % 2])[turn % 2]
            attack = (adversaries.strike, adversaries.spare)[turn % 2]
            yield from islice(attack(mirror, cut, random), -(-steps // TURNS))


def reinsert(mirror: Mirror, side: Sequence[int], steps: int, random: Random) -> Updates:
    """Strike the cut and put each edge back, so that the cut stays as heavy in G."""
    for update in adversaries.strike(mirror, side, random):
        weight = mirror.graph.weights[update.pair]
        yield from (update, update._replace(weight=weight))


def refill(mirror: Mirror, side: Sequence[int], steps: int, random: Random) -> Updates:
    """Insert edges across the cut for half of the steps, and then strike it."""
    others = sorted(mirror.graph.near.keys() - mirror.aim(side).side)
    pairs = (edge(random.choice(side), random.choice(others)) for _ in range(4 * steps))
    insertions = islice(_inserted(mirror, pairs, random), steps // 2) if others else ()
    yield from insertions
    yield from adversaries.strike(mirror, side, random)


def grow(mirror: Mirror, side: Sequence[int], steps: int, random: Random) -> Updates:
    """Add vertices that are joined to all others, and strike the cut around them at the end."""
    first = 1 + max(mirror.graph.near)
    pairs = ((u, v) for v in range(first, first + steps) for u in random.sample(range(v), v))
    yield from islice(_inserted(mirror, pairs, random), steps - steps // 8)
    yield from adversaries.strike(mirror, [v for v in mirror.graph.near if v >= first], random)


def churn(mirror: Mirror, side: Sequence[int], steps: int, random: Random) -> Updates:
    mirror.aim(side)
    return adversaries.churn(mirror, steps, random)


def _inserted(mirror: Mirror, pairs: Iterable[Edge], random: Random) -> Updates:
    """Each of the pairs that is no edge yet, with the weight of a random edge."""
    weights = list(mirror.graph.weights.values())
    return (Update(*x, random.choice(weights)) for x in pairs if x not in mirror.graph.weights)


ATTACKS: dict[str, Callable[[Mirror, Sequence[int], int, Random], Updates]] = {
    each.__name__: each
    for each in (strike, spare, wear, strip, worst, reinsert, refill, grow, churn)
}
