"""Clusters from a file: rows of a vertex and its cluster, as `decompose --output` writes them."""

from collections.abc import Hashable, Iterable, Iterator
from contextlib import suppress

from expander_pruning.inputs.columns.cells import Label, is_number, label_of
from expander_pruning.inputs.labelled_graph import LabelledGraph, quoted
from expander_pruning.reading.members import opened_list
from expander_pruning.reading.tables.rows import Joiner
from expander_pruning.reading.text.byte_source import name_of
from expander_pruning.reading.text.cells import SEPARATORS, is_blank, is_comment, split
from expander_pruning.reading.text.charsets import Decoder
from expander_pruning.reading.text.lines import Line, Text
from expander_spec.errors import InputError
from xprune.shared.terminal import notices_about

HEADING = ["vertex", "cluster"]


def read_clusters(path: str, graph: LabelledGraph) -> dict[Label, list[Hashable]]:
    """By name, numbers first. Whether they partition the graph is for the checker to say."""
    clusters: dict[Label, list[Hashable]] = {}
    decoder = Decoder(notices_about(name_of(path)), fallback=graph.source.dialect.encoding)
    with opened_list(path) as chunks:
        for vertex, name in _rows(Text(chunks, decoder).lines(), graph):
            clusters.setdefault(name, []).append(graph.labels[vertex])
        if not clusters:
            raise InputError("holds no clusters")
    return {name: clusters[name] for name in sorted(clusters, key=lambda x: (type(x) is str, x))}


def _rows(lines: Iterable[Line], graph: LabelledGraph) -> Iterator[tuple[int, Label]]:
    joiner, separator = Joiner(), None
    for number, line in lines:
        if not joiner.held and (is_blank(line) or _is_comment_line(line, graph)):
            continue
        if separator is None:
            separator = _separator(line, graph)
            if _is_heading(split(line, separator), graph):
                continue
        if (row := joiner.row(number, line, separator)) is None:
            continue
        if len(fields := split(row[1], separator)) != 2 or not fields[1]:
            found = quoted(row[1])
            raise InputError(f"line {row[0]}: expected a vertex and its cluster, found {found}")
        if (vertex := _vertex(fields[0], graph)) is None:
            found = quoted(label_of(fields[0]))
            raise InputError(f"line {row[0]}: the graph has no vertex {found}")
        yield vertex, label_of(fields[1])
    joiner.finish()


def _separator(line: str, graph: LabelledGraph) -> str:
    """One that makes two fields of the line, and if possible a vertex of the first."""
    fitting = [mark for mark in SEPARATORS if len(split(line, mark)) == 2] or [SEPARATORS[-1]]
    return min(fitting, key=lambda mark: _vertex(split(line, mark)[0], graph) is None)


def _is_comment_line(line: str, graph: LabelledGraph) -> bool:
    return is_comment(line) and _vertex(split(line, _separator(line, graph))[0], graph) is None


def _is_heading(fields: list[str], graph: LabelledGraph) -> bool:
    if len(fields) != 2 or any(map(is_number, fields)):
        return False
    return fields == HEADING or _vertex(fields[0], graph) is None


def _vertex(text: str, graph: LabelledGraph) -> int | None:
    for label in text, label_of(text):
        with suppress(InputError):
            return graph.number(label)
    return None
