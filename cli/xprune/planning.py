"""Which deletions a command runs: those of a file, the graph's own, or an adversary's."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from expander_invariants.adversaries import Adversary
from expander_invariants.live_graph import LiveGraph
from expander_pruning.labelled import LabelledGraph, counted, quoted
from expander_pruning.reading.streams import STANDARD_INPUT, name_of
from expander_spec.errors import InputError
from expander_spec.graph import Edge, edge
from xprune.engines import EngineChoice
from xprune.loading import Loaded, load_deletions

DEFAULT_ADVERSARY, DEFAULT_STEPS = "isolate", 300


@dataclass(frozen=True)
class Plan:
    deletions: Sequence[Edge] | Adversary
    steps: int
    origin: str
    """Where the deletions come from, in words."""


def check_choices(
    graph: str, path: str | None, adversary: str | None, engines: Sequence[EngineChoice]
) -> None:
    """The refusals that need not wait for the graph to be read."""
    if path is not None and adversary is not None:
        raise InputError("give --deletions or --adversary, not both")
    if graph == path == STANDARD_INPUT:
        raise InputError("the graph and the deletions cannot both come from standard input")
    if adversary is not None:
        Adversary(adversary, 1)
    is_online = path == STANDARD_INPUT or adversary == "adaptive"
    if is_online and any(engine.name == "offline" for engine in engines):
        raise InputError(
            "the offline engine must know the deletions in advance, "
            "so it takes neither standard input nor the adaptive adversary"
        )


def plan(
    loaded: Loaded, path: str | None, adversary: str | None, steps: int | None, seed: int
) -> Plan:
    table = loaded.graph.table
    if path is not None:
        pairs = [edge(*pair) for pair in islice(checked_deletions(path, loaded.graph), steps)]
        if not pairs:
            raise InputError(f"{name_of(path)}: there is nothing to audit without a deletion")
        return Plan(pairs, len(pairs), f"{counted(len(pairs), 'deletion')} from {name_of(path)}")
    if adversary is None and loaded.deletions is not None:
        pairs = [edge(*pair) for pair in loaded.deletions[:steps]]
        return Plan(pairs, len(pairs), f"{counted(len(pairs), 'deletion')} of the blob's edges")
    chosen = Adversary(adversary or DEFAULT_ADVERSARY, steps or DEFAULT_STEPS, seed)
    count = min(chosen.steps, table.edge_count)
    origin = f"{counted(count, 'deletion')} by the {chosen.name} adversary, seed {seed}"
    planned = chosen.planned(table)
    return Plan(chosen if planned is None else planned, count, origin)


def checked_deletions(path: str, graph: LabelledGraph) -> Iterator[tuple[int, int]]:
    """A file's deletions as they arrive, each with its ends in the file's order."""
    live = LiveGraph(graph.table)
    for line, u, v in load_deletions(path, graph):
        if not live.copies(edge(u, v)):
            ends = f"between {quoted(graph.labels[u])} and {quoted(graph.labels[v])}"
            fault = f"the graph has no edge {ends}"
            if v in live.neighbours[u]:
                fault = f"the edge {ends} is already deleted"
            raise InputError(f"{name_of(path)}: line {line}: {fault}")
        live.delete(edge(u, v))
        yield u, v
