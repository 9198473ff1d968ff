"""What an edge's weight may be, and the weights of a table's rows."""

import math
import re
from decimal import Decimal
from functools import cached_property
from numbers import Real

import numpy as np

from expander_pruning.inputs.labelled_graph import Weights, quoted
from expander_spec.errors import InputError
from expander_spec.numerics.edge_table import Column, EdgeTable

WIDEST_RATIO = 10**12
"""The limit on heaviest/lightest. In their sum as doubles, the lightest keeps four digits."""

WEIGHT_KEYS = ("weight", "length")
"""The attributes that are an edge's weight, as in networkx. The first that is there counts."""
IN_ATTRIBUTES = r"""\{.*?['"]%s['"]: *(?:np\.\w+\()?([^,)}]*)"""
DECIMAL_COMMA = re.compile(r"(\d+|[1-9]\d{0,2}(\.\d{3})+),\d+([eE][-+]?\d+)?")
MAY_BE_THOUSANDS = re.compile(r"[1-9]\d{0,2}[,.]\d{3}")


def checked_weight(value: object) -> float:
    try:
        weight = float(value) if isinstance(value, Real | Decimal) else math.nan
    except (OverflowError, ValueError):
        weight = math.nan
    if not 0 < weight < math.inf:
        raise bad_weight(value)
    return weight


def weight_on(line: int, text: str | None, decimal_comma: bool = False) -> float:
    """A weight as a file spells it. An edge that is given none has the weight 1.

    `1,125` and `1.125` are told apart by whether the column is known to have a `decimal_comma`.
    """
    if text is None:
        return 1.0
    if (grouped := MAY_BE_THOUSANDS.fullmatch(text)) and "," in text and not decimal_comma:
        raise InputError(
            f"line {line}: the comma in the weight {quoted(text)} may mark decimals or thousands; "
            "write it with a decimal point"
        )
    continental = DECIMAL_COMMA.fullmatch(text) or (grouped and decimal_comma)
    spelled = text.replace(".", "").replace(",", ".") if continental else text
    try:
        return checked_weight(real_of(spelled))
    except (InputError, ValueError):
        raise InputError(f"line {line}: {bad_weight(text)}") from None


def real_of(text: str) -> float:
    """Fortran writes the exponent of a double with a D."""
    return float(text.lower().replace("d", "e"))


def weight_cell(line: str, fields: list[str], column: int | None) -> str | None:
    """The weight in a row, where networkx may have written `{'weight': 2}`."""
    if column is None or column >= len(fields):
        return None
    if not fields[column].startswith("{"):
        return None if fields[column] in ("#", "%") else fields[column]
    found = (re.search(IN_ATTRIBUTES % key, line) for key in WEIGHT_KEYS)
    return next((each[1].strip() for each in found if each), None)


def bad_weight(value: object) -> InputError:
    return InputError(f"a weight is a positive, finite number, not {quoted(value)}")


def are_weights(values: Weights) -> bool:
    return bool(((values > 0) & (values < math.inf)).all())


def check_ratio(lightest: float, heaviest: float) -> None:
    if heaviest / lightest > WIDEST_RATIO:
        raise InputError(
            f"the weights run from {lightest:g} to {heaviest:g}, "
            f"and their ratio is past the limit of {WIDEST_RATIO:.0e}"
        )


class Mentions:
    """Listed pairs without their loops, and the table that they make."""

    def __init__(self, size: int, ends: Column) -> None:
        self.tails, self.heads, self.proper = ends[::2], ends[1::2], ends[::2] != ends[1::2]
        self.loops = len(self.tails) - int(np.count_nonzero(self.proper))
        if self.loops:
            self.tails, self.heads = self.tails[self.proper], self.heads[self.proper]
        self.table = EdgeTable.build(size, self.tails, self.heads)

    @cached_property
    def rows(self) -> Column:
        return self._rows_of(self._keys())

    def _keys(self) -> Column:
        low, high = np.minimum(self.tails, self.heads), np.maximum(self.tails, self.heads)
        keys: Column = low * self.table.size + high
        return keys

    def _rows_of(self, keys: Column) -> Column:
        return np.searchsorted(self.table.tails * self.table.size + self.table.heads, keys)

    @cached_property
    def counts(self) -> tuple[Column, Column]:
        """For each row, how many of its pairs go up, and how many down. Sorted keys are faster."""
        rows = self._rows_of(np.sort(self._keys()[self.tails < self.heads]))
        up = np.bincount(rows, minlength=len(self.table.tails))
        return up, self.table.copies - up

    @property
    def is_doubled(self) -> bool:
        """Whether each pair comes as often in reverse."""
        is_even = len(self.tails) > 0 and not (self.table.copies % 2).any()
        return is_even and np.array_equal(*self.counts)

    def by_direction(self, weights: Weights) -> tuple[Weights, Weights]:
        """As `counts`, but the sums of the listed pairs' weights."""
        places = 2 * self.rows + (self.tails > self.heads)
        sums = np.bincount(places, weights[self.proper], 2 * len(self.table.tails))
        return sums[::2].astype(np.float64), sums[1::2].astype(np.float64)

    def merged(self, weights: Weights, one_way: bool = False) -> tuple[Weights, Weights]:
        """For each row the sum, or `one_way` that of the heavier direction, and the least."""
        with np.errstate(over="ignore"):
            totals: Weights = (np.maximum if one_way else np.add)(*self.by_direction(weights))
        if len(totals):
            check_ratio(float(totals.min()), float(totals.max()))
        if not are_weights(totals):
            raise InputError("the weights of a repeated edge add up to infinity")
        np.minimum.at(least := totals.copy(), self.rows, weights[self.proper])
        return totals, least
