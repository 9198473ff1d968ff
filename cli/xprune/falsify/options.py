"""The arguments of `xprune falsify`."""

from dataclasses import dataclass
from typing import Annotated

import typer

from xprune.shared.options import TargetOptions


@dataclass(frozen=True)
class FalsifyOptions:
    target: TargetOptions
    seconds: Annotated[float, typer.Option(metavar="S", max=10**9, help="How long to search.")] = 30
    seed: Annotated[int, typer.Option(metavar="N", help="Fixes the order of the cases.")] = 0
    cases: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="Also stop after so many cases.")
    ] = None
    vertices: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            help="Try no larger graph, from 3 to 26. That leaves out most of the deep cases.",
        ),
    ] = None
    hostile: Annotated[
        bool, typer.Option(help="Also put a Pruner's delay layer under a hostile proposer.")
    ] = True
    shrink: Annotated[bool, typer.Option(help="Make a counterexample small.")] = True
