"""From a command's GRAPH argument to a graph and its φ, with a notice of all that was dropped."""

import re
from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from expander_pruning.decomposition.decompose import Cluster, Decomposition, partition_of
from expander_pruning.decomposition.pipeline import Partition
from expander_pruning.inputs.avalanche import avalanche
from expander_pruning.inputs.labelled_graph import LabelledGraph, counted, quoted
from expander_pruning.inputs.objects import any_graph
from expander_pruning.inputs.phi import Phi, parse_phi, settle_phi
from expander_pruning.reading import read_graph
from expander_pruning.reading.text.byte_source import STANDARD_INPUT, name_of
from expander_spec.errors import InputError
from expander_spec.numerics.connectivity import true_degrees
from xprune.shared.engines import EngineChoice
from xprune.shared.options import GraphOptions, ReadOptions
from xprune.shared.terminal import notice, progress

AVALANCHE = "avalanche:"
PERCENT = 100


@dataclass(frozen=True)
class Opened:
    """A graph that may have no edges, and so no φ."""

    name: str
    graph: LabelledGraph
    deletions: list[tuple[int, int]] | None
    """The deletions that the graph brings with it, as vertex numbers."""

    def info(self) -> dict[str, object]:
        source, table = self.graph.source, self.graph.table
        return {
            "vertices": source.vertices,
            "edges": source.edges,
            "self_loops_dropped": source.self_loops_dropped,
            "components": source.components,
            "used": {"vertices": table.size, "edges": table.edge_count},
            **dict.fromkeys(["phi", "phi_upper", "phi_basis", "phi_proof"]),
        }


def open_graph(argument: str, reading: ReadOptions, **part: Any) -> Opened:
    """`part` holds the arguments of `read_graph` that say which part of the file is wanted."""
    if argument.startswith(AVALANCHE):
        given = asdict(reading) | {"core": part.get("core"), "multigraph": None}
        if options := [f"--{name}" for name, value in given.items() if value is not None]:
            raise InputError(f"options such as {options[0]} apply to files, not to avalanche:B")
        return _generated(argument, part.get("weighted", False))
    graph = read_graph(argument, **asdict(reading), **part)
    name = name_of(argument) if argument == STANDARD_INPUT else Path(argument).name
    for note in graph.source.notes:
        notice(f"{name}: {note}")
    return Opened(name, graph, None)


def _generated(argument: str, weighted: bool) -> Opened:
    size = argument.removeprefix(AVALANCHE)
    if not (parts := re.fullmatch(r"(?:([0-9]{1,30})x)?([0-9]{1,30})", size)):
        raise InputError(
            "B in avalanche:B is a whole number, such as 1000, or 8x1000 for eight blobs, "
            f"not {quoted(size)}"
        )
    instance = avalanche(int(parts[2]), blobs=int(parts[1] or 1))
    return Opened(argument, any_graph(instance.graph, weighted=weighted), instance.deletions)


@dataclass(frozen=True)
class Loaded(Opened):
    """A connected graph with at least one edge, and its φ."""

    phi: Phi

    def info(self) -> dict[str, object]:
        phi = self.phi
        bounds = {"phi": str(phi.value), "phi_upper": str(phi.upper), "phi_basis": phi.basis}
        return super().info() | bounds | {"phi_proof": phi.proof}


def load(argument: str, options: GraphOptions) -> Loaded:
    """A graph that can be pruned."""
    found = inspect(argument, options)
    if not isinstance(found, Loaded):
        raise InputError(f"{found.name}: the graph has no edges")
    return found


def inspect(argument: str, options: GraphOptions) -> Opened:
    """As `load`, but a graph with no edges is returned rather than refused."""
    given, core = None if options.phi is None else parse_phi(options.phi), options.core
    opened = _chosen_part(argument, options, given)
    if not opened.graph.table.edge_count:
        return opened
    settled = settle_phi(opened.graph, given)
    if given is None and core is not None and settled.value < parse_phi(core):
        # What a proof gives up must not take phi below the bound that peeling reached.
        reached = settle_phi(opened.graph, core)
        settled = reached if reached.proof else settled
    if not settled.converged:
        notice(f"{opened.name}: the eigensolver did not converge, so phi may be far too low")
    return Loaded(opened.name, opened.graph, opened.deletions, settled)


def _chosen_part(argument: str, options: GraphOptions, phi: Fraction | None) -> Opened:
    if options.cluster is None:
        return open_graph(argument, options.reading, core=options.core)
    if options.core is not None:
        raise InputError("give --core or --cluster, not both")
    if phi is None:
        raise InputError("--cluster needs the --phi to decompose the graph at")
    return cluster_of(open_graph(argument, options.reading, whole=True), phi, options.cluster)


def with_degrees_for(engines: Iterable[EngineChoice], loaded: Loaded) -> Loaded:
    """A user's engine is given only edges, so it cannot be held to degrees that are larger.

    Smaller degrees only raise the expansion, so phi still holds.
    """
    table, users = loaded.graph.table, [engine.name for engine in engines if engine.is_users]
    if not users or ((own := true_degrees(table)) == table.degrees).all():
        return loaded
    note = f"{users[0]} is given only edges, so volumes are in the cluster's own degrees"
    graph = replace(_noted(loaded.name, loaded.graph, note), table=replace(table, degrees=own))
    return replace(loaded, graph=graph, phi=settle_phi(graph, loaded.phi.value))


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
    return Opened(f"{whole.name}, cluster {number}", _noted(whole.name, graph, note), None)


def _noted(name: str, graph: LabelledGraph, note: str) -> LabelledGraph:
    """Gives notice of a change to the graph, and keeps the note for the report."""
    notice(f"{name}: {note}")
    return replace(graph, source=replace(graph.source, notes=(*graph.source.notes, note)))
