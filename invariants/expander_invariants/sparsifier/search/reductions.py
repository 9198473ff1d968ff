"""Smaller cases, to try in place of one that fails.

Leaving out an update changes a random sparsifier's later draws, after which the same updates seldom
harm it. So the recipe is made smaller first, with the adversary choosing afresh each time.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

from expander_invariants.framework.search import chunks
from expander_invariants.sparsifier.model.graphs import Triple
from expander_invariants.sparsifier.search.case import Case, Recipe
from expander_invariants.sparsifier.search.shapes import SHAPES
from expander_invariants.sparsifier.subject import Request
from expander_spec.graph import edge

EFFORT, EDGES_PER_UPDATE = 100_000, 50
"""A reduction tries cases of so many edges in all, where an update counts as so many."""


def smaller_recipes(case: Case) -> Iterator[Recipe]:
    if case.edited:
        return
    recipe = case.recipe._replace(steps=min(case.recipe.steps, 2 * len(case.updates or ()) + 8))
    for at, (size, least) in enumerate(zip(recipe.sizes, SHAPES[recipe.shape].least, strict=True)):
        for smaller in dict.fromkeys(max(least, x) for x in (size // 2, 3 * size // 4)):
            if smaller < size:
                yield recipe._replace(sizes=(*recipe.sizes[:at], smaller, *recipe.sizes[at + 1 :]))
    if recipe.weights != (equal := Recipe._field_defaults["weights"]):
        yield recipe._replace(weights=equal)


def without_updates(case: Case) -> Iterator[Case]:
    updates = list(case.updates or ())
    for gone in _affordable(case, len(updates)):
        yield _edited(case, case.edges, updates[: gone.start] + updates[gone.stop :])


def without_vertices(case: Case) -> Iterator[Case]:
    for gone in _affordable(case, size := case.size):
        kept = {old: new for new, old in enumerate(v for v in range(size) if v not in gone)}
        edges = [(kept[u], kept[v], w) for u, v, w in case.edges if u in kept and v in kept]
        updates = [
            (kept[u], kept[v], w) for u, v, w in case.updates or () if u in kept and v in kept
        ]
        if edges or updates:
            yield _edited(
                replace(case, side=[kept[v] for v in case.side if v in kept]), edges, updates
            )


def without_edges(case: Case) -> Iterator[Case]:
    for gone in _affordable(case, len(edges := list(case.edges))):
        yield _edited(case, edges[: gone.start] + edges[gone.stop :], case.updates or ())


def _affordable(case: Case, length: int) -> Iterator[range]:
    cost = 1 + len(case.edges) + EDGES_PER_UPDATE * len(case.updates or ())
    return islice(chunks(length), EFFORT // cost)


def _edited(case: Case, edges: Sequence[Triple], updates: Iterable[Request]) -> Case:
    """Without the updates that have become impossible."""
    live, possible = {edge(u, v) for u, v, _ in edges}, []
    for u, v, weight in updates:
        if (edge(u, v) in live) == (weight is None):
            live ^= {edge(u, v)}
            possible.append((u, v, weight))
    return replace(case, edges=edges, updates=possible, edited=True, run=None)


REDUCTIONS = smaller_recipes, without_vertices, without_updates, without_edges
