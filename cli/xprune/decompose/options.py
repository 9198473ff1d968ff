"""The arguments of `xprune decompose`."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer

from expander_spec.errors import InputError
from xprune.shared.options import GraphArgument, JsonOption, ReadOptions, ReportOption, Strictness


@dataclass(frozen=True)
class DecomposeOptions:
    graph: GraphArgument
    reading: ReadOptions
    strictness: Strictness
    phi: Annotated[
        str | None,
        typer.Option(
            "--phi", metavar="PHI", help="Needed: every cluster's expansion, such as 0.05 or 1/20."
        ),
    ] = None
    output: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write each vertex and its cluster: .txt, .csv or .tsv."),
    ] = None
    audit: Annotated[
        bool, typer.Option("--audit", help="Put the result to the independent checker.")
    ] = False
    check: Annotated[
        str | None,
        typer.Option(
            metavar="FILE", help="Check these clusters instead: rows of a vertex and its cluster."
        ),
    ] = None
    report: ReportOption = None
    json: JsonOption = False

    def __post_init__(self) -> None:
        if self.phi is None:
            raise InputError("give the expansion that every cluster must have, such as --phi 1/20")
        if self.check is not None and self.output is not None:
            raise InputError("--check makes no clusters, so it takes no --output")
        if self.graph == self.check == "-":
            raise InputError("the graph and the clusters cannot both come from standard input")
        is_judged = self.audit or self.check is not None
        if not is_judged and (self.strictness.strict or self.strictness.require):
            raise InputError("--strict and --require judge a check, so give --audit or --check")
