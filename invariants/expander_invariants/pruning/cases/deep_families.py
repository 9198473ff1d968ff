"""Cases on which an engine's own proposer goes deep. Most are too large for the oracle.

A blob falls as a whole once it has lost more ties than it has left, by a margin that its own sinks
can take. With few ties the margin is less than one, so a blob can be cut off at a chosen step. With
many, the levels with long periods find it first, since they have the smallest sinks.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise
from random import Random
from typing import NamedTuple

from expander_invariants.pruning.cases.case import Case
from expander_invariants.pruning.cases.random_graph import HUB, SHAPES, RandomGraph
from expander_spec import counter
from expander_spec.graph import Edge

AMPLE = 6
"""Copies of the hub, per unit of the other volume, with which no generation falls short."""
SINK_PER_DELETION = 4
"""What keeps the hub from falling, in units of 1/phi."""
MOST_STRIPPED = 100
CLOCK = 120
"""More than the steps of any call of `_cut_off`."""


class Target(NamedTuple):
    """The ties that leave a blob standing, and the one that then cuts it off."""

    safe: list[Edge]
    fatal: Edge


def nested_blobs(random: Random) -> Case:
    """Each blob's flow ends in the next, which falls while the one before is still pending."""
    graph, counts = RandomGraph(random), [0, random.choice([5, 7, 9])]
    for _ in range(random.randint(1, 3)):
        counts.append(counts[-1] + random.choice([1, 3]))
    inner, targets = _anchors(graph), []
    for outer, count in reversed(list(pairwise(counts))):
        size = random.randint(5, 12) if outer else random.randint(12, 24)
        blob = graph.blob(size, random.choice(["expander", "ladder"]), random.randint(2, 4))
        targets.append(_target(graph.tie(blob, inner, count), outer))
        inner = blob
    deletions = _cut_off(graph, targets[::-1])
    return graph.case("nested blobs", graph.hub_for(SINK_PER_DELETION * counts[-1]), deletions)


def twin_blobs(random: Random) -> Case:
    """Like blobs that lean on each other and lose their ties in turn, so that they tip together."""
    graph = RandomGraph(random)
    size, shape, count = random.randint(5, 12), random.choice(SHAPES), random.randint(6, 16)
    copies, anchors = random.randint(2, 5), _anchors(graph)
    blobs = [graph.blob(size, shape, copies) for _ in range(random.randint(2, 5))]
    ties = [graph.tie(blob, anchors, count) for blob in blobs]
    for one, other in pairwise(blobs):
        graph.tie(one, other, random.randint(0, 2))
    in_turn = [pair for turn in zip(*ties, strict=True) for pair in turn]
    return _delayed(graph, "twin blobs", in_turn, random.randint(30, 70))


def slow_avalanche(random: Random) -> Case:
    """A blob with many ties waits for a level with a long period, and a tolerance to match."""
    graph = RandomGraph(random)
    anchors, size = _anchors(graph), random.randint(20, 60)
    blob = graph.blob(size, random.choice(["expander", "expander", "clique", "ladder"]))
    ties = graph.tie(blob, anchors, random.choice([1, 2, 3]) * size)
    return _delayed(graph, "slow avalanche", ties, random.randint(80, 160))


def starved_hub(random: Random) -> Case:
    """The hub has just the sinks for one blob, and loses them while that is pending."""
    graph = RandomGraph(random)
    blob = graph.blob(random.randint(12, 24), "expander", 3)
    deletions = _cut_off(graph, [_target(graph.tie(blob, HUB, 7))], after=0) + [HUB] * 12
    return graph.case("starved hub", graph.hub_for(random.uniform(8, 18)), deletions)


def eroded_expander(random: Random) -> Case:
    """Vertices are stripped from a sparse graph, in which excess has far to go for a sink."""
    graph = RandomGraph(random)
    size, shape = random.randint(18, 50), random.choice(["expander", "expander", "ladder"])
    blob = graph.blob(size, shape, random.choice([1, 1, 2]))
    graph.tie(blob, HUB, random.randint(size // 3, 2 * size))
    rank, spread = {vertex: random.random() for vertex in blob}, random.choice([0.02, 0.2, 1])
    order = sorted(
        graph.edges.elements(),
        key=lambda pair: min(rank.get(end, 1) for end in pair) + spread * random.random(),
    )
    deletions = order[: min(MOST_STRIPPED, len(order) // 2)]
    return graph.case("eroded expander", graph.volume * random.choice([1, AMPLE, AMPLE]), deletions)


def narrow_necks(random: Random) -> Case:
    """One vertex's excess fans out and meets again in a light vertex, several times over.

    The edges into a neck fill one by one, so the next often has less residual capacity than the
    tolerance.
    """
    graph, count = RandomGraph(random), random.randint(6, 16)
    neck = graph.add(1)
    doomed = graph.tie(neck, HUB, count)
    for _ in range(random.randint(1, 3)):
        fan = graph.add(random.randint(count // 2, count))
        graph.tie(fan, neck, 3 * count)
        graph.tie(fan, neck := graph.add(1), count + random.randint(-2, 4))
    graph.tie(neck, HUB, 2 * count)
    clock = graph.blob(2, "path", CLOCK * random.choice([2, 16]))
    graph.tie(clock, HUB, 1)
    deletions = doomed + [(clock[0], clock[1])] * random.randint(16, 48)
    random.shuffle(deletions)
    return graph.case("narrow necks", graph.hub_for(SINK_PER_DELETION * count), deletions)


def landslide(random: Random) -> Case:
    """A blob so large, and so well tied, that routing it takes a stage more than one slice."""
    graph = RandomGraph(random)
    blob = graph.blob(random.randint(200, 260), "expander")
    ties = graph.tie(blob, HUB, 3 * len(blob))
    return graph.case("landslide", AMPLE * graph.volume, ties[: len(ties) * 3 // 4])


def large_cut(random: Random, least: int) -> Case:
    """At least so many vertices fall at once, and then lose their last ties.

    The remainder is then in two pieces unless all are pruned, which shows without any evidence.
    """
    graph = RandomGraph(random)
    ties = graph.tie(graph.blob(least + random.randrange(least // 8), "expander"), HUB, 5)
    return graph.case("large cut", 2 * AMPLE * graph.volume, [*ties, *[HUB] * 8])


QUICK = (nested_blobs, narrow_necks, slow_avalanche, eroded_expander, starved_hub, twin_blobs)
FAMILIES = (*QUICK, landslide, *QUICK, *QUICK)
"""They are drawn in this order, round and round."""


def _anchors(graph: RandomGraph) -> Sequence[int]:
    """The hub, or a ring of light vertices that a flow must cross to get there."""
    if graph.random.random() < 0.5:
        return HUB
    ring = graph.blob(graph.random.randint(3, 10), "expander", 8)
    graph.tie(ring, HUB, 30 * len(ring))
    return ring


def _target(ties: list[Edge], outer: int = 0) -> Target:
    """The `outer` ties of a blob that hangs on this one are lost before its turn."""
    safe = (len(ties) - outer) // 2
    return Target(ties[:safe], ties[safe])


def _cut_off(graph: RandomGraph, targets: Sequence[Target], after: int = 12) -> list[Edge]:
    """The first blob falls at a step with a long window, and each other at the next fitting one.

    Time passes on a bundle that hangs by one edge. It is pruned at once, so its deletions cost the
    hub nothing, and it makes phi so small that no blob's sinks make up for one tie.
    """
    random, window = graph.random, graph.random.choice([16, 32])
    deletions = [pair for each in targets for pair in each.safe]
    unaimed = graph.edges - Counter(deletions + [each.fatal for each in targets])
    first, second = clock = graph.blob(2, "path", max(CLOCK, graph.volume // 4))
    graph.tie(clock, HUB, 1)
    idle = _idle_deletions(random, unaimed, (first, second))
    deletions += [(first, second)] * (2 * window - 2 - len(deletions))
    for each in targets:
        while counter.window(len(deletions) + 1) < window:
            deletions.append(next(idle))
        deletions.append(each.fatal)
        window //= random.choice([4, 4, 8])
    return [*deletions, *islice(idle, after)]


def _delayed(graph: RandomGraph, family: str, ties: list[Edge], steps: int) -> Case:
    """So many ties go that some level may find the blob, and then few for so many steps."""
    random = graph.random
    lost = round(len(ties) * random.uniform(0.56, 0.75))
    left = random.choice([graph.edges - Counter(ties[:lost]), Counter(ties[lost:])])
    deletions = [*ties[:lost], *islice(_idle_deletions(random, left, HUB), steps)]
    hub = AMPLE * graph.volume + graph.hub_for(SINK_PER_DELETION * len(deletions))
    return graph.case(family, hub, deletions)


def _idle_deletions(random: Random, edges: Counter[Edge], idle: Edge) -> Iterator[Edge]:
    """Idle deletions, and now and then one that may meet the flow of what is pending."""
    noise, pairs = random.choice([0, 0.05, 0.2, 0.5]), list(edges)
    while True:
        pair = random.choice(pairs) if random.random() < noise else idle
        yield pair if edges[pair] > 0 else idle
        edges[pair] -= 1
