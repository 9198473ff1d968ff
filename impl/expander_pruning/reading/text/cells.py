"""The fields of one line of a table, with or without quotes."""

import re
from functools import cache

from expander_pruning.inputs.columns.cells import SPREADSHEET_ERRORS
from expander_pruning.reading.text.grid import BLANKS

SEPARATORS = ("\t", ";", ",", "|", BLANKS)
COMMENTS = ("#", "%", "// ", "```")

QUOTED = r'"((?:[^"]++|"")*+)"'
WORD = re.compile(rf"{QUOTED}(?![^ \t])|([^ \t]+)")
UNCLOSED = re.compile(r'"(?:[^"]++|"")*+')
NOTHING = re.compile(r'(?:[\s,;|]|"")*+')


def is_comment(line: str) -> bool:
    start = line.lstrip()
    return start.startswith(COMMENTS) and not start.startswith(SPREADSHEET_ERRORS)


def is_blank(line: str) -> bool:
    """A spreadsheet saves an empty row as its separators."""
    return NOTHING.fullmatch(line) is not None


def has_content(line: str) -> bool:
    return not is_blank(line) and not is_comment(line)


def split(line: str, separator: str) -> list[str]:
    """Fields, without their quotes and padding. A quote that is never closed stays as it is."""
    if separator == BLANKS:
        return _words(line)
    if '"' not in line:
        return [field.strip() for field in line.split(separator)]
    cells = _cell(separator).findall(line + separator)
    return [(inner.replace('""', '"') or bare).strip() for inner, bare in cells]


def _words(line: str) -> list[str]:
    if line.isascii() and '"' not in line:
        return line.split()
    words = [(inner.replace('""', '"') or bare).strip() for inner, bare in WORD.findall(line)]
    words = [word for word in words if word]
    # A no-break or ideographic space belongs to a label, unless nothing else separates.
    return line.split() if len(words) == 1 and '"' not in line else words


def ends_within_quotes(line: str, separator: str) -> bool:
    """Whether the row goes on in the next line, as it does when a cell holds a line break."""
    if separator == BLANKS or '"' not in line:
        return False
    cells = _cell(separator).finditer(line + separator)
    return any(
        cell[2] is not None
        and cell[2].lstrip().startswith('"')
        and UNCLOSED.fullmatch(line, line.index('"', cell.start()))
        for cell in cells
    )


@cache
def _cell(separator: str) -> re.Pattern[str]:
    mark = re.escape(separator)
    return re.compile(rf"(?: *+{QUOTED} *+|([^{mark}]*+)){mark}")
