"""The arguments that `falsify` and `sweep` share. Nothing heavy is imported here."""

from pathlib import Path
from typing import Annotated

import typer

SMALL_STEP_SECONDS = 10.0
"""Their graphs are tiny, so a step that takes this long has hung."""

CounterexampleOption = Annotated[
    Path | None,
    typer.Option("--trace", metavar="FILE", help="Write the counterexample, if any, as a trace."),
]
