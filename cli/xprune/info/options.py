"""The arguments of `xprune info`."""

from dataclasses import dataclass

from xprune.shared.options import GraphArgument, GraphOptions, JsonOption


@dataclass(frozen=True)
class InfoOptions:
    graph: GraphArgument
    given: GraphOptions
    json: JsonOption = False
