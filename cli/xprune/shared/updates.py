"""Insertions and deletions: reading them as they come, and writing a line of changes for each."""

import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, islice
from os import R_OK, access
from os.path import isdir
from pathlib import Path

from expander_invariants.sparsifier.subject import Change, Request
from expander_pruning.inputs.labelled_graph import LabelledGraph
from expander_pruning.reading import read_updates
from expander_pruning.reading.text.byte_source import STANDARD_INPUT, name_of
from expander_pruning.reading.updates import Update
from expander_spec.graph import edge
from xprune.shared.files import Output
from xprune.shared.graphs import Opened
from xprune.shared.options import STANDARD
from xprune.shared.terminal import notice, print_json

Placed = tuple[str, Request]
"""An update, after the words that say where it is written, if anywhere."""

Answer = Callable[[int, Request, Sequence[Change]], None]
OPENING = b'{"step": '


def load_updates(
    path: str, graph: LabelledGraph | None = None, encoding: str | None = None
) -> Iterator[Update]:
    """`read_updates`, with a notice of how it reads the stream."""
    return read_updates(
        path, graph, notify=lambda note: notice(f"{name_of(path)}: {note}"), encoding=encoding
    )


def streamed(
    path: str,
    graph: LabelledGraph | None,
    encoding: str | None,
    unweighted: bool,
    steps: int | None,
) -> Iterator[Placed]:
    """A file that cannot be opened is refused now, before any other is overwritten."""
    updates = load_updates(path, graph, encoding)
    if path != STANDARD_INPUT and (isdir(path) or not access(path, R_OK)):
        updates = chain(list(islice(updates, 1)), updates)
    name, unit = name_of(path), 1.0 if unweighted else None
    return (
        (f"{name}: line {line}: ", (u, v, (unit or weight) if inserts else None))
        for line, inserts, u, v, weight in islice(updates, steps)
    )


def own_deletions(opened: Opened) -> list[Placed]:
    """Parallel edges are one edge here, which goes with the last of them."""
    labels, deletions = opened.graph.labels, opened.deletions or []
    pairs = dict.fromkeys(edge(*pair) for pair in reversed(deletions))
    return [("", (labels[u], labels[v], None)) for u, v in reversed(pairs)]


def _holds_changes(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(len(OPENING)) == OPENING


CHANGES = Output("changes", "a file of changes", (".jsonl", ".ndjson"), _holds_changes)


@contextmanager
def answering(destination: str | None) -> Iterator[Answer]:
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
