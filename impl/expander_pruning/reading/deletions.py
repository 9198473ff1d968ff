"""A list of deletions: an edge list in a graph's own labels, read as it arrives.

A pipe allows no look ahead, so the graph's labels decide what a line's separator is.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property

from expander_pruning.inputs.columns import headings, signs
from expander_pruning.inputs.columns.cells import THOUSANDS, is_number, label_of, whole_number
from expander_pruning.inputs.columns.headings import AROUND_AN_ARROW, FIRST_TWO, Columns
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

PANDAS_HEADING = re.compile(r"([,;\t]?)0[,;\t]1(?:[,;\t]2)?")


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
        if row is None or split(row[1], self.separator) == self.heading:
            return None
        if ends := self._ends(row[1], self.columns):
            names = self.heading or split(self.above, self.separator)
            self.insertions.refuse(row[0], split(row[1], self.separator), self.columns, names)
            return row[0], *ends
        raise self._fault(*row)

    def finish(self) -> None:
        self.joiner.finish()
        if self.unexplained:
            raise self._fault(*self.unexplained[0])

    def _is_comment(self, line: str) -> bool:
        if not is_comment(line) or (not self._has_numbers and self._ends(line, FIRST_TWO)):
            return False
        if not self.started:
            self.above = line.lstrip("#%/ ")
        if konect := KONECT.match(line):
            self.insertions.dynamic = konect[2] == "dynamic"
        return True

    def _starts(self, number: int, line: str) -> bool:
        """Whether this line is the heading or the first deletion."""
        if self._take_pandas_heading(number, line):
            return False
        columns = self._columns_for(line)
        if ends := self._ends(line, columns):
            self.columns = columns
            if columns != FIRST_TWO and not self.above:
                u, v = (quoted(self.graph.labels[end]) for end in ends)
                self.notify(f"as it is read, line {number} deletes the edge between {u} and {v}")
            for earlier in self.unexplained:
                self._insist_on_words(*earlier)
        elif not self._take_heading(line):
            self.unexplained.append((number, line))
            self.above = line
            if columns != FIRST_TWO and self._is_signed(line):
                self.columns = columns
            if self._resembles_an_edge(line):
                raise self._fault(number, line)
            if len(self.unexplained) > LONGEST_PREAMBLE:
                self.finish()
            return False
        for earlier_number, text in self.unexplained:
            self.notify(f"took line {earlier_number}, {quoted(text)}, for a title or a heading")
        self.unexplained, self.started = [], True
        return True

    def _columns_for(self, line: str) -> Columns:
        """Of several readings, the first that gives an edge of the graph."""
        readings = list(self._readings(line))
        if len(readings) > 1:
            for columns in readings:
                if self._is_an_edge(line, columns):
                    return columns
        return readings[0] if readings else FIRST_TWO

    def _is_an_edge(self, line: str, columns: Columns) -> bool:
        table, ends = self.graph.table, self._ends(line, columns)
        return bool(ends and ((table.tails == min(ends)) & (table.heads == max(ends))).any())

    def _take_pandas_heading(self, number: int, line: str) -> bool:
        """`,0,1` always is one, and `0,1` is unless the graph has that edge."""
        found = PANDAS_HEADING.fullmatch(line)
        if not found or number > 1:
            return False
        if not found[1] and self._is_an_edge(line, FIRST_TWO):
            self.notify(f"took line 1, {quoted(line)}, for an edge; put # before it if it is none")
            return False
        self.notify(f"took line 1, {quoted(line)}, for pandas' heading")
        self.columns, self.started = (1, 2) if found[1] else FIRST_TWO, True
        return True

    def _readings(self, line: str) -> Iterator[Columns]:
        dialect = self.graph.source.dialect
        for separator in SEPARATORS:
            fields, names = split(line, separator), split(self.above, separator)
            headed = len(fields) == len(names) > 2
            if headed and (named := headings.named_columns(names)):
                yield named
                return
            found = [
                self._beside_a_sign(fields),
                AROUND_AN_ARROW if headings.has_arrow(fields) else None,
                dialect.columns if len(fields) == dialect.width > 2 else None,
                headings.columns_under(names) if headed and self.unexplained else None,
                self._past_a_date_or_relation(fields),
            ]
            if any(found):
                yield from filter(None, found)
                yield FIRST_TWO
                return

    def _beside_a_sign(self, fields: list[str]) -> Columns | None:
        place = signs.sign_place(fields)
        if place is None and "-1" in fields:
            place = signs.number_place(fields)
        if place is None or (place < 2 and self._is_label(fields[place])):
            return None
        return signs.ends_beside(fields, place)

    def _is_label(self, text: str) -> bool:
        """`+1` is a sign, though it spells the number of a vertex."""
        return not (self._has_numbers and text[:1] == "+") and self._vertex(text) is not None

    def _past_a_date_or_relation(self, fields: list[str]) -> Columns | None:
        """The ends after a date, or on both sides of a relation."""
        if len(fields) < 3 or self._vertex(fields[2]) is None:
            return None
        if signs.DATE_OR_TIME.fullmatch(fields[0]) and self._vertex(fields[0]) is None:
            return 1, 2
        related = self._vertex(fields[0]) is not None and not self._could_be_an_end(fields[1])
        return AROUND_AN_ARROW if related and fields[1] else None

    def _is_signed(self, line: str) -> bool:
        return any(self._beside_a_sign(split(line, separator)) for separator in SEPARATORS)

    def _take_heading(self, line: str) -> bool:
        for separator in SEPARATORS:
            fields = split(line, separator)
            columns = headings.named_columns(fields) or headings.twin_columns(fields)
            if columns is None or any(self._vertex(fields[c]) is not None for c in columns):
                continue
            # "Edges from the core to delete" is a title, though it has both words.
            if separator != BLANKS or len(fields) <= 3 or abs(columns[0] - columns[1]) == 1:
                dialect = self.graph.source.dialect
                alike = dialect.columns if len(fields) == dialect.width else columns
                self.columns = headings.known_ends(fields) or alike
                self.separator, self.heading = separator, fields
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
