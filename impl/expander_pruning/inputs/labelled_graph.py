"""A graph in numbers, together with the names that its user knows the vertices by."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from numbers import Integral

import numpy as np
from numpy.typing import NDArray

from expander_spec.errors import InputError
from expander_spec.numerics.connectivity import Mask, components, induced, true_degrees
from expander_spec.numerics.edge_table import Column, EdgeTable

MOST_VERTICES = 100_000_000
MOST_EDGES = 100_000_000
"""The largest graph that is read or generated. Pruning it takes tens of gigabytes."""
LONGEST_QUOTE = 60
BATCH = 1 << 16

Weights = NDArray[np.float64]


def quoted(value: object) -> str:
    """A user's value as a message shows it: escaped, and cut short if it is long."""
    if isinstance(value, int) and value.bit_length() > 4 * LONGEST_QUOTE:
        return "a very long integer"
    text = repr(value)
    return text if len(text) <= LONGEST_QUOTE else text[: LONGEST_QUOTE - 3] + "..."


def checked_label(label: Hashable) -> Hashable:
    try:
        hash(label)
        if label is not None and label == label:
            return label
    except TypeError:
        pass
    raise InputError(
        f"{quoted(label)} cannot name a vertex: a label is hashable, and not a missing value"
    )


def counted(number: int, one: str, many: str | None = None) -> str:
    return f"{number:,} {one if number == 1 else many or one + 's'}"


@dataclass(frozen=True)
class Dialect:
    """How a graph's file was written. A file of its deletions is likely to be written alike."""

    encoding: str | None = None
    """As the user named it."""
    encoding_guessed: bool = False
    columns: tuple[int, int] = (0, 1)
    width: int = 2
    signed: bool = False
    """Whether the edges have signs that do not mean insertion and deletion."""


@dataclass(frozen=True)
class Source:
    """The whole input, before a component or a core was taken from it."""

    vertices: int
    edges: int
    self_loops_dropped: int = 0
    components: int = 1
    notes: tuple[str, ...] = ()
    """What was dropped, merged or assumed on the way, in a sentence each."""
    dialect: Dialect = field(default=Dialect(), repr=False, compare=False)


@dataclass(frozen=True, eq=False)
class LabelledGraph:
    """Vertex number i of `table` is the user's `labels[i]`."""

    table: EdgeTable = field(repr=False)
    labels: Sequence[Hashable] = field(repr=False)
    source: Source
    aliases: Mapping[Hashable, Hashable] = field(default_factory=dict, repr=False)
    """Other names that find a label, such as the numbers of a GML file's named nodes."""
    weights: Weights | None = field(default=None, repr=False)
    """If they were asked for: for each row of `table`, the total weight of its copies."""
    lengths: Weights | None = field(default=None, repr=False)
    """Beside `weights`: for each row, the least weight of a copy."""

    @classmethod
    def of(cls, table: EdgeTable, labels: Sequence[Hashable] | None = None) -> LabelledGraph:
        """A connected table that is its own source. The labels default to the numbers."""
        labels = range(table.size) if labels is None else labels
        return cls(table, labels, Source(table.size, table.edge_count))

    def number(self, label: Hashable) -> int:
        """The vertex that has this label."""
        labels = self.labels
        try:
            if not isinstance(labels, range):
                return self._numbers[self.aliases.get(label, label)]
            if type(label) is int:
                return labels.index(label)
            if isinstance(label, Integral) or (isinstance(label, float) and label.is_integer()):
                return labels.index(int(label))
        except (KeyError, TypeError, ValueError):
            pass
        raise InputError(f"the graph has no vertex {quoted(label)}")

    @cached_property
    def _numbers(self) -> dict[Hashable, int]:
        return {label: number for number, label in enumerate(self.labels)}

    def with_unit_weights(self) -> LabelledGraph:
        weights = self.table.copies.astype(np.float64)
        return replace(self, weights=weights, lengths=np.ones_like(weights))

    def restricted(self, kept: Mask) -> LabelledGraph:
        """The kept vertices as a graph in its own right, with the degrees that they have in it."""
        if kept.all():
            return self
        part = induced(self.table, kept)
        table = EdgeTable(part.tails, part.heads, part.copies, true_degrees(part))
        rows = kept[self.table.tails] & kept[self.table.heads]
        weights, lengths = (x if x is None else x[rows] for x in (self.weights, self.lengths))
        labels = chosen(self.labels, np.flatnonzero(kept))
        return replace(self, table=table, labels=labels, weights=weights, lengths=lengths)


def largest_component(table: EdgeTable) -> tuple[Mask, int]:
    """The component with most vertices (of several, the first), and how many components exist."""
    names = components(table)
    sizes = np.bincount(names)
    return names == sizes.argmax(), int(np.count_nonzero(sizes))


def chosen(labels: Sequence[Hashable], numbers: Column) -> Sequence[Hashable]:
    if isinstance(labels, range):
        return integer_labels(labels.start + labels.step * numbers)
    return [labels[number] for number in numbers.tolist()]


def integer_labels(values: Column) -> Sequence[int]:
    """A range where that will do, since it needs neither memory nor a dictionary."""
    if len(values) and (np.diff(values) == 1).all():
        return range(int(values[0]), int(values[-1]) + 1)
    labels: list[int] = values.tolist()
    return labels


def by_first_appearance(values: Column) -> tuple[Column, Sequence[int]]:
    """Each value's number, and each number's value."""
    count, low = len(values), int(values.min())
    span = int(values.max()) - low + 1
    if span <= 2 * count:
        distinct, codes = low + np.arange(span), values - low if low else values
    else:
        distinct, codes = np.unique(values, return_inverse=True)
    first = np.full(len(distinct), count)
    unseen = np.ones(len(distinct), dtype=np.bool_)
    for start in range(0, count, BATCH):
        # Most values have come before, and a table of bits that says so stays in the cache.
        places = start + np.flatnonzero(unseen[codes[start : start + BATCH]])
        np.minimum.at(first, codes[places], places)
        unseen[codes[places]] = False
    order = np.argsort(first)[: np.count_nonzero(first < count)]
    first[order] = np.arange(len(order))
    return first[codes], integer_labels(distinct[order])


def check_size(vertices: int = 0, edges: int = 0) -> None:
    if vertices > MOST_VERTICES:
        raise InputError(f"{vertices:,} vertices are past the limit of {MOST_VERTICES:,}")
    if edges > MOST_EDGES:
        raise InputError(f"{edges:,} edges are past the limit of {MOST_EDGES:,}")
