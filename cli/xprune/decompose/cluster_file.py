"""Clusters from a file, as `decompose --output` or another program wrote them.

There are three shapes: a row for each vertex and its cluster (ours, pandas, Gephi, Infomap), a line
for each vertex with only its cluster (METIS, Pajek), and a line for each cluster (SNAP).
"""

import re
from collections.abc import Hashable, Iterator
from contextlib import suppress
from itertools import takewhile

from expander_pruning.inputs.columns.cells import (
    Label,
    among_numbers,
    cell_at,
    is_number,
    label_of,
    usual_width,
)
from expander_pruning.inputs.columns.headings import column_called
from expander_pruning.inputs.labelled_graph import LabelledGraph, quoted
from expander_pruning.reading.members import opened_list
from expander_pruning.reading.tables.rows import Joiner
from expander_pruning.reading.text.byte_source import name_of
from expander_pruning.reading.text.cells import SEPARATORS, is_blank, is_comment, split
from expander_pruning.reading.text.charsets import Decoder, Notify
from expander_pruning.reading.text.lines import Line
from expander_spec.errors import InputError
from xprune.shared.terminal import notices_about

HEADING = ["vertex", "cluster"]
VERTEX_NAMES = ("vertex", "node", "nodeid", "vertexid", "id", "name", "label")
CLUSTER_NAMES = ["cluster", "clusterid", "community", "communityid", "modularityclass", "module"]
CLUSTER_NAMES += ["moduleid", "membership", "partition", "part", "block", "group", "class"]
"""The likeliest first."""
INFOMAP_TREE = re.compile(r'(\d+)(?::\d+)+ \S+ (".*") (\d+)\s*')
"""The path from the top module down to a vertex, its flow, its name and its number."""
JUDGED_LINES = 50

Row = tuple[int, list[str]]
Member = tuple[int, str, str]
"""A line's number, a vertex and its cluster."""


def read_clusters(path: str, graph: LabelledGraph) -> dict[Label, list[Hashable]]:
    """By name, numbers first. Whether they partition the graph is for the checker to say."""
    clusters: dict[Label, list[Hashable]] = {}
    decoder = Decoder(notices_about(name_of(path)), fallback=graph.source.dialect.encoding)
    with opened_list(path, decoder) as text:
        lines = [line for line in text.lines() if not is_blank(line[1])]
        for number, cell, name in _members(lines, graph, decoder.notify):
            if (vertex := _vertex(cell, graph)) is None:
                raise InputError(f"line {number}: the graph has no vertex {quoted(label_of(cell))}")
            clusters.setdefault(label_of(name), []).append(graph.labels[vertex])
        if not clusters:
            raise InputError("holds no clusters")
    return {name: clusters[name] for name in sorted(clusters, key=lambda x: (type(x) is str, x))}


def _members(lines: list[Line], graph: LabelledGraph, notify: Notify) -> Iterator[Member]:
    names, rows = _table(_as_table(lines), graph)
    if not rows:
        return
    cells = [cell for _, row in rows for cell in row if cell]
    width = len(names) or usual_width([row for _, row in rows])
    if width == 1 and (len(cells) == len(rows) or names):
        yield from _by_position(rows, graph, notify)
    elif names or _are_pairs(rows, cells, width, graph):
        yield from _by_columns(names, rows, width, graph, notify)
    else:
        notify("took each line for a cluster, and numbered them from 0")
        for name, (number, row) in enumerate(rows):
            yield from ((number, cell, str(name)) for cell in row if cell)


def _as_table(lines: list[Line]) -> list[Line]:
    """Without Pajek's first line. Infomap's tree becomes the rows of its top modules."""
    content = [line for line in lines if not is_comment(line[1])]
    if content and content[0][1].lower().startswith("*vertices"):
        return content[1:]
    leaves = takewhile(lambda line: not line[1].startswith("*"), content)
    tree = [(number, INFOMAP_TREE.fullmatch(line)) for number, line in leaves]
    if tree and all(found for _, found in tree):
        rows = [(number, found.expand(r"\3 \2 \1")) for number, found in tree if found]
        return [(0, "node name module"), *rows]
    return lines


def _table(lines: list[Line], graph: LabelledGraph) -> tuple[list[str], list[Row]]:
    """The heading, which may be a comment as in Infomap's files, and the rows."""
    judged = [line for _, line in lines if not is_comment(line)][:JUDGED_LINES]
    separator = max(SEPARATORS, key=lambda mark: _fit([split(x, mark) for x in judged], graph))
    joiner, comment = Joiner(), ""
    rows: list[Row] = []
    for number, line in lines:
        if (
            not joiner.held
            and is_comment(line)
            and _vertex(split(line, separator)[0], graph) is None
        ):
            comment = comment if rows else line.lstrip("#%/ ")
        elif row := joiner.row(number, line, separator):
            rows.append((row[0], split(row[1], separator)))
    joiner.finish()
    if rows and _is_heading(rows, graph):
        return rows[0][1], rows[1:]
    names = split(comment, separator)
    named = all(column_called(names, known) is not None for known in (VERTEX_NAMES, CLUSTER_NAMES))
    return names if named and rows and len(names) == len(rows[0][1]) else [], rows


def _fit(rows: list[list[str]], graph: LabelledGraph) -> tuple[int, int]:
    """How many rows have a vertex under some separator, and how many it splits at all."""
    known = sum(any(_vertex(cell, graph) is not None for cell in row) for row in rows if row[1:])
    return known, sum(len(row) > 1 for row in rows)


def _is_heading(rows: list[Row], graph: LabelledGraph) -> bool:
    """pandas leaves its index without a name, and numbers the columns that have none."""
    first = rows[0][1]
    if first == HEADING or not first[0]:
        return True
    if first in (["0"], ["0", "1"]):
        return len(rows) == graph.table.size + 1
    return not any(map(is_number, first)) and _vertex(first[0], graph) is None


def _are_pairs(rows: list[Row], cells: list[str], width: int, graph: LabelledGraph) -> bool:
    """Clusters of two vertices have no vertex twice. A third column of fractions is a flow."""
    if width == 3:
        return any(
            is_number(x) and _vertex(x, graph) is None and "." in x
            for _, row in rows
            for x in row[2:]
        )
    vertices = {_vertex(cell, graph) for cell in cells} - {None}
    return width == 2 and len(vertices) < len(cells) and all(len(row) < 3 for _, row in rows[:1])


def _by_position(rows: list[Row], graph: LabelledGraph, notify: Notify) -> Iterator[Member]:
    labels = [str(label) for label in graph.labels]
    if len(rows) != len(labels):
        raise InputError(
            f"line {rows[0][0]}: expected a vertex and its cluster, or a line for each of the "
            f"{len(labels):,} vertices, but there are {len(rows):,} lines with one field"
        )
    if not graph.aliases and all(isinstance(label, int) for label in graph.labels):
        labels.sort(key=int)
    notify(f"took the lines for the clusters of {quoted(labels[:3])[1:-1]} and so on, in turn")
    return ((number, label, row[0]) for label, (number, row) in zip(labels, rows, strict=True))


def _by_columns(
    names: list[str], rows: list[Row], width: int, graph: LabelledGraph, notify: Notify
) -> Iterator[Member]:
    """The vertices are in the column that has most of them: by its name, if several have."""
    vertex, cluster = 0, 1
    if len(names) > 2 or column_called(names, CLUSTER_NAMES) == 0:
        named = column_called(names, CLUSTER_NAMES)
        cluster = width - 1 if named is None else named
        likeliest = column_called(names, VERTEX_NAMES)

        def score(column: int) -> tuple[int, bool, bool]:
            found = {_vertex(cell_at(row, column), graph) for _, row in rows} - {None}
            return len(found), column == likeliest, bool(names[column])

        vertex = max((column for column in range(width) if column != cluster), key=score)
        notify(
            f"took {quoted(names[vertex])} for vertices and {quoted(names[cluster])} for clusters"
        )
    for number, row in rows:
        if len(row) != width or not row[cluster]:
            raise InputError(
                f"line {number}: expected a vertex and its cluster, found {quoted(row)}"
            )
        yield number, row[vertex], row[cluster]


def _vertex(text: str, graph: LabelledGraph) -> int | None:
    """pandas writes 7 as 7.0 in a column that has had a gap."""
    for label in text, label_of(text), among_numbers(text):
        with suppress(InputError):
            return graph.number(label)
    return None
