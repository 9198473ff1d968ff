"""A dense adjacency matrix, entry by entry, as Matrix Market and Pajek both write it."""

from collections.abc import Iterable, Iterator

from expander_pruning.inputs.labelled_graph import quoted
from expander_pruning.inputs.weights import real_of
from expander_pruning.reading.raw import Ends
from expander_spec.errors import InputError


class Entries:
    """Adds an edge for each entry that is not zero."""

    def __init__(self, ends: Ends, cells: Iterator[tuple[int, int]], parts: int = 1) -> None:
        """`cells` are the places in the order of the file. A complex entry has two `parts`."""
        self.ends, self.cells, self.parts = ends, cells, parts
        self.values: list[float] = []

    def read(self, line: int, fields: Iterable[str]) -> None:
        for field in fields:
            self.values.append(_value(line, field))
            if len(self.values) == self.parts:
                self._place(line, field)

    def finish(self, header: int) -> None:
        if next(self.cells, None) is not None:
            raise InputError(f"the matrix of line {header} lacks entries; is it cut short?")

    def _place(self, line: int, field: str) -> None:
        cell = next(self.cells, None)
        if cell is None:
            raise InputError(f"line {line}: the matrix has more entries than its size allows")
        if any(self.values):
            self.ends.add(*cell, line, None if self.values == [1] else field)
        self.values.clear()


def _value(line: int, field: str) -> float:
    try:
        return real_of(field)
    except ValueError:
        raise InputError(f"line {line}: expected a number, found {quoted(field)}") from None
