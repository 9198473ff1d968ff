"""Graphs and deletions from files, as people have them. docs/formats.md is the manual.

A file passes through `streams` (bytes), `decoding` and `text` (lines), `formats` (which reader),
the format's own module (a `RawGraph`), and `simplifying` (the graph that is used).
"""

from expander_pruning.reading.deletions import read_deletions
from expander_pruning.reading.files import read_graph, read_graph_list

__all__ = ["read_deletions", "read_graph", "read_graph_list"]
