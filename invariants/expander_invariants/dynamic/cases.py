"""Small inputs for the search: dense blocks that part, grow together, and gain and lose vertices.

The cases lower the pace and the small volume, so that graphs of a dozen vertices have pruners,
pending vertices, and repairs that take many updates.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations, product
from random import Random
from typing import Any, Self

from expander_invariants.framework.search import chunks
from expander_spec.graph import Edge, edge

Update = tuple[str, int, int]
PHIS = Fraction(1, 2), Fraction(1, 4), Fraction(1, 8)
PACES = 200, 2_000, None
PHASES = ("part", "join", "hub", "strip", "rewire")
PHASE_LENGTH = 40


@dataclass(frozen=True)
class DynamicCase:
    edges: tuple[Edge, ...]
    phi: Fraction
    updates: tuple[Update, ...]
    pace: int | None = None
    small_volume: int | None = None
    family: str = "blocks"

    @property
    def size(self) -> int:
        pairs = *self.edges, *((u, v) for _, u, v in self.updates)
        return 1 + max(map(max, pairs), default=0)

    @property
    def options(self) -> dict[str, int]:
        given = {"pace": self.pace, "small_volume": self.small_volume}
        return {name: value for name, value in given.items() if value is not None}

    def cut_to(self, run: Any) -> Self:
        return replace(self, updates=self.updates[: run.violation.step])

    def as_call(self) -> str:
        options = "".join(f", {name}={value}" for name, value in self.options.items())
        build = f"functools.partial(engine{options})" if options else "engine"
        return f'audit_dynamic({build}, {list(self.edges)}, "{self.phi}", {list(self.updates)})'

    def possible(self) -> Self:
        """Without the deletions of edges that are not there."""
        copies, kept = Counter(edge(*pair) for pair in self.edges), []
        for sign, u, v in self.updates:
            if sign == "+" or copies[edge(u, v)]:
                copies[edge(u, v)] += 1 if sign == "+" else -1
                kept.append((sign, u, v))
        return replace(self, updates=tuple(kept))


def dynamic_cases(most_vertices: int) -> Any:
    """A Hypothesis strategy."""
    from hypothesis import strategies as st

    return st.builds(
        _blocks,
        st.lists(st.integers(1, max(1, most_vertices // 2)), min_size=2, max_size=3),
        st.sampled_from(PHIS),
        st.lists(st.sampled_from(PHASES), min_size=1, max_size=4),
        st.sampled_from(PACES),
        st.sampled_from((0, 0, None)),
        st.just(most_vertices),
        st.integers(0, 2**32).map(Random),
    )


def _blocks(
    sizes: Sequence[int],
    phi: Fraction,
    phases: Sequence[str],
    pace: int | None,
    small_volume: int | None,
    most_vertices: int,
    random: Random,
) -> DynamicCase:
    """The first block is heavy, so that another can be pruned without taking the whole cluster."""
    block_of = [block for block, size in enumerate(sizes) for _ in range(size)][: most_vertices - 1]
    blocks = [[v for v, of in enumerate(block_of) if of == block] for block in sorted({*block_of})]
    weights, density = (
        [random.choice((1, 4, 12)), *(random.choice((1, 2)) for _ in sizes)],
        random.random(),
    )
    copies: Counter[Edge] = Counter()
    for u, v in combinations(range(len(block_of)), 2):
        inside = block_of[u] == block_of[v]
        copies[u, v] = weights[block_of[u]] if inside else int(random.random() < density)
    edges, updates = tuple(copies.elements()), []
    for phase in phases:
        for sign, u, v in _phase(phase, blocks, list(copies.elements()), most_vertices, random):
            copies[edge(u, v)] += 1 if sign == "+" else -1
            updates.append((sign, u, v))
    return DynamicCase(edges, phi, tuple(updates), pace, small_volume, phases[0])


def _phase(
    name: str, blocks: list[list[int]], live: list[Edge], vertices: int, random: Random
) -> Iterable[Update]:
    block, centre = random.choice(blocks[1:] or blocks), random.randrange(vertices)
    random.shuffle(live)
    going, coming = list[Edge](), list[Edge]()
    if name == "part":
        going = [(u, v) for u, v in live if (u in block) != (v in block)]
    elif name == "strip":
        going = [pair for pair in live if centre in pair]
    elif name == "join":
        coming = list(product(block, random.choice(blocks)))
    elif name == "hub":
        coming = [(centre, other) for other in range(vertices)]
    else:
        going, coming = live[: PHASE_LENGTH // 2], list(combinations(range(vertices), 2))
    if coming := [(u, v) for u, v in coming if u != v]:
        coming = random.choices(coming, k=PHASE_LENGTH - len(going))
    updates = [("-", *pair) for pair in going[:PHASE_LENGTH]] + [("+", *pair) for pair in coming]
    return random.sample(updates, len(updates))


def without_updates(case: DynamicCase) -> Iterator[DynamicCase]:
    for gone in chunks(len(case.updates)):
        yield replace(case, updates=case.updates[: gone.start] + case.updates[gone.stop :])


def without_edges(case: DynamicCase) -> Iterator[DynamicCase]:
    for gone in chunks(len(case.edges)):
        yield replace(case, edges=case.edges[: gone.start] + case.edges[gone.stop :])


def without_vertices(case: DynamicCase) -> Iterator[DynamicCase]:
    """The later vertices close up."""
    for gone in range(case.size if case.size > 1 else 0):
        edges = ((u - (u > gone), v - (v > gone)) for u, v in case.edges if gone not in (u, v))
        updates = (
            (sign, u - (u > gone), v - (v > gone))
            for sign, u, v in case.updates
            if gone not in (u, v)
        )
        yield replace(case, edges=tuple(edges), updates=tuple(updates))
