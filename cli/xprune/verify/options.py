"""The arguments of `xprune verify`."""

from dataclasses import dataclass
from typing import Annotated

import typer

from xprune.shared.options import JsonOption, Strictness


@dataclass(frozen=True)
class VerifyOptions:
    trace: Annotated[
        str,
        typer.Argument(
            metavar="TRACE",
            help="A trace or the results of a sweep, plain or compressed; - for standard input.",
        ),
    ]
    strictness: Strictness
    json: JsonOption = False
