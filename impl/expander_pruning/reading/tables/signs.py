"""The sign that makes a row an insertion or a deletion, and where it may stand."""

import re
from collections.abc import Sequence

from expander_pruning.inputs import headings
from expander_pruning.inputs.headings import Columns
from expander_pruning.reading.tables.rows import cell_at
from expander_pruning.reading.text.labels import GROUPED, MISSING, is_number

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
    timed = place > 2 and is_time(fields[0]) and not re.fullmatch(r"\d*\.\d+", fields[2])
    timed = timed and not _is_the_only_time(fields[2], fields[0], fields[1])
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


def number_place(fields: Sequence[str]) -> int | None:
    """Where one row has -1 for a sign, or else 1. KONECT's place is the likeliest."""
    places = [p for p in (2, 0, 1, 3) if p < len(fields) and ends_beside(fields, p)]
    found = [place for place in places if fields[place] in NUMBER_SIGNS]
    return min(found, key=lambda place: NUMBER_SIGNS[fields[place]], default=None)


def named_place(names: Sequence[str], fields: Sequence[str]) -> int | None:
    place = headings.column_called(names[: len(fields)], headings.SIGNS)
    return place if place is not None and sign_of(fields[place]) else None


def weight_place(
    names: Sequence[str], ends: Columns, sign: int, first: Sequence[str]
) -> int | None:
    """Unless it is named, the weight comes last. After `u v sign` comes a time, as in KONECT."""
    if (named := headings.weight_column(names, ends)) is not None:
        return named
    if (ends, sign) == ((0, 1), 2):
        return None
    place = max(ends) + 1 + (sign == max(ends) + 1)
    name, cell = cell_at(names, place), cell_at(first, place)
    is_remark = name and cell not in MISSING and not any(map(str.isdigit, cell)) and cell
    is_a_time = not name and place < sign and _is_the_only_time(cell, *first[:place])
    return None if is_remark or is_a_time or headings.is_attribute(name) else place
