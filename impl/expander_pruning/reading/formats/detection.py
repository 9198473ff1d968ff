"""The formats, and which of them a file is in."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import PurePath

from expander_pruning.inputs.columns.request import Request
from expander_pruning.inputs.labelled_graph import quoted
from expander_pruning.reading.formats import (
    dimacs,
    edge_index,
    gml,
    graph6,
    graphml,
    matrix_market,
    metis,
    neighbour_lists,
    pajek,
)
from expander_pruning.reading.raw import RawGraph
from expander_pruning.reading.tables.edge_list import read_edge_list
from expander_pruning.reading.text.cells import SEPARATORS
from expander_pruning.reading.text.grid import BLANKS
from expander_pruning.reading.text.lines import Text
from expander_pruning.reading.updates import read_last_window
from expander_spec.errors import InputError

TABLES: dict[str, Sequence[str]] = {
    "edgelist": SEPARATORS,
    "updates": SEPARATORS,
    "snap": [BLANKS],
    "konect": [BLANKS],
    "csv": [";", ","],
    "tsv": ["\t"],
}
"""The separators that each kind of table may have."""
ONE_GRAPH: dict[str, Callable[[Text, bool], RawGraph]] = {
    "sif": neighbour_lists.read_sif,
    "adjlist": neighbour_lists.read_adjacency_list,
    "array": edge_index.read_edge_index,
    "metis": metis.read_metis,
    "mtx": matrix_market.read_matrix_market,
    "dimacs": dimacs.read_dimacs,
}
SEVERAL_GRAPHS = {"pajek": pajek.read_pajek, "gml": gml.read_gml, "graphml": graphml.read_graphml}
FORMATS = [*TABLES, *ONE_GRAPH, *SEVERAL_GRAPHS, "graph6", "sparse6"]
OTHER_NAMES = {"matrixmarket": "mtx", "edges": "edgelist", "g6": "graph6", "s6": "sparse6"}
OTHER_NAMES |= {"stream": "updates", "edgeindex": "array"}

SIGNATURES: dict[str, Callable[[Text], object]] = {
    "mtx": lambda text: matrix_market.BANNER.match(text.sample),
    "graphml": lambda text: graphml.OPENING.match(text.sample),
    "pajek": lambda text: pajek.OPENING.match(text.sample),
    "gml": lambda text: gml.OPENING.match(text.sample),
    "dimacs": lambda text: dimacs.problem_line(text.sample_lines),
    "graph6": graph6.resembles_graph6,
}
"""What in the content settles the format, whatever the file is called."""

SUFFIXES = {
    **dict.fromkeys((".graph", ".metis", ".chaco"), "metis"),
    **dict.fromkeys((".mtx", ".mm"), "mtx"),
    **dict.fromkeys((".g6", ".s6", ".d6", ".graph6", ".sparse6"), "graph6"),
    **dict.fromkeys((".clq", ".col", ".dimacs"), "dimacs"),
    **dict.fromkeys((".net", ".paj", ".pajek"), "pajek"),
    ".gml": "gml",
    ".graphml": "graphml",
}
COMPRESSED = re.compile(r"(\.(gz|bz2|xz))+$")
NUMBERS = re.compile(r"(?:\s|[#%].*)*+(\d{1,18})[ \t,]+(\d{1,18})(?:[ \t,]+(\S+))?")

FOREIGN = {
    r"(?i)\s*<(!doctype html|html)": "a web page, not the file that the page shows",
    r'\s*(\{\s*"|\[\s*[\[{])': "JSON; save the graph as an edge list or as GraphML",
    r"(?:\s|//.*)*+(strict\s+)?(di)?graph\b[^\n{]*+\s*\{": "in DOT; save it as an edge list or GML",
}


def named_format(format: str) -> str:
    name = re.sub(r"[-_ .]", "", format.lower())
    if (name := OTHER_NAMES.get(name, name)) not in FORMATS:
        raise InputError(f"{quoted(format)} is not a format; choose from {', '.join(FORMATS)}")
    return name


def graphs_in(
    text: Text, name: str, format: str | None, request: Request
) -> Iterable[Callable[[], RawGraph]]:
    """A function for each graph in the file, so that a long list need not all be decoded.

    `name` is the file's, and `format` is the user's word.
    """
    format = format or _format_by_signature(text)
    if format is None and not request.describes_a_table:
        format = _likely_format(text, PurePath(COMPRESSED.sub("", name.lower())).suffix)
    if request.window and (format is None or format in TABLES):
        return [partial(read_last_window, text, request)]
    if format is None:
        return [partial(read_edge_list, text, request)]
    if format in TABLES:
        stream = {"edgelist": False, "updates": True}.get(format)
        return [partial(read_edge_list, text, replace(request, stream=stream), TABLES[format])]
    request.refuse_table_options(format)
    if format in ONE_GRAPH:
        return [partial(ONE_GRAPH[format], text, request.weighted)]
    if format in SEVERAL_GRAPHS:
        graphs = SEVERAL_GRAPHS[format](text, request.weighted)
        return (partial(lambda found: found, graph) for graph in graphs)
    return (partial(graph6.decoded_graph, *line) for line in graph6.coded_lines(text))


def _format_by_signature(text: Text) -> str | None:
    for format, has_signature in SIGNATURES.items():
        if has_signature(text):
            return format
    for pattern, what in FOREIGN.items():
        if re.match(pattern, text.sample):
            raise InputError(f"is {what}")
    return None


def _likely_format(text: Text, suffix: str) -> str | None:
    """None for a table."""
    if suffix == ".adjlist" or neighbour_lists.NETWORKX.match(text.sample):
        return "adjlist"
    if metis.resembles_metis(text):
        if SUFFIXES.get(suffix) != "metis":
            text.notify("read as METIS; if it is a list of edges, pass --format edgelist")
        return "metis"
    if suffix in SUFFIXES:
        if not _contradicts_suffix(text, SUFFIXES[suffix]):
            return SUFFIXES[suffix]
        text.notify(f"read as a list of edges, though its name ends in {suffix}")
    if neighbour_lists.resembles_sif(text, named=suffix == ".sif"):
        if suffix != ".sif":
            text.notify("read as SIF; if it has one edge on each line, pass --format edgelist")
        return "sif"
    if edge_index.resembles_edge_index(text):
        text.notify("took each column for an edge; if each row is one, pass --format edgelist")
        return "array"
    return None


def _contradicts_suffix(text: Text, format: str) -> bool:
    """Whether the file starts with a pair of numbers that cannot be this format's header."""
    first = NUMBERS.match(text.sample)
    if first is None:
        return False
    if format == "mtx":
        return first[3] is None or not first[3].isdigit()
    if format == "metis":
        rows = [line.split() for _, line in text.sample_lines if line.strip()[:1] not in "#%"]
        return len(set(map(len, rows))) == 1 and len(rows) > int(first[1]) + 1
    return True
