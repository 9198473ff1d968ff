"""Which deletions a command runs: a file's, a trace's, the graph's own, or an adversary's."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from expander_invariants.adversaries import Adversary
from expander_invariants.live_graph import LiveGraph
from expander_pruning.arguments import already_deleted, no_such_edge
from expander_pruning.labelled import LabelledGraph, counted
from expander_pruning.reading.streams import STANDARD_INPUT, name_of
from expander_spec.errors import InputError
from expander_spec.graph import Edge, edge
from xprune import tracing
from xprune.engines import EngineChoice
from xprune.loading import Loaded, load_deletions
from xprune.terminal import notice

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


def trace_to_replay(graph: str | None, replay: str | None, deletions: str | None) -> str | None:
    """A trace brings its own graph, so it may also stand for GRAPH, or for deletions with none."""
    if replay is not None and graph is not None:
        raise InputError(
            "--replay takes its graph from the trace; with GRAPH use --deletions TRACE"
        )
    if replay is None and graph is not None:
        replay = graph if tracing.is_trace(graph) else None
    elif replay is None and deletions is not None and tracing.is_trace(deletions):
        return deletions
    if replay is not None and deletions is not None:
        raise InputError("a replay takes its deletions from the trace, so it takes no --deletions")
    return replay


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


def replayed(path: str, phi: str | None, steps: int | None) -> tuple[Loaded, Plan]:
    """The graph and the deletions of a trace."""
    subject, script = tracing.read_script(path)
    pairs = script.deletions[:steps]
    origin = f"{counted(len(pairs), 'deletion')} from {tracing.origin_of(path, script)}"
    return tracing.loaded_from(subject, phi), Plan(pairs, len(pairs), origin)


def checked_deletions(path: str, graph: LabelledGraph) -> Iterator[tuple[int, int]]:
    """A file's deletions as they arrive, each with its ends in the file's order."""
    live = LiveGraph(graph.table)
    read = _traced_deletions if tracing.is_trace(path) else load_deletions
    for line, u, v in read(path, graph):
        if not live.copies(edge(u, v)):
            refusal = already_deleted if v in live.neighbours[u] else no_such_edge
            fault = refusal(graph.labels[u], graph.labels[v])
            raise InputError(f"{name_of(path)}: line {line}: {fault}")
        live.delete(edge(u, v))
        yield u, v


def _traced_deletions(path: str, graph: LabelledGraph) -> Iterator[tuple[int, int, int]]:
    """By label, since the same graph may be numbered otherwise when it is read another way."""
    subject, script = tracing.read_script(path)
    notice(f"the deletions are from {tracing.origin_of(path, script)}, at phi = {subject.phi}")
    for line, (u, v) in zip(script.lines, script.deletions, strict=True):
        try:
            yield line, graph.number(subject.labels[u]), graph.number(subject.labels[v])
        except InputError as error:
            raise InputError(f"{path}: line {line}: {error}") from None
