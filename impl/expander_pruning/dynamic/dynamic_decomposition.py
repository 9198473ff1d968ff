"""A decomposition that is kept up to date, in the caller's own labels."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from fractions import Fraction
from numbers import Integral
from types import MappingProxyType
from typing import Any

from expander_pruning.decomposition.pipeline import import_solvers
from expander_pruning.dynamic.ids import Move
from expander_pruning.dynamic.storing import form_of, resume
from expander_pruning.dynamic.upkeep import Upkeep
from expander_pruning.dynamic.views import Clusters
from expander_pruning.inputs.labelled_graph import checked_label, counted, quoted
from expander_pruning.inputs.objects import any_graph
from expander_pruning.inputs.phi import parse_phi
from expander_pruning.pruning.arguments import no_such_edge
from expander_pruning.saving.stored import Stored
from expander_pruning.saving.values import Form
from expander_spec.dynamic import DynamicState, Limits, Repaired
from expander_spec.errors import InputError

Moves = tuple[tuple[Any, int | None, int | None], ...]


class DynamicDecomposition(Stored, kind="dynamic-decomposition"):
    """Keeps a graph split into expanders, under stable ids, as its edges and vertices come and go.

    >>> live = DynamicDecomposition([("a", "b"), ("b", "c"), ("x", "y")], phi="1/4")
    >>> live.insert("c", "d")
    (('d', None, 0),)
    >>> live.delete("a", "b")
    (('a', 0, 2),)

    After every update each cluster has the expansion `guarantee`, in the graph's current degrees.
    It had a proof of `phi` when it was last repaired. No bound is promised on the edges cut, on the
    moves or on the time.

    Args:
        graph: whatever `decompose` takes, or None to start with no vertices.
        phi: the expansion that a repair gives every cluster.
        pace: the work that an update spends on the repairs that are under way.
        small_volume: the volume up to which a cluster needs no pruner. It is 2/guarantee at most,
            and by default. Tests lower it, so that a small graph has pruners.

    Bad input raises `InputError`, a `ValueError`, and changes nothing.
    """

    def __init__(
        self,
        graph: object,
        phi: Fraction | str | float,
        *,
        pace: int | None = None,
        small_volume: int | None = None,
    ) -> None:
        chosen = _checked("pace", pace, 1), _checked("small_volume", small_volume, 0)
        self._upkeep = Upkeep(Limits.of(parse_phi(phi), *chosen))
        labelled = any_graph(graph)
        self._labels: list[Hashable] = list(labelled.labels)
        self._numbers = {label: number for number, label in enumerate(self._labels)}
        self._aliases = dict(labelled.aliases)
        import_solvers()
        self._upkeep.start(labelled.table)

    def insert(self, u: Hashable, v: Hashable) -> Moves:
        """Add an edge, with any new vertices. A pair that has one already gets a parallel edge.

        Returns the moves: (vertex, old id, new id), where a new vertex has None as its old id.
        """
        u, v = self._label(u), self._label(v)
        if u == v:
            raise InputError(f"the edge from {quoted(u)} to itself is a loop")
        return self._labelled(self._upkeep.update(self._admit(u), self._admit(v), 1))

    def delete(self, u: Hashable, v: Hashable) -> Moves:
        """Remove one copy of an edge, and return the moves. Its vertices stay."""
        if not self.has_edge(u, v):
            raise no_such_edge(u, v)
        return self._labelled(self._upkeep.update(self._number(u), self._number(v), -1))

    def add_vertex(self, vertex: Hashable) -> Moves:
        """Add a vertex with no edges, as a cluster of its own. Returns that one move."""
        if (label := self._label(vertex)) in self._numbers:
            raise InputError(f"the graph already has the vertex {quoted(vertex)}")
        self._admit(label)
        return self._labelled(self._upkeep.ids.conclude())

    def remove_vertex(self, vertex: Hashable) -> Moves:
        """Delete a vertex's edges, one update each, and forget it. Its own move has the new id
        None."""
        number = self._number(vertex)
        moves = self._labelled(self._upkeep.remove_vertex(number))
        del self._numbers[self._labels[number]]
        self._labels[number] = None
        return moves

    def cluster_of(self, vertex: Hashable) -> int:
        """The id of the cluster that holds a vertex."""
        number = self._upkeep.clustering.owner[self._number(vertex)].id
        assert number is not None
        return number

    @property
    def clusters(self) -> Mapping[int, frozenset[Any]]:
        """A read-only view, from ids to sets of labels. Every vertex is in exactly one."""
        return Clusters(self._upkeep.ids.clusters, self._labels)

    @property
    def phi(self) -> Fraction:
        return self._upkeep.limits.phi

    @property
    def guarantee(self) -> Fraction:
        """The expansion that every cluster always has, in the graph's current degrees."""
        return self._upkeep.limits.guarantee

    @property
    def cut_count(self) -> int:
        """The number of edges between clusters."""
        return self._upkeep.clustering.cut_count

    @property
    def edge_count(self) -> int:
        return self._upkeep.clustering.edge_count

    def has_edge(self, u: Hashable, v: Hashable) -> bool:
        one, other = self._numbers.get(self._label(u)), self._numbers.get(self._label(v))
        return one is not None and other in self._upkeep.clustering.near[one]

    @property
    def work(self) -> int:
        """All work so far, the constructor's included, in units of about one edge scan."""
        return self._upkeep.meter.work

    @property
    def events(self) -> Mapping[str, int]:
        """How often each thing has happened since it was made or loaded: a read-only view."""
        return MappingProxyType(self._upkeep.events)

    def state(self) -> DynamicState:
        """The evidence that the checkers read: what the last update did."""
        upkeep, repaired = self._upkeep, []
        for step, vertices, partition in upkeep.proved:
            parts: list[list[Hashable]] = [[] for _ in range(partition.count)]
            for vertex, part in zip(vertices.tolist(), partition.cluster.tolist(), strict=True):
                parts[part].append(self._labels[vertex])
            repaired.append(Repaired(step, [part for part in parts if len(part) > 1]))
        urgent, under_way = upkeep.clustering.burst_work, len(upkeep.repairs)
        return DynamicState(upkeep.limits.pace, repaired, urgent, under_way, +upkeep.events)

    def __repr__(self) -> str:
        clusters = counted(len(self.clusters), "cluster")
        cut = f"{self.cut_count:,} of {counted(self.edge_count, 'edge')} cut"
        return f"<DynamicDecomposition at phi = {self.phi}: {clusters}, {cut}>"

    def _plain_form(self) -> Form:
        kept = sorted(self._numbers.values())
        return {
            "labels": [self._labels[number] for number in kept],
            "aliases": [list(pair) for pair in self._aliases.items()],
            **form_of(self._upkeep, kept),
        }

    @staticmethod
    def _from_plain_form(form: Form) -> DynamicDecomposition:
        live = DynamicDecomposition(None, form["phi"], **form["options"])
        live._labels, live._aliases = list(form["labels"]), dict(form["aliases"])
        live._numbers = {live._label(label): number for number, label in enumerate(live._labels)}
        resume(live._upkeep, form, len(live._numbers))
        return live

    def _label(self, label: Hashable) -> Hashable:
        return self._aliases.get(checked_label(label), label)

    def _number(self, label: Hashable) -> int:
        if (number := self._numbers.get(self._label(label))) is None:
            raise InputError(f"the graph has no vertex {quoted(label)}")
        return number

    def _admit(self, label: Hashable) -> int:
        if (number := self._numbers.get(label)) is None:
            self._numbers[label] = number = self._upkeep.ids.admit()
            self._labels[number : number + 1] = [label]
        return number

    def _labelled(self, moves: list[Move]) -> Moves:
        return tuple((self._labels[vertex], old, new) for vertex, old, new in moves)


def _checked(name: str, value: object, least: int) -> int | None:
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} must be an integer of at least {least}, not {quoted(value)}")
    return int(value)
