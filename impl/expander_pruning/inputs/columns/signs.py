"""The sign that makes a row an insertion or a deletion, and where it may stand."""

import re
from collections.abc import Sequence

from expander_pruning.inputs.columns.cells import GROUPED, Rows, cell_at, is_number
from expander_pruning.inputs.columns.headings import Columns

PLUS = {"+", "+1", "add", "added", "insert", "inserted", "insertion", "ins"}
MINUS = {"-", "−", "–", "del", "delete", "deleted", "deletion", "remove", "removed", "removal"}
PLAIN_SIGNS = dict.fromkeys(PLUS, 1) | dict.fromkeys(MINUS, -1)
NUMBER_SIGNS = {"1": 1, "1.0": 1, "+1.0": 1, "-1": -1, "-1.0": -1, "−1": -1}
"""These may as well be labels or weights."""
LETTER_SIGNS = {"a": 1, "i": 1, "d": -1, "r": -1}
SIGNS = PLAIN_SIGNS | NUMBER_SIGNS | LETTER_SIGNS

LAST_PLACE = 3
DATE_OR_TIME = re.compile(
    r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}([T ]\d\d?:.*)?|\d{4}-\d\d|\d\d?:\d\d[\d:.,+Z-]*"
)
SECONDS = re.compile(r"1\d{9}(\d{3})?")
YEAR = re.compile(r"(19\d|20[0-3])\d(\.0)?")
DAY = re.compile(r"(19\d|20[0-3])\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])")


def sign_of(cell: str) -> int | None:
    return SIGNS.get(cell.casefold())


def is_time(cell: str) -> bool:
    return is_number(cell) or bool(DATE_OR_TIME.fullmatch(cell) or GROUPED.fullmatch(cell))


def leads(fields: Sequence[str], place: int) -> bool:
    """Whether a sign in this place has only a time before it, and has two ends after it."""
    before = fields[:place]
    timed = all(map(is_time, before)) if place < 2 else all(map(DATE_OR_TIME.fullmatch, before))
    return timed and len(fields) > place + 2


def ends_beside(fields: Sequence[str], place: int) -> Columns | None:
    """The ends in `[time] sign [date] u v`, in `[time] u v sign`, or in `u v 0.5 sign`."""
    if leads(fields, place):
        dated = len(fields) > place + 3 and _is_the_only_time(*fields[place + 1 : place + 4])
        return place + 1 + dated, place + 2 + dated
    if place < 2:
        return None
    first, second, third = (cell_at(fields, column) for column in range(3))
    timed = place > 2 and is_time(first) and not re.fullmatch(r"\d*\.\d+", third)
    timed = timed and not _is_the_only_time(third, first, second)
    return (place - 2, place - 1) if timed else (0, 1)


def _is_the_only_time(cell: str, *others: str) -> bool:
    """A date, or seconds since 1970 beside much shorter labels."""
    if DATE_OR_TIME.fullmatch(cell):
        return not any(map(DATE_OR_TIME.fullmatch, others))
    return bool(SECONDS.fullmatch(cell)) and all(len(other) < 8 for other in others)


def sign_place(fields: Sequence[str]) -> int | None:
    """Where one row has a sign that is not likely to be anything else."""
    for place, cell in enumerate(fields[: LAST_PLACE + 1]):
        if (ends := ends_beside(fields, place)) is None:
            continue
        lettered = cell.casefold() in LETTER_SIGNS and ends[0] > place
        if cell.casefold() in PLAIN_SIGNS or (lettered and all(fields[e].isdigit() for e in ends)):
            return place
    return None


def number_place(rows: Rows) -> int | None:
    """Where the first row has -1 for a sign, or else 1.

    A column of nothing but signs is the likeliest, and of several the one where KONECT has them.
    """
    first = rows[0]
    places = [
        p for p in (2, 0, 1, 3) if cell_at(first, p) in NUMBER_SIGNS and ends_beside(first, p)
    ]
    mixed = {p: any(cell_at(row, p) not in NUMBER_SIGNS for row in rows) for p in places}
    return min(places, key=lambda place: (NUMBER_SIGNS[first[place]], mixed[place]), default=None)
