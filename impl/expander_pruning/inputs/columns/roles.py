"""What each column is for: the ends, a sign, a weight or a time.

Files, streams, lists of deletions and data frames all come here with their first rows as text. The
user's word counts first, then the heading, and then the values.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import compress

from expander_pruning.inputs.columns import headings, signs
from expander_pruning.inputs.columns.cells import Rows, cell_at, is_number, usual_width
from expander_pruning.inputs.columns.headings import FIRST_TWO, Columns, column_called
from expander_pruning.inputs.columns.request import ColumnName, Request
from expander_pruning.inputs.columns.values import FEW, HANDFUL, Pair, Values, ends_among
from expander_pruning.inputs.labelled_graph import Dialect, quoted
from expander_pruning.inputs.weights import DECIMAL_COMMA, MAY_BE_THOUSANDS, weight_on
from expander_spec.errors import InputError

SPANS = ("start", "end"), ("from", "to")
WEIGHT_LIKE = re.compile(r"[-+]?\.?\d[\d.,' ]*([eEdD][-+]?\d+)?|\{.*")
RATING = re.compile(r"(?i)(?<![a-z])(rating|sentiment|vote|trust|polarity)")
NOT_FINITE = {"nan", "NaN", "inf"}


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
    dotted: str = ""
    """A weight such as `1.250`, if no other shows that the point does not mark thousands."""

    @property
    def end_names(self) -> str:
        return f"columns {self.ends[0] + 1} and {self.ends[1] + 1}"

    @property
    def doubt(self) -> str:
        if self.guessed is None:
            return ""
        role = "the weight" if self.guessed == self.weight else "a time or a counter"
        return (
            f"took column {self.guessed + 1} for {role}; --time, --weight or --unweighted decides"
        )

    def point_out_doubts(self, notify: Callable[[str], None]) -> None:
        if self.doubt:
            notify(self.doubt)
        if self.dotted:
            notify(f"took the point in weights such as {self.dotted} for decimals, not thousands")
        if self.other_ends:
            u, v = (column + 1 for column in self.other_ends)
            notify(f"the ends may be columns {u} and {v}; if so, pass --columns {u},{v}")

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
    replayed = bool(request.stream)
    roles = _with_sign(table, request, given, _sign(table, given, replayed))
    bare = _bare_sign(table, roles, given) if replayed and not roles.stream else None
    roles = roles if bare is None else _with_sign(table, request, given, bare)
    if not request.weighted:
        return replace(roles, weight=None, guessed=None)
    cells = () if roles.weight is None else Values(table.evidence, roles.weight).uses
    if not all(map(MAY_BE_THOUSANDS.fullmatch, filter(DECIMAL_COMMA.fullmatch, cells))):
        return replace(roles, decimal_comma=True)
    dotted = [cell for cell in cells if "." in cell]
    is_unclear = dotted and all(map(MAY_BE_THOUSANDS.fullmatch, dotted))
    return replace(roles, dotted=dotted[0] if is_unclear else "")


def readings_of(
    row: list[str], names: list[str], is_label: Callable[[str], bool], alike: Dialect
) -> list[Columns]:
    """Where the ends may be in a list of a known graph's edges, going by its first row alone.

    The likeliest come first. `alike` is the graph's own file. Empty if nothing speaks for any.
    """
    if headings.known_ends(names) or names[:2] in (["", "0"], ["0", "1"]):
        return [_ends(Table(names, [row], [row]), None, [])[0]]
    fits = len(names) == len(row) and headings.possible_ends(names)[1:]
    table = Table(names if fits else [], [row], [row])
    labels = [column for column, cell in enumerate(row) if is_label(cell) or cell in ("1", "1.0")]
    sign = _sign(table, labels, replayed=True)
    if sign is None and "-1" in row and row.index("-1") not in labels:
        sign = signs.number_place([row])
    found = [ends for each in (sign, None) if (ends := _ends(table, each, [])[0]) != FIRST_TWO]
    found += [alike.columns] if len(row) == alike.width > 2 else []
    if row[2:] and is_label(row[2]):
        if signs.DATE_OR_TIME.fullmatch(row[0]) and 0 not in labels:
            found.append((1, 2))
        elif 0 in labels and row[1] and not (1 in labels or is_number(row[1])):
            found.append(headings.AROUND_AN_ARROW)
    return [*found, FIRST_TWO] if found else []


def _with_sign(table: Table, request: Request, given: list[int], sign: int | None) -> Roles:
    chosen = ((given[0], given[1]), None) if request.ends else None
    ends, other_ends = chosen or _ends(table, sign, given, bool(request.stream))
    if sign is None or sign in ends:
        sign = None if request.stream else _column_of_ones(table, ends)
    stream = sign is not None and request.stream
    if stream is None and sign is not None:
        stream = _is_a_stream(table, sign, ends)
    return _with_measures(table, request, Roles(ends, sign, stream, other_ends))


def _position(column: ColumnName, table: Table) -> int:
    if isinstance(column, int):
        if column >= (width := max(map(len, table.rows))):
            raise InputError(f"has {width} columns, so there is no column {column + 1}")
        return column
    if (position := headings.column_named(table.names, column)) is None:
        known = f"the heading is {quoted(table.names)}" if table.names else "found no heading"
        raise InputError(f"no column is called {quoted(column)}; {known}")
    return position


def _ends(
    table: Table, sign: int | None, taken: list[int], replayed: bool = True
) -> tuple[Columns, Columns | None]:
    names, rows = table.names, table.rows
    if table.konect:
        return FIRST_TWO, None
    span = (*_time_span(table), *taken)
    names = ["" if column in span else name for column, name in enumerate(names)]
    if known := headings.known_ends(names):
        return known, _beside_a_span(table, known)
    if sign is None and all(map(headings.has_arrow, rows)):
        return headings.AROUND_AN_ARROW, None
    columns = [column for column in _possible_ends(table, sign) if column not in (sign, *span)]
    if sign is not None and signs.leads(rows[0], sign):
        columns = [column for column in columns if column > sign]
    beside = (sign is not None and signs.ends_beside(rows[0], sign)) or FIRST_TWO
    if len(columns) < 2:
        return beside, None
    ends, other_ends = ends_among(table.evidence if len(columns) > 2 else rows, columns)
    ours, theirs = _pair(table, beside), _pair(table, ends)
    if sign is None or names or taken or not (ours and theirs):
        return ends, other_ends
    # An update's ends stand next to its sign, unless the values speak for others.
    is_first = ends == (columns[0], columns[1])
    if sign < 2:
        is_beside = is_first or ours.repeats >= max(1, theirs.repeats)
    else:
        is_time = len(theirs.one.uses) == 1 or theirs.one.is_rising or theirs.one.is_dated
        is_likelier = (ours.share, -ours.loops) >= (theirs.share, -theirs.loops)
        if not replayed and len(theirs.one.uses) > 1 and not theirs.one.is_dated:
            # A sorted list rises too, but its first column holds vertices.
            is_likelier = ours.share > theirs.share == 0
        is_beside = is_first and is_time and is_likelier
    return (beside, None) if is_beside else (ends, other_ends)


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
    wrong = [name for name in names[:2] if name.casefold() in headings.NOT_ENDS]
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
        for first in (named, *map(signs.sign_place, rows[:3])):
            if first not in (None, *taken):
                return first
    for place in range(table.width):
        cells = [row[place].casefold() for row in rows if len(row) > place]
        found = set(cells) & signs.SIGNS.keys()
        others = sum(cell not in found for cell in cells)
        if place in taken or found <= {"1", "1.0"} or (replayed and _has_ratings(table, place)):
            continue
        if others > (len(cells) // 4 if found & signs.PLAIN_SIGNS.keys() else 0):
            continue
        if place == named or (_may_be_signs(found, place, table) and not _is_arrow(rows, place)):
            return place
    return None


def _bare_sign(table: Table, roles: Roles, taken: list[int]) -> int | None:
    """Where the first row has 1 or -1. In a list with times, 1 is a vertex or a weight."""
    place = signs.number_place(table.rows)
    if place is None or place in taken or _has_ratings(table, place):
        return None
    cells = Values(table.evidence, place).uses
    is_rated = any(is_number(cell) and not signs.sign_of(cell) for cell in cells)
    if table.konect == "dynamic" or (-1 in map(signs.sign_of, cells) and not is_rated):
        return place
    if place not in roles.ends:
        follows = table.is_whole and place > min(roles.ends)
        is_weight = follows or table.names or not all(map(signs.sign_of, cells))
        return None if is_weight and roles.time is not None else place
    pair = _pair(table, signs.ends_beside(table.rows[0], place) or FIRST_TWO)
    is_dated = roles.time is not None and Values(table.rows, roles.time).is_clock
    if table.names or is_dated or not pair or pair.other.is_timestamp:
        return None
    if pair.is_small_graph and not (taken or table.konect or is_rated):
        return place
    is_star = table.is_whole and table.width < 4
    return None if is_star or roles.time is not None else place


def _has_ratings(table: Table, column: int) -> bool:
    """KONECT's first line, or the heading, says that -1 is a vote against, and so no deletion."""
    rated = table.konect.endswith(("signed", "ratings", "weighted"))
    is_named = RATING.search(cell_at(table.names, column)) is not None
    return is_named or (rated and table.konect != "unweighted")


def _may_be_signs(found: set[str], place: int, table: Table) -> bool:
    first = table.rows[0]
    if table.width < 3 or not (table.names or signs.ends_beside(first, place)):
        return False
    if found & signs.LETTER_SIGNS.keys():
        return found <= signs.LETTER_SIGNS.keys() and signs.sign_place(first) == place
    return place > 1 or len(table.rows) > 2 or not found <= signs.NUMBER_SIGNS.keys()


def _is_arrow(rows: list[list[str]], place: int) -> bool:
    """As in `1 - 2 7`, or with a relation's sign, `1 + 2 0.5`."""
    fractional = Values(rows, 3).is_measure and not Values(rows, 3).is_dated
    return place == 1 and (fractional or all(map(headings.has_arrow, rows)))


def _column_of_ones(table: Table, ends: Columns) -> int | None:
    """The deletions of a long stream may start far down."""
    others = (column for column in range(table.width) if column not in ends)
    ones = (c for c in others if all(cell_at(row, c) in ("1", "1.0") for row in table.rows))
    return next(ones, None)


def _is_a_stream(table: Table, sign: int, ends: Columns) -> bool | None:
    """After the ends, + and - may as well say who likes whom."""
    if table.konect == "dynamic" or column_called(table.names, headings.OPERATIONS) == sign:
        return True
    if _has_ratings(table, sign):
        return False
    cell = cell_at(table.rows[0], sign).casefold()
    return (cell in signs.PLAIN_SIGNS and (cell.isalpha() or sign < min(ends))) or None


def _with_measures(table: Table, request: Request, roles: Roles) -> Roles:
    """Of the columns that are left, the likeliest time and the likeliest weight."""
    ends, sign = roles.ends, roles.sign if roles.stream else None
    said = {"weight": request.weight, "time": request.time}
    kinds: dict[int, str | None]
    kinds = {_position(column, table): kind for kind, column in said.items() if column is not None}
    spare = list(range(max(map(len, [table.names, *table.rows]))))
    if roles.stream and not table.names:
        # The first updates may be deletions, which need no weight.
        spare.append(max(ends) + 1 + (sign == max(ends) + 1))
    known = (*headings.WEIGHTS, *headings.TIMES)
    named = [c for name in known if (c := column_called(table.names, [name])) is not None]
    for column in named + sorted(spare, key=lambda column: column < min(ends)):
        if column not in (*ends, sign, *kinds):
            kinds[column] = _meaning(table, roles, column)
    for column, kind in kinds.items():
        if kind == "number" and "time" not in kinds.values():
            kinds[column] = "time" if _is_elapsed(table, request, roles, column) else kind
    first = {kind: column for column, kind in reversed(kinds.items())}
    if "weight" in first:
        return replace(roles, weight=first["weight"], time=first.get("time"))
    weight, time = first.get("number"), first.get("time")
    is_settled = time is None or time < max(ends) or time in named or request.time is not None
    guessed = time if weight is None and not is_settled else weight
    return replace(roles, weight=weight, time=time, guessed=guessed)


def _meaning(table: Table, roles: Roles, column: int) -> str | None:
    """As `headings.meaning`, or `number` if the values are not known to be anything else."""
    named = headings.meaning(name := table.names[column]) if table.names[column:] else None
    if named in ("time", "name") or (named and headings.is_attribute(name)):
        return named
    values = Values(table.evidence, column)
    numeric = any(map(WEIGHT_LIKE.fullmatch, values.uses)) or set(values.uses) <= NOT_FINITE
    if named:
        return named if re.search(r"\d", "".join(values.uses)) or not any(values.uses) else None
    as_in_konect = table.konect or (roles.stream and roles.sign == 2)
    if as_in_konect and (*roles.ends, column) == (0, 1, 3):
        return "time" if values.cells else None
    if values.cells and (values.is_clock or (values.is_calendar_or_counter and not table.konect)):
        return "time"
    if column < min(roles.ends):
        other = "number" if values.is_measure and not values.is_ordered else None
        return "time" if values.is_rising or (roles.stream and numeric) else other
    awaited = roles.stream and not (table.names and any(values.cells))
    return "number" if numeric or awaited else None


def _is_elapsed(table: Table, request: Request, roles: Roles, column: int) -> bool:
    """Rising numbers may be sorted weights, but not if an edge comes again with another number."""
    rows = [row for row in table.evidence if len(row) > max(column, *roles.ends)]
    if table.konect or not (values := Values(rows, column)).is_rising:
        return False
    mentions = [(frozenset(row[end] for end in roles.ends), row[column]) for row in rows]
    if roles.stream:
        plus = (signs.sign_of(cell_at(row, roles.sign or 0)) == 1 for row in rows)
        return set(mentions) != set(compress(mentions, plus))
    many = len(values.uses) > FEW or len(rows) > 2 * HANDFUL
    return bool(request.stream and table.width < 5) or (
        many and len(set(mentions)) > len(dict(mentions))
    )
