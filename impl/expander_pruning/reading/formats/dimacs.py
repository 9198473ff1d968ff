"""DIMACS: a problem line `p kind n m`, then `e u v` or `a u v`, or in PACE's dialect just `u v`."""

from expander_pruning.inputs.columns.cells import cell_at
from expander_pruning.inputs.labelled_graph import counted, quoted
from expander_pruning.reading.raw import Ends, RawGraph, miscount, pair_on, sizes_on
from expander_pruning.reading.text.grid import Grid
from expander_pruning.reading.text.lines import Block, Line, Text
from expander_spec.errors import InputError

IS_ARC = {"e": False, "a": True}
ANNOTATIONS = {"n", "d", "v", "x", "f", "s", "t"}
"""Lines about vertices, their places, their colours and the generator's parameters."""

NOT_GRAPHS = dict.fromkeys(("cnf", "wcnf", "sat"), "a formula")
NOT_GRAPHS |= dict.fromkeys(("hs", "sc", "htd", "hg", "hgr", "hyper", "hypergraph"), "a hypergraph")
WEIGHT_PLACES = {"min": 3}
"""Among the numbers on an arc's line, by problem. A capacity comes after its lower bound."""


def read_dimacs(text: Text, weighted: bool) -> RawGraph:
    problem = problem_line(text.sample_lines)
    if problem is None:
        raise InputError("does not start with a DIMACS problem line, such as 'p edge 5 7'")
    header, fields = problem[0], problem[1].split()
    if what := NOT_GRAPHS.get(fields[1].lower()):
        raise InputError(f"line {header}: this is {what}, not a graph")
    size, promised = sizes_on(header, *fields[2:4])
    ends, weight = Ends(weighted), WEIGHT_PLACES.get(fields[1], 2)
    directed = False
    for block in text.blocks(after=header):
        directed |= _read_block(block, ends, size, weight)
    found = len(ends)
    # Published colouring instances count an edge twice and list it once, and the other way round.
    if found < promised and 2 * found != promised:
        raise miscount(header, promised, found, "edge")
    if found != promised:
        text.notify(f"line {header} promises {counted(promised, 'edge')}, but {found:,} are listed")
    return ends.graph(range(1, size + 1), directed or None, mirrored=found == 2 * promised)


def problem_line(lines: list[Line]) -> Line | None:
    for number, line in lines:
        if not _is_comment(line):
            fields = line.split()
            named = len(fields) > 3 and fields[0] == "p" and fields[1][0].isalpha()
            return (number, line) if named and fields[2].isdigit() else None
    return None


def _is_comment(line: str) -> bool:
    return line.lstrip()[:1] in "cC%#"


def _read_block(block: Block, ends: Ends, size: int, weight: int) -> bool:
    """Adds a block's edges, and says whether any is an arc."""
    grid = Grid(block.text)
    first = int((arcs := grid.meanings(0, IS_ARC)) is not None)
    if ends.extend_numbered(grid, size, weight + first, first):
        return arcs is not None and bool(arcs.any())
    directed = False
    for number, line in block.lines():
        fields = line.split()
        if _is_comment(line) or fields[0] in ANNOTATIONS:
            continue
        if fields[0].casefold() in IS_ARC:
            directed |= IS_ARC[fields.pop(0).casefold()]
        elif not fields[0].isdigit():
            raise InputError(f"line {number}: expected 'e u v' or 'a u v', found {quoted(line)}")
        ends.add(*pair_on(number, fields, size), number, cell_at(fields, weight) or None)
    return directed
