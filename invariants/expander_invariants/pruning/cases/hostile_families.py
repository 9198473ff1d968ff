"""Cases for the hostile proposer, which gives up whatever it likes while the core stays connected.

It nests generations, routes them through each other, and names vertices in a background stage that
an earlier step will take away.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import pairwise
from random import Random

from expander_invariants.pruning.cases.case import Case
from expander_invariants.pruning.cases.random_graph import HUB, SHAPES, THIN_SHAPES, RandomGraph
from expander_spec import counter
from expander_spec.graph import Edge
from expander_spec.protocol import Proposal

MOST_VERTICES = 200
LOST_TO_A_DELETION = 3
"""A deletion that would cut more vertices off the core is not made. They are needed later."""


def hostile_bands(random: Random, most_vertices: int = MOST_VERTICES) -> Case:
    """A band of vertices is given up from its far end, so each flow runs into the next proposal."""
    graph, window = RandomGraph(random), random.choice([8, 16, 16, 32, 32])
    reach, bundles = random.choice([3, 6, 12]), random.choice([(1,), (1, 1, 1, 3), (1, 2, 5, 20)])
    for vertex in graph.add(_size(random, window, most_vertices)):
        for _ in range(random.randint(1, 3)):
            other = random.randrange(max(0, vertex - reach), vertex)
            graph.edges[other, vertex] += random.choice(bundles)
    return _Schedule(graph, window).case("hostile bands")


def hostile_chains(random: Random, most_vertices: int = MOST_VERTICES) -> Case:
    """Long, thin generations, whose flow is backtracked through deep trees."""
    graph, window = RandomGraph(random), random.choice([16, 32, 64])
    size, tip = len(HUB) + _size(random, window, most_vertices), HUB[0]
    while graph.size < size:
        shape, copies = random.choice(THIN_SHAPES), random.choice([1, 2, 4, 8])
        chain = graph.blob(min(size - graph.size, random.randint(4, 2 * window)), shape, copies)
        graph.tie(chain[:1], [tip], random.randint(2, 12))
        graph.tie(chain, range(chain.start), random.choice([0, 0, 1, 3]))
        tip = random.choice([chain[-1], random.choice(chain)])
    return _Schedule(graph, window, rate_factor=random.choice([1, 2])).case("hostile chains")


def hostile_knots(random: Random, most_vertices: int = MOST_VERTICES) -> Case:
    """Close vertices of very unequal degree, among which flows cross and turn back."""
    graph, window = RandomGraph(random), random.choice([8, 16, 32])
    knot = graph.blob(_size(random, window, most_vertices), "expander")
    for pair in graph.edges:
        graph.edges[pair] *= random.choice([1, 1, 2, 6, 30])
    graph.tie(knot[: random.randint(1, 1 + len(knot) // 2)], HUB, random.randint(4, 40))
    return _Schedule(graph, window).case("hostile knots")


def hostile_shells(random: Random, most_vertices: int = MOST_VERTICES) -> Case:
    """Each shell's flow must cross the next, which is given up while the first is still pending.

    The deletions then strike the newest flow, which can only hand its loss to the older ones.
    """
    graph, window = RandomGraph(random), random.choice([32, 64])
    step, given_up, room = 2 * window - 1, {}, most_vertices - len(HUB)
    while window and room:
        size = min(-(-room // 2), random.choice([1, 1, 2]) * -(-window // 2))
        given_up[step] = graph.blob(size, random.choice(["expander", *THIN_SHAPES]), 2)
        room, window = room - size, window // random.choice([4, 4, 8])
        step += window
    for shell, inner in pairwise([*given_up.values(), HUB]):
        for pair in graph.tie(shell, inner, random.randint(1 + len(shell) // 2, 2 * len(shell))):
            graph.edges[pair] += random.choice([0, 1, 4])
    live, deletions = Counter(graph.edges), [HUB] * (min(given_up) - 1)
    for now in range(min(given_up), step + 4):
        shells = [shell for due, shell in given_up.items() if due <= now]
        struck = random.choice([*shells, shells[-1]])
        pairs = [(u, v) for (u, v), n in live.items() if n and (u in struck or v in struck)]
        # The outermost shell is large, and its flow would be gone before the next one comes.
        deletions.append(random.choice(pairs) if pairs and len(shells) > 1 else HUB)
        live[deletions[-1]] -= 1
    return graph.case("hostile shells", 40 * graph.volume, deletions, _staged(random, given_up))


def hostile_latecomers(random: Random, most_vertices: int = MOST_VERTICES) -> Case:
    """A stage routes a blob early. Others that hang on it are given up before it is due.

    If they are patient, their flow still enters the blob when that joins the stack.
    """
    graph, window = RandomGraph(random), random.choice([16, 32])
    due, room = 2 * window - 1, most_vertices - len(HUB)
    inner = graph.blob(min(-(-room // 2), random.randint(2, 12)), random.choice(SHAPES), 2)
    graph.tie(inner, HUB, random.randint(1, 3) * len(inner))
    late = random.sample(range(due - window // 4, due), random.randint(1, 3))
    given_up = {}
    for step in [*late, *random.sample(range(window // 2, window), random.randint(0, 2))]:
        if size := min(most_vertices - graph.size, random.randint(3, 14)):
            given_up[step] = graph.blob(size, random.choice(SHAPES), random.choice([2, 4, 8]))
            graph.tie(given_up[step], inner, random.randint(1, 2 * size))
    rows = _staged(random, given_up)
    rows += [(due, random.choice([window, window, window, 4, 1]), vertex) for vertex in inner]
    struck = random.sample(list(graph.edges), min(len(graph.edges), random.choice([0, 6, 24])))
    deletions = [HUB] * due + struck + [HUB] * 8
    hub = 40 * graph.volume + random.randrange(4)
    return graph.case("hostile latecomers", hub, deletions, rows)


FAMILIES = (hostile_bands, hostile_shells, hostile_knots, hostile_chains, hostile_latecomers)


def _size(random: Random, window: int, most_vertices: int) -> int:
    """Besides the hub."""
    return min(most_vertices - len(HUB), 10 + random.randint(3 * window // 2, 5 * window // 2))


class _Schedule:
    """The steps around the peak, which is the first step with so long a window."""

    def __init__(self, graph: RandomGraph, window: int, rate_factor: int = 1) -> None:
        self._graph, self._random = graph, (random := graph.random)
        self._window, self._peak = window, 2 * window - 1
        self._live = Counter(graph.edges)
        self._core = list(range(len(HUB), graph.size))
        """Without the hub, in the order in which the vertices were drawn."""
        self._given_up: dict[int, list[int]] = {}
        self._proposal_rate = rate_factor * random.choice([0.4, 0.5, 0.5, 0.9])
        """The vertices in a proposal, per step of its window. A half is the slowest to go."""
        self._short_window_chance = random.choice([0.1, 0.3, 0.8])
        self._deletion_chance = random.choice([0.1, 0.4, 0.9])
        self._spread = random.choice([0, 4, 12])
        self._overload = self._peak + random.randint(1, 5) if random.random() < 0.15 else None
        """A step that proposes more than the sinks can take."""

    def case(self, family: str) -> Case:
        random, window = self._random, self._window
        first = self._peak - random.choice([0, window // 4, window // 2])
        deletions = [HUB] * (first - 1)
        for step in range(first, self._peak + window * 3 // 4 + 2):
            deletions.append(self._deletion(step))
            self._given_up[step] = self._proposal(step)
        hub = int(self._graph.volume * (random.uniform(0.2, 0.8) if self._overload else 10))
        return self._graph.case(family, hub, deletions, _staged(random, self._given_up))

    def _deletion(self, step: int) -> Edge:
        """An edge at a vertex that is likely to be pending, or soon to be."""
        random, ahead = self._random, self._window if step <= self._peak else 0
        if random.random() > self._deletion_chance:
            return HUB
        near = set(self._core[-8 - ahead :])
        near.update(*(self._given_up.get(t, ()) for t in [self._peak, *range(step - 6, step)]))
        pairs = [pair for pair, n in self._live.items() if n and not near.isdisjoint(pair)]
        if not pairs:
            return HUB
        pair = random.choice(pairs)
        self._live[pair] -= 1
        if not self._live[pair] and len(self._cut_off([])) > LOST_TO_A_DELETION:
            self._live[pair] += 1
            return HUB
        return pair

    def _proposal(self, step: int) -> list[int]:
        """Before the peak it takes single vertices, from under the flow that is being built."""
        random, window, core = self._random, counter.window(step), self._core
        chosen = []
        if step == self._overload:
            chosen = core[len(core) // 4 :]
        elif step < self._peak:
            if core and random.random() < 3 / self._window:
                chosen = [random.choice(core[-self._window - 4 :])]
        elif window >= 4 or random.random() < self._short_window_chance:
            count = min(max(1, round(self._proposal_rate * window)), len(core) * 3 // 4)
            chosen = random.sample(core[-count - self._spread :], count)
        proposal = self._cut_off(chosen)
        if step != self._peak and len(proposal) > 2 * len(chosen) + LOST_TO_A_DELETION:
            proposal = self._cut_off(core[len(core) - len(chosen) :])
        self._core = [vertex for vertex in core if vertex not in proposal]
        return proposal

    def _cut_off(self, chosen: list[int]) -> list[int]:
        """The vertices of the core that have no way to the hub once the chosen ones are gone."""
        reached, before, allowed = set(HUB), 0, {*HUB, *self._core}.difference(chosen)
        pairs = [pair for pair, n in self._live.items() if n and allowed.issuperset(pair)]
        while before < len(reached):
            before = len(reached)
            for pair in pairs:
                if not reached.isdisjoint(pair):
                    reached.update(pair)
        return [vertex for vertex in self._core if vertex not in reached]


def _staged(random: Random, given_up: Mapping[int, Sequence[int]]) -> list[Proposal]:
    """Each vertex joins in some stage. So may one that an earlier step will take away."""
    rows, early = [], random.choice([0, 0.2, 0.6])
    for due, proposal in given_up.items():
        periods = [1 << rank for rank in range(counter.window(due).bit_length())]
        rows += [(due, max(random.choices(periods, k=2)), vertex) for vertex in proposal]
        for period in periods:
            between = (given_up.get(t, ()) for t in range(due - period // 2, due))
            rows += [(due, period, v) for cut in between for v in cut if random.random() < early]
    return rows
