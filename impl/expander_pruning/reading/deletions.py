"""A list of deletions: an edge list in a graph's own labels, read as it arrives.

A pipe allows no look ahead, so the graph's labels decide what a line's separator is, and its edges
choose among the readings of the first row.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property

from expander_pruning.inputs.columns import headings
from expander_pruning.inputs.columns.cells import THOUSANDS, is_number, label_of, whole_number
from expander_pruning.inputs.columns.headings import FIRST_TWO, Columns
from expander_pruning.inputs.columns.roles import readings_of
from expander_pruning.inputs.labelled_graph import LabelledGraph, quoted
from expander_pruning.reading.insertions import Insertions
from expander_pruning.reading.members import opened_list
from expander_pruning.reading.tables.layout import KONECT
from expander_pruning.reading.tables.preamble import LONGEST_PREAMBLE
from expander_pruning.reading.tables.rows import Joiner, check_length
from expander_pruning.reading.text.byte_source import Location
from expander_pruning.reading.text.cells import SEPARATORS, is_blank, is_comment, split
from expander_pruning.reading.text.charsets import Decoder, Notify
from expander_pruning.reading.text.grid import BLANKS
from expander_pruning.reading.text.lines import Line
from expander_spec.errors import InputError

Deletion = tuple[int, int, int]
"""The number of a line, and the numbers of two vertices."""

PANDAS_HEADING = re.compile(r"([,;\t]?)0([,;\t])1(?:[,;\t]2)?")


def read_deletions(
    path: Location, graph: LabelledGraph, *, notify: Notify = lambda note: None
) -> Iterator[Deletion]:
    """Each deletion as soon as its line is whole. `-` is standard input.

    Whether the edge is there is for the pruner to say. `notify` hears of lines taken for a title.
    """
    decoder = Decoder(notify, fallback=graph.source.dialect.encoding)
    with opened_list(path, decoder) as text:
        reader, found = _Reader(graph, decoder), False
        for number, line in text.lines():
            if deletion := reader.read(number, line):
                found = True
                yield deletion
        reader.finish()
        if not found:
            notify("holds no deletions")


class _Reader:
    def __init__(self, graph: LabelledGraph, decoder: Decoder) -> None:
        self.graph, self.decoder, self.notify = graph, decoder, decoder.notify
        self.joiner = Joiner()
        self.insertions = Insertions(graph.source.dialect.signed, self._has_numbers)
        self.separator, self.columns = SEPARATORS[0], FIRST_TWO
        self.heading: list[str] | None = None
        self.started = False
        self.above = ""
        """The last line before the first deletion, which may name the columns."""
        self.unexplained: list[Line] = []
        """Lines at the top that are no deletions. What follows shows whether they are a title."""

    def read(self, number: int, line: str) -> Deletion | None:
        check_length(number, line)
        if not self.joiner.held and (is_blank(line) or self._is_comment(line)):
            return None
        if not self.started and not self._starts(number, line):
            return None
        row = self.joiner.row(number, line, self.separator)
        if row is None or self._repeats_the_heading(row[1]):
            return None
        if ends := self._ends(row[1], self.columns):
            names = split(self.above, self.separator)
            self.insertions.refuse(row[0], split(row[1], self.separator), self.columns, names)
            return row[0], *ends
        raise self._fault(*row)

    def finish(self) -> None:
        self.joiner.finish()
        if self.unexplained:
            raise self._fault(*self.unexplained[0])

    def _repeats_the_heading(self, line: str) -> bool:
        """As in joined files. pandas' `0,1` is an edge when it comes again."""
        return split(line, self.separator) == self.heading and not PANDAS_HEADING.fullmatch(line)

    def _is_comment(self, line: str) -> bool:
        if not is_comment(line) or (not self._has_numbers and self._ends(line, FIRST_TWO)):
            return False
        if not self.started and not self.heading:
            self.above = line.lstrip("#%/ ")
        if konect := KONECT.match(line):
            self.insertions.dynamic = konect[2] == "dynamic"
        return True

    def _starts(self, number: int, line: str) -> bool:
        """Whether this line is the first deletion."""
        if self._repeats_the_heading(line):
            return False
        if not self.heading and self._is_heading(number, line):
            self._pass_over_titles()
            self.heading, self.above = split(line, self.separator), line
            return False
        readings = self._readings(line)
        edges = (columns for columns in readings if self._is_an_edge(line, columns))
        self.columns = next(edges, readings[0]) if readings[1:] else readings[0]
        ends = self._ends(line, self.columns)
        if not ends and not self.heading:
            self.unexplained.append((number, line))
            self.above = line
            if self._resembles_an_edge(line):
                raise self._fault(number, line)
            if len(self.unexplained) > LONGEST_PREAMBLE:
                self.finish()
            return False
        is_named = headings.known_ends(split(self.above, self.separator))
        if ends and self.columns != FIRST_TWO and not is_named:
            u, v = (quoted(self.graph.labels[end]) for end in ends)
            self.notify(f"as it is read, line {number} deletes the edge between {u} and {v}")
        for earlier in self.unexplained:
            self._insist_on_words(*earlier)
        self._pass_over_titles()
        self.started = True
        return True

    def _pass_over_titles(self) -> None:
        for number, text in self.unexplained:
            self.notify(f"took line {number}, {quoted(text)}, for a title or a heading")
        self.unexplained = []

    def _readings(self, line: str) -> list[Columns]:
        """By the first separator that gives any. A comment names columns only in known words."""
        for separator in self._separators():
            fields, names = split(line, separator), split(self.above, separator)
            is_named = self.unexplained or headings.named_columns(names)
            if names != self.heading and not (is_named and len(fields) == len(names) > 2):
                names = []
            if found := readings_of(fields, names, self._is_label, self.graph.source.dialect):
                return found
        return [FIRST_TWO]

    def _is_an_edge(self, line: str, columns: Columns) -> bool:
        table, ends = self.graph.table, self._ends(line, columns)
        return bool(ends and ((table.tails == min(ends)) & (table.heads == max(ends))).any())

    def _is_label(self, text: str) -> bool:
        """`+1` is a sign, though it spells the number of a vertex."""
        return not (self._has_numbers and text[:1] == "+") and self._vertex(text) is not None

    def _is_heading(self, number: int, line: str) -> bool:
        """pandas' `,0,1` always is one, and its `0,1` is unless the graph has that edge."""
        if number == 1 and (found := PANDAS_HEADING.fullmatch(line)):
            is_edge = not found[1] and self._is_an_edge(line, FIRST_TWO)
            role = "an edge; put # before it if it is none" if is_edge else "pandas' heading"
            self.notify(f"took line 1, {quoted(line)}, for {role}")
            self.separator = found[2]
            return not is_edge
        for separator in SEPARATORS:
            fields = split(line, separator)
            columns = headings.named_columns(fields) or headings.twin_columns(fields)
            if columns is None or any(self._vertex(fields[c]) is not None for c in columns):
                continue
            # "Edges from the core to delete" is a title, though it has both words.
            if separator != BLANKS or len(fields) <= 3 or abs(columns[0] - columns[1]) == 1:
                self.separator = separator
                return True
        return False

    def _insist_on_words(self, number: int, line: str) -> None:
        """With no known heading below it, a line is a title only if it is unlike any deletion."""
        if not self._has_numbers or any(map(is_number, self._likeliest(line))):
            raise self._fault(number, line)

    def _resembles_an_edge(self, line: str) -> bool:
        return self._could_be_an_end((self._likeliest(line) or [line.strip()])[0])

    def _ends(self, line: str, columns: Columns) -> tuple[int, int] | None:
        """By the first separator that makes a label of the first end."""
        for separator in self._separators():
            fields = split(line, separator)
            if len(fields) > max(columns) and (u := self._vertex(fields[columns[0]])) is not None:
                self.separator, v = separator, self._vertex(fields[columns[1]])
                return None if v is None else (u, v)
        return None

    def _separators(self) -> tuple[str, ...]:
        """The last one that worked comes first, unless it is the space, which labels may hold."""
        return SEPARATORS if self.separator == BLANKS else (self.separator, *SEPARATORS)

    def _vertex(self, text: str) -> int | None:
        with suppress(InputError):
            return self.graph.number(label_of(text))
        with suppress(InputError):
            if self._has_numbers and not THOUSANDS.fullmatch(text):
                return self.graph.number(whole_number(text))
        return None

    @cached_property
    def _has_numbers(self) -> bool:
        labels = self.graph.labels
        return isinstance(labels, range) or all(isinstance(label, int) for label in labels)

    def _likeliest(self, line: str) -> list[str]:
        """The two ends, by the separator that makes most sense of a line that is no deletion."""
        rows = (split(line, separator) for separator in self._separators())
        pairs = [[row[c] for c in self.columns] for row in rows if len(row) > max(self.columns)]
        return max(pairs, key=lambda pair: self._could_be_an_end(pair[0]), default=[])

    def _could_be_an_end(self, text: str) -> bool:
        return is_number(text) or self._vertex(text) is not None

    def _fault(self, number: int, line: str) -> InputError:
        ends = self._likeliest(line)
        unknown = next((end for end in ends if self._vertex(end) is None), "")
        if not unknown:
            return InputError(f"line {number}: expected two labels, found {quoted(line)}")
        message = f"line {number}: the graph has no vertex {quoted(label_of(unknown))}"
        if self.graph.table.size < self.graph.source.vertices:
            message += " in the part that is used"
        if not unknown.isascii() and self.graph.source.dialect.encoding_guessed:
            return InputError(
                f"{message}; the likely cause is that the graph's file is not UTF-8, and its "
                "encoding was guessed: name it with --encoding"
            )
        if not unknown.isascii() and self.decoder.guessed:
            return InputError(
                f"{message}; the likely cause is that this file's encoding was guessed: "
                "save it as UTF-8"
            )
        if not self.started and not self._resembles_an_edge(line):
            message += "; if this line is a heading, put # before it"
        return InputError(message)
