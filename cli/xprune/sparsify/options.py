"""The arguments of `xprune sparsify`."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer

from expander_spec.errors import InputError
from xprune.shared.options import (
    DEFAULT_ENGINE,
    STANDARD,
    JsonOption,
    ReadOptions,
    ReportOption,
    Strictness,
)

ADVERSARY_STEPS = 1000


@dataclass(frozen=True)
class LimitOptions:
    max_stretch: Annotated[
        str | None,
        typer.Option(metavar="X", help="The audit's limit on stretch. By default 12."),
    ] = None
    spectrum: Annotated[
        str | None,
        typer.Option(
            metavar="LOW,HIGH",
            help="The audit's limits on H over G, for cuts and spectrum. By default 1/10,4.",
        ),
    ] = None
    measure_every: Annotated[
        int | None,
        typer.Option(
            metavar="N", min=1, help="Measure a large graph's stretch and spectrum every N updates."
        ),
    ] = None


@dataclass(frozen=True)
class SparsifyOptions:
    reading: ReadOptions
    limits: LimitOptions
    strictness: Strictness
    graph: Annotated[
        str | None,
        typer.Argument(metavar="GRAPH", help="The graph to start from. Left out: an empty one."),
    ] = None
    updates: Annotated[
        str | None,
        typer.Option(
            metavar="FILE", help="Lines such as '+ u v 2.5' and '- u v'; - for standard input."
        ),
    ] = None
    adversary: Annotated[
        str | None, typer.Option(metavar="NAME", help="churn, cut or adaptive.")
    ] = None
    steps: Annotated[
        int | None,
        typer.Option(
            metavar="N", min=1, max=10**12, help=f"Stop here. An adversary takes {ADVERSARY_STEPS}."
        ),
    ] = None
    unweighted: Annotated[
        bool, typer.Option("--unweighted", help="Give every edge the weight 1.")
    ] = False
    samples: Annotated[
        int, typer.Option(metavar="K", min=1, help="A vertex draws K to 2K edges in an expander.")
    ] = 8
    seed: Annotated[int, typer.Option(metavar="S", help="Of the sample and the adversary.")] = 0
    engine: Annotated[
        str, typer.Option(metavar="NAME", help="worst-case, low-recourse, batched or amortised.")
    ] = DEFAULT_ENGINE
    constants: Annotated[
        str,
        typer.Option(metavar="NAME", help="default, or tiny to give a small graph every event."),
    ] = "default"
    output: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write the last H, as an edge list, .csv or .tsv."),
    ] = None
    changes: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="Write a JSON line for each update; - to print them."),
    ] = None
    audit: Annotated[bool, typer.Option("--audit", help="Check every step.")] = False
    report: ReportOption = None
    json: JsonOption = False

    def __post_init__(self) -> None:
        if self.updates is not None and self.adversary is not None:
            raise InputError("give --updates or --adversary, not both")
        if self.graph is None and self.updates is None:
            raise InputError("give a GRAPH to start from, or --updates FILE to build one")
        if self.graph == self.updates == STANDARD:
            raise InputError("the graph and the updates cannot both come from standard input")
        if self.json and self.changes == STANDARD:
            raise InputError("--json prints one object and nothing else, so give --changes a file")
        given = vars(self.limits) | vars(self.strictness) | {"report": self.report}
        for name, value in given.items():
            if value not in (None, False, []) and not self.audit:
                raise InputError(f"--{name.replace('_', '-')} needs --audit")
