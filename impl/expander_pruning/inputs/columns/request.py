"""What a caller says about a file, beyond its format."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from numbers import Integral

from expander_pruning.inputs.columns.cells import NUMBER
from expander_pruning.inputs.labelled_graph import quoted
from expander_spec.errors import InputError

ColumnName = int | str
"""A number, or the name in the heading. A caller counts from 1, and a `Request` from 0."""

SECONDS_IN = {"": 1, "s": 1, "m": 60, "h": 3600, "d": 86_400, "w": 604_800}


@dataclass(frozen=True)
class Request:
    """What is None is left to the evidence."""

    weighted: bool = False
    ends: tuple[ColumnName, ...] = ()
    weight: ColumnName | None = None
    time: ColumnName | None = None
    window: Decimal | None = None
    header: bool | None = None
    bipartite: bool | None = None
    stream: bool | None = None
    in_seconds: bool = False
    """Whether the window was given with a unit. Otherwise it is in that of the times."""

    @property
    def columns(self) -> list[ColumnName]:
        return [column for column in (*self.ends, self.weight, self.time) if column is not None]

    @property
    def describes_a_table(self) -> bool:
        return bool(self.columns or self.window or self.header or self.bipartite)

    def refuse_table_options(self, format: str) -> None:
        if self.describes_a_table:
            raise InputError(
                "--weight, --time, --window, --columns, --header and --bipartite apply to tables, "
                f"not to {format}"
            )


def parse_request(
    weighted: bool = True,
    columns: Sequence[ColumnName] | str | None = None,
    weight: ColumnName | None = None,
    time: ColumnName | None = None,
    window: float | str | None = None,
    header: bool | None = None,
    bipartite: bool | None = None,
) -> Request:
    """One string of `columns` has commas between them, as on the command line."""
    given = list(map(_typed, columns.split(","))) if isinstance(columns, str) else columns
    if given is not None and (not isinstance(given, Sequence) or len(given) not in (2, 3)):
        raise InputError(
            f"the columns are the two ends and perhaps the weight, as in 2,3 or from,to,cost, "
            f"not {quoted(columns)}"
        )
    named = tuple(map(_column, given or ()))
    weight, time = (None if each is None else _column(_typed(each)) for each in (weight, time))
    if named[2:] and weight not in (None, named[2]):
        raise InputError("--columns and --weight name different weights")
    weight = named[2] if named[2:] else weight
    request = Request(weighted, named[:2], weight, time, _window(window), header, bipartite)
    return replace(request, in_seconds=window is not None and str(window)[-1].isalpha())


def _typed(column: ColumnName) -> ColumnName:
    name = column.strip() if isinstance(column, str) else ""
    return int(name) if name.isdecimal() and len(name) < 10 else name or column


def _column(column: ColumnName) -> ColumnName:
    if isinstance(column, str) and column:
        return column
    if isinstance(column, Integral) and column >= 1:
        return int(column) - 1
    raise InputError(f"a column is a name or a number from 1, not {quoted(column)}")


def _window(window: float | str | None) -> Decimal | None:
    if window is None:
        return None
    found = re.fullmatch(rf"({NUMBER.pattern}) ?([smhdw]?)", str(window))
    if not found or Decimal(found[1]) <= 0:
        raise InputError(f"a window is a time above 0, such as 3600 or 7d, not {quoted(window)}")
    return Decimal(found[1]) * SECONDS_IN[found[2]]
