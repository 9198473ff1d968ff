"""The fields of a block of lines, found and converted by NumPy all at once.

This is only ever a short cut. Where it declines, a reader goes through the block line by line.
"""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from expander_pruning.inputs.labelled_graph import Weights
from expander_pruning.inputs.weights import are_weights
from expander_spec.numerics.connectivity import Mask
from expander_spec.numerics.edge_table import Column

BLANKS = " "
"""The separator that stands for any run of spaces and tabs."""

SHORT_DIGITS, MOST_DIGITS = 9, 18
"""These fit in 32 and in 64 bits."""
LONGEST_ZERO = 400
"""A double that starts with so many zeros is zero."""


class Grid:
    def __init__(self, text: str, separator: str = BLANKS) -> None:
        self._bytes = data = np.frombuffer(text.encode(), dtype=np.uint8)
        breaks = data == ord("\n")
        gaps = breaks | (data == ord(separator))
        if separator == BLANKS:
            gaps |= data == ord("\t")
        ends = np.flatnonzero(gaps)
        starts = np.concatenate(([0], ends[:-1] + 1))
        if separator == BLANKS and not (filled := starts < ends).all():
            starts, ends = starts[filled], ends[filled]
            before_next = np.searchsorted(starts, np.flatnonzero(breaks), side="right")
        else:
            before_next = np.flatnonzero(breaks[ends]) + 1
        self._starts, self._lengths = starts, ends - starts
        self.widths: Column = np.diff(before_next, prepend=0)
        """How many fields each line has."""
        self._firsts = before_next - self.widths

    def pairs(self, one: int = 0, other: int = 1) -> Column | None:
        """Two fields of every line that has any, in turn, if all are plain whole numbers."""
        fields = self._fields(one, other)
        return None if fields is None else self._numbers(fields)

    def weights(self, column: int) -> Weights | None:
        """One field of every line that has any, if all are positive, finite numbers."""
        if (fields := self._fields(column)) is None:
            return None
        if (whole := self._numbers(fields)) is not None:
            return whole.astype(np.float64) if whole.all() else None
        data, starts = self._bytes.tobytes(), self._starts[fields]
        spans = zip(starts.tolist(), (starts + self._lengths[fields]).tolist(), strict=True)
        try:
            values = np.array([float(data[start:end]) for start, end in spans])
        except ValueError:
            return None
        return values if are_weights(values) else None

    def zeros_from(self, column: int) -> Mask:
        """For every line that has any field, whether it has only zeros from this column on."""
        filled = self.widths > 0
        firsts, widths = self._firsts[filled], self.widths[filled]
        zeros: Mask = widths > column
        for place in range(column, int(widths.max(initial=0))):
            lines = np.flatnonzero(zeros & (widths > place))
            starts = self._starts[firsts[lines] + place]
            for _ in range(LONGEST_ZERO):
                # A zero is a run of these up to its exponent or its end.
                found = self._bytes[starts]
                going = np.isin(found, list(b"+-.0"))
                zeros[lines[~going]] = np.isin(found[~going], list(b"eEdD \t\n"))
                lines, starts = lines[going], starts[going] + 1
                if not len(lines):
                    break
        return zeros

    def meanings(self, column: int, words: Mapping[str, int]) -> Column | None:
        """What one field of every line that has any means, if all are among these words."""
        if (fields := self._fields(column)) is None:
            return None
        meanings, left = np.zeros(len(fields), dtype=np.int64), np.arange(len(fields))
        while len(left):
            starts, lengths = self._starts[fields[left]], self._lengths[fields[left]]
            word = self._bytes[starts[0] :][: lengths[0]].tobytes()
            if (meaning := words.get(word.decode().casefold())) is None:
                return None
            same = lengths == len(word)
            for place, byte in enumerate(word):
                same &= self._bytes.take(starts + place, mode="clip") == byte
            meanings[left[same]], left = meaning, left[~same]
        return meanings

    def numbers(self) -> Column | None:
        """Every field, if all are plain whole numbers."""
        return self._numbers(np.arange(len(self._starts)))

    def _fields(self, *columns: int) -> Column | None:
        filled = self.widths > 0
        if (self.widths[filled] <= max(columns)).any():
            return None
        firsts = self._firsts[filled]
        return np.column_stack([firsts + column for column in columns]).ravel()

    def _numbers(self, fields: Column) -> Column | None:
        if not len(fields):
            return np.zeros(0, dtype=np.int64)
        places, lengths = self._starts.take(fields), self._lengths.take(fields)
        padded = (self._bytes.take(places) == ord("0")) & (lengths > 1)
        if lengths.min() < 1 or (longest := int(lengths.max())) > MOST_DIGITS or padded.any():
            return None
        kind = np.int32 if longest <= SHORT_DIGITS else np.int64
        values: NDArray[np.int32 | np.int64] = np.zeros(len(fields), dtype=kind)
        places += lengths - longest
        lengths = lengths.astype(np.uint8)
        for left in range(longest, 0, -1):
            # Bytes are unsigned, so whatever is below "0" wraps round to above 9.
            digits = self._bytes.take(places, mode="clip") - np.uint8(48)
            digits *= lengths >= left
            if digits.max() > 9:
                return None
            values *= 10
            values += digits
            places += 1
        return values.astype(np.int64, copy=False)
