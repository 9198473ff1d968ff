"""Cases that take the elastic engine down its rare paths, when its pace is short.

A search must outlast several steps to go stale or to overlap another, so these blobs are large for
the pace that `falsify` gives.
"""

from random import Random

from expander_invariants.pruning.cases.case import Case
from expander_invariants.pruning.cases.random_graph import HUB, SHAPES, RandomGraph
from expander_spec.graph import Edge

SHORT_PACE, SMALL_QUOTA = 128, 2
"""What `falsify` gives the engine, unless told otherwise."""
SINK_PER_DELETION = 8
"""What keeps the hub from falling, in units of 1/phi."""


def crowded_blobs(random: Random) -> Case:
    """Blobs of very different sizes hang on the hub and on each other. Each loses its ties over
    its own stretch of time, so that a small one is cut off while a large one is being handled."""
    graph, sizes = RandomGraph(random), [random.randint(24, 48)]
    sizes += [random.randint(3, random.choice([6, 12])) for _ in range(random.randint(1, 3))]
    timed: list[tuple[float, Edge]] = []
    blobs: list[range] = []
    for size in sizes:
        blob = graph.blob(size, random.choice(["expander", "expander", "ladder"]), 2)
        ties = graph.tie(blob, HUB, size * random.choice([2, 3, 4]))
        start = random.uniform(0.55, 0.8) if blobs else 0
        length = random.choice([0.05, 0.15, 0.3]) if blobs else 1
        if blobs:
            graph.tie(blob, random.choice(blobs), random.randint(1, 3))
        timed += [(start + length * random.random(), pair) for pair in ties]
        blobs.append(blob)
    return _case(graph, "crowded blobs", [pair for _, pair in sorted(timed)])


def scarce_exits(random: Random) -> Case:
    """A blob's ties leave from a few vertices, so that every search has far to go for the last."""
    graph = RandomGraph(random)
    blob = graph.blob(random.randint(12, 36), random.choice(SHAPES), random.randint(4, 12))
    ties = graph.tie(random.sample(blob, random.randint(3, len(blob))), HUB, random.randint(16, 60))
    return _case(graph, "scarce exits", _with_idle_steps(random, ties))


def falling_star(random: Random) -> Case:
    """One vertex has more neighbours than a step can visit, and it loses most of them."""
    graph = RandomGraph(random)
    centre, rim = graph.add(1), graph.add(random.randint(130, 160))
    spokes = graph.tie(rim, centre, len(rim))
    graph.tie(rim, HUB, 6 * len(rim))
    return _case(graph, "falling star", spokes)


FAMILIES = (*(crowded_blobs, scarce_exits) * 3, falling_star)
"""They are drawn in this order, round and round."""


def _with_idle_steps(random: Random, deletions: list[Edge]) -> list[Edge]:
    idle = random.choice([0, 1, 3])
    return [each for pair in deletions for each in (pair, *[HUB] * random.randint(0, idle))]


def _case(graph: RandomGraph, family: str, deletions: list[Edge]) -> Case:
    deletions = deletions + [HUB] * graph.random.randint(0, 20)
    hub = graph.volume + graph.hub_for(SINK_PER_DELETION * len(deletions))
    return graph.case(family, hub, deletions)
