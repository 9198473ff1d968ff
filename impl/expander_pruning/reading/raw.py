"""What a format's reader hands back, and the parts that all of them build it from."""

from array import array
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from expander_pruning.inputs.labelled_graph import Dialect, Weights, check_size, counted, quoted
from expander_pruning.inputs.weights import weight_on
from expander_pruning.reading.text.grid import MOST_DIGITS, Grid
from expander_spec.errors import InputError
from expander_spec.numerics.edge_table import Column

COUNTED_EVERY = 1 << 20

WEIGHT_ATTRIBUTES = ("weight", "value", "length")
"""In GML and GraphML. The first that is there counts."""
DEEPEST, LONGEST_TOKEN = 1000, 8 << 20
"""Limits on GML and GraphML: how deep lists nest, and the characters in a string or a tag."""


@dataclass(frozen=True, eq=False)
class RawGraph:
    """The edges as the file lists them, with loops and repeats."""

    ends: Column
    """The two vertex numbers of each edge in turn."""
    labels: Sequence[Hashable]
    weighted: bool = False
    """Whether the file has weights."""
    directed: bool | None = None
    """None if the file does not say."""
    mirrored: bool = False
    """Whether (u, v) and (v, u) are two mentions of one edge, as in a matrix."""
    aliases: Mapping[Hashable, Hashable] = field(default_factory=dict)
    weights: Weights | None = None
    """One for each edge, if they were asked for."""
    dialect: Dialect = field(default_factory=Dialect)


class Ends:
    """A growing column of edge ends, which stops at the limit, and their weights if wanted."""

    def __init__(
        self,
        weighing: bool,
        mentions: int = 1,
        parse: Callable[[int, str | None], float] = weight_on,
    ) -> None:
        """`mentions` is how often the format lists each edge."""
        self.weighing, self.weighted, self._parse = weighing, False, parse
        self.bad_loop: InputError | None = None
        """A loop's weight does not matter, unless its ends turn out to be two kinds of thing."""
        self._values, self._weights, self._mentions = array("q"), array("d"), mentions

    def __len__(self) -> int:
        """The number of pairs."""
        return len(self._values) // 2

    def add(self, u: int, v: int, line: int = 0, weight: str | None = None) -> None:
        self._values.append(u)
        self._values.append(v)
        self.weighted |= weight is not None
        if self.weighing:
            try:
                self._weights.append(self._parse(line, weight))
            except InputError as error:
                if u != v:
                    raise
                self.bad_loop = self.bad_loop or error
                self._weights.append(1)
        if not len(self._values) % COUNTED_EVERY:
            check_size(edges=len(self) // self._mentions)

    def extend(self, ends: Column, weights: Weights | None = None) -> None:
        check_size(edges=(len(self) + len(ends) // 2) // self._mentions)
        self._values.frombytes(ends.astype(np.int64, copy=False).tobytes())
        self.weighted |= weights is not None
        if self.weighing:
            self._weights.frombytes(
                (np.ones(len(ends) // 2) if weights is None else weights).tobytes()
            )

    def extend_from(self, grid: Grid, ends: Column, column: int | None) -> bool:
        """With the weights in a column of the grid. If they need a closer look, does nothing."""
        has_weights = column is not None and bool(grid.widths.max() > column)
        weights = None
        if column is not None and has_weights and self.weighing:
            weights = grid.weights(column)
            if weights is None:
                return False
        self.extend(ends, weights)
        self.weighted |= has_weights
        return True

    def extend_numbered(self, grid: Grid, size: int, weight: int = 2, first: int = 0) -> bool:
        """As `extend_from`, if column `first` and the next hold vertices from 1 to `size`."""
        pairs = grid.pairs(first, first + 1)
        if pairs is None or not all_within(pairs, size):
            return False
        return self.extend_from(grid, pairs - 1, weight)

    def column(self) -> Column:
        return np.frombuffer(self._values, dtype=np.int64)

    def graph(
        self, labels: Sequence[Hashable], directed: bool | None = None, mirrored: bool = False
    ) -> RawGraph:
        weights = np.frombuffer(self._weights, dtype=np.float64) if self.weighing else None
        return RawGraph(self.column(), labels, self.weighted, directed, mirrored, weights=weights)


def count_on(line: int, text: str, what: str) -> int:
    """A field that must be a whole number."""
    if not (text.isascii() and text.isdigit()):
        raise InputError(f"line {line}: expected {what}, found {quoted(text)}")
    if len(text) > MOST_DIGITS:
        raise InputError(f"line {line}: {quoted(text)} is past the limit for {what}")
    return int(text)


def vertex_on(line: int, text: str, size: int) -> int:
    """The number, from 0, of a vertex that the file counts from 1."""
    vertex = count_on(line, text, "a vertex number")
    if not 1 <= vertex <= size:
        raise InputError(f"line {line}: vertex {vertex} is not between 1 and {size}")
    return vertex - 1


def pair_on(line: int, fields: list[str], size: int) -> tuple[int, int]:
    if len(fields) < 2:
        raise InputError(f"line {line}: expected two vertices, found {quoted(' '.join(fields))}")
    return vertex_on(line, fields[0], size), vertex_on(line, fields[1], size)


def sizes_on(line: int, vertices: str, edges: str = "0") -> tuple[int, int]:
    """What a header claims. Nothing is allocated on its word."""
    size = count_on(line, vertices, "the number of vertices")
    count = count_on(line, edges, "the number of edges")
    try:
        check_size(size, count)
    except InputError as error:
        raise InputError(f"line {line}: {error}") from None
    return size, count


def all_within(vertices: Column, size: int) -> bool:
    return bool(((vertices >= 1) & (vertices <= size)).all())


def miscount(line: int, promised: int, found: int, one: str, many: str | None = None) -> InputError:
    cause = "; is it cut short?" if found < promised else ""
    return InputError(
        f"line {line} promises {counted(promised, one, many)}, but the file has {found:,}{cause}"
    )
