"""Reading a graph from a file."""

from fractions import Fraction

from expander_pruning.labelled import LabelledGraph
from expander_pruning.reading.edge_list import read_edge_list
from expander_pruning.reading.simplifying import simplified
from expander_pruning.reading.streams import Location, opened
from expander_pruning.reading.text import Text


def read_graph(
    path: Location,
    *,
    format: str | None = None,
    index: int | None = None,
    multigraph: bool = False,
    core: Fraction | str | float | None = None,
) -> LabelledGraph:
    """The largest component of the graph in a file."""
    notes: list[str] = []
    with opened(path) as chunks:
        return simplified(read_edge_list(Text(chunks, notes.append)), multigraph, notes)
