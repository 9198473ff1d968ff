"""A trace's updates, to run on another engine."""

from typing import Any, NamedTuple

from expander_invariants.framework.traces.hash_chain import on_line
from expander_invariants.framework.traces.reader import TraceReader, check_intact


class Recorded(NamedTuple):
    """The updates of one run."""

    engine: str
    updates: list[Any]
    lines: list[int]
    """Of each update."""
    failed: bool
    partial: bool


def run_to_replay(reader: TraceReader[Any]) -> Recorded:
    """The longest run, among those that repeat the first failed run if there is one.

    The whole trace is read first: one that is cut short or edited raises `InputError`.
    """
    runs = []
    for engine, _ in reader.starts():
        updates, lines = [], []
        for update, line in reader.steps():
            check_intact(line)
            with on_line(line.number):
                reader.codec.apply(update)
            updates.append(update)
            lines.append(line.number)
        end = reader.end()
        runs.append(Recorded(engine, updates, lines, bool(end.violation), end.partial))
    needed = next((run.updates for run in runs if run.failed), [])
    fitting = [run for run in runs if run.updates[: len(needed)] == needed]
    return max(fitting, key=lambda run: len(run.updates))
