"""Edge lists: SNAP, KONECT, CSV, TSV, and whatever else has one edge on each line."""

import re
from collections.abc import Hashable, Sequence

import numpy as np

from expander_pruning.labelled import by_first_appearance, counted, quoted
from expander_pruning.reading.decoding import Notify
from expander_pruning.reading.fields import COMMENTS, is_blank, is_comment, split
from expander_pruning.reading.grid import BLANKS, MOST_DIGITS, Grid
from expander_pruning.reading.headings import FIRST_TWO
from expander_pruning.reading.labels import Label, is_number, label_of, whole_number
from expander_pruning.reading.layout import Layout, layout_of
from expander_pruning.reading.raw import Ends, RawGraph
from expander_pruning.reading.rows import Joiner
from expander_pruning.reading.text import Block, Text
from expander_spec.errors import InputError
from expander_spec.table import Column

BIPARTITE = re.compile(r"\s*%\s*bip\s")
DIRECTED = re.compile(r"\s*(%\s*asym\s|#\s*Directed graph)")
SEPARATOR_NAMES = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", BLANKS: "spaces"}
FEW = 10
"""Up to one label in so many that is no number, among numbers, looks like a slip."""


def read_edge_list(text: Text, separators: Sequence[str] | None = None) -> RawGraph:
    """Naming the possible `separators` also vouches that the file is an edge list."""
    layout = layout_of(text.sample_lines, separators)
    _describe(layout, text.notify)
    reader = _Reader(layout)
    for block in text.blocks(after=layout.preamble[-1][0] if layout.preamble else 0):
        reader.read(block)
    reader.joiner.finish()
    if not reader.ends:
        raise InputError("has no edges")
    if reader.extra_columns:
        text.notify(f"read only {_columns(layout)}; weights and other columns are ignored")
    codes, names = reader.ends.column(), reader.codes.names
    if not names and not layout.preamble and not reader.extra_columns:
        codes = _without_size_line(codes, text.notify)
    ends, labels = _numbered(codes, names, text.notify)
    if names:
        _point_out_doubts(ends, labels, reader, text.notify)
    if BIPARTITE.match(text.sample):
        text.notify("the graph is bipartite, so label 7 in the second column is called 'r7'")
        ends, labels = _with_two_sides(ends, labels)
    return RawGraph(ends, labels, directed=bool(DIRECTED.match(text.sample)))


class _Codes(dict[str, int]):
    """A small natural number is its own code. The k-th other label has the code -k."""

    def __init__(self) -> None:
        self.names: dict[Label, int] = {}

    def __missing__(self, text: str) -> int:
        label = label_of(text)
        if not (isinstance(label, int) and 0 <= label < 10**MOST_DIGITS):
            label = self.names.setdefault(label, -1 - len(self.names))
        self[text] = label
        return label


class _Reader:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.ends, self.codes, self.joiner = Ends(), _Codes(), Joiner()
        self.extra_columns = False
        self.doubtful_comment: int | None = None
        """The first comment that could also be an edge from a label such as #topic."""

    def read(self, block: Block) -> None:
        if not self._at_once(block):
            for number, line in block.lines():
                self._line(number, line)

    def _at_once(self, block: Block) -> bool:
        commented = self.layout.columns != FIRST_TWO and any(m in block.text for m in COMMENTS)
        if commented or self.joiner.held or '"' in block.text:
            return False
        grid = Grid(block.text, self.layout.separator)
        pairs = grid.pairs(*self.layout.columns)
        if pairs is not None:
            self.ends.extend(pairs)
            self.extra_columns |= bool(grid.widths.max() > 2)
        return pairs is not None

    def _line(self, number: int, line: str) -> None:
        if not self.joiner.held and is_comment(line):
            if self.doubtful_comment is None and re.match(r"\s*[#%]\w", line):
                self.doubtful_comment = number
        elif not self.joiner.held and '"' not in line:
            self._row(number, line)
        elif row := self.joiner.row(number, line, self.layout.separator):
            self._row(*row)

    def _row(self, number: int, line: str) -> None:
        layout = self.layout
        fields, (one, other) = split(line, layout.separator), layout.columns
        if fields == layout.heading:
            return
        if len(fields) == 1 and layout.separator == "\t" and all(map(is_number, line.split())):
            fields = line.split()
        u, v = (fields[one], fields[other]) if len(fields) > max(one, other) else ("", "")
        if u and v and v not in COMMENTS and "\n" not in u and "\n" not in v:
            self.ends.add(self.codes[u], self.codes[v])
            self.extra_columns |= len(fields) > 2 and sum(map(bool, fields)) > 2
        elif not is_blank(line):
            raise InputError(
                f"line {number}: expected two labels in {_columns(layout)}, separated by "
                f"{SEPARATOR_NAMES[layout.separator]}, found {quoted(line)}"
            )


def _columns(layout: Layout) -> str:
    one, other = layout.columns
    return f"columns {one + 1} and {other + 1}"


def _describe(layout: Layout, notify: Notify) -> None:
    if layout.preamble:
        number, line = layout.preamble[-1]
        above = len(layout.preamble) - 1
        title = f", and {counted(above, 'line')} above it for a title" if above else ""
        notify(f"took line {number}, {quoted(line)}, for a heading{title}")


def _without_size_line(codes: Column, notify: Notify) -> Column:
    """Some lists start with `n m`. That is certain enough only where m cannot be a vertex."""
    size, count, rest = int(codes[0]), int(codes[1]), codes[2:]
    if count != len(rest) // 2 or count < 3 or not size - 1 <= rest.max() <= size:
        return codes
    if count > size + 1:
        notify(f"took the first pair, {size} and {count}, for the numbers of vertices and edges")
        return rest
    notify(
        f"took the first pair, {size} and {count}, for an edge; "
        "if it counts the vertices and edges, put # before it"
    )
    return codes


def _numbered(
    codes: Column, names: dict[Label, int], notify: Notify
) -> tuple[Column, Sequence[Hashable]]:
    ends, distinct = by_first_appearance(codes)
    if not names:
        return ends, distinct
    others = list(names)
    labels = [code if code >= 0 else others[-1 - code] for code in distinct]
    texts = [name for name in others if isinstance(name, str)]
    if not texts or not all("." in text and whole_number(text) is not None for text in texts):
        return ends, labels
    notify(f"read labels such as {quoted(texts[0])} as whole numbers")
    numbers: dict[int | None, int] = {}
    merged = [numbers.setdefault(whole_number(str(label)), len(numbers)) for label in labels]
    return np.array(merged)[ends], list(numbers)


def _point_out_doubts(
    ends: Column, labels: Sequence[Hashable], reader: _Reader, notify: Notify
) -> None:
    texts = [label for label in labels if isinstance(label, str)]
    if reader.doubtful_comment and (marked := next(filter(is_comment, texts), None)):
        raise InputError(
            f"line {reader.doubtful_comment} may be a comment or an edge, since {quoted(marked)} "
            "is a label; put such labels in double quotes, and a space after a comment's mark"
        )
    known = set(labels)
    if twin := next((text for text in texts if whole_number(text) in known), None):
        notify(f"{quoted(twin)} and {whole_number(twin)} are read as different vertices")
    elif texts and len(texts) * FEW <= len(labels):
        notify(f"most labels are whole numbers, but {quoted(texts[0])} is read as a vertex too")
    elif not reader.layout.preamble and len(ends) > 2 and ends[2:].min() > 1:
        notify(
            f"took {quoted(labels[0])} and {quoted(labels[1])} for an edge, though neither "
            "occurs again; if they are a heading, put # before it"
        )


def _with_two_sides(ends: Column, labels: Sequence[Hashable]) -> tuple[Column, list[Hashable]]:
    """KONECT counts each side of a bipartite graph from 1."""
    numbers, codes = by_first_appearance(2 * ends + np.arange(len(ends)) % 2)
    return numbers, [f"r{labels[code // 2]}" if code % 2 else labels[code // 2] for code in codes]
