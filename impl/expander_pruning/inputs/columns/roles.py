"""What each column is for: the ends, a sign, a weight or a time.

Files, streams and data frames all come here with their first rows as text. The user's word counts
first, then the heading, and then the values.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from expander_pruning.inputs.columns import headings, signs
from expander_pruning.inputs.columns.cells import (
    Rows,
    cell_at,
    is_number,
    usual_width,
    whole_number,
)
from expander_pruning.inputs.columns.headings import (
    AROUND_AN_ARROW,
    FIRST_TWO,
    Columns,
    column_called,
)
from expander_pruning.inputs.columns.request import ColumnName, Request
from expander_pruning.inputs.columns.values import FEW, HANDFUL, Pair, Values, ends_among
from expander_pruning.inputs.labelled_graph import quoted
from expander_pruning.inputs.weights import DECIMAL_COMMA, MAY_BE_THOUSANDS, weight_on
from expander_spec.errors import InputError

SPANS = ("start", "end"), ("from", "to")
WEIGHT_LIKE = re.compile(r"[-+]?\.?\d[\d.,' ]*([eEdD][-+]?\d+)?|\{.*")
SETTLED_BY = "pass --time, --weight or --unweighted"


@dataclass(frozen=True)
class Table:
    names: list[str]
    rows: Rows
    """The first few hundred."""
    evidence: Rows
    """Those and more. The first few of a sorted list say little of its values."""
    is_whole: bool = True
    """Whether the evidence is all that there is."""
    konect: str = ""
    """What KONECT's first line says of the edges, such as `dynamic`."""
    names_line: int = 1

    @property
    def width(self) -> int:
        return usual_width(self.rows)


@dataclass(frozen=True)
class Roles:
    ends: Columns = FIRST_TWO
    sign: int | None = None
    stream: bool | None = False
    """Whether the signs insert and delete. If None, their order will have to show it."""
    other_ends: Columns | None = None
    """Another pair that may be the ends."""
    time: int | None = None
    weight: int | None = None
    guessed: int | None = None
    """A column of numbers that we took for the weight, or for none, with no one's word for it."""
    decimal_comma: bool = False

    @property
    def end_names(self) -> str:
        return f"columns {self.ends[0] + 1} and {self.ends[1] + 1}"

    @property
    def doubt(self) -> str:
        if self.guessed is None:
            return ""
        role = "the weight" if self.guessed == self.weight else "a time or a counter, not a weight"
        return f"took column {self.guessed + 1} for {role}; to settle it, {SETTLED_BY}"

    def weight_on(self, line: int, cell: str | None) -> float:
        """A spreadsheet pads a stream's rows, so there an empty cell with no heading is no gap."""
        try:
            padded = cell == "" and self.stream and self.guessed is not None
            return weight_on(line, None if padded else cell, self.decimal_comma)
        except InputError as error:
            raise InputError("; ".join(filter(None, [str(error), self.doubt]))) from None


def roles_in(table: Table, request: Request) -> Roles:
    """If the request is for a stream, the table may be one by its signs or by its times."""
    if not table.rows:
        return Roles()
    given = [_position(column, table) for column in request.columns]
    if len(set(given)) < len(given):
        raise InputError("--columns, --weight and --time name one column twice")
    roles = _with_sign(table, request, given, _sign(table, given, bool(request.stream)))
    if (
        request.stream
        and not roles.stream
        and (sign := _bare_sign(table, roles)) not in (None, *given)
    ):
        return _with_sign(table, request, given, sign)
    return roles


def _with_sign(table: Table, request: Request, given: list[int], sign: int | None) -> Roles:
    ends, other_ends = ((given[0], given[1]), None) if request.ends else _ends(table, sign, given)
    if sign is None or sign in ends:
        sign = None if request.stream else _column_of_ones(table, ends)
    stream = sign is not None and request.stream
    if stream is None and sign is not None:
        stream = _is_a_stream(table, sign, ends)
    roles = Roles(ends, sign, stream, other_ends)
    weight, time = (
        _position(c, table) if c is not None else c for c in (request.weight, request.time)
    )
    roles = _with_measures(table, replace(roles, weight=weight, time=time), bool(request.stream))
    if not request.weighted or roles.weight is None:
        return replace(roles, weight=None, guessed=roles.guessed if request.weighted else None)
    commas = filter(DECIMAL_COMMA.fullmatch, (cell_at(row, roles.weight) for row in table.evidence))
    return replace(roles, decimal_comma=not all(map(MAY_BE_THOUSANDS.fullmatch, commas)))


def _position(column: ColumnName, table: Table) -> int:
    if isinstance(column, int):
        if column >= (width := max(map(len, table.rows))):
            raise InputError(f"has {width} columns, so there is no column {column + 1}")
        return column
    if (position := headings.column_named(table.names, column)) is None:
        known = f"the heading is {quoted(table.names)}" if table.names else "found no heading"
        raise InputError(f"no column is called {quoted(column)}; {known}")
    return position


def _ends(table: Table, sign: int | None, taken: list[int]) -> tuple[Columns, Columns | None]:
    names, rows = table.names, table.rows
    if table.konect:
        return FIRST_TWO, None
    span = (*_time_span(table), *taken)
    names = ["" if column in span else name for column, name in enumerate(names)]
    if known := headings.known_ends(names):
        return known, _beside_a_span(table, known)
    if sign is None and all(map(headings.has_arrow, rows)):
        return AROUND_AN_ARROW, None
    columns = [column for column in _possible_ends(table, sign) if column not in (sign, *span)]
    if sign is not None and signs.leads(rows[0], sign):
        columns = [column for column in columns if column > sign]
    if len(columns) < 2:
        return FIRST_TWO, None
    ends, other_ends = ends_among(table.evidence if len(columns) > 2 else rows, columns)
    if sign is not None and not names and not taken and ends == (columns[0], columns[1]):
        firsts = Values(rows, 0)
        if sign < 2 or len(firsts.uses) == 1 or firsts.is_rising or firsts.is_dated:
            return signs.ends_beside(rows[0], sign) or ends, None
    return ends, other_ends


def _time_span(table: Table) -> tuple[int, ...]:
    """The columns called start and end, or from and to, if they say when and others can say who."""
    if len(headings.possible_ends(table.names)) < 4:
        return ()
    for names in SPANS:
        one, other = (column_called(table.names, [name]) for name in names)
        if one is not None and other is not None and (pair := _pair(table, (one, other))):
            dated = pair.one.is_measure or pair.other.is_measure
            if dated or (names == SPANS[0] and pair.one.is_timestamp) or pair.is_period:
                return one, other
    return ()


def _beside_a_span(table: Table, ends: Columns) -> Columns | None:
    """A start and an end that are small numbers may still be times."""
    others = [column for column in headings.possible_ends(table.names) if column not in ends]
    if len(others) < 2 or column_called(table.names, SPANS[0]) != ends[0]:
        return None
    pair = _pair(table, (others[0], others[1]))
    return pair.columns if pair and pair.could_be_ends() else None


def _pair(table: Table, columns: Columns) -> Pair | None:
    rows = [row for row in table.rows if len(row) > max(columns)]
    return Pair(*(Values(rows, column) for column in columns)) if rows else None


def _possible_ends(table: Table, sign: int | None) -> list[int]:
    names, every = table.names, list(range(table.width))
    if not names:
        return every
    columns = headings.possible_ends(names)
    if 0 not in columns and names[0].casefold() == "id" and not Values(table.rows, 0).is_key:
        columns.insert(0, 0)
    if len(columns) > 1:
        return columns
    wrong = [name for name in names[:2] if headings.is_never_an_end(name)]
    if sign is not None and sign == column_called(names, headings.OPERATIONS):
        wrong = [name for c, name in enumerate(names) if c != sign and c not in columns]
    if wrong:
        raise InputError(
            f"line {table.names_line}: {quoted(wrong[0])} is not an end of an edge; "
            "name the two columns of ends with --columns"
        )
    return every


def _sign(table: Table, taken: list[int], replayed: bool) -> int | None:
    """A column of signs other than 1. A few other cells are faults, to be named by their lines."""
    rows, named = table.rows, column_called(table.names, headings.SIGNS)
    if replayed:
        if named is not None and not signs.sign_of(cell_at(rows[0], named)):
            named = column_called(table.names, headings.OPERATIONS)
        places = [named, *map(signs.sign_place, rows[:3])]
        if (first := next((place for place in places if place is not None), None)) not in (
            None,
            *taken,
        ):
            return first
        if _has_ratings(table):
            return None
    for place in range(table.width):
        cells = [row[place].casefold() for row in rows if len(row) > place]
        found = set(cells) & signs.SIGNS.keys()
        others = sum(cell not in found for cell in cells)
        if place in taken or found <= {"1", "1.0"}:
            continue
        if others > (len(cells) // 4 if found & signs.PLAIN_SIGNS.keys() else 0):
            continue
        if place == named or (_may_be_signs(found, place, table) and not _is_arrow(rows, place)):
            return place
    return None


def _bare_sign(table: Table, roles: Roles) -> int | None:
    """Where the first row has 1 or -1. In a list with times, 1 is a vertex or a weight."""
    place = signs.number_place(table.rows[0])
    if place is None or _has_ratings(table):
        return None
    cells = {cell_at(row, place) for row in table.evidence}
    if table.konect == "dynamic" or any(signs.sign_of(cell) == -1 for cell in cells):
        return place
    if place in roles.ends:
        return None if table.is_whole or table.names or roles.time is not None else place
    is_weight = table.is_whole or table.names or not all(map(signs.sign_of, cells))
    return None if is_weight and roles.time is not None else place


def _has_ratings(table: Table) -> bool:
    """KONECT's first line says that -1 is a vote against, and so no deletion."""
    return table.konect.endswith(("signed", "ratings", "weighted")) and table.konect != "unweighted"


def _may_be_signs(found: set[str], place: int, table: Table) -> bool:
    first = table.rows[0]
    if table.width < 3 or not (table.names or signs.ends_beside(first, place)):
        return False
    if found & signs.LETTER_SIGNS.keys():
        return found <= signs.LETTER_SIGNS.keys() and signs.sign_place(first) == place
    return place > 1 or len(table.rows) > 2 or not found <= signs.NUMBER_SIGNS.keys()


def _is_arrow(rows: list[list[str]], place: int) -> bool:
    """As in `1 - 2 7`, or with a relation's sign, `1 + 2 0.5`."""
    if place != 1:
        return False
    fractional = any(is_number(c) and whole_number(c) is None for row in rows for c in row[3:4])
    return fractional or all(map(headings.has_arrow, rows))


def _column_of_ones(table: Table, ends: Columns) -> int | None:
    """The deletions of a long stream may start far down."""
    others = (column for column in range(table.width) if column not in ends)
    ones = (c for c in others if all(cell_at(row, c) in ("1", "1.0") for row in table.rows))
    return next(ones, None)


def _is_a_stream(table: Table, sign: int, ends: Columns) -> bool | None:
    """After the ends, + and - may as well say who likes whom."""
    if table.konect == "dynamic" or column_called(table.names, headings.OPERATIONS) == sign:
        return True
    if _has_ratings(table):
        return False
    cell = cell_at(table.rows[0], sign).casefold()
    return (cell in signs.PLAIN_SIGNS and (cell.isalpha() or sign < min(ends))) or None


def _with_measures(table: Table, roles: Roles, replayed: bool) -> Roles:
    """Of the columns that are left, the first that may be a time, and the first weight."""
    ends, sign = roles.ends, roles.sign if roles.stream else None
    width = max(*map(len, table.rows), len(table.names))
    # The first updates of a stream may be deletions, which need no weight.
    last = max(ends) + 1 + (sign == max(ends) + 1)
    spare = set(range(width)) | ({last} if roles.stream and not table.names else set())
    spare -= {*ends, sign, roles.weight, roles.time}
    found: dict[str | None, list[int]] = {"weight": [], "time": []}
    for column in sorted(spare, key=lambda column: (column < min(ends), column)):
        found.setdefault(_meaning(table, roles, column), []).append(column)
    unsure = found.get("number", [])
    times = found["time"]
    if roles.time is None and not times:
        times = [c for c in unsure if _is_elapsed(table, roles, c, replayed)][:1]
    after = [
        c for c in unsure if c not in times and (c > min(ends) or _is_leading_weight(table, c))
    ]
    weights = [roles.weight, _best(table, found["weight"], headings.WEIGHTS)]
    time = roles.time if roles.time is not None else _best(table, times, headings.TIMES)
    if (weight := next((c for c in weights if c is not None), None)) is not None:
        return replace(roles, weight=weight, time=time)
    passed = [
        c for c in times if c > max(ends) and not headings.is_attribute(cell_at(table.names, c))
    ]
    return replace(
        roles, weight=next(iter(after), None), time=time, guessed=next(iter(after + passed), None)
    )


def _best(table: Table, columns: list[int], names: Sequence[str]) -> int | None:
    """The one with the likeliest name, or else the first."""
    heading = [cell_at(table.names, column) for column in columns]
    return columns[column_called(heading, names) or 0] if columns else None


def _meaning(table: Table, roles: Roles, column: int) -> str | None:
    """As `headings.meaning`, or `number` if the values are not known to be anything else."""
    named = headings.meaning(name := table.names[column]) if table.names[column:] else None
    if named in ("time", "name") or (named and headings.is_attribute(name)):
        return named
    values = Values([row for row in table.evidence if len(row) > column], column)
    numeric = any(map(WEIGHT_LIKE.fullmatch, values.uses)) or values.uses.keys() <= {
        "nan",
        "NaN",
        "inf",
    }
    if named:
        return named if numeric else None
    if (
        roles.ends == FIRST_TWO
        and column == 3
        and (table.konect or (roles.stream and roles.sign == 2))
    ):
        return "time" if values.cells else None
    if values.cells and (values.is_clock or (values.is_calendar_or_counter and not table.konect)):
        return "time"
    if roles.stream and not table.names:
        return "number" if column > max(roles.ends) or numeric else None
    return "number" if numeric else None


def _is_elapsed(table: Table, roles: Roles, column: int, replayed: bool) -> bool:
    """Rising numbers may be sorted weights, but not if an edge comes again with another number."""
    rows = [row for row in table.evidence if len(row) > max(column, *roles.ends, roles.sign or 0)]
    values, (one, other) = Values(rows, column), roles.ends
    if column < min(one, other):
        return bool(roles.stream) or values.is_rising
    if table.konect or not values.is_rising:
        return False
    mentions = [(frozenset((row[one], row[other])), row[column]) for row in rows]
    if roles.stream:
        kinds = list(
            zip(mentions, (signs.sign_of(row[roles.sign or 0]) for row in rows), strict=True)
        )
        return not {m for m, sign in kinds if sign == -1} <= {m for m, sign in kinds if sign == 1}
    many = len(values.uses) > FEW or len(rows) > 2 * HANDFUL
    return replayed or (many and len(set(mentions)) > len(dict(mentions)))


def _is_leading_weight(table: Table, column: int) -> bool:
    """Before the ends, only numbers that are neither whole nor in order are weights."""
    values = Values([row for row in table.rows if len(row) > column], column)
    return bool(values.numbers) and values.is_measure and not values.is_ordered
