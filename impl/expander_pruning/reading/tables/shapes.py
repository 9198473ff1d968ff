"""Tables that are not edge lists, though their first two columns would give some graph."""

from expander_pruning.inputs.columns.cells import Rows, cell_at, is_number
from expander_pruning.inputs.columns.headings import known_ends
from expander_pruning.inputs.columns.values import CLEAR_SHARE, Pair, Values
from expander_pruning.reading.tables.layout import Layout
from expander_pruning.reading.tables.preamble import counts_columns
from expander_pruning.reading.text.charsets import Notify
from expander_pruning.reading.text.grid import BLANKS
from expander_spec.errors import InputError

MOST_WIDTHS = 3
"""An edge may or may not have a weight and a time. More variety than that is a list of lists."""

WIDEST_TABLE = 20
"""More columns than this, with nothing but 0 and 1 in them, are not an edge's attributes."""


def refuse_other_shapes(layout: Layout) -> None:
    rows = layout.rows
    if not rows or known_ends(layout.names):
        return
    headed = rows[0][:1] == [""] or counts_columns(rows[0])
    shapes = {
        "a list of each vertex's neighbours; if so, pass --format adjlist": _are_neighbours(layout),
        "an adjacency matrix; if so, save it with two labels on each line": _is_matrix(rows)
        or (headed and _is_matrix(rows[1:])),
        "pairs in brackets; if so, save it without them": _are_bracketed(rows),
    }
    for shape, found in shapes.items():
        if found:
            raise InputError(
                f"from line {layout.body[0][0]} on, this looks like {shape}. "
                "Otherwise name its format, as in --format metis or --format edgelist"
            )


def point_out_other_shapes(layout: Layout, notify: Notify) -> None:
    if _may_be_neighbours(layout):
        notify(
            "each row starts with another vertex; if it goes on with all that vertex's "
            "neighbours, pass --format adjlist"
        )


def _are_neighbours(layout: Layout) -> bool:
    rows = _without_padding(layout.rows)
    if all(row and row[0].endswith(":") for row in rows):
        return True
    ragged = len(set(map(len, rows))) > MOST_WIDTHS
    keyed = not layout.preamble and len({row[0] for row in rows}) == len(rows)
    numbers = all(cell.isdigit() for row in rows for cell in row)
    if ragged and numbers and (keyed or layout.separator == BLANKS):
        return True
    if not _may_be_neighbours(layout):
        return False
    starts = {row[0] for row in rows}
    arcs = {(row[0], cell) for row in rows for cell in row[1:] if cell in starts}
    mutual = len(arcs) > len(rows) > 3 and all((v, u) in arcs for u, v in arcs)
    return ragged or mutual


def _may_be_neighbours(layout: Layout) -> bool:
    """No vertex starts two rows or is twice in one, and later cells are like the first two."""
    if layout.names or layout.konect:
        return False
    rows = _without_padding(layout.rows)
    wide = [row for row in rows if len(row) > 2]
    if len(rows) < 3 or not wide or len({row[0] for row in rows}) < len(rows):
        return False
    if any(len(set(row[1:])) < len(row) - 1 for row in wide):
        return False
    further = {cell for row in wide for cell in row[2:]}
    known = {cell for row in rows for cell in row[:2]}
    if len(further & known) > max(CLEAR_SHARE * len(further), 1) and 4 * len(further) > len(wide):
        return True
    whole = all(cell.isdigit() for cell in further)
    return whole and Pair(Values(wide, 1), Values(wide, 2)).has_one_range


def _without_padding(rows: Rows) -> Rows:
    """A spreadsheet fills short rows with empty cells."""
    return [cells for row in rows if (cells := list(filter(None, row)))]


def _is_matrix(rows: Rows) -> bool:
    """The first column may hold the vertices' names."""
    width = max(map(len, rows), default=0)
    if min(width, len(rows)) < 3 or any(len(row) != width for row in rows):
        return False
    if not all(is_number(cell) for row in rows for cell in row[1:]):
        return False
    binary = all(float(cell) in (0, 1) for row in rows for cell in row[1:])
    if width > WIDEST_TABLE:
        # These may be only the first rows.
        return binary or any(_starts_a_square(rows, named) for named in (0, 1))
    named = width - len(rows)
    return named in (0, 1) and (binary or len(rows) > 3) and _starts_a_square(rows, named)


def _starts_a_square(rows: Rows, named: int) -> bool:
    """One that has zeros on its diagonal, or is symmetric."""
    square = [row[named:][: len(rows)] for row in rows]
    if len(square[0]) < len(square):
        return False
    hollow = all(_is_zero(row[position]) for position, row in enumerate(square))
    return hollow or (len(square) > 3 and square == list(map(list, zip(*square, strict=True))))


def _is_zero(cell: str) -> bool:
    return is_number(cell) and float(cell) == 0


def _are_bracketed(rows: Rows) -> bool:
    """`(1, 2)` would give the labels `(1` and `2)`."""
    firsts = (cell_at(row, 0) for row in rows)
    return all(
        first.startswith(("(", "[", "{")) and not set(first) & set(")]}") for first in firsts
    )
