"""The arguments of `xprune prune`."""

from dataclasses import dataclass

from xprune.shared.options import ENGINE, GRAPH, STEP_LIMIT, GraphOptions, Tuning, option


@dataclass(frozen=True)
class PruneOptions:
    given: GraphOptions
    tuning: Tuning
    graph: str = GRAPH
    deletions: str | None = option(
        "FILE", "An edge list in the graph's own labels; - for standard input."
    )
    engine: str = ENGINE
    step_seconds: float = STEP_LIMIT
