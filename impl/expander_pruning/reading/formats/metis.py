"""METIS: `n m [fmt [ncon]]`, then one line of neighbours for each vertex, blank if it has none."""

import re
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from expander_pruning.inputs.labelled_graph import quoted
from expander_pruning.reading import raw
from expander_pruning.reading.raw import Ends, RawGraph
from expander_pruning.reading.tables.rows import WIDEST_EDGE
from expander_pruning.reading.text.grid import Grid
from expander_pruning.reading.text.lines import Block, Text
from expander_spec.errors import InputError
from expander_spec.numerics.edge_table import Column


@dataclass(frozen=True)
class _Header:
    line: int
    size: int
    edges: int
    skipped: int
    """The fields before a line's first neighbour: the vertex's size and its weights."""
    stride: int
    """The fields for each neighbour: 2 if the edge has a weight."""


def read_metis(text: Text, weighted: bool) -> RawGraph:
    header = _header(text)
    reader = _Reader(header, weighted)
    for block in text.blocks(after=header.line):
        if not reader.read_at_once(block):
            for number, line in block.lines():
                reader.read_line(number, line)
    ends = reader.ends.column()
    # Editors trim blank lines from the end, so those of the last, isolated vertices may be missing.
    if reader.vertex < header.size and (len(reader.ends) != 2 * header.edges or not reader.vertex):
        raise raw.miscount(header.line, header.size, reader.vertex, "vertex", "vertices")
    _check_symmetry(ends, header.size)
    _check_count(ends, header)
    graph = reader.ends.graph(range(1, header.size + 1), mirrored=True)
    # The weights of vertices are dropped in any case, and are none of an edge's.
    return replace(graph, weighted=True) if header.skipped and not weighted else graph


def resembles_metis(text: Text) -> bool:
    """Whether the lines in the sample name each other as neighbours, as no edge list's would."""
    try:
        header = _header(text)
        reader = _Reader(header, weighing=False)
        for number, line in text.sample_lines[header.line :]:
            reader.read_line(number, line)
    except InputError:
        return False
    pairs = reader.ends.column().reshape(-1, 2)
    seen = Counter((u, v) for u, v in pairs.tolist() if u != v and v < reader.vertex)
    if any(seen[v, u] != count for (u, v), count in seen.items()):
        return False
    widths = {len(line.split()) for _, line in text.sample_lines if "%" not in line}
    if text.is_short:
        counted = len(pairs) == 2 * header.edges
        return bool(seen) and (counted or (len(seen) > 2 and len(widths - {0}) > 1))
    # In a large random graph, the first vertices may have no edge among them.
    return len(seen) > 2 or max(widths) > WIDEST_EDGE


def _header(text: Text) -> _Header:
    for number, line in text.sample_lines:
        fields = line.partition("%")[0].split()
        if not fields:
            continue
        flags = fields[2] if len(fields) > 2 else "0"
        if not 2 <= len(fields) <= 4 or not re.fullmatch("[01]{1,3}", flags):
            raise InputError(
                f"line {number}: a METIS header is 'vertices edges [fmt [ncon]]', with an fmt of "
                f"up to three digits 0 or 1, not {quoted(line)}"
            )
        sized, weighted, edge_weights = map(int, flags.zfill(3))
        weights = raw.count_on(number, fields[3], "the number of weights") if fields[3:] else 1
        skipped = sized + weighted * max(weights, 1)
        return _Header(number, *raw.sizes_on(number, *fields[:2]), skipped, 1 + edge_weights)
    raise InputError("has no METIS header")


class _Reader:
    def __init__(self, header: _Header, weighing: bool) -> None:
        self.header, self.ends, self.vertex = header, Ends(weighing, mentions=2), 0

    def read_at_once(self, block: Block) -> bool:
        header, grid = self.header, Grid(block.text)
        values, widths = grid.numbers(), grid.widths
        degrees, odd = np.divmod(widths - header.skipped, header.stride)
        if values is None or odd.any() or degrees.min() < 0:
            return False
        place = np.arange(len(values)) - np.repeat(np.cumsum(widths) - widths, widths)
        place -= header.skipped
        heads = values[(place >= 0) & (place % header.stride == 0)]
        if self.vertex + len(widths) > header.size or not raw.all_within(heads, header.size):
            return False
        weights = None
        if header.stride > 1:
            weights = values[(place >= 0) & (place % header.stride == 1)].astype(np.float64)
            if self.ends.weighing and not weights.all():
                return False
        tails = np.repeat(self.vertex + np.arange(len(widths)), degrees)
        self.ends.extend(np.column_stack((tails, heads - 1)).ravel(), weights)
        self.vertex += len(widths)
        return True

    def read_line(self, number: int, line: str) -> None:
        header, fields = self.header, line.partition("%")[0].split()
        if not fields and ("%" in line or self.vertex == header.size):
            return
        if self.vertex == header.size:
            raise InputError(
                f"line {number}: the header promises {header.size:,} vertices, and this line is "
                "one more; a blank line counts, as a vertex with no neighbours"
            )
        if len(fields) < header.skipped or (len(fields) - header.skipped) % header.stride:
            raise InputError(f"line {number}: a weight that the header promises is missing")
        for place in range(header.skipped, len(fields), header.stride):
            weight = fields[place + 1] if header.stride > 1 else None
            self.ends.add(
                self.vertex, raw.vertex_on(number, fields[place], header.size), number, weight
            )
        self.vertex += 1


def _check_symmetry(ends: Column, size: int) -> None:
    tails, heads = ends[::2], ends[1::2]
    forward, backward = np.sort(tails * size + heads), np.sort(heads * size + tails)
    differences = np.flatnonzero(forward != backward)
    if len(differences):
        listed, missing = int(forward[differences[0]]), int(backward[differences[0]])
        u, v = divmod(listed, size) if listed < missing else divmod(missing, size)[::-1]
        raise InputError(
            f"vertex {u + 1} lists {v + 1} as a neighbour more often than {v + 1} lists {u + 1}; "
            "in METIS, each edge is on the lines of both its ends"
        )


def _check_count(ends: Column, header: _Header) -> None:
    """Writers differ on how a loop counts, and some count both mentions of an edge."""
    mentions, loops = len(ends) // 2, int(np.count_nonzero(ends[::2] == ends[1::2]))
    proper = (mentions - loops) // 2
    if header.edges not in (proper, proper + loops, mentions // 2, mentions):
        raise raw.miscount(header.line, header.edges, proper + loops, "edge")
