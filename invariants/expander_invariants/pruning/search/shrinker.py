"""Makes a counterexample smaller while the same check fails. Phi is worked out for each draft.

Hypothesis would shrink the draws behind a case. Working on the case itself also merges vertices
and thins bundles, which no family's draws can express, and it can stop when time is up.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from expander_invariants.pruning.cases.case import Case, Counterexample
from expander_invariants.pruning.hostile import alongside
from expander_invariants.pruning.search.trials import Trials
from expander_spec.errors import InputError
from expander_spec.graph import Edge, edge
from expander_spec.protocol import Proposal


class Draft(NamedTuple):
    """It may not make a case: the graph, or a hostile proposer's core, may have come apart."""

    edges: Mapping[Edge, int]
    deletions: Sequence[Edge]
    proposals: Sequence[Proposal]


@dataclass
class Shrinker:
    trials: Trials
    best: Counterexample

    def shrink(self) -> None:
        """Until no reduction helps. `best` is a counterexample whenever this is stopped."""
        before = None
        while before is not self.best:
            before = self.best
            for reduction in REDUCTIONS:
                self._apply(reduction)

    def _apply(self, reduction: Callable[[Case], Iterator[Draft]]) -> None:
        position = 0
        while draft := next(islice(reduction(self.best.case), position, None), None):
            if not self._accept(draft):
                position += 1

    def _accept(self, draft: Draft) -> bool:
        case = _case_of(draft, self.best.case.family)
        found = case and Counterexample.found_in(case, self.trials.run(case))
        if not found or found.violation.check != self.best.violation.check:
            return False
        self.best = found
        return True


def _case_of(draft: Draft, family: str) -> Case | None:
    edges = {pair: copies for pair, copies in draft.edges.items() if copies}
    number = {vertex: at for at, vertex in enumerate(sorted({v for pair in edges for v in pair}))}
    edges = {(number[u], number[v]): copies for (u, v), copies in edges.items()}
    deletions = tuple((number[u], number[v]) for u, v in draft.deletions)
    rows = tuple((step, period, number[v]) for step, period, v in draft.proposals if v in number)
    try:
        return Case.proved(edges, alongside(deletions, rows), family) if edges else None
    except InputError:
        return None


def _without_vertices(case: Case) -> Iterator[Draft]:
    """Their deletions go too, or become idle ones, so that later steps keep their windows."""
    for gone in _chunks(case.size):
        edges = {(u, v): n for (u, v), n in case.edges.items() if u not in gone and v not in gone}
        lost = {at for at, pair in enumerate(case.deletions) if pair not in edges}
        if not case.proposals:
            yield Draft(edges, [pair for pair in case.deletions if pair in edges], ())
        if edges and (lost or case.proposals):
            yield _idling(Draft(edges, case.deletions, case.proposals), lost)


def _without_deletions(case: Case) -> Iterator[Draft]:
    """Either the edges stay in the graph, or they were never there."""
    for gone in _chunks(len(case.deletions)):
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
    for gone in _chunks(len(rows)):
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
        for less in sorted({spare, spare - 1, *_halves(spare)} - {0, -1}, reverse=True):
            yield Draft({**case.edges, pair: copies - less}, case.deletions, case.proposals)


def _idling(draft: Draft, positions: set[int]) -> Draft:
    """These deletions take new copies of the heaviest edge instead."""
    idle = max(draft.edges, key=draft.edges.__getitem__)
    deletions = [idle if at in positions else pair for at, pair in enumerate(draft.deletions)]
    edges = {**draft.edges, idle: draft.edges[idle] + len(positions)}
    return Draft(edges, deletions, draft.proposals)


def _chunks(length: int) -> Iterator[range]:
    """Powers of two, since dropping such a run of deletions keeps the later steps' windows."""
    for width in _halves(1 << length.bit_length()):
        yield from (range(start, start + width) for start in range(0, length, width))


def _halves(number: int) -> Iterator[int]:
    while number := number // 2:
        yield number


REDUCTIONS = (
    _without_proposals,
    _without_vertices,
    _without_deletions,
    _contracted,
    _thinned,
)
