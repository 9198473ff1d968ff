"""The arguments of `xprune prove`."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer

from xprune.shared.options import JsonOption


@dataclass(frozen=True)
class ProveOptions:
    statement: Annotated[
        str | None,
        typer.Argument(
            metavar="STATEMENT",
            help="As in 'Lemma 5.3', 5.3 or 'Algorithm 2', or a counterexample such as X5. "
            "All of them if left out.",
        ),
    ] = None
    smtlib: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write each query to the solvers as a file.")
    ] = None
    json: JsonOption = False
