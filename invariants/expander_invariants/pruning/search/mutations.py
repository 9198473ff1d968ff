"""Small random changes to a case, by which a search climbs towards the bound of an invariant."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from random import Random

from expander_invariants.pruning.cases.case import Case
from expander_invariants.pruning.search.reductions import Draft, case_of
from expander_spec.graph import Edge, edge

Edges = Mapping[Edge, int]
Changed = tuple[Edges, list[Edge]]

FACTORS = 0.5, 0.75, 0.9, 1.1, 1.5, 2, 4
MOST_STEPS, MOST_EDGES = 300, 100_000


def mutated(case: Case, random: Random, most_vertices: int) -> Case | None:
    """None if it has come apart, grown too large or not changed. Phi is worked out afresh."""
    edges: Edges = case.edges
    deletions = list(case.deletions)
    for change in random.choices(CHANGES, k=random.choice((1, 1, 2, 3))):
        edges, wanted = change(random, edges, deletions)
        edges, taken = {pair: n for pair, n in edges.items() if n > 0}, Counter[Edge]()
        deletions = []
        for pair in wanted:
            taken[pair] += 1
            deletions += [pair] * (taken[pair] <= edges.get(pair, 0))
        if not deletions:
            return None
    if len(deletions) > max(MOST_STEPS, len(case.deletions)):
        return None
    if edges != case.edges:
        size = len({vertex for pair in edges for vertex in pair})
        if size > most_vertices or sum(edges.values()) > max(MOST_EDGES, case.edge_count):
            return None
        return case_of(Draft(edges, deletions, ()), case)
    return None if deletions == list(case.deletions) else replace(case, deletions=tuple(deletions))


def _run(random: Random, length: int) -> slice:
    """Short runs are the likelier."""
    start = random.randrange(length)
    return slice(start, start + (1 << random.randrange(length.bit_length()) >> 1 or 1))


def _resized(copies: int, factor: float) -> int:
    changed = round(copies * factor)
    return changed if changed != copies else copies + (1 if factor > 1 else -1)


def _drop_deletions(random: Random, edges: Edges, deletions: list[Edge]) -> Changed:
    del deletions[_run(random, len(deletions))]
    return edges, deletions


def _move_deletions(random: Random, edges: Edges, deletions: list[Edge]) -> Changed:
    moved = deletions[run := _run(random, len(deletions))]
    del deletions[run]
    at = random.randint(0, len(deletions))
    return edges, [*deletions[:at], *moved, *deletions[at:]]


def _add_deletions(random: Random, edges: Edges, deletions: list[Edge]) -> Changed:
    """At an end of an edge that is deleted already, and as often as not after all the others."""
    vertex = random.choice(random.choice(deletions))
    added = random.choices(
        [pair for pair in edges if vertex in pair], k=random.choice((1, 2, 4, 8))
    )
    at = random.choice((len(deletions), random.randint(0, len(deletions))))
    return edges, [*deletions[:at], *added, *deletions[at:]]


def _resize_bundles(random: Random, edges: Edges, deletions: list[Edge]) -> Changed:
    """One bundle of parallel edges, the heaviest, all of one size, or all that lose no edge."""
    chosen, factor, deleted = random.choice(list(edges)), random.choice(FACTORS), set(deletions)
    groups = (
        [chosen],
        [max(edges, key=edges.__getitem__)],
        [x for x in edges if (edges[x], x in deleted) == (edges[chosen], chosen in deleted)],
        [x for x in edges if x not in deleted],
    )
    return {**edges, **{x: _resized(edges[x], factor) for x in random.choice(groups)}}, deletions


def _double(random: Random, edges: Edges, deletions: list[Edge]) -> Changed:
    """Every edge and every deletion, so that the same run has finer steps and longer windows."""
    twice = [pair for pair in deletions for _ in range(2)]
    return {pair: _resized(copies, 2) for pair, copies in edges.items()}, twice


def _halve(random: Random, edges: Edges, deletions: list[Edge]) -> Changed:
    """The deletions and the edges that they take, which leaves the rest of the graph heavier."""
    dropped = Counter(deletions[::2])
    return {pair: copies - dropped[pair] for pair, copies in edges.items()}, deletions[1::2]


def _replace_deletions(random: Random, edges: Edges, deletions: list[Edge]) -> Changed:
    """By others at the ends of a deleted edge. Later steps keep their windows."""
    run, vertex = _run(random, len(deletions)), random.choice(random.choice(sorted(set(deletions))))
    deletions[run] = random.choices([x for x in edges if vertex in x], k=len(deletions[run]))
    return edges, deletions


def _add_edge(random: Random, edges: Edges, deletions: list[Edge]) -> Changed:
    pair = edge(*random.sample(sorted({vertex for pair in edges for vertex in pair}), 2))
    return {**edges, pair: edges.get(pair, 0) + 1}, deletions


def _drop_vertex(random: Random, edges: Edges, deletions: list[Edge]) -> Changed:
    vertex = random.choice(random.choice(list(edges)))
    return {pair: copies for pair, copies in edges.items() if vertex not in pair}, deletions


def _twin_vertex(random: Random, edges: Edges, deletions: list[Edge]) -> Changed:
    """A new vertex with the neighbours of an old one, and with the same deletions or with none."""
    old, new = random.choice(random.choice(list(edges))), 1 + max(v for _, v in edges)
    twins = {pair: (sum(pair) - old, new) for pair in edges if old in pair}
    if random.getrandbits(1):
        deletions = [x for pair in deletions for x in (pair, twins.get(pair)) if x]
    return {**edges, **{twin: edges[pair] for pair, twin in twins.items()}}, deletions


CHANGES = (
    *(_drop_deletions, _move_deletions, _add_deletions, _replace_deletions, _double, _halve),
    *(_resize_bundles, _resize_bundles, _resize_bundles, _add_edge, _drop_vertex, _twin_vertex),
)
