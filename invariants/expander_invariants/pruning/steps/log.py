"""What a run's steps showed, in vertex numbers, indexed so that any of them can be read again."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from math import inf

from expander_invariants.pruning.model.live_graph import LiveGraph
from expander_invariants.pruning.observation import Observation, added_since
from expander_spec.graph import Edge
from expander_spec.numerics.edge_table import EdgeTable
from expander_spec.state import FlowChange, Level, State

NO_STATE = State()


class Growth:
    """A set of vertices that only grows. Each list has an entry for step 0."""

    def __init__(self, degree: Sequence[int]) -> None:
        self._degree = degree
        self.order: list[int] = []
        self.since: dict[int, int] = {}
        self.sizes, self.volumes = [0], [0]

    def grow(self, vertices: Iterable[int]) -> None:
        """By one step. A faulty engine may name what is no vertex, or name one again."""
        step, volume = len(self.sizes), self.volumes[-1]
        for vertex in vertices:
            if type(vertex) is int and 0 <= vertex < len(self._degree) and vertex not in self.since:
                self.since[vertex] = step
                self.order.append(vertex)
                volume += self._degree[vertex]
        self.sizes.append(len(self.order))
        self.volumes.append(volume)

    def holds(self, vertex: int, step: int) -> bool:
        return self.since.get(vertex, inf) <= step

    def added_at(self, step: int) -> list[int]:
        return self.order[self.sizes[step - 1] : self.sizes[step]] if step else []


class Log:
    """Appending a step costs only what that step changed."""

    def __init__(self, table: EdgeTable, labels: Sequence[Hashable], phi: Fraction) -> None:
        self.table, self.labels, self.phi = table, labels, phi
        self.degree: list[int] = table.degrees.tolist()
        self.volume = sum(self.degree)
        self.observations: list[Observation] = []
        self.deletions: list[Edge] = []
        self.proposed, self.published = Growth(self.degree), Growth(self.degree)
        self.delayed: set[int] = set()
        """The vertices that the evidence has shown as pending."""
        self.built_at: dict[Level, int] = {}
        self.flow_changes: dict[FlowChange, int] = {}
        """Each with its step."""
        self._deleted_at: defaultdict[Edge, list[int]] = defaultdict(list)

    def append(self, seen: Observation) -> None:
        self.observations.append(seen)
        self.deletions.append(seen.edge)
        step = len(self.observations)
        self._deleted_at[seen.edge].append(step)
        state = self.state(step)
        if state.core:
            self.built_at.update(dict.fromkeys(added_since(self.built_at, state.core.last), step))
        newest = state.delay.generations[-1:] if state.delay else ()
        members = [v for each in newest if each.created == step for v in each.members]
        if state.one_flow:
            changes = added_since(self.flow_changes, state.one_flow.last)
            self.flow_changes.update(dict.fromkeys(changes, step))
            members += [v for change in changes for v in change.pending]
        self.delayed.update(members)
        self.proposed.grow([*members, *seen.pruned])
        self.published.grow(seen.pruned)

    def state(self, step: int) -> State:
        return (self.observations[step - 1].state if step else None) or NO_STATE

    def copies(self, pair: Edge, step: int) -> int:
        """The edges between two vertices, smaller first, that are not deleted after a step."""
        deleted = bisect_right(self._deleted_at.get(pair, ()), step)
        return self.graph.neighbours[pair[0]].get(pair[1], 0) - deleted

    def named(self, vertices: Iterable[int]) -> frozenset[Hashable]:
        return frozenset(map(self.labels.__getitem__, vertices))

    def named_edge(self, pair: Edge) -> tuple[Hashable, Hashable]:
        return self.labels[pair[0]], self.labels[pair[1]]

    def directed(self, flow: Iterable[tuple[Edge, int]], unit: int) -> "Flow":
        """From scaled amounts, of which a negative one runs from the second end to the first."""
        return {
            self.named_edge(pair if amount > 0 else pair[::-1]): Fraction(abs(amount), unit)
            for pair, amount in flow
            if amount
        }

    @cached_property
    def graph(self) -> LiveGraph:
        """As it was given."""
        return LiveGraph(self.table)

    @cached_property
    def number(self) -> dict[Hashable, int]:
        return {label: vertex for vertex, label in enumerate(self.labels)}


Flow = dict[tuple[Hashable, Hashable], Fraction]
"""The positive amount from each tail to its head, over all their parallel edges."""
