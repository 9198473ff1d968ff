"""One cluster of a graph's decomposition, as the graph that a command prunes."""

from dataclasses import replace
from fractions import Fraction

from expander_pruning.decomposition.decompose import Cluster, Decomposition, partition_of
from expander_pruning.decomposition.pipeline import Partition
from expander_pruning.inputs.labelled_graph import LabelledGraph, counted, quoted
from expander_spec.errors import InputError
from xprune.channels.terminal import notice, progress
from xprune.loading.graph_file import Opened

PERCENT = 100


def partition_with_bar(graph: LabelledGraph, phi: Fraction) -> Partition:
    with progress("decomposing", PERCENT) as show:
        return partition_of(graph.table, phi, lambda done: show(int(PERCENT * done)))


def cluster_of(whole: Opened, phi: Fraction, number: int) -> Opened:
    """It is numbered as by `xprune decompose`, and keeps the whole graph's degrees."""
    partition, table = partition_with_bar(whole.graph, phi), whole.graph.table
    if number >= partition.count:
        raise InputError(
            f"{whole.name}: at phi = {phi} there is no cluster {quoted(number)}; "
            f"it has {counted(partition.count, 'cluster')}, numbered from 0"
        )
    graph = Cluster(Decomposition(whole.graph, partition), number).graph
    if graph.table.size < 2:
        raise InputError(
            f"{whole.name}: at phi = {phi} cluster {number} is the single vertex "
            f"{quoted(graph.labels[0])}, so it has no edge to delete"
        )
    note = (
        f"took cluster {number} of the {partition.count:,} at phi = {phi}: {graph.table.size:,} of "
        f"{table.size:,} vertices and {graph.table.edge_count:,} of "
        f"{counted(table.edge_count, 'edge')}"
    )
    notice(f"{whole.name}: {note}")
    graph = replace(graph, source=replace(graph.source, notes=(*graph.source.notes, note)))
    return Opened(f"{whole.name}, cluster {number}", graph, None)
