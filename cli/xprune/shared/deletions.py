"""The deletions of a file or a trace, each checked against the graph as it arrives."""

from collections.abc import Iterator, Sequence
from functools import partial

from expander_invariants.pruning.adversaries import Adversary
from expander_invariants.pruning.model.live_graph import LiveGraph
from expander_pruning.inputs.labelled_graph import LabelledGraph
from expander_pruning.pruning.arguments import already_deleted, no_such_edge
from expander_pruning.reading import read_deletions
from expander_pruning.reading.text.byte_source import STANDARD_INPUT, name_of
from expander_spec.errors import InputError
from expander_spec.graph import edge
from xprune.shared import traces
from xprune.shared.engines import EngineChoice
from xprune.shared.terminal import notice, notices_about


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


def checked_deletions(path: str, graph: LabelledGraph) -> Iterator[tuple[int, int]]:
    """A file's deletions as they arrive, each with its ends in the file's order."""
    live = LiveGraph(graph.table)
    listed = partial(read_deletions, notify=notices_about(name_of(path)))
    read = _traced_deletions if traces.is_trace(path) else listed
    for line, u, v in read(path, graph):
        if not live.copies(edge(u, v)):
            refusal = already_deleted if v in live.neighbours[u] else no_such_edge
            fault = refusal(graph.labels[u], graph.labels[v])
            raise InputError(f"{name_of(path)}: line {line}: {fault}")
        live.delete(edge(u, v))
        yield u, v


def _traced_deletions(path: str, graph: LabelledGraph) -> Iterator[tuple[int, int, int]]:
    """By label, since the same graph may be numbered otherwise when it is read another way."""
    subject, script = traces.read_script(path)
    notice(f"the deletions are from {traces.origin_of(path, script)}, at phi = {subject.phi}")
    for line, (u, v) in zip(script.lines, script.updates, strict=True):
        try:
            yield line, graph.number(subject.labels[u]), graph.number(subject.labels[v])
        except InputError as error:
            raise InputError(f"{path}: line {line}: {error}") from None
