"""An array of 2 rows and m columns, as NumPy saves PyTorch Geometric's `edge_index` as text."""

from collections.abc import Iterable
from itertools import islice, takewhile

from expander_pruning.inputs.columns.cells import (
    MISSING,
    Label,
    is_number,
    label_of,
    missing_vertex,
    whole_number,
    word_among_numbers,
)
from expander_pruning.inputs.columns.headings import named_columns
from expander_pruning.reading.raw import Ends, RawGraph
from expander_pruning.reading.tables.preamble import counts_columns
from expander_pruning.reading.tables.rows import WIDEST_EDGE
from expander_pruning.reading.text.cells import SEPARATORS, has_content, split
from expander_pruning.reading.text.charsets import Notify
from expander_pruning.reading.text.grid import BLANKS
from expander_pruning.reading.text.lines import Line, Text
from expander_spec.errors import InputError

Row = tuple[int, list[str]]

WIDE = 20
MOST_LINES = 4
"""pandas' heading, the two rows of ends, and the weights."""
MOST_TITLES, WIDEST_TITLE = 3, 10


def read_edge_index(text: Text, weighted: bool) -> RawGraph:
    """A third row holds the weights."""
    rows = _rows(_first_lines(text.lines()))
    if not 2 <= len(rows) <= 3:
        raise InputError("an array of edges has a row for each end, and perhaps one of weights")
    count = len(rows[0][1])
    for number, cells in rows:
        if len(cells) != count or "" in cells:
            found = sum(map(bool, cells))
            raise InputError(f"line {number}: expected {count:,} entries, found {found:,}")
    if (labels := _labels(rows)) is None:
        raise InputError(f"line {rows[0][0]} or {rows[1][0]} has a number that is no vertex's")
    _check_words(rows, text.notify)
    ends = Ends(weighted)
    numbers: dict[Label, int] = {}
    for tail, head, *weight in zip(*(cells for _, cells in rows), strict=True):
        u, v = (numbers.setdefault(labels[cell], len(numbers)) for cell in (tail, head))
        ends.add(u, v, rows[-1][0], *weight)
    return ends.graph(list(numbers))


def _check_words(rows: list[Row], notify: Notify) -> None:
    """A few words among numbers."""
    cells = ((number, cell) for number, row in rows[:2] for cell in row)
    words = [(number, cell) for number, cell in cells if not is_number(cell)]
    if not words or len(words) >= len(rows[0][1]):
        return
    for number, cell in words:
        if cell in MISSING:
            raise missing_vertex(number, cell)
    notify(word_among_numbers(words[0][1]))


def resembles_edge_index(text: Text) -> bool:
    """Two short rows are two edges with their attributes, but the user hears of the doubt."""
    lines = _first_lines(text.sample_lines)
    if not 0 < len(lines) <= MOST_LINES:
        return False
    rows = _rows(lines)
    widths = {len(cells) for _, cells in rows}
    if not text.is_short:
        return bool(rows) and min(widths) > WIDE and all(map(is_number, rows[0][1][:WIDE]))
    if not 2 <= len(rows) <= 3 or _labels(rows) is None:
        return False
    if min(widths) > WIDE:
        return True
    one, other = rows[0][1], rows[1][1]
    if len(rows) > 2 or len(widths) > 1 or len(one) < 3 or len({*map(is_number, one + other)}) > 1:
        return False
    if 2 * sum(map(str.__eq__, one, other)) >= len(one) or len({*one, *other}) == 2 * len(one):
        return False
    if len(one) <= WIDEST_EDGE and len(rows) == len(lines):
        text.notify("took the two rows for two edges; if each column is one, pass --format array")
        return False
    return True


def _first_lines(lines: Iterable[Line]) -> list[Line]:
    """Enough of them to hold an array, without a title above it."""
    with_content = (line for line in lines if has_content(line[1]))
    filled = list(islice(with_content, MOST_TITLES + MOST_LINES + 1))
    titles = len(list(takewhile(_is_title, filled[:MOST_TITLES])))
    if titles and min((_width(line) for _, line in filled[titles:]), default=0) > WIDE:
        del filled[:titles]
    return filled[: MOST_LINES + 1]


def _is_title(line: Line) -> bool:
    return line[1].lstrip('"')[:1].isalpha() and _width(line[1]) <= WIDEST_TITLE


def _width(line: str) -> int:
    return max(sum(map(bool, split(line, separator))) for separator in SEPARATORS)


def _rows(lines: list[Line]) -> list[Row]:
    """Without the numbers or names that pandas gives the columns and the rows."""
    separator = next((each for each in SEPARATORS if lines and each in lines[0][1]), BLANKS)
    rows = [(number, split(line.strip(" " + separator), separator)) for number, line in lines]
    if len(rows) > 2 and counts_columns(rows[0][1]) and len(rows[0][1]) > WIDEST_EDGE:
        count, rows = len(rows[0][1]), rows[1:]
        return [(number, cells[len(cells) == count + 1 :]) for number, cells in rows]
    if named_columns([cells[0] for _, cells in rows if cells]) == (0, 1):
        return [(number, cells[1:]) for number, cells in rows]
    return rows


def _labels(rows: list[Row]) -> dict[str, Label] | None:
    """By spelling. savetxt writes 7 as 7.000000000000000000e+00. None if a number is not whole."""
    cells = dict.fromkeys(rows[0][1] + rows[1][1])
    if not all(map(is_number, cells)):
        return {cell: label_of(cell) for cell in cells}
    numbers = {cell: whole_number(cell) for cell in cells}
    whole = {cell: number for cell, number in numbers.items() if number is not None}
    return dict(whole) if len(whole) == len(cells) else None
