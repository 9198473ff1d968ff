"""Where a table's edges start: its separator, and the title and heading above them."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import takewhile
from statistics import median

from expander_pruning.inputs.columns import headings
from expander_pruning.inputs.columns.cells import (
    INTEGER,
    MISSING,
    Rows,
    cell_at,
    is_number,
    usual_width,
    whole_number,
)
from expander_pruning.inputs.columns.headings import Columns
from expander_pruning.inputs.columns.request import Request
from expander_pruning.reading.text.cells import split
from expander_pruning.reading.text.grid import BLANKS
from expander_pruning.reading.text.lines import Line

LONGEST_PREAMBLE = 20
COMMON = 5

ATTRIBUTES = re.compile(r"^(\S+ \S+) \{.*\}$")
DECIMAL_COMMA = re.compile(r"^([^\s,]+\s+[^\s,]+)(?:\s+-?[0-9]+(?:,[0-9]+)?)+$")
PANDAS_INDEX = re.compile(r"|Unnamed: \d+(\.\d+)?|index|id")


def top_of(lines: list[Line], request: Request, candidates: Sequence[str]) -> tuple[str, int]:
    """The separator, and how many lines come before the first edge."""
    wanted = [name for name in request.columns if isinstance(name, str)]
    tables = {each: [split(text, each) for _, text in lines] for each in candidates}
    for separator, rows in tables.items() if wanted else ():
        for position, row in enumerate(rows[:LONGEST_PREAMBLE]):
            if all(headings.column_named(row, name) is not None for name in wanted):
                return separator, position + 1
    for separator, rows in tables.items():
        if skipped := _under_names(rows):
            return separator, skipped
    separator = _separator([text for _, text in lines], candidates)
    rows = tables[separator]
    titles = len(list(takewhile(is_lone, rows[: min(LONGEST_PREAMBLE, len(rows) - 1)])))
    return separator, titles + 1 if _is_pandas_heading(rows[titles:]) else _preamble_length(rows)


def counts_columns(row: list[str]) -> bool:
    return len(row) > 1 and all(cell == str(column) for column, cell in enumerate(row))


def _under_names(rows: Rows) -> int:
    """The number of rows down to a heading of well-known names, or 0."""
    for position, row in enumerate(rows[:LONGEST_PREAMBLE]):
        columns = headings.named_columns(row) or _unmatched_twins(row, rows[position + 1 :])
        body = [later for later in rows[position + 1 :] if later != row]
        if columns is None or not (body or headings.named_columns(row)):
            continue
        usual = usual_width(body or [row])
        fits = usual >= 2 if max(columns) == 1 else abs(usual - len(row)) <= 1
        # Words such as "source" can be labels too, but then they turn up in other edges.
        above = {label for earlier in rows[: position + 1] for label in _ends(earlier, columns)}
        recurs = above & {label for later in body for label in _ends(later, columns)}
        if fits and (
            not recurs or _has_words_above_numbers(row, body) or _has_attribute(row, body)
        ):
            return position + 1
    return 0


def _has_attribute(row: list[str], below: Rows) -> bool:
    """A name such as `relation`, above a column in which it does not come again."""
    named = (
        column for column, cell in enumerate(row) if len(cell) > 1 and headings.is_attribute(cell)
    )
    return any(all(cell_at(other, c) != row[c] for other in below) for c in named)


def _unmatched_twins(row: list[str], later: Rows) -> Columns | None:
    """`node1 node2` is a heading, unless there is also a `node3`."""
    columns = headings.twin_columns(row)
    if columns is None:
        return None
    stem = row[columns[0]][:-1]
    labels = (label for other in later if other != row for label in _ends(other, columns))
    return None if any(label.startswith(stem) for label in labels) else columns


def _is_pandas_heading(rows: Rows) -> bool:
    """Numbers for the columns, where a row of the table could not be the same."""
    top, body = rows[0], rows[1:]
    start = next((c for c, cell in enumerate(top) if not PANDAS_INDEX.fullmatch(cell)), 0)
    numbered = list(takewhile(is_number, top[start:]))
    if start:
        numbered = [str(whole_number(cell)) for cell in numbered]
    if not body or not counts_columns(numbered):
        return False
    if start or has_row_names(top, body):
        return True
    if len(numbered) < len(top):
        return _has_words_above_numbers(top, body) or _is_pandas_heading([r[:2] for r in rows])
    columns = ([row[column] for row in body if column < len(row)] for column in range(len(top)))
    unlike = any(cells and not any(map(INTEGER.fullmatch, cells)) for cells in columns)
    return len(body) > 1 and usual_width(body) == len(top) and unlike


def _has_words_above_numbers(top: list[str], body: Rows) -> bool:
    words = (column for column, cell in enumerate(top) if cell.isidentifier())
    named = (column for column in words if top[column] not in MISSING)
    return any(all(is_number(cell_at(row, c)) for row in body) for c in named)


def has_row_names(heading: list[str], body: Rows) -> bool:
    """R's write.table and a printed DataFrame number the rows, in a column that has no name."""
    start = 0 if body[0][:1] == ["0"] else 1
    numbered = (
        len(row) == len(heading) + 1 and row[0] == str(n) and bool(row[-1])
        for n, row in enumerate(body, start)
    )
    return len(body) > 2 and all(numbered)


def _separator(lines: list[str], candidates: Sequence[str]) -> str:
    """The first that gives pairs of numbers; failing that, the one that gives the best table."""
    for separator in candidates:
        if _mostly([_is_numeric(split(line, separator)) for line in lines]):
            return separator
    bare = [DECIMAL_COMMA.sub(r"\1", ATTRIBUTES.sub(r"\1", line)) for line in lines]
    tables = {separator: [split(line, separator) for line in bare] for separator in candidates}
    usable = [
        separator
        for separator, rows in tables.items()
        if separator != BLANKS and _mostly([sum(map(bool, row)) > 1 for row in rows])
    ]
    return max(usable, key=lambda found: _score(bare, tables[found], found), default=candidates[-1])


def _score(lines: list[str], rows: Rows, separator: str) -> tuple[bool, int, int, float]:
    """Labels seldom hold tabs, prose puts a space after a comma, and the ends come first."""
    regular = Counter(map(len, rows)).most_common(1)[0][1]
    spaced = sum(separator + " " in line for line in lines)
    return separator == "\t", regular, -spaced, -median(len(row[0]) for row in rows)


def _preamble_length(rows: Rows) -> int:
    """The leading rows that are unlike the rest: words above numbers, names, or a lone cell."""
    titles = len(list(takewhile(is_lone, rows)))
    if titles == len(rows):
        return 0
    body = rows[min(LONGEST_PREAMBLE, (titles + len(rows)) // 2) :]
    numeric = [
        column
        for column in range(usual_width(body))
        if all(is_number(cell_at(row, column)) for row in body)
    ]
    labels = Counter(label for row in rows for label in set(_ends(row, headings.FIRST_TWO)))
    for position, row in enumerate(rows[: min(LONGEST_PREAMBLE, len(rows) - 1)]):
        words = [column for column in numeric if column < len(row) and not is_number(row[column])]
        recurs = any(labels[label] > rows.count(row) for label in _ends(row, headings.FIRST_TWO))
        named = len(row) > 2 and _names_an_attribute(row, rows[position + 1 :])
        if not (is_lone(row) or words or named) or recurs or is_number(cell_at(row, 0)):
            return position
        if position and _has_one_bad_cell(row, rows[position - 1]):
            return position
    return min(LONGEST_PREAMBLE, len(rows) - 1)


def is_lone(row: list[str]) -> bool:
    return row[:1] != [""] and not any(row[1:]) and not is_number(cell_at(row, 0))


def _has_one_bad_cell(row: list[str], above: list[str]) -> bool:
    """Numbers under a full heading, but for a gap or a remark."""
    headed = len(above) == len(row) and all(above) and not any(map(is_number, above))
    return headed and sum(map(is_number, row)) >= max(2, len(row) - 1)


def _names_an_attribute(row: list[str], later: Rows) -> bool:
    below = [other for other in later if other != row]
    if not {cell for other in below for cell in other}.isdisjoint(row):
        return False
    return _has_attribute(row, below) or _heads_kinds(row, below)


def _heads_kinds(row: list[str], below: Rows) -> bool:
    """Where a column has a few common kinds and the labels recur, an edge is seldom all new."""
    if any(map(is_number, row)) or {len(other) for other in below} != {len(row)}:
        return False
    uses = Counter(cell for other in below for cell in other)
    lone = sum(count == 1 for count in uses.values())
    kinds = (Counter(column) for column in zip(*below, strict=True))
    return 2 * lone < len(below) and any(min(each.values()) >= COMMON for each in kinds)


def _ends(row: list[str], columns: Columns) -> list[str]:
    return [row[column] for column in columns if column < len(row) and row[column]]


def _is_numeric(row: list[str]) -> bool:
    return len(row) > 1 and is_number(row[0]) and is_number(row[1])


def _mostly(votes: list[bool]) -> bool:
    """The last line breaks a tie, since a title is at the top."""
    return 2 * sum(votes) + votes[-1] > len(votes)
