"""The arguments of `xprune info`."""

from dataclasses import dataclass

from xprune.shared.options import GRAPH, JSON, GraphOptions


@dataclass(frozen=True)
class InfoOptions:
    given: GraphOptions
    graph: str = GRAPH
    json: bool = JSON
