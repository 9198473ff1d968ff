"""What each column of a table is for: the ends, a sign, a weight."""

from dataclasses import dataclass

from expander_pruning.inputs import headings
from expander_pruning.inputs.headings import AROUND_AN_ARROW, FIRST_TWO, Columns, column_called
from expander_pruning.inputs.labelled_graph import quoted
from expander_pruning.reading.request import ColumnName, Request
from expander_pruning.reading.tables import signs
from expander_pruning.reading.tables.column_values import HANDFUL, Pair, Values, ends_among
from expander_pruning.reading.tables.layout import Layout
from expander_pruning.reading.tables.rows import cell_at
from expander_pruning.reading.text.labels import is_number, whole_number
from expander_pruning.reading.text.weight_cells import DECIMAL_COMMA
from expander_spec.errors import InputError

SPANS = ("start", "end"), ("from", "to")


@dataclass(frozen=True)
class Roles:
    ends: Columns = FIRST_TWO
    sign: int | None = None
    stream: bool | None = False
    """Whether the signs insert and delete. If None, their order will have to show it."""
    weight: int | None = None
    other_ends: Columns | None = None
    """Another pair that may be the ends."""

    @property
    def end_names(self) -> str:
        return f"columns {self.ends[0] + 1} and {self.ends[1] + 1}"


def roles_in(layout: Layout, request: Request) -> Roles:
    if not layout.rows:
        return Roles()
    given = [_position(column, layout) for column in request.columns or ()]
    if len(set(given)) < len(given):
        raise InputError("--columns names one column twice")
    sign = _sign(layout, given)
    ends, other_ends = ((given[0], given[1]), None) if given else _ends(layout, sign)
    if sign is None or sign in ends:
        sign = _column_of_ones(layout, ends)
    if request.stream and sign is None:
        raise InputError("has no column of signs, as in '+ u v' and '- u v', or 'u v +1'")
    stream = request.stream
    if stream is None and sign is not None:
        stream = _is_a_stream(layout, sign, ends)
    weight = None
    if request.weighted:
        weight = given[2] if len(given) > 2 else _weight(layout, ends, sign if stream else None)
    return Roles(ends, sign, stream, weight, other_ends)


def _position(column: ColumnName, layout: Layout) -> int:
    if isinstance(column, int):
        if column >= (width := max(map(len, layout.rows))):
            raise InputError(f"has {width} columns, so there is no column {column + 1}")
        return column
    if (position := headings.column_named(layout.names, column)) is None:
        known = f"the heading is {quoted(layout.names)}" if layout.names else "found no heading"
        raise InputError(f"no column is called {quoted(column)}; {known}")
    return position


def _ends(layout: Layout, sign: int | None) -> tuple[Columns, Columns | None]:
    names, rows = layout.names, layout.rows
    if layout.konect:
        return FIRST_TWO, None
    span = _time_span(layout)
    names = ["" if column in span else name for column, name in enumerate(names)]
    if known := headings.known_ends(names):
        return known, _beside_a_span(layout, known)
    if sign is None and all(map(headings.has_arrow, rows)):
        return AROUND_AN_ARROW, None
    columns = [column for column in _possible_ends(layout, sign) if column not in (sign, *span)]
    if sign is not None and signs.leads(rows[0], sign):
        columns = [column for column in columns if column > sign]
    if len(columns) < 2:
        return FIRST_TWO, None
    return ends_among(layout.evidence if len(columns) > 2 else rows, columns)


def _time_span(layout: Layout) -> tuple[int, ...]:
    """The columns called start and end, or from and to, if they say when and others can say who."""
    if len(headings.possible_ends(layout.names)) < 4:
        return ()
    for names in SPANS:
        one, other = (column_called(layout.names, [name]) for name in names)
        if one is not None and other is not None and (pair := _pair(layout, (one, other))):
            dated = pair.one.is_measure or pair.other.is_measure
            if dated or (names == SPANS[0] and pair.one.is_timestamp) or pair.is_period:
                return one, other
    return ()


def _beside_a_span(layout: Layout, ends: Columns) -> Columns | None:
    """A start and an end that are small numbers may still be times."""
    others = [column for column in headings.possible_ends(layout.names) if column not in ends]
    if len(others) < 2 or column_called(layout.names, SPANS[0]) != ends[0]:
        return None
    pair = _pair(layout, (others[0], others[1]))
    return pair.columns if pair and pair.could_be_ends() else None


def _pair(layout: Layout, columns: Columns) -> Pair | None:
    rows = [row for row in layout.rows if len(row) > max(columns)]
    return Pair(*(Values(rows, column) for column in columns)) if rows else None


def _possible_ends(layout: Layout, sign: int | None) -> list[int]:
    names, every = layout.names, list(range(layout.width))
    if not names:
        return every
    columns = headings.possible_ends(names)
    if 0 not in columns and names[0].casefold() == "id" and not Values(layout.rows, 0).is_key:
        columns.insert(0, 0)
    if len(columns) > 1:
        return columns
    wrong = [name for name in names[:2] if headings.is_never_an_end(name)]
    if sign is not None and sign == column_called(names, headings.OPERATIONS):
        wrong = [name for c, name in enumerate(names) if c != sign and c not in columns]
    if wrong:
        raise InputError(
            f"line {layout.names_line}: {quoted(wrong[0])} is not an end of an edge; "
            "name the two columns of ends with --columns"
        )
    return every


def _sign(layout: Layout, taken: list[int]) -> int | None:
    """A column of signs other than 1. A few other cells are faults, to be named by their lines."""
    rows, named = layout.rows, column_called(layout.names, headings.SIGNS)
    for place in range(layout.width):
        cells = [row[place].casefold() for row in rows if len(row) > place]
        found = set(cells) & signs.SIGNS.keys()
        others = sum(cell not in found for cell in cells)
        if place in taken or found <= {"1", "1.0"}:
            continue
        if others > (len(cells) // 4 if found & signs.PLAIN_SIGNS.keys() else 0):
            continue
        if place == named or (_may_be_signs(found, place, layout) and not _is_arrow(rows, place)):
            return place
    return None


def _may_be_signs(found: set[str], place: int, layout: Layout) -> bool:
    first = layout.rows[0]
    if layout.width < 3 or not (layout.names or signs.ends_beside(first, place)):
        return False
    if found & signs.LETTER_SIGNS.keys():
        return found <= signs.LETTER_SIGNS.keys() and signs.sign_place(first) == place
    return place > 1 or len(layout.rows) > 2 or not found <= signs.NUMBER_SIGNS.keys()


def _is_arrow(rows: list[list[str]], place: int) -> bool:
    """As in `1 - 2 7`, or with a relation's sign, `1 + 2 0.5`."""
    if place != 1:
        return False
    fractional = any(is_number(c) and whole_number(c) is None for row in rows for c in row[3:4])
    return fractional or all(map(headings.has_arrow, rows))


def _column_of_ones(layout: Layout, ends: Columns) -> int | None:
    """The deletions of a long stream may start far down."""
    others = (column for column in range(layout.width) if column not in ends)
    ones = (c for c in others if all(cell_at(row, c) in ("1", "1.0") for row in layout.rows))
    return next(ones, None)


def _is_a_stream(layout: Layout, sign: int, ends: Columns) -> bool | None:
    """After the ends, + and - may as well say who likes whom."""
    if layout.konect == "dynamic" or column_called(layout.names, headings.OPERATIONS) == sign:
        return True
    if layout.konect.endswith(("signed", "ratings")):
        return False
    cell = cell_at(layout.rows[0], sign).casefold()
    return (cell in signs.PLAIN_SIGNS and (cell.isalpha() or sign < min(ends))) or None


def _weight(layout: Layout, ends: Columns, sign: int | None) -> int | None:
    names, rows = layout.names, layout.rows
    if sign is not None:
        place = signs.weight_place(names, ends, sign, rows[0])
        padded = place is not None and all(row[place:] == [""] for row in rows)
        return None if padded and headings.weight_column(names, ends) is None else place
    if (named := headings.weight_column(names, ends)) is not None:
        return named
    unused = (column for column in range(max(map(len, rows))) if column not in ends)
    for column in sorted(unused, key=lambda column: column < min(ends)):
        if _holds_weights(layout, column, leading=column < min(ends)):
            return column
    return None


def _holds_weights(layout: Layout, column: int, leading: bool) -> bool:
    if any(headings.is_attribute(name) or not name for name in layout.names[column : column + 1]):
        return False
    rows = [row for row in layout.rows if len(row) > column]
    values = Values(rows, column)
    if values.is_timestamp and (len(values.uses) > HANDFUL // 2 or _are_close(values.numbers)):
        return False
    if leading:
        return bool(values.numbers) and values.is_measure and not values.is_ordered
    return any(is_number(c) or DECIMAL_COMMA.fullmatch(c) or c[:1] == "{" for c in values.uses) or (
        values.uses.keys() <= {"nan", "NaN", "inf"}
    )


def _are_close(numbers: list[float]) -> bool:
    """As a few times are, unlike a few large capacities."""
    return max(numbers) < 1.01 * min(numbers)
