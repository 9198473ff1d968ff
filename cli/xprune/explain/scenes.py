"""Which part of a graph is drawn for which steps, and where its vertices go.

A scene serves as many steps in a row as it can, so that the picture keeps still while one steps.
"""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from expander_invariants.framework.findings import VERTEX_KEYS
from expander_invariants.pruning.steps.step import Step
from xprune.shared.report.disc_layout import bounds, placed

MOST_VERTICES, MOST_EDGES = 64, 130
"""Neighbours are added to the vertices that are involved until either limit is met."""
INVOLVED = 14
"""In one scene of a run that needs several, and of each kind in one step."""
WITH_NEIGHBOURS = 44
SPACING = 1.7
"""The layout keeps the vertices as far apart as if their radius were so many times larger."""


@dataclass(frozen=True)
class Scene:
    steps: Sequence[Step]
    vertices: list[Hashable]
    edges: list[tuple[int, int]]
    """Of the original graph, as positions in `vertices`."""
    centres: list[complex]
    """In units of a vertex's radius."""
    size: complex


def scenes(steps: Sequence[Step], original: Step) -> Iterator[Scene]:
    """`original` is step 0."""
    if len(original.labels) <= MOST_VERTICES:
        yield _scene(steps, list(original.labels), original)
        return
    needs = [_involved(step) for step in steps]
    everyone = dict.fromkeys(vertex for need in needs for vertex in need)
    most = MOST_VERTICES if len(everyone) <= MOST_VERTICES else INVOLVED
    first, chosen = 0, dict[Hashable, None]()
    for position, need in enumerate(needs):
        if chosen and len(chosen.keys() | need) > max(most, len(chosen)):
            yield _scene(steps[first:position], _with_neighbours(chosen, original), original)
            first, chosen = position, {}
        chosen |= dict.fromkeys(need)
    yield _scene(steps[first:], _with_neighbours(chosen, original), original)


def blamed(step: Step) -> list[Hashable]:
    """The vertices that the step's violation names."""
    witness = step.violation.witness if step.violation else {}
    values = [witness[key] for key in VERTEX_KEYS if key in witness]
    named = (x for value in values for x in (value if isinstance(value, list) else [value]))
    return [x for x in named if x in step.remainder or x in step.pruned]


def _involved(step: Step) -> list[Hashable]:
    proposed = sorted(step.newly_proposed, key=step.position)
    kinds = step.edge or (), blamed(step), step.newly_pruned, proposed
    return list(dict.fromkeys(vertex for kind in kinds for vertex in islice(kind, INVOLVED)))


def _with_neighbours(involved: dict[Hashable, None], original: Step) -> list[Hashable]:
    """First those with the most edges to the vertices involved, and of those the lightest.

    A hub would bring so many edges that nothing could be seen.
    """
    chosen = dict(involved)
    ties = Counter(other for vertex in involved for other in original.neighbours(vertex))
    edges = sum(ties[vertex] for vertex in involved) // 2
    for vertex in sorted(ties, key=lambda x: (-min(ties[x], 2), original.degree(x))):
        if len(chosen) >= WITH_NEIGHBOURS or edges >= MOST_EDGES:
            break
        if vertex not in chosen:
            edges += len(chosen.keys() & original.neighbours(vertex))
            chosen[vertex] = None
    return list(chosen) or [original.labels[0]]


def _scene(steps: Sequence[Step], vertices: list[Hashable], original: Step) -> Scene:
    place = {vertex: position for position, vertex in enumerate(vertices)}
    edges = [
        (one, place[other])
        for one, vertex in enumerate(vertices)
        for other in original.neighbours(vertex)
        if place.get(other, -1) > one
    ]
    radii = np.full(len(vertices), SPACING)
    centres = placed(radii, *np.array(edges, np.int64).reshape(-1, 2).T)
    corner, size = bounds(centres, radii)
    return Scene(steps, vertices, edges, (centres - corner).tolist(), size)
