"""Traces as the commands meet them: where one may be written, and what one gives an audit."""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from expander_invariants.framework.traces.hash_chain import FORMAT
from expander_invariants.framework.traces.reader import TraceReader
from expander_invariants.framework.traces.replay import Recorded, run_to_replay
from expander_invariants.pruning.traces.subject import Subject
from expander_pruning.inputs.labelled_graph import LabelledGraph
from expander_pruning.inputs.phi import settle_phi
from expander_pruning.reading.text.byte_source import STANDARD_INPUT, name_of, opened, opening
from expander_spec.errors import InputError
from xprune.shared.files import Output
from xprune.shared.graphs import Loaded

HEADER = re.compile(rb'[^\n]*"format"\s*:\s*"%b"' % FORMAT.encode())
HEADER_BYTES = 200


def is_trace(path: str | Path) -> bool:
    """Only a regular file can be looked into and then read again."""
    if path == STANDARD_INPUT or not os.path.isfile(path):
        return False
    with suppress(InputError), opened(str(path)) as chunks:
        return HEADER.match(opening(chunks, HEADER_BYTES)[:HEADER_BYTES]) is not None
    return False


TRACE = Output("trace", "a trace", (".jsonl", ".trace"), is_trace, renamed=False)


def lines_of(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """The last is what follows the last line break, and may be empty."""
    unfinished: list[bytes] = []
    for chunk in chunks:
        *ends, rest = chunk.split(b"\n")
        for end in ends:
            yield b"".join([*unfinished, end, b"\n"])
            unfinished.clear()
        unfinished.append(rest)
    yield b"".join(unfinished)


def read_script(path: str) -> tuple[Subject, Recorded]:
    """Plain or compressed, or - for standard input. An `InputError` gains the file's name."""
    with opened(path) as chunks:
        reader = TraceReader(lines_of(chunks), Subject)
        return reader.subject, run_to_replay(reader)


def subject_of(loaded: Loaded, constants: str, origin: str) -> Subject:
    graph, phi = loaded.graph, loaded.phi
    return Subject(loaded.name, graph.table, graph.labels, phi.value, phi.basis, constants, origin)


def loaded_from(subject: Subject, phi: str | None = None) -> Loaded:
    """The trace's phi is put to the test, and its basis is worked out afresh."""
    graph = LabelledGraph.of(subject.table, subject.labels)
    return Loaded(subject.name, graph, None, settle_phi(graph, subject.phi if phi is None else phi))


def origin_of(path: str, script: Recorded) -> str:
    interrupted = ", which was interrupted" if script.partial else ""
    return f"the run of {script.engine} in {name_of(path)}{interrupted}"
