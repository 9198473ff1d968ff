"""A list of deletions: an edge list in a graph's own labels, read as it arrives.

A pipe allows no look ahead, so the graph's labels decide what a line's separator is.
"""

from collections.abc import Iterator
from functools import cached_property

from expander_pruning.labelled import LabelledGraph, quoted
from expander_pruning.reading.decoding import Notify
from expander_pruning.reading.fields import SEPARATORS, is_blank, is_comment, split
from expander_pruning.reading.grid import BLANKS
from expander_pruning.reading.headings import (
    FIRST_TWO,
    columns_under,
    named_columns,
    twin_columns,
)
from expander_pruning.reading.labels import THOUSANDS, is_number, label_of, whole_number
from expander_pruning.reading.layout import LONGEST_PREAMBLE
from expander_pruning.reading.rows import Joiner
from expander_pruning.reading.streams import Location, opened
from expander_pruning.reading.text import Line, Text
from expander_spec.errors import InputError

Deletion = tuple[int, int, int]
"""The number of a line, and the numbers of two vertices."""


def read_deletions(
    path: Location, graph: LabelledGraph, *, notify: Notify = lambda note: None
) -> Iterator[Deletion]:
    """Each deletion as soon as its line is whole. `-` is standard input.

    Whether the edge is there is for the pruner to say. `notify` hears of lines taken for a title.
    """
    with opened(path) as chunks:
        reader, found = _Reader(graph, notify), False
        for number, line in Text(chunks, notify).lines():
            if deletion := reader.read(number, line):
                found = True
                yield deletion
        reader.finish()
        if not found:
            notify("holds no deletions")


class _Reader:
    def __init__(self, graph: LabelledGraph, notify: Notify) -> None:
        self.graph, self.notify, self.joiner = graph, notify, Joiner()
        self.separator, self.columns = SEPARATORS[0], FIRST_TWO
        self.heading: list[str] | None = None
        self.above: list[list[str]] = []
        """Readings of the line above the first deletion, which may name the columns."""
        self.started = False
        self.unexplained: list[Line] = []
        """Lines at the top that are no deletions. What follows shows whether they are a title."""

    def read(self, number: int, line: str) -> Deletion | None:
        if not self.joiner.held and (is_blank(line) or self._is_comment(line)):
            return None
        if not self.started and not self.joiner.held:
            return self._opening(number, line)
        row = self.joiner.row(number, line, self.separator)
        if row is None or split(row[1], self.separator) == self.heading:
            return None
        if ends := self._ends(row[1]):
            return row[0], *ends
        raise self._fault(*row)

    def finish(self) -> None:
        self.joiner.finish()
        if self.unexplained:
            raise self._fault(*self.unexplained[0])

    def _is_comment(self, line: str) -> bool:
        if not is_comment(line) or self._ends(line, FIRST_TWO):
            return False
        if not self.started:
            names = (split(line.lstrip("#%/ "), separator) for separator in SEPARATORS)
            self.above = [fields for fields in names if named_columns(fields)]
        return True

    def _opening(self, number: int, line: str) -> Deletion | None:
        if self._ends(line, FIRST_TWO) is None and self._take_heading(line):
            self._pass_over(self.unexplained, "a title")
        elif self._ends(line):
            self._explain(line)
            return self.read(number, line)
        else:
            self.unexplained.append((number, line))
            if self._resembles_an_edge(line):
                raise self._fault(number, line)
            if len(self.unexplained) > LONGEST_PREAMBLE:
                self.finish()
        return None

    def _take_heading(self, line: str) -> bool:
        for separator in SEPARATORS:
            fields = split(line, separator)
            columns = named_columns(fields) or twin_columns(fields)
            if columns and all(self._vertex(fields[column]) is None for column in columns):
                # "Edges from the core to delete" is a title, though it has both words.
                if separator == BLANKS and len(fields) > 3 and abs(columns[0] - columns[1]) > 1:
                    continue
                self.separator, self.columns, self.heading = separator, columns, fields
                return True
        return False

    def _explain(self, first: str) -> None:
        """Words above the first deletion are a heading only where no label is a word."""
        width = len(split(first, self.separator))
        if self.unexplained:
            if not self._has_numbers:
                raise self._fault(*self.unexplained[0])
            self.above = [split(self.unexplained[-1][1], self.separator)]
        self.columns = next((columns_under(f) for f in self.above if len(f) == width), FIRST_TWO)
        self._pass_over(self.unexplained, "a heading")

    def _pass_over(self, lines: list[Line], what: str) -> None:
        for number, line in lines:
            self.notify(f"took line {number}, {quoted(line)}, for {what}")
        self.unexplained, self.started = [], True

    def _resembles_an_edge(self, line: str) -> bool:
        fields = self._likeliest(line)
        return bool(fields) and (is_number(fields[0]) or self._vertex(fields[0]) is not None)

    def _ends(self, line: str, columns: tuple[int, int] | None = None) -> tuple[int, int] | None:
        one, other = columns or self.columns
        for separator in self._separators():
            fields = split(line, separator)
            if len(fields) > max(one, other):
                u, v = self._vertex(fields[one]), self._vertex(fields[other])
                if u is not None and v is not None:
                    self.separator = separator
                    return u, v
        return None

    def _separators(self) -> tuple[str, ...]:
        """The last one that worked comes first, unless it is the space, which labels may hold."""
        return SEPARATORS if self.separator == BLANKS else (self.separator, *SEPARATORS)

    def _vertex(self, text: str) -> int | None:
        try:
            return self.graph.number(label_of(text))
        except InputError:
            number = (
                whole_number(text) if self._has_numbers and not THOUSANDS.fullmatch(text) else None
            )
        try:
            return None if number is None else self.graph.number(number)
        except InputError:
            return None

    @cached_property
    def _has_numbers(self) -> bool:
        labels = self.graph.labels
        return isinstance(labels, range) or all(isinstance(label, int) for label in labels)

    def _likeliest(self, line: str) -> list[str]:
        """The two ends, by the separator that makes most sense of a line that is no deletion."""
        rows = (split(line, separator) for separator in self._separators())
        pairs = [[row[c] for c in self.columns] for row in rows if len(row) > max(self.columns)]
        return max(
            pairs,
            key=lambda pair: sum(is_number(end) or self._vertex(end) is not None for end in pair),
            default=[],
        )

    def _fault(self, number: int, line: str) -> InputError:
        ends = self._likeliest(line)
        unknown = next((end for end in ends if self._vertex(end) is None), "")
        if not unknown:
            return InputError(f"line {number}: expected two labels, found {quoted(line)}")
        message = f"line {number}: the graph has no vertex {quoted(label_of(unknown))}"
        if self.graph.table.size < self.graph.source.vertices:
            message += " in the part that is used"
        if not self.started and not self._resembles_an_edge(line):
            message += "; if this line is a heading, put # before it"
        return InputError(message)
