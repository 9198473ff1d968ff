"""A text that is read once, in pieces, blocks or lines, after a look at how it starts."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

from expander_pruning.reading.text.charsets import Decoder
from expander_spec.errors import InputError

Line = tuple[int, str]
"""A line's number, from 1, and its text without the line break."""

SAMPLE = 1 << 17
BLOCK = 1 << 18
LONGEST_LINE = 64 << 20


@dataclass(frozen=True)
class Block:
    """Whole lines, each with its line feed."""

    first: int
    text: str

    def lines(self) -> Iterator[Line]:
        return enumerate(self.text.split("\n")[:-1], self.first)

    def after(self, line: int) -> "Block":
        """Without the lines up to this one."""
        if line < self.first:
            return self
        parts = self.text.split("\n", line - self.first + 1)
        return Block(self.first + len(parts) - 1, parts[-1])


class Text:
    def __init__(self, chunks: Iterator[bytes], decoder: Decoder) -> None:
        self.notify = decoder.notify
        self._pieces = decoder.pieces(chunks)

    @cached_property
    def sample(self) -> str:
        """The start. Asking for it waits until that much has arrived."""
        start = next(_joined(self._pieces, SAMPLE), "")
        self._pieces = chain([start], self._pieces)
        return start[:SAMPLE]

    @property
    def is_short(self) -> bool:
        """Whether the sample is the whole text."""
        return len(self.sample) < SAMPLE

    @cached_property
    def sample_lines(self) -> list[Line]:
        *lines, last = self.sample.split("\n")
        if last and (self.is_short or not lines):
            lines.append(last)
        return list(enumerate(lines, 1))

    def samples(self) -> Iterator[list[Line]]:
        """As `sample_lines` without the wait: those that have arrived, whenever there are more."""
        start, pieces = "", self._pieces
        for piece in pieces:
            start += piece
            self._pieces = chain([start], pieces)
            if len(start) >= SAMPLE:
                break
            yield list(enumerate(start.split("\n")[:-1], 1))
        yield self.sample_lines

    def pieces(self) -> Iterator[str]:
        return _joined(self._pieces, BLOCK)

    def blocks(self, after: int = 0) -> Iterator[Block]:
        """Blocks large enough for NumPy, of the lines after the given one."""
        blocks = (block.after(after) for block in _blocks(self.pieces()))
        return (block for block in blocks if block.text)

    def lines(self, after: int = 0) -> Iterator[Line]:
        """Each line after the given one, as soon as it is whole."""
        return chain.from_iterable(block.after(after).lines() for block in _blocks(self._pieces))


def _joined(pieces: Iterator[str], least: int) -> Iterator[str]:
    held, length = [], 0
    for piece in pieces:
        held.append(piece)
        length += len(piece)
        if length >= least:
            yield "".join(held)
            held, length = [], 0
    if length:
        yield "".join(held)


def _blocks(pieces: Iterator[str]) -> Iterator[Block]:
    held: list[str] = []
    line, length = 1, 0
    for piece in pieces:
        if end := piece.rfind("\n") + 1:
            yield Block(line, "".join([*held, piece[:end]]))
            line, held, length = line + piece.count("\n"), [], 0
        held.append(piece[end:])
        length += len(piece) - end
        if length > LONGEST_LINE:
            raise InputError(f"line {line} is longer than the limit of {LONGEST_LINE >> 20} MiB")
    if length:
        yield Block(line, "".join(held) + "\n")
