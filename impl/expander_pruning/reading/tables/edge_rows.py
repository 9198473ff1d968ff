"""The rows of an edge list as pairs of codes: a block at a time if it is regular, else by line."""

import re
from array import array

import numpy as np

from expander_pruning.inputs.columns.cells import MISSING, Label, cell_at, is_number, label_of
from expander_pruning.inputs.columns.headings import FIRST_TWO
from expander_pruning.inputs.columns.roles import Roles
from expander_pruning.inputs.columns.signs import SIGNS, sign_of
from expander_pruning.inputs.labelled_graph import quoted
from expander_pruning.inputs.weights import weight_cell
from expander_pruning.reading.raw import Ends
from expander_pruning.reading.tables.layout import Layout
from expander_pruning.reading.tables.rows import Joiner
from expander_pruning.reading.text.cells import COMMENTS, is_blank, is_comment, split
from expander_pruning.reading.text.grid import BLANKS, MOST_DIGITS, Grid
from expander_pruning.reading.text.lines import Block, Line
from expander_spec.errors import InputError
from expander_spec.numerics.edge_table import Column

SEPARATOR_NAMES = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", BLANKS: "spaces"}


class Codes(dict[str, int]):
    """A small natural number is its own code. The k-th other label has the code -k."""

    def __init__(self) -> None:
        self.names: dict[Label, int] = {}

    def __missing__(self, text: str) -> int:
        label = label_of(text)
        if not (isinstance(label, int) and 0 <= label < 10**MOST_DIGITS):
            label = self.names.setdefault(label, -1 - len(self.names))
        self[text] = label
        return label


class EdgeRows:
    def __init__(self, layout: Layout, roles: Roles) -> None:
        self.layout, self.roles = layout, roles
        self.ends = Ends(roles.weight is not None, parse=roles.weight_on)
        self.codes, self.joiner = Codes(), Joiner()
        self.used = len({*roles.ends, roles.weight, roles.sign if roles.stream else None} - {None})
        self.extra_columns = False
        self.sign = roles.sign
        """The column of signs, until it turns out to hold something else."""
        self.only_ones = not roles.stream and all(
            cell_at(row, roles.sign or 0) == "1" for row in layout.rows
        )
        self.minuses = array("q")
        """The positions of the rows that have a minus there."""
        self.negative: Line | None = None
        """The first -1 that is a bad weight, unless it turns out to be a deletion."""
        self.doubtful_comment: int | None = None
        """The first comment that could also be an edge from a label such as #topic."""
        self.missing: Line | None = None
        """The first label that could also be a gap in the data."""
        self.last = ""
        """The last line so far that is not empty."""

    def read(self, block: Block) -> None:
        self.last = block.text.rstrip().rpartition("\n")[2] or self.last
        if self.joiner.held or not self._at_once(block.text):
            for number, line in block.lines():
                self._line(number, line)

    def _at_once(self, text: str) -> bool:
        separator, columns = self.layout.separator, self.roles.ends
        text = _without_needless_quotes(text, separator)
        if '"' in text or self.roles.decimal_comma or (columns != FIRST_TWO and _has_comment(text)):
            return False
        grid = Grid(text, separator)
        pairs = grid.pairs(*columns)
        width, count = int(grid.widths.max()), len(self.ends)
        if pairs is None and grid.widths.min() == width > max(columns):
            pairs = self._words(text, width)
        if pairs is None or (minuses := self._minuses(text, grid)) is None:
            return False
        if not self.ends.extend_from(grid, pairs, self.roles.weight):
            return False
        self.minuses.frombytes((count + minuses).tobytes())
        self.extra_columns |= width > self.used
        return True

    def _minuses(self, text: str, grid: Grid) -> Column | None:
        """Most columns of ones are weights, and nothing is spent on those."""
        if self.sign is None or (self.only_ones and "-" not in text):
            return np.zeros(0, dtype=np.int64)
        signs = grid.meanings(self.sign, SIGNS)
        return None if signs is None else np.flatnonzero(signs < 0)

    def _words(self, text: str, width: int) -> Column | None:
        """For lines that all have so many fields."""
        separator, (one, other) = self.layout.separator, self.roles.ends
        if separator == BLANKS:
            cells = list(filter(None, text.replace("\t", " ").replace("\n", " ").split(" ")))
        else:
            cells = text[:-1].replace("\n", separator).split(separator)
        words = cells[: len(cells) // width * 2]
        words[::2], words[1::2] = cells[one::width], cells[other::width]
        words = list(map(str.strip, words))
        special = {"", *COMMENTS, *MISSING, *(self.layout.heading or ())}
        if not special.isdisjoint(words) or _has_comment(text):
            return None
        return np.fromiter(map(self.codes.__getitem__, words), np.int64, len(words))

    def _line(self, number: int, line: str) -> None:
        if not self.joiner.held and is_comment(line):
            if self.doubtful_comment is None and re.match(r"\s*[#%]\w", line):
                self.doubtful_comment = number
        elif row := self.joiner.row(number, line, self.layout.separator):
            self._row(*row)

    def _row(self, number: int, line: str) -> None:
        layout = self.layout
        fields, (one, other) = split(line, layout.separator), self.roles.ends
        if fields == layout.heading or is_blank(line):
            return
        if len(fields) == 1 and layout.separator == "\t" and all(map(is_number, line.split())):
            fields = line.split()
        if len(fields) <= max(one, other) or fields[other] in COMMENTS:
            raise InputError(
                f"line {number}: expected two labels in {self.roles.end_names}, separated by "
                f"{SEPARATOR_NAMES[layout.separator]}, found {quoted(line)}"
            )
        weight = weight_cell(line, fields, self.roles.weight)
        if self.sign is not None and self._has_minus(number, line, cell_at(fields, self.sign)):
            self.minuses.append(len(self.ends))
            if self.sign == self.roles.weight and weight:
                self.negative = self.negative or (number, weight)
            if self.roles.stream or self.sign == self.roles.weight:
                weight = None
        u, v = self._code(number, fields, one), self._code(number, fields, other)
        self.ends.add(u, v, number, weight)
        self.extra_columns |= len(fields) > self.used and sum(map(bool, fields)) > self.used

    def _has_minus(self, number: int, line: str, cell: str) -> bool:
        if (sign := sign_of(cell)) is not None:
            return sign < 0
        if self.roles.stream:
            raise InputError(f"line {number}: expected + or - for a sign, found {quoted(line)}")
        self.sign = None
        return False

    def _code(self, number: int, fields: list[str], column: int) -> int:
        text = fields[column]
        if not text or "\n" in text:
            fault = "holds a line break; is a quotation mark missing?" if text else "is empty"
            raise InputError(f"line {number}: the label in column {column + 1} {fault}")
        if text in MISSING and self.missing is None:
            self.missing = number, text
        return self.codes[text]


def _without_needless_quotes(text: str, separator: str) -> str:
    """R and spreadsheets quote every word. If any quotes do matter, the text stays as it is."""
    if '"' not in text:
        return text
    gap = r" \t" if separator == BLANKS else re.escape(separator)
    cell = rf'(?:"[^"\n#%/`{gap}]++"|[^"\n{gap}]*+)[\n{gap}]'
    return text.replace('"', "") if re.fullmatch(f"(?:{cell})*+", text) else text


def _has_comment(text: str) -> bool:
    return any(mark in text for mark in COMMENTS) and any(map(is_comment, text.split("\n")))
