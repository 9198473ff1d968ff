"""A vertex and its neighbours on each line: networkx's adjacency lists, and Cytoscape's SIF."""

import re
from itertools import islice

from expander_pruning.inputs.columns.cells import Label, is_number, label_of
from expander_pruning.inputs.columns.headings import is_attribute, named_columns, twin_columns
from expander_pruning.inputs.labelled_graph import quoted
from expander_pruning.reading.raw import Ends, RawGraph
from expander_pruning.reading.tables.layout import JUDGED_LINES
from expander_pruning.reading.text.cells import SEPARATORS, has_content, split
from expander_pruning.reading.text.grid import BLANKS
from expander_pruning.reading.text.lines import Text
from expander_spec.errors import InputError

NETWORKX = re.compile(r"#.*\n# GMT .*\n#.*\n")
"""The comments that networkx starts an adjacency list with."""
AFTER_A_VERTEX = re.compile(r"^(\S+?)\s*(?::(?=\s|$)|->)")


def read_adjacency_list(text: Text, weighted: bool) -> RawGraph:
    """An edge may be listed from one end or from both."""
    lines = _first_lines(text)
    if any("{" in line for line in lines):
        raise InputError("has attributes among the neighbours; save it as an edge list")
    separator = next((s for s in SEPARATORS if any(s in line for line in lines)), BLANKS)
    return _read(text, weighted, separator, skipped=0)


def read_sif(text: Text, weighted: bool) -> RawGraph:
    return _read(text, weighted, _sif_separator(text), skipped=1)


def resembles_sif(text: Text, named: bool) -> bool:
    """Unless it is `named` so, only lines with several targets tell SIF from any other table."""
    separator = _sif_separator(text)
    rows = [_fields(line, separator) for line in _first_lines(text)]
    full = [row for row in rows if len(row) > 1]
    if not full or min(map(len, full)) < 3 or _is_heading(full):
        return False
    sources, relations = {row[0] for row in rows}, {row[1] for row in full}
    targets = {cell for row in full for cell in row[2:]}
    if relations & (sources | targets) or any(map(is_number, relations)):
        return False
    if named:
        return not any(cell.endswith((",", ";")) for cell in sources)
    further = {cell for row in full for cell in row[3:]}
    known = sources | {row[2] for row in full}
    ragged = len(set(map(len, rows))) > 1 and 2 * len(relations) <= len(full)
    return ragged and bool(sources & targets) and 2 * len(further & known) >= len(further)


def _is_heading(rows: list[list[str]]) -> bool:
    first = rows[0]
    titled = is_attribute(first[1]) and all(row[1] != first[1] for row in rows[1:])
    return bool(named_columns(first) or twin_columns(first) or (titled and len(rows) > 1))


def _sif_separator(text: Text) -> str:
    """Names may hold spaces in a file that has tabs."""
    return "\t" if any("\t" in line.strip() for line in _first_lines(text)) else BLANKS


def _first_lines(text: Text) -> list[str]:
    lines = (line for _, line in text.sample_lines if has_content(line))
    return list(islice(lines, JUDGED_LINES))


def _fields(line: str, separator: str) -> list[str]:
    return list(filter(None, split(line, separator)))


def _read(text: Text, weighted: bool, separator: str, skipped: int) -> RawGraph:
    """`skipped` fields stand between a vertex and its neighbours."""
    numbers: dict[Label, int] = {}
    ends = Ends(weighted, mentions=2 - skipped)
    for number, line in text.lines():
        if not has_content(line):
            continue
        row = line if skipped else AFTER_A_VERTEX.sub(rf"\1{separator}", line.strip())
        fields = _fields(row, separator)
        if skipped and len(fields) == 2:
            raise InputError(
                f"line {number}: expected a vertex, a relation and a vertex, found {quoted(line)}"
            )
        names = fields[:1] + fields[1 + skipped :]
        vertices = [numbers.setdefault(label_of(name), len(numbers)) for name in names]
        for head in vertices[1:]:
            ends.add(vertices[0], head)
    return ends.graph(list(numbers), mirrored=not skipped)
