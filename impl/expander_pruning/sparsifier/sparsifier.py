"""A sparsifier in the caller's own labels."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import asdict
from numbers import Integral
from random import Random
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from expander_pruning.decomposition.pipeline import import_solvers
from expander_pruning.inputs.labelled_graph import LabelledGraph, checked_label, quoted
from expander_pruning.inputs.objects import any_graph
from expander_pruning.inputs.weights import check_ratio, checked_weight
from expander_pruning.pruning.arguments import no_such_edge
from expander_pruning.pruning.views import LabelledSequence
from expander_pruning.saving.stored import Stored
from expander_pruning.saving.values import Form
from expander_pruning.sparsifier.evidence import state_of
from expander_pruning.sparsifier.kept_edges import KeptEdges
from expander_pruning.sparsifier.registry import Registry
from expander_pruning.sparsifier.replay_log import ReplayLog, first_graph, rows
from expander_pruning.sparsifier.store import Change
from expander_pruning.sparsifier.update_log import UpdateLog
from expander_pruning.sparsifier.weight_class import WeightClass
from expander_spec.errors import InputError
from expander_spec.sparsifier.constants import SparsifierConstants, weight_class
from expander_spec.sparsifier.pacing import freeing_work
from expander_spec.sparsifier.state import Pair, SparsifierState

if TYPE_CHECKING:
    import networkx
    import scipy.sparse

ENGINES = ("worst-case", "elastic", "low-recourse", "batched", "amortised")
LIGHTEST, HEAVIEST = 1e-290, 1e290
"""Between these, a weight stays a positive float however the sample scales it."""
UPDATE = 32
"""The work of finding an edge and keeping count of it."""


class Sparsifier(Stored, kind="sparsifier"):
    """Keeps a small reweighted subgraph H with about the distances, cuts and Laplacian of a graph G
    whose edges come and go (Theorem 1.4).

    >>> sparse = Sparsifier([(u, v) for u in range(200) for v in range(u)])
    >>> len(sparse.edges) < 19_900 / 5
    True
    >>> sparse.insert(7, "leaf", weight=3)
    ((7, 'leaf', 3.0),)

    Args:
        graph: pairs, triples (u, v, weight), a networkx graph, a SciPy sparse matrix, what
            `read_graph` returns, or nothing. Parallel edges add their weights, and their length
            is the least.
        samples: k. A vertex draws between k and 2k of its edges in each expander that it lies in.
        seed: the same seed and updates give the same H.
        engine: what prunes the expanders: worst-case, elastic, low-recourse, batched or amortised.
        constants: the other numbers of the construction.

    Bad input raises `InputError`, a `ValueError`, and changes nothing.
    """

    def __init__(
        self,
        graph: object = None,
        samples: int = 8,
        seed: int = 0,
        engine: str = "worst-case",
        *,
        constants: SparsifierConstants | None = None,
    ) -> None:
        constants = SparsifierConstants() if constants is None else constants
        _check_choices(samples, seed, engine, constants)
        labelled = any_graph(graph, weighted=True)
        self._registry = Registry(int(samples), engine, constants)
        self._store, self._random = self._registry.store, Random(int(seed))
        self._aliases, self._edges = labelled.aliases, KeptEdges(self._store)
        self._classes: dict[int, WeightClass] = {}
        self._updates = 0
        self._shorter: dict[int, float] = {}
        """By slot, the length of parallel edges, which is less than the sum of their weights."""
        self._state: SparsifierState | None = None
        self._replay_log = ReplayLog(labelled, int(seed), self._store)
        import_solvers()
        self._load(labelled)

    def insert(self, u: Hashable, v: Hashable, weight: float = 1) -> tuple[Change, ...]:
        """Add an edge to G, with any new vertices, and return the changes to H.

        Each change is (u, v, new weight), and 0 means that the edge has left H.
        """
        length, store = _checked(weight), self._store
        u, v = self._label(u), self._label(v)
        if u == v:
            raise InputError(f"the edge from {quoted(u)} to itself is a loop")
        if store.find(u, v) is not None:
            raise InputError(f"the graph already has an edge between {quoted(u)} and {quoted(v)}")
        if classes := self._classes:
            lightest, heaviest = classes[min(classes)].lightest, classes[max(classes)].heaviest
            check_ratio(min(lightest, length), max(heaviest, length))
        number = self._begin(length)
        tail, head = store.number(u), store.number(v)
        self._replay_log.record(tail, head, length)
        self._add(tail, head, length)
        self._classes[number].merge_if_grown()
        return self._finish(number)

    def delete(self, u: Hashable, v: Hashable) -> tuple[Change, ...]:
        """Remove an edge from G, and return the changes to H. Its vertices stay."""
        slot = self._slot(u, v)
        number = self._begin(self._store.length[slot])
        self._replay_log.record(self._store.vertex[2 * slot], self._store.vertex[2 * slot + 1], 0)
        self._shorter.pop(slot, None)
        self._classes[number].delete(slot)
        return self._finish(number)

    @property
    def edges(self) -> Mapping[Pair, float]:
        """H: a read-only view from pairs to weights. The smaller label comes first, if the two can
        be compared, as it does in a change.
        """
        return self._edges

    @property
    def labels(self) -> Sequence[Any]:
        """Every vertex so far, with or without edges."""
        return LabelledSequence(range(len(self._store.labels)), self._store.labels)

    @property
    def edge_count(self) -> int:
        """The edges of G."""
        return len(self._store)

    def has_edge(self, u: Hashable, v: Hashable) -> bool:
        """Whether G has this edge."""
        return self._store.find(self._label(u), self._label(v)) is not None

    def length(self, u: Hashable, v: Hashable) -> float:
        """An edge's weight in G, which is its length in H. Of parallel edges, the least."""
        slot = self._slot(u, v)
        return self._shorter.get(slot, self._store.length[slot])

    @property
    def work(self) -> int:
        """All work so far, the constructor's included, in units of about one edge scan."""
        return self._registry.meter.work

    @property
    def events(self) -> Mapping[str, int]:
        """How often each thing has happened, as in `state().events`: a read-only view."""
        return MappingProxyType(self._registry.events)

    def to_networkx(self) -> networkx.Graph[Any]:
        """A copy of H. Cuts and the Laplacian are in `weight`, and distances in `length`."""
        import networkx

        store = self._store
        graph: networkx.Graph[Any] = networkx.Graph()
        graph.add_nodes_from(store.labels)
        for slot in store.slots_with(store.weight):
            length = self._shorter.get(slot, store.length[slot])
            graph.add_edge(*store.pair(slot), weight=store.weight[slot], length=length)
        return graph

    def to_scipy(self, weight: Literal["weight", "length"] = "weight") -> scipy.sparse.csr_array:
        """A copy of H as a symmetric matrix, whose rows are in the order of `labels`.

        Its entries are H's weights, for cuts and the Laplacian; or its lengths, for distances.
        """
        from scipy.sparse import csr_array

        if not isinstance(weight, str) or weight not in ("weight", "length"):
            raise InputError(f"an edge of H has a 'weight' and a 'length', not {quoted(weight)}")
        store, size = self._store, len(self._store.labels)
        slots = store.slots_with(store.weight)
        values = np.array(store.weight if weight == "weight" else store.length)
        if weight == "length":
            values[list(self._shorter)] = list(self._shorter.values())
        ends = np.array(store.vertex, np.int32).reshape(-1, 2)[slots]
        places = ends.ravel(), ends[:, ::-1].ravel()
        return csr_array((values[slots].repeat(2), places), shape=(size, size))

    def state(self, whole: bool = False) -> SparsifierState:
        """The evidence that the checkers read: what the last update did, if this was also called
        after the one before, and otherwise, or on request, everything.
        """
        shown = self._registry, self._classes, self._updates
        if whole:
            return state_of(*shown, None)
        if self._state is None:
            self._state = state_of(*shown, self._registry.log)
        return self._state

    def __repr__(self) -> str:
        return (
            f"<{type(self).__name__}: vertices {len(self.labels):,}, edges {self.edge_count:,}, "
            f"kept {len(self.edges):,}>"
        )

    def _plain_form(self) -> Form:
        return {
            "labels": self._store.labels,
            "aliases": [list(pair) for pair in self._aliases.items()],
            "lengths": [[*self._store.pair(slot), x] for slot, x in self._shorter.items()],
            "options": {"samples": self._registry.samples, "engine": self._registry.engine},
            "constants": asdict(self._registry.constants),
            **self._replay_log.form(self._random),
        }

    @staticmethod
    def _from_plain_form(form: Form) -> Sparsifier:
        constants, labels = SparsifierConstants(**form["constants"]), form["labels"]
        graph = first_graph(form)
        sparse = Sparsifier(graph, seed=form["seed"], constants=constants, **form["options"])
        for u, v, weight in rows(form["updates"], len(labels)):
            if weight:
                sparse.insert(labels[u], labels[v], weight)
            else:
                sparse.delete(labels[u], labels[v])
        if form["kept"] is not None:
            sparse._replay_log.show(form["kept"])
        sparse._shorter = {sparse._slot(u, v): x for u, v, x in form.get("lengths", ())}
        sparse._aliases = dict(form["aliases"])
        return sparse

    def _load(self, graph: LabelledGraph) -> None:
        assert graph.weights is not None
        for label in graph.labels:
            self._store.number(label)
        for (u, v, _), weight in zip(graph.table.rows(), graph.weights.tolist(), strict=True):
            self._add(u, v, _checked(weight))
        if graph.lengths is not None:
            for row in (graph.lengths < graph.weights).nonzero()[0]:
                u, v = (graph.labels[ends[row]] for ends in (graph.table.tails, graph.table.heads))
                self._shorter[self._slot(u, v)] = float(graph.lengths[row])
        registry = self._registry
        for each in self._classes.values():
            each.build()
        registry.cleanup.finish()
        registry.retire_idle()
        del registry.events["merge"], registry.events["overrun"]
        self._store.publish()

    def _add(self, u: int, v: int, length: float) -> None:
        number = weight_class(length)
        if number not in self._classes:
            self._classes[number] = WeightClass(number, self._registry, self._random)
        self._classes[number].add(self._store.add(u, v, length))

    def _begin(self, length: float) -> int:
        registry, number = self._registry, weight_class(length)
        registry.log = UpdateLog(number) if self._state else None
        registry.building, self._state = 0, None
        registry.meter.left -= UPDATE
        self._updates += 1
        return number

    def _finish(self, number: int) -> tuple[Change, ...]:
        registry = self._registry
        self._classes[number].advance()
        if not self._classes[number].edges:
            del self._classes[number]
        before = self.work
        registry.cleanup.run(freeing_work(registry.building, registry.constants.slice))
        registry.retire_idle()
        if registry.log:
            registry.log.freeing = self.work - before
            registry.log.slots += self._store.touched
        return tuple(self._store.publish())

    def _label(self, label: Hashable) -> Hashable:
        return self._aliases.get(checked_label(label), label)

    def _slot(self, u: Hashable, v: Hashable) -> int:
        slot = self._store.find(self._label(u), self._label(v))
        if slot is None:
            raise no_such_edge(u, v)
        return slot


def _checked(weight: object) -> float:
    length = checked_weight(weight)
    if not LIGHTEST <= length <= HEAVIEST:
        raise InputError(f"a weight must be between {LIGHTEST} and {HEAVIEST}, not {length}")
    return length


def _check_choices(samples: object, seed: object, engine: object, constants: object) -> None:
    if isinstance(samples, bool) or not isinstance(samples, Integral) or int(samples) < 1:
        raise InputError(f"samples must be an integer of at least 1, not {quoted(samples)}")
    if not isinstance(seed, Integral):
        raise InputError(f"seed must be an integer, not {quoted(seed)}")
    if not isinstance(engine, str) or engine not in ENGINES:
        raise InputError(f"a sparsifier has no engine {quoted(engine)}; try {', '.join(ENGINES)}")
    if not isinstance(constants, SparsifierConstants):
        raise InputError(f"constants must be a SparsifierConstants, not {quoted(constants)}")
