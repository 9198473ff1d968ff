"""`decompose` and what it returns: clusters in the caller's own labels."""

from __future__ import annotations

from collections.abc import Hashable
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from expander_pruning.decomposition.pipeline import Partition, partitioned
from expander_pruning.decomposition.proving import PROOFS, Proofs
from expander_pruning.decomposition.top_down import Progress
from expander_pruning.inputs.labelled_graph import LabelledGraph, chosen, counted
from expander_pruning.inputs.objects import any_graph
from expander_pruning.inputs.phi import parse_phi
from expander_pruning.inputs.subgraph import Subgraph
from expander_pruning.machinery.arcs import Arcs
from expander_pruning.machinery.chunks import Chunks
from expander_pruning.machinery.meter import Meter
from expander_pruning.saving.stored import KINDS, Stored, restore
from expander_pruning.saving.values import Form, column, graph_form, graph_of_form
from expander_spec.numerics.edge_table import EdgeTable
from expander_spec.numerics.expansion_bounds import Proof
from expander_spec.numerics.vertex_classes import Grouping


def decompose(
    graph: object, phi: Fraction | str | float, *, progress: Progress | None = None
) -> Decomposition:
    """Split any graph into clusters, each with a proof that it is a phi-expander.

    >>> parts = decompose([("a", "b"), ("b", "c"), ("c", "d")], phi="1/2")
    >>> [sorted(cluster) for cluster in parts.clusters], parts.cut_edges
    ([['a', 'b'], ['c', 'd']], (('b', 'c'),))

    Volumes are measured in the whole graph's degrees (Definition 6.1). The same input gives the
    same result. No bound on the edges cut, or on the time, is promised.

    Args:
        graph: whatever `Pruner` takes, connected or not.
        phi: the expansion that every cluster must have.
        progress: is called now and then with an estimate, from 0 to 1, of the share that is done.

    Bad input raises `InputError`, a `ValueError`.
    """
    wanted, labelled = parse_phi(phi), any_graph(graph)
    return Decomposition(labelled, partition_of(labelled.table, wanted, progress))


def partition_of(table: EdgeTable, phi: Fraction, progress: Progress | None = None) -> Partition:
    """Run the decomposition of a table to its end, without pausing."""
    chunks, told = Chunks(meter := Meter()), progress or (lambda done: None)
    arcs = meter.finish(Arcs.of_table(table, chunks))
    partition = meter.finish(partitioned(arcs, phi, chunks, told))
    told(1.0)
    return partition


class Decomposition(Stored, kind="decomposition"):
    """What `decompose` returns."""

    def __init__(self, graph: LabelledGraph, partition: Partition) -> None:
        self._graph, self._partition = graph, partition
        self._grouping = Grouping(graph.table, partition.cluster, partition.count)

    @property
    def phi(self) -> Fraction:
        """The expansion that was asked for."""
        return self._partition.proofs.phi

    @cached_property
    def least_phi(self) -> Fraction:
        """The least expansion that is proved of any cluster: at least `phi`."""
        proper = np.flatnonzero(self._grouping.sizes > 1).tolist()
        return min((self._partition.phi(number).value for number in proper), default=Fraction(1))

    @cached_property
    def clusters(self) -> tuple[Cluster, ...]:
        """Every vertex is in exactly one. The largest volume comes first."""
        return tuple(Cluster(self, number) for number in range(self._partition.count))

    @cached_property
    def cut_edges(self) -> tuple[tuple[Any, Any], ...]:
        """The edges between clusters. A parallel edge comes once for each copy."""
        table, labels = self._graph.table, self._graph.labels
        rows = self._grouping.crossing.repeat(table.copies[self._grouping.crossing])
        ends = (chosen(labels, column[rows]) for column in (table.tails, table.heads))
        return tuple(zip(*ends, strict=True))

    def cluster_of(self, vertex: Hashable) -> int:
        """The position in `clusters` of the one that holds this vertex."""
        return int(self._partition.cluster[self._graph.number(vertex)])

    def __repr__(self) -> str:
        clusters, edges = self._partition.count, self._graph.table.edge_count
        cut = f"{self._grouping.cut_count:,} of {counted(edges, 'edge')} cut"
        return f"<Decomposition at phi = {self.phi}: {counted(clusters, 'cluster')}, {cut}>"

    def _plain_form(self) -> Form:
        proofs, names = self._partition.proofs, self._partition.names
        return {
            "graph": graph_form(self._graph),
            "phi": self.phi,
            "cluster": self._partition.cluster,
            "numerators": proofs.numerators[names],
            "denominators": proofs.denominators[names],
            "proofs": [PROOFS[kind] for kind in proofs.kinds[names]],
        }

    @staticmethod
    def _from_plain_form(form: Form) -> Decomposition:
        graph, cluster = graph_of_form(form["graph"]), column(form["cluster"], len(form["proofs"]))
        names = np.unique(cluster, return_index=True)[1]
        if len(cluster) != graph.table.size or len(names) != len(form["proofs"]):
            raise ValueError("the clusters do not agree with the graph")
        terms = (column(form[name], 2**63 - 1)[cluster] for name in ("numerators", "denominators"))
        kinds = np.array([PROOFS.index(proof) for proof in form["proofs"]], np.int8)
        proofs = Proofs(parse_phi(form["phi"]), next(terms), next(terms), kinds[cluster])
        return Decomposition(graph, Partition(cluster, names, proofs))


class Cluster(Subgraph):
    """A frozenset of labels, which `Pruner` takes as a graph, with its degrees and its phi."""

    __slots__ = ("_number", "_parts")
    _number: int
    _parts: Decomposition

    def __new__(cls, parts: Decomposition, number: int) -> Cluster:
        labels = parts._graph.labels
        members = map(labels.__getitem__, parts._grouping.members(number).tolist())
        cluster = super().__new__(cls, members)
        cluster._parts, cluster._number = parts, number
        return cluster

    def __reduce__(self) -> tuple[Any, ...]:
        return restore, ("cluster", self._parts, self._number)

    @property
    def phi(self) -> Fraction:
        """The expansion that is proved of it. A single vertex has no cut, and gets 1."""
        return self._parts._partition.phi(self._number).value

    @property
    def phi_proof(self) -> Proof:
        """How: exact, certificate or randomised."""
        return self._parts._partition.proofs.kind(self._parts._partition.names[self._number])

    @property
    def degrees(self) -> dict[Any, int]:
        """Each vertex's degree in the whole graph."""
        graph = self.graph
        return dict(zip(graph.labels, graph.table.degrees.tolist(), strict=True))

    @property
    def edges(self) -> list[tuple[Any, Any]]:
        """The edges inside it. A parallel edge comes once for each copy."""
        graph = self.graph
        return [(graph.labels[u], graph.labels[v]) for u, v in graph.table.pairs()]

    @property
    def graph(self) -> LabelledGraph:
        whole, grouping = self._parts._graph, self._parts._grouping
        labels = chosen(whole.labels, grouping.members(self._number))
        return LabelledGraph(grouping.table(self._number), labels, whole.source, whole.aliases)


KINDS["cluster"] = Cluster
