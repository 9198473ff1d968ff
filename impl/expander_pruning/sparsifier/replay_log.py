"""What a sparsifier is stored as: a graph to start from, and the updates to repeat on it.

A paused background job cannot be written down, but the same seed and updates lead to it again. The
log is dropped once it is long, which bounds its memory and the time of a replay. From then on the
graph to start from is the present one, and H is stored beside it.
"""

from array import array
from copy import copy
from random import Random

import numpy as np

from expander_pruning.inputs.labelled_graph import LabelledGraph, Source
from expander_pruning.saving.values import Form, column
from expander_pruning.sparsifier.store import Store
from expander_spec.numerics.edge_table import EdgeTable

FREE_UPDATES, UPDATES_PER_EDGE = 20_000, 4
"""The log holds so many updates, and so many more for each edge that G had when it was largest."""


class ReplayLog:
    def __init__(self, graph: LabelledGraph, seed: int, store: Store) -> None:
        self._store, self._seed, self._vertices = store, seed, graph.table.size
        table, weights = graph.table, np.array(graph.weights)
        self._first: Form | None = {"tails": table.tails, "heads": table.heads, "weights": weights}
        self._updates: Form = {"tails": array("i"), "heads": array("i"), "weights": array("d")}

    def record(self, u: int, v: int, weight: float) -> None:
        """The weight 0 stands for a deletion."""
        if self._first is None:
            return
        updates = self._updates
        updates["tails"].append(u)
        updates["heads"].append(v)
        updates["weights"].append(weight)
        if len(updates["tails"]) > FREE_UPDATES + UPDATES_PER_EDGE * len(self._store.length):
            self._first, self._updates = None, {name: [] for name in updates}

    def form(self, random: Random) -> Form:
        store, is_dropped = self._store, self._first is None
        return {
            # Whoever chose the updates has seen the old seed's draws, so it is not used again.
            "seed": copy(random).getrandbits(128) if is_dropped else self._seed,
            "vertices": len(store.labels) if is_dropped else self._vertices,
            "graph": self._first or self._edges(store.length),
            "updates": self._updates,
            # Between updates, only `show` leaves slots touched.
            "kept": self._edges(store.weight) if is_dropped or store.touched else None,
        }

    def show(self, kept: Form) -> None:
        """Show a stored H until the next update, whose changes then lead to the one drawn anew."""
        store = self._store
        weights = {frozenset((u, v)): weight for u, v, weight in rows(kept, len(store.labels))}
        for slot in store.slots_with(store.length):
            weight = weights.get(frozenset(store.vertex[2 * slot : 2 * slot + 2]), 0)
            if weight != store.weight[slot]:
                store.weight[slot], store.touched[slot] = weight, None
        store.kept = len(store.slots_with(store.weight))

    def _edges(self, weights: "array[float]") -> Form:
        slots = self._store.slots_with(weights)
        ends = np.array(self._store.vertex).reshape(-1, 2)[slots]
        return {"tails": ends[:, 0], "heads": ends[:, 1], "weights": np.array(weights)[slots]}


def rows(edges: Form, size: int) -> "zip[tuple[int, int, float]]":
    tails, heads = (column(edges[name], size).tolist() for name in ("tails", "heads"))
    return zip(tails, heads, edges["weights"], strict=True)


def first_graph(form: Form) -> LabelledGraph:
    size, edges = form["vertices"], form["graph"]
    tails, heads = column(edges["tails"], size), column(edges["heads"], size)
    table, labels = EdgeTable.build(size, tails, heads), form["labels"][:size]
    if not len(table.tails) == len(tails) == len(edges["weights"]) or len(set(labels)) != size:
        raise ValueError("the labels, edges and weights do not agree")
    order = np.lexsort((np.maximum(tails, heads), np.minimum(tails, heads)))
    weights = np.array(edges["weights"], np.float64)[order]
    return LabelledGraph(table, labels, Source(size, len(tails)), weights=weights)
