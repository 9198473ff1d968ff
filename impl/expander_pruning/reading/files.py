"""Reading one graph from a file, or every graph of a list."""

import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import chain

from expander_pruning.decomposition.peeling import peeled
from expander_pruning.inputs.columns.request import Request, parse_request
from expander_pruning.inputs.labelled_graph import LabelledGraph, counted, quoted
from expander_pruning.inputs.phi import parse_phi
from expander_pruning.inputs.weights import Mentions
from expander_pruning.reading.formats import numpy_files
from expander_pruning.reading.formats.detection import graphs_in, named_format
from expander_pruning.reading.formats.graph6 import coded_lines, decoded_graph
from expander_pruning.reading.members import chosen_member, opened_list
from expander_pruning.reading.raw import RawGraph
from expander_pruning.reading.simple_graph import simplified
from expander_pruning.reading.text.archives import Archive, opened_whole
from expander_pruning.reading.text.byte_source import Location, is_pipe, name_of, naming, opening
from expander_pruning.reading.text.charsets import Decoder, Notify
from expander_pruning.reading.text.lines import Text
from expander_spec.errors import InputError
from expander_spec.numerics.edge_table import EdgeTable


def read_graph(
    path: Location,
    *,
    format: str | None = None,
    index: int | None = None,
    multigraph: bool = False,
    core: Fraction | str | float | None = None,
    whole: bool = False,
    weighted: bool = False,
    columns: Sequence[int | str] | str | None = None,
    weight: int | str | None = None,
    time: int | str | None = None,
    window: float | str | None = None,
    header: bool | None = None,
    encoding: str | None = None,
    bipartite: bool | None = None,
    member: str | None = None,
) -> LabelledGraph:
    """The largest component of the graph in a file, without directions, weights and loops.

    `-` is standard input. `format` overrides what the content and the name suggest. `index` chooses
    among several graphs, from 0, and `member` among an archive's files. `multigraph` keeps repeated
    edges, `whole` every component, and `weighted` the weights. `core` peels sparse cuts until the
    rest has that spectral bound. The result's `source.notes` say what was dropped or assumed.

    In a table, `columns` are the ends and perhaps the weight, by name or by number from 1, and
    `weight` and `time` are columns too. With a `window`, only the edges mentioned less than that
    long before the last time stay. `header` says whether there is a heading, and `bipartite`
    whether the ends are two kinds of thing.
    """
    bound = None if core is None else parse_phi(core)
    if whole and bound is not None:
        raise InputError("a core is one component, so it cannot be the whole graph")
    notes: list[str] = []
    request = parse_request(weighted, columns, weight, time, window, header, bipartite)
    format = None if format is None else named_format(format)
    decoder = Decoder(notes.append, encoding)
    with opened_whole(path) as found:
        if not isinstance(found, Archive):
            if member is not None:
                raise InputError("is no archive, so it has no member to choose")
            raw = _read(found, name_of(path), format, index, request, decoder)
        elif member is None and numpy_files.is_npz(found):
            read = partial(numpy_files.read_npz, found, request, notes.append)
            raw = _chosen([read], index, notes.append)
        else:
            name, index = chosen_member(found.names, member, index)
            if member is None and len(found.names) > 1:
                notes.append(f"read {quoted(name)} in the archive; --member chooses another")
            with naming(quoted(name)):
                raw = _read(found.content(name), name, format, index, request, decoder)
        if notes and len(raw.ends):
            u, v = (quoted(raw.labels[end]) for end in raw.ends[:2])
            notes.append(f"as it is read, the first edge is between {u} and {v}")
        graph = simplified(raw, notes, multigraph=multigraph, whole=whole, weighted=weighted)
        return graph if bound is None else peeled(graph, bound)


def _read(
    chunks: Iterator[bytes],
    name: str,
    format: str | None,
    index: int | None,
    request: Request,
    decoder: Decoder,
) -> RawGraph:
    start, notify = opening(chunks, len(numpy_files.SIGNATURE)), decoder.notify
    chunks = chain([start], chunks)
    if start.startswith(numpy_files.SIGNATURE):
        return _chosen([partial(numpy_files.read_npy, chunks, request, notify)], index, notify)
    text = Text(chunks, decoder)
    if text.is_short and not text.sample.strip():
        raise InputError("is empty")
    try:
        raw = _chosen(graphs_in(text, name, format, request), index, notify)
    finally:
        # A checksum comes at the end, where a reader need not get. A pipe may never end.
        if not isinstance(sys.exception(), KeyboardInterrupt) and not is_pipe(name):
            deque(chunks, maxlen=0)
    dialect = replace(raw.dialect, encoding=decoder.named, encoding_guessed=decoder.guessed)
    return replace(raw, dialect=dialect)


def read_graph_list(path: Location) -> Iterator[tuple[int, EdgeTable]]:
    """Each graph of a graph6 or sparse6 list with the number of its line, as the line arrives.

    Graphs come whole, connected or not, with their parallel edges and without their loops.
    """
    with opened_list(path, Decoder(lambda note: None)) as text:
        for line, code in coded_lines(text):
            graph = decoded_graph(line, code)
            yield line, Mentions(len(graph.labels), graph.ends).table


def _chosen(
    graphs: Iterable[Callable[[], RawGraph]], index: int | None, notify: Notify
) -> RawGraph:
    found, total = None, 0
    for total, graph in enumerate(graphs, 1):
        if total - 1 == (index or 0):
            found = graph()
            if index is not None:
                return found
    if not total:
        raise InputError("holds no graph")
    if found is None:
        raise InputError(f"holds {counted(total, 'graph')}, so the index is from 0 to {total - 1}")
    if total > 1:
        notify(f"took the first of {total:,} graphs; --index chooses, from 0 to {total - 1}")
    return found
