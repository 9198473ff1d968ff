"""Typed access to a JSON object that anyone may have written."""

import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NoReturn

from expander_spec.errors import InputError

FRACTION = re.compile(r"-?[0-9]{1,2000}(/[1-9][0-9]{0,2000})?")
MOST_LEVELS = 4096
"""The checks raise 2 to a level's number, so a wild one must not reach them."""


class Fields:
    """A field that is missing or of the wrong type raises `InputError`. Null counts as missing."""

    def __init__(self, values: Mapping[str, Any]) -> None:
        self.values = values

    def __contains__(self, key: str) -> bool:
        return self.values.get(key) is not None

    def text(self, key: str) -> str:
        return str(self._typed(key, str, "a string"))

    def flag(self, key: str) -> bool:
        return key in self and bool(self._typed(key, bool, "true or false"))

    def integer(self, key: str, least: int | None = None) -> int:
        value: int = self._typed(key, int, "a whole number")
        if least is not None and value < least:
            refuse(key, f"at least {least}")
        return value

    def count(self, key: str) -> int | None:
        return self.integer(key, least=0) if key in self else None

    def level(self, key: str) -> int:
        return checked_level(key, self.integer(key))

    def fraction(self, key: str) -> Fraction:
        if not FRACTION.fullmatch(text := self.text(key)):
            refuse(key, 'a fraction such as "1/10"')
        return Fraction(text)

    def fractions(self, key: str) -> tuple[Fraction, ...]:
        return tuple(Fields({key: value}).fraction(key) for value in self.items(key))

    def number(self, key: str) -> int | Fraction:
        """A fraction, or an integer if it is whole."""
        value = self.fraction(key)
        return value.numerator if value.denominator == 1 else value

    def items(self, key: str) -> list[Any]:
        values: list[Any] = self._typed(key, list, "a list")
        return values

    def integers(self, key: str) -> list[int]:
        if not all(type(value) is int for value in self.items(key)):
            refuse(key, "a list of whole numbers")
        return self.items(key)

    def rows(self, key: str, width: int) -> list[list[int]]:
        rows = self.items(key)
        shaped = all(type(row) is list and len(row) == width for row in rows)
        if not shaped or not all(type(value) is int for row in rows for value in row):
            refuse(key, f"a list of lists of {width} whole numbers")
        return rows

    def pairs(self, key: str) -> list[tuple[int, int]]:
        return [(first, second) for first, second in self.rows(key, 2)]

    def part(self, key: str) -> "Fields":
        return Fields(self._typed(key, dict, "an object"))

    def parts(self, key: str) -> list["Fields"]:
        if not all(type(value) is dict for value in self.items(key)):
            refuse(key, "a list of objects")
        return list(map(Fields, self.items(key)))

    def _typed(self, key: str, kind: type, name: str) -> Any:
        if key not in self:
            raise InputError(f'"{key}" is missing')
        if type(self.values[key]) is not kind:
            refuse(key, name)
        return self.values[key]


def checked_level(key: str, level: int) -> int:
    if abs(level) > MOST_LEVELS:
        refuse(key, f"within the limit of {MOST_LEVELS} levels")
    return level


def refuse(key: str, expected: str) -> NoReturn:
    raise InputError(f'"{key}" must be {expected}')
