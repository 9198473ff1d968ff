"""The arguments of `xprune sweep`."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer

from xprune.shared.options import TargetOptions

ATLAS_VERTICES = 5


@dataclass(frozen=True)
class SweepOptions:
    target: TargetOptions
    vertices: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            min=2,
            help=f"Graphs up to this size. With no --graphs: {ATLAS_VERTICES}, and at most 7.",
        ),
    ] = None
    depth: Annotated[
        int, typer.Option(metavar="N", min=1, max=256, help="Deletions in each order.")
    ] = 3
    graphs: Annotated[
        str | None,
        typer.Option(metavar="FILE.g6", help="A graph6 or sparse6 list; - for standard input."),
    ] = None
    edges: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="Leave out graphs with more edges.")
    ] = None
    multiply: Annotated[
        int,
        typer.Option(
            metavar="K",
            min=1,
            max=10**5,
            help="Take each edge K times, so vertices can be pending.",
        ),
    ] = 1
    heavy: Annotated[
        int | None,
        typer.Option(
            metavar="K",
            min=1,
            max=10**5,
            help="Take each graph once for each edge, with K copies of that edge as a hub.",
        ),
    ] = None
    jobs: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, max=1024, help="Local processes. By default, one a core."),
    ] = None
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster instead.")
    ] = None
    results: Annotated[
        Path | None,
        typer.Option(
            "--results",
            "--resume",
            metavar="FILE",
            help="Keep results here as they come, and skip those that are there.",
        ),
    ] = None
