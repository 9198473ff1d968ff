"""The arguments of `xprune prune`."""

from dataclasses import dataclass
from typing import Annotated

import typer

from xprune.shared.options import (
    DEFAULT_ENGINE,
    STEP_SECONDS,
    EngineOption,
    GraphArgument,
    GraphOptions,
    StepSecondsOption,
    Tuning,
)


@dataclass(frozen=True)
class PruneOptions:
    graph: GraphArgument
    given: GraphOptions
    tuning: Tuning
    deletions: Annotated[
        str | None,
        typer.Option(
            metavar="FILE", help="An edge list in the graph's own labels; - for standard input."
        ),
    ] = None
    engine: EngineOption = DEFAULT_ENGINE
    step_seconds: StepSecondsOption = STEP_SECONDS
