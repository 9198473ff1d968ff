"""Matrix Market, as a list of coordinates or as a dense array."""

import re

import numpy as np

from expander_pruning.inputs.columns.cells import cell_at
from expander_pruning.inputs.labelled_graph import counted, quoted
from expander_pruning.reading import raw
from expander_pruning.reading.formats.dense_matrix import Entries
from expander_pruning.reading.raw import Ends, RawGraph
from expander_pruning.reading.text.grid import Grid
from expander_pruning.reading.text.lines import Block, Line, Text
from expander_spec.errors import InputError

BANNER = re.compile(r"(?:[ \t]*(?:%.*)?\n)*?[ \t]*%++[ \t]*MatrixMarket(.*)", re.IGNORECASE)
"""The Network Repository writes one % where the standard has two."""

TRIANGULAR = {"symmetric", "hermitian", "skew-symmetric"}
ZERO = re.compile(r"[-+]?[0.]+([eEdD][-+]?\d+)?")


def read_matrix_market(text: Text, weighted: bool) -> RawGraph:
    banner = BANNER.match(text.sample)
    kind = set(banner[1].lower().split()) if banner else set()
    number, line = _size_line(text)
    fields = line.split()
    if len(fields) != (2 if "array" in kind else 3):
        expected = "rows columns" if "array" in kind else "rows columns entries"
        raise InputError(f"line {number}: expected '{expected}', found {quoted(line)}")
    size, promised = raw.sizes_on(number, fields[0], *fields[2:])
    if (columns := raw.count_on(number, fields[1], "the number of columns")) != size:
        raise InputError(
            f"line {number}: an adjacency matrix is square, but this one is {size} by {columns}"
        )
    if weighted and "complex" in kind:
        raise InputError("line 1: a weight is a positive, finite number, not a complex one")
    ends = Ends(weighted)
    if "array" in kind:
        _read_array(text, ends, number, size, kind)
    else:
        zeros = sum(_read_block(block, ends, size) for block in text.blocks(after=number))
        if len(ends) != promised:
            raise raw.miscount(number, promised, len(ends), "entry", "entries")
        if zeros:
            text.notify(f"took {counted(zeros, 'stored zero')} off the diagonal for edges")
    return ends.graph(range(1, size + 1), mirrored=True)


def _size_line(text: Text) -> Line:
    for number, line in text.sample_lines:
        if content := line.partition("%")[0].strip():
            return number, content
    raise InputError("has no line with the size of the matrix")


def _read_block(block: Block, ends: Ends, size: int) -> int:
    """Adds a block of coordinates, and counts those off the diagonal whose value is zero."""
    grid = Grid(block.text)
    pairs = grid.pairs()
    if pairs is not None and raw.all_within(pairs, size) and ends.extend_from(grid, pairs - 1, 2):
        return int(np.count_nonzero(grid.zeros_from(2) & (pairs[::2] != pairs[1::2])))
    zeros = 0
    for number, line in block.lines():
        if fields := line.partition("%")[0].split():
            u, v = raw.pair_on(number, fields, size)
            ends.add(u, v, number, cell_at(fields, 2) or None)
            zeros += u != v and len(fields) > 2 and all(map(ZERO.fullmatch, fields[2:]))
    return zeros


def _read_array(text: Text, ends: Ends, header: int, size: int, kind: set[str]) -> None:
    triangular, below = bool(kind & TRIANGULAR), "skew-symmetric" in kind
    cells = ((u, v) for v in range(size) for u in range(v + below if triangular else 0, size))
    entries = Entries(ends, cells, parts=2 if "complex" in kind else 1)
    for number, line in text.lines(after=header):
        entries.read(number, line.partition("%")[0].split())
    entries.finish(header)
