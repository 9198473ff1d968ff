"""A trace's graph and deletions, to run on another engine."""

from dataclasses import dataclass

from expander_invariants.framework.traces.hash_chain import on_line
from expander_invariants.framework.traces.reader import TraceReader, check_intact
from expander_invariants.pruning.model.live_graph import LiveGraph
from expander_spec.graph import Edge


@dataclass(frozen=True)
class Script:
    """The deletions of one run."""

    engine: str
    deletions: list[Edge]
    lines: list[int]
    """Of each deletion."""
    failed: bool
    partial: bool


def script_of(reader: TraceReader) -> Script:
    """The longest run, among those that repeat the first failed run if there is one.

    The whole trace is read first: one that is cut short or edited raises `InputError`.
    """
    scripts = [_script(reader, start.engine) for start in reader.starts()]
    needed = next((script.deletions for script in scripts if script.failed), [])
    fitting = [script for script in scripts if script.deletions[: len(needed)] == needed]
    return max(fitting, key=lambda script: len(script.deletions))


def _script(reader: TraceReader, engine: str) -> Script:
    graph, lines = LiveGraph(reader.subject.table), []
    for step in reader.steps():
        check_intact(step.line)
        with on_line(step.line.number):
            graph.delete(step.edge)
        lines.append(step.line.number)
    end = reader.end()
    return Script(engine, graph.deletions, lines, end.violation is not None, end.partial)
