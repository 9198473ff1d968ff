"""From a command's GRAPH argument to a graph and its φ, with a notice of all that was dropped."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from expander_pruning.avalanche import avalanche
from expander_pruning.labelled import LabelledGraph, quoted
from expander_pruning.phi import Phi, parse_phi, settle_phi
from expander_pruning.reading import read_deletions, read_graph
from expander_pruning.reading.streams import STANDARD_INPUT, name_of
from expander_spec.errors import InputError
from xprune.terminal import notice

AVALANCHE = "avalanche:"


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
            "phi": None,
            "phi_upper": None,
            "phi_basis": None,
        }


@dataclass(frozen=True)
class Loaded(Opened):
    """A connected graph with at least one edge, and its φ."""

    phi: Phi

    def info(self) -> dict[str, object]:
        phi = self.phi
        bounds = {"phi": str(phi.value), "phi_upper": str(phi.upper), "phi_basis": phi.basis}
        return super().info() | bounds


def load(
    argument: str,
    *,
    format: str | None = None,
    index: int | None = None,
    multigraph: bool = False,
    core: str | None = None,
    phi: str | None = None,
) -> Loaded:
    """A graph that can be pruned."""
    found = inspect(argument, format=format, index=index, multigraph=multigraph, core=core, phi=phi)
    if not isinstance(found, Loaded):
        raise InputError(f"{found.name}: the graph has no edges")
    return found


def inspect(
    argument: str,
    *,
    format: str | None = None,
    index: int | None = None,
    multigraph: bool = False,
    core: str | None = None,
    phi: str | None = None,
) -> Opened:
    """As `load`, but a graph with no edges is returned rather than refused."""
    given = None if phi is None else parse_phi(phi)
    if argument.startswith(AVALANCHE):
        if (format, index, core) != (None, None, None):
            raise InputError("--format, --index and --core apply to files, not to avalanche:B")
        opened = _generated(argument)
    else:
        graph = read_graph(argument, format=format, index=index, multigraph=multigraph, core=core)
        name = name_of(argument) if argument == STANDARD_INPUT else Path(argument).name
        opened = Opened(name, graph, None)
    for note in opened.graph.source.notes:
        notice(f"{opened.name}: {note}")
    if not opened.graph.table.edge_count:
        return opened
    settled = settle_phi(opened.graph, given)
    if given is None and core is not None:
        # Rounding to a simple fraction must not fall below the bound that peeling reached.
        settled = replace(settled, value=max(settled.value, parse_phi(core)))
    return Loaded(opened.name, opened.graph, opened.deletions, settled)


def load_deletions(path: str, graph: LabelledGraph) -> Iterator[tuple[int, int, int]]:
    """`read_deletions`, with a notice of each line that it passes over."""
    return read_deletions(path, graph, notify=lambda note: notice(f"{name_of(path)}: {note}"))


def _generated(argument: str) -> Opened:
    size = argument.removeprefix(AVALANCHE)
    if not re.fullmatch(r"[0-9]{1,30}", size):
        raise InputError(f"B in avalanche:B is a whole number, such as 1000, not {quoted(size)}")
    instance = avalanche(int(size))
    return Opened(argument, instance.graph, instance.deletions)
