"""Insertions and deletions: reading them as they come, and writing a line of changes for each."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import chain, islice
from os import R_OK, access
from os.path import isdir, isfile
from pathlib import Path
from typing import Any

from expander_invariants.framework.interrupts import Interrupts
from expander_invariants.framework.loop import Session, Watcher, run_session
from expander_invariants.framework.traces.codec import Traced
from expander_invariants.framework.traces.writer import Recorder, writing
from expander_invariants.framework.verdict import Verdict
from expander_invariants.sparsifier.subject import Change, Request
from expander_pruning.inputs.objects import any_graph
from expander_pruning.reading import read_updates
from expander_pruning.reading.text.byte_source import STANDARD_INPUT, name_of
from expander_spec.errors import InputError
from expander_spec.graph import edge
from xprune.shared.files import CHANGES
from xprune.shared.graphs import Opened, open_graph
from xprune.shared.options import STANDARD, ReadOptions, UpdateOptions
from xprune.shared.terminal import notice, notices_about, print_json, progress

LocatedUpdate = tuple[str, Request]
"""An update with its file and line, as the prefix of an error message. An adversary's has none."""

WriteChanges = Callable[[int, Request, Sequence[Change]], None]

OF_THE_STREAM = ("encoding", "time", "window")
OF_THE_GRAPH = ("columns", "weight", "header", "bipartite")
"""These options describe the updates only where there is no GRAPH."""


def open_start(argument: str | None, reading: ReadOptions, stream: UpdateOptions) -> Opened:
    """The graph before the first update: weighted, and with every component."""
    if reading.weight is not None and stream.unweighted:
        raise InputError("give --weight or --unweighted, not both")
    if argument is None:
        usable = OF_THE_STREAM + (OF_THE_GRAPH if reading.time else ("weight", "header"))
        if any(
            value != vars(ReadOptions())[key]
            for key, value in vars(reading).items()
            if key not in usable
        ):
            raise InputError(
                "options such as --format and --columns say how to read a GRAPH; "
                "with --time, --columns and --bipartite describe a timed list too"
            )
        return Opened("the empty graph", any_graph(weighted=True), None)
    if stream.updates is not None:
        reading = replace(reading, time=None, window=None)
    opened = open_graph(argument, reading, whole=True, weighted=not stream.unweighted)
    return replace(opened, graph=any_graph(opened.graph, weighted=True))


def given_updates(
    options: UpdateOptions, start: Opened | None, reading: ReadOptions
) -> tuple[Iterable[LocatedUpdate], str]:
    """The updates that no adversary chooses, and where they come from in words."""
    if (path := options.updates) is not None:
        name = name_of(path) if path == STANDARD_INPUT else Path(path).name
        return _streamed(path, start, reading, options), f"updates from {name}"
    if start and start.deletions:
        return _own_deletions(start)[: options.steps], "its own deletions"
    if options.steps:
        raise InputError("--steps needs --updates or --adversary")
    return (), "no updates"


def _streamed(
    path: str, start: Opened | None, reading: ReadOptions, options: UpdateOptions
) -> Iterator[LocatedUpdate]:
    """What is wrong with a file's top is refused now, before any other file is overwritten."""
    name, graph = name_of(path), start.graph if start else None
    given = {key: getattr(reading, key) for key in OF_THE_STREAM + (() if start else OF_THE_GRAPH)}
    notify, weighted = notices_about(name), not options.unweighted
    updates = read_updates(path, graph, notify=notify, weighted=weighted, **given)
    if path != STANDARD_INPUT and (isfile(path) or isdir(path) or not access(path, R_OK)):
        updates = chain(list(islice(updates, 1)), updates)
    return (
        (f"{name}: line {line}: ", (u, v, weight if inserts else None))
        for line, inserts, u, v, weight in islice(updates, options.steps)
    )


def _own_deletions(opened: Opened) -> list[LocatedUpdate]:
    """Parallel edges are one edge here, which goes with the last of them."""
    labels, deletions = opened.graph.labels, opened.deletions or []
    pairs = dict.fromkeys(edge(*pair) for pair in reversed(deletions))
    return [("", (labels[u], labels[v], None)) for u, v in reversed(pairs)]


def feed_updates(
    session: Session[Any],
    updates: Iterable[LocatedUpdate],
    steps: int | None,
    changes: str | None,
    watchers: Sequence[Watcher],
) -> None:
    """With a progress bar of so many `steps`. An impossible update's error gains its line."""
    with _writing_changes(changes) as write, progress("updates", steps) as show:
        feed = _Feed(updates, write, show)
        try:
            run_session(lambda: (session, feed), lambda: session.auditor.run, [feed, *watchers])
        except InputError as error:
            raise InputError(f"{feed.place}{error}") from None


@contextmanager
def recording(
    path: Path | None, subject: Traced, engine: str, run: Verdict
) -> Iterator[list[Recorder]]:
    """The watchers that write a run as a trace: none if there is no path."""
    if path is None:
        yield []
        return
    with Interrupts(), writing(path, subject) as writer:
        yield [recorder := Recorder(writer, engine)]
        recorder.finish(run)


def is_worth_writing(path: Path, run: Verdict) -> bool:
    """What failed, or is not the last state, must not pass for the result. The user is told."""
    if not run.passed:
        why = "a check failed" if run.violation else "the run was interrupted"
        notice(f"{path} is not written, as {why}")
    return run.passed


@dataclass
class _Feed:
    """Gives the loop its updates, and writes the answers."""

    updates: Iterable[LocatedUpdate]
    write: WriteChanges
    show: Callable[[int], None]
    place: str = ""
    """Of the update that the structure is working on, if any."""
    steps: int = 0

    def __iter__(self) -> Iterator[Request]:
        for place, request in self.updates:
            self.place = place
            yield request

    def start(self, first: object) -> None:
        pass

    def step(self, seen: Any) -> None:
        """An observation begins with its update and what that changed."""
        self.place, self.steps = "", self.steps + 1
        self.write(self.steps, seen[0], seen[1])
        self.show(self.steps)


@contextmanager
def _writing_changes(destination: str | None) -> Iterator[WriteChanges]:
    """Each line is out before the next update is read."""
    if destination is None:
        yield lambda *answer: None
    elif destination == STANDARD:
        yield lambda *answer: print_json(_line(*answer))
    else:
        try:
            with open(destination, "w", buffering=1, encoding="utf-8") as file:
                yield lambda *answer: print(json.dumps(_line(*answer)), file=file)
        except BrokenPipeError:
            raise
        except OSError as error:
            raise CHANGES.refusal(Path(destination), error) from None


def _line(step: int, request: Request, changes: Sequence[Change]) -> dict[str, object]:
    u, v, weight = request
    update = {"op": "-"} if weight is None else {"op": "+", "weight": weight}
    return {"step": step, "edge": [u, v], **update, "changes": changes}
