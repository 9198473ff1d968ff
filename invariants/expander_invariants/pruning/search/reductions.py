"""Ways to make a pruner's counterexample smaller. Phi is worked out for each draft."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from expander_invariants.framework.search import chunks, halves
from expander_invariants.pruning.cases.case import Case
from expander_invariants.pruning.hostile import alongside
from expander_spec.errors import InputError
from expander_spec.graph import Edge, edge
from expander_spec.protocol import Proposal


class Draft(NamedTuple):
    """It may not make a case: the graph, or a hostile proposer's core, may have come apart."""

    edges: Mapping[Edge, int]
    deletions: Sequence[Edge]
    proposals: Sequence[Proposal]


def case_of(draft: Draft, original: Case) -> Case | None:
    edges = {pair: copies for pair, copies in draft.edges.items() if copies}
    number = {vertex: at for at, vertex in enumerate(sorted({v for pair in edges for v in pair}))}
    edges = {(number[u], number[v]): copies for (u, v), copies in edges.items()}
    deletions = tuple((number[u], number[v]) for u, v in draft.deletions)
    rows = tuple((step, period, number[v]) for step, period, v in draft.proposals if v in number)
    try:
        return Case.proved(edges, alongside(deletions, rows), original.family) if edges else None
    except InputError:
        return None


def _without_vertices(case: Case) -> Iterator[Draft]:
    """Their deletions go too, or become idle ones, so that later steps keep their windows."""
    for gone in chunks(case.size):
        edges = {(u, v): n for (u, v), n in case.edges.items() if u not in gone and v not in gone}
        lost = {at for at, pair in enumerate(case.deletions) if pair not in edges}
        if not case.proposals:
            yield Draft(edges, [pair for pair in case.deletions if pair in edges], ())
        if edges and (lost or case.proposals):
            yield _idling(Draft(edges, case.deletions, case.proposals), lost)


def _without_deletions(case: Case) -> Iterator[Draft]:
    """Either the edges stay in the graph, or they were never there."""
    for gone in chunks(len(case.deletions)):
        kept = [*case.deletions[: gone.start], *case.deletions[gone.stop :]]
        rows = [
            (min(step, max(gone.start + 1, step - len(gone))), period, vertex)
            for step, period, vertex in case.proposals
        ]
        yield Draft(case.edges, kept, rows)
        dropped = Counter(case.deletions[gone.start : gone.stop])
        yield Draft(Counter(case.edges) - dropped, kept, rows)


def _without_proposals(case: Case) -> Iterator[Draft]:
    rows = case.proposals
    for gone in chunks(len(rows)):
        yield Draft(case.edges, case.deletions, [*rows[: gone.start], *rows[gone.stop :]])


def _contracted(case: Case) -> Iterator[Draft]:
    for pair in case.edges:
        name = {vertex: vertex for vertex in range(case.size)} | {pair[1]: pair[0]}
        edges: Counter[Edge] = Counter()
        for (u, v), copies in case.edges.items():
            if (u, v) != pair:
                edges[edge(name[u], name[v])] += copies
        deletions = [edge(name[u], name[v]) for u, v in case.deletions if (u, v) != pair]
        yield Draft(edges, deletions, case.proposals)


def _thinned(case: Case) -> Iterator[Draft]:
    deleted = Counter(case.deletions)
    for pair, copies in case.edges.items():
        spare = copies - deleted[pair]
        for less in sorted({spare, spare - 1, *halves(spare)} - {0, -1}, reverse=True):
            yield Draft({**case.edges, pair: copies - less}, case.deletions, case.proposals)


def _idling(draft: Draft, positions: set[int]) -> Draft:
    """These deletions take new copies of the heaviest edge instead."""
    idle = max(draft.edges, key=draft.edges.__getitem__)
    deletions = [idle if at in positions else pair for at, pair in enumerate(draft.deletions)]
    edges = {**draft.edges, idle: draft.edges[idle] + len(positions)}
    return Draft(edges, deletions, draft.proposals)


REDUCTIONS = _without_proposals, _without_vertices, _without_deletions, _contracted, _thinned
