"""Pajek: networks as sections of vertices, pairs, lists or matrices, alone or in a project file."""

import re
from collections.abc import Iterator

from expander_pruning.inputs.labelled_graph import quoted
from expander_pruning.reading.formats.dense_matrix import Entries
from expander_pruning.reading.formats.vertex_names import with_names
from expander_pruning.reading.raw import Ends, RawGraph, count_on, sizes_on, vertex_on
from expander_pruning.reading.text.cells import split
from expander_pruning.reading.text.charsets import Notify
from expander_pruning.reading.text.grid import BLANKS, Grid
from expander_pruning.reading.text.lines import Block, Text
from expander_spec.errors import InputError

OPENING = re.compile(r"(?:\s|[%#].*)*+\*(?:vertices[ \t]+\d|network\b)", re.IGNORECASE)

PAIRS = {"*edges", "*arcs", "*links"}
LISTS = {"*edgeslist", "*arcslist"}
ATTACHMENTS = {"*partition", "*vector", "*permutation", "*cluster", "*hierarchy", "*description"}
"""Parts of a project that are no network, though most have a `*Vertices` line of their own."""

RELATION = re.compile(r"\d+:")
NEGATIVE = re.compile(r"^-(?=\d+$)")
"""In a list, a minus sign changes only the kind of line that is drawn."""
DECORATION = re.compile(r"(?!nan?$|inf(inity)?$|null$|none$)[a-z\[]", re.IGNORECASE)


def read_pajek(text: Text, weighted: bool) -> Iterator[RawGraph]:
    network: _Network | None = None
    attached = False
    for block in text.blocks():
        if network and not attached and network.read_at_once(block):
            continue
        for number, line in block.lines():
            fields = [] if line.lstrip().startswith(("%", "#")) else split(line, BLANKS)
            if not fields:
                continue
            keyword = fields[0].lower().partition(":")[0]
            if keyword == "*network" or keyword in ATTACHMENTS:
                attached = keyword != "*network"
            elif attached:
                continue
            elif keyword == "*vertices":
                if network:
                    yield network.graph(text.notify)
                network = _Network(number, fields, Ends(weighted))
            elif network is None:
                raise InputError(f"line {number}: expected '*Vertices n', found {quoted(line)}")
            elif line.lstrip().startswith("*"):
                network.begin(number, keyword)
            else:
                network.read(number, fields)
    if network:
        yield network.graph(text.notify)


class _Network:
    def __init__(self, line: int, fields: list[str], ends: Ends) -> None:
        self.size, _ = sizes_on(line, "".join(fields[1:2]))
        first_mode = fields[2] if fields[2:] and fields[2].isdigit() else "0"
        self.first_mode = min(self.size, count_on(line, first_mode, "the size of the first mode"))
        self.section, self.section_line = "*vertices", line
        self.names: dict[int, str] = {}
        self.named: dict[str, int] = {}
        self.ends = ends
        self.matrix: Entries | None = None
        self.directed = self.mirrored = False

    def begin(self, line: int, keyword: str) -> None:
        self._close_matrix()
        self.section, self.section_line = keyword, line
        if keyword == "*matrix":
            rows, columns = range(self.first_mode or self.size), range(self.first_mode, self.size)
            self.matrix = Entries(self.ends, ((u, v) for u in rows for v in columns))
            self.mirrored = True
        elif keyword not in PAIRS | LISTS:
            raise InputError(f"line {line}: {quoted(keyword)} is no section of a Pajek network")

    def read_at_once(self, block: Block) -> bool:
        if self.section not in PAIRS or not self.ends.extend_numbered(Grid(block.text), self.size):
            return False
        self.directed |= self.section == "*arcs"
        return True

    def read(self, line: int, fields: list[str]) -> None:
        self.directed |= self.section.startswith("*arcs")
        if self.section in PAIRS | LISTS and fields[0] not in self.named:
            fields = _without_relation(fields)
        if self.matrix:
            self.matrix.read(line, fields)
        elif self.section in LISTS:
            tail, *heads = (self._vertex(line, NEGATIVE.sub("", field)) for field in fields)
            for head in heads:
                self.ends.add(tail, head)
        elif self.section in PAIRS:
            if len(fields) < 2:
                raise InputError(f"line {line}: expected two vertices, found {quoted(fields[0])}")
            u, v = self._vertex(line, fields[0]), self._vertex(line, fields[1])
            self.ends.add(u, v, line, _weight(fields))
        else:
            self._declare(line, fields)

    def graph(self, notify: Notify) -> RawGraph:
        self._close_matrix()
        graph = self.ends.graph(range(1, self.size + 1), self.directed, self.mirrored)
        return with_names(graph, self.names, notify)

    def _declare(self, line: int, fields: list[str]) -> None:
        vertex = vertex_on(line, fields[0], self.size)
        if vertex in self.names:
            raise InputError(
                f"line {line}: vertex {vertex + 1} is listed twice; is *Edges missing?"
            )
        if len(fields) > 1:
            self.names[vertex], self.named[fields[1]] = fields[1], vertex

    def _vertex(self, line: int, field: str) -> int:
        """An edge may give an end by its name."""
        if not field.isdigit() and field in self.named:
            return self.named[field]
        return vertex_on(line, field, self.size)

    def _close_matrix(self) -> None:
        if self.matrix:
            self.matrix.finish(self.section_line)
        self.matrix = None


def _without_relation(fields: list[str]) -> list[str]:
    """In a network of several relations, `2: 5 7` is an edge of the second."""
    if (relation := RELATION.match(fields[0])) is None:
        return fields
    return list(filter(None, [fields[0][relation.end() :], *fields[1:]])) or fields


def _weight(fields: list[str]) -> str | None:
    """Where there is none, a key such as `c` for the colour, or times in brackets, may follow."""
    return None if len(fields) < 3 or DECORATION.match(fields[2]) else fields[2]
