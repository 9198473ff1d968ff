"""The options that several commands take. Nothing heavy is imported, so that help starts fast."""

from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer

from expander_spec.errors import InputError

JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]
ReportOption = Annotated[
    Path | None,
    typer.Option("--report", metavar="FILE.html", help="Also write the result as a page."),
]
CounterexampleOption = Annotated[
    Path | None,
    typer.Option("--trace", metavar="FILE", help="Write the counterexample, if any, as a trace."),
]

STANDARD = "-"
"""In place of a file's name: standard input, or standard output."""

HOLDS, VIOLATION, BAD_INPUT, INCONCLUSIVE, INTERRUPTED = 0, 1, 2, 3, 130

GraphArgument = Annotated[
    str,
    typer.Argument(
        metavar="GRAPH",
        help="A graph file, plain or compressed; - for standard input; or avalanche:B.",
    ),
]

DEFAULT_ENGINE = "worst-case"
STEP_SECONDS = 60.0
SMALL_STEP_SECONDS = 10.0
"""For a search or a sweep. Their graphs are tiny, so a step that takes this long has hung."""

_ENGINES = (
    "worst-case, low-recourse, batched, amortised, resting, offline, reference, printed, "
    "or your own class as file.py:Name or package.module:Name."
)

EngineOption = Annotated[str, typer.Option("--engine", metavar="ENGINE", help=_ENGINES)]
EnginesOption = Annotated[
    list[str] | None,
    typer.Option("--engine", metavar="ENGINE", help=f"{_ENGINES} Repeat it to compare."),
]
ConstantsOption = Annotated[
    str,
    typer.Option(
        "--constants",
        metavar="NAME",
        help="lean, tight, exact or paper, for the library's engines and reference. The default is "
        "lean for worst-case and low-recourse, and tight for the others.",
    ),
]
StepSecondsOption = Annotated[
    float,
    typer.Option(
        "--step-seconds",
        metavar="SECONDS",
        min=0,
        max=10**6,
        help="A step of your own engine that takes longer is a violation. 0 sets no limit.",
    ),
]


@dataclass(frozen=True)
class Strictness:
    strict: Annotated[
        bool,
        typer.Option("--strict", help="Exit 3 if nothing fails but the result is not conclusive."),
    ] = False
    require: Annotated[
        list[str] | None,
        typer.Option(
            metavar="CHECK",
            help="The result is conclusive only if this check could have failed. Repeatable.",
        ),
    ] = None

    def required(self, checks: Collection[str]) -> tuple[str, ...]:
        """Refuses a name that is not one of `checks`."""
        for name in self.require or ():
            if name not in checks:
                raise InputError(f"no check is called {name[:60]!r}; try {', '.join(checks)}")
        return tuple(self.require or ())

    def status(self, *, violated: bool, partial: bool, conclusive: bool) -> int:
        if violated or partial:
            return VIOLATION if violated else INTERRUPTED
        return INCONCLUSIVE if self.strict and not conclusive else HOLDS


@dataclass(frozen=True)
class ReadOptions:
    """Each field is the argument of `read_graph` that has its name."""

    format: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="edgelist, updates, csv, tsv, sif, adjlist, array, metis, mtx, dimacs, pajek, "
            "gml, graphml, graph6 or sparse6. By default the content and the name decide.",
        ),
    ] = None
    index: Annotated[
        int | None,
        typer.Option(metavar="N", help="Which graph of a file that holds several. The first is 0."),
    ] = None
    multigraph: Annotated[
        bool, typer.Option("--multigraph", help="Keep repeated edges as parallel edges.")
    ] = False
    member: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Which file of a zip or tar archive is the graph."),
    ] = None
    columns: Annotated[
        str | None,
        typer.Option(
            metavar="A,B",
            help="A table's columns of ends, by name or by number from 1. A third is the weight.",
        ),
    ] = None
    header: Annotated[
        bool | None,
        typer.Option("--header/--no-header", help="Whether a table starts with a heading."),
    ] = None
    bipartite: Annotated[
        bool | None,
        typer.Option(
            "--bipartite/--no-bipartite",
            help="Whether a table's two columns of ends count different kinds of thing.",
        ),
    ] = None
    encoding: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The text's encoding, such as gbk or cp1251."),
    ] = None


@dataclass(frozen=True)
class GraphOptions:
    reading: ReadOptions
    core: Annotated[
        str | None,
        typer.Option(
            metavar="PHI", help="Peel sparse cuts until the rest has this spectral bound."
        ),
    ] = None
    phi: Annotated[
        str | None,
        typer.Option(
            "--phi",
            metavar="PHI",
            help="The graph's expansion, such as 0.05 or 1/20. By default it is computed.",
        ),
    ] = None
    cluster: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            min=0,
            help="Take this cluster, from 0, of the decomposition at --phi.",
        ),
    ] = None


@dataclass(frozen=True)
class Tuning:
    """What the library's engines are given, besides the graph and phi."""

    constants: ConstantsOption = "default"
    floor: Annotated[
        str | None,
        typer.Option(
            metavar="X",
            help="The expansion to guarantee, such as 1/300 or phi/30, at the price of bursts.",
        ),
    ] = None
    paper_windows: Annotated[
        bool,
        typer.Option("--paper-windows", help="Publish each cut as fast as the paper does."),
    ] = False


@dataclass(frozen=True)
class TargetOptions:
    """What is put to the test, and how the result is judged and shown."""

    strictness: Strictness
    engine: EngineOption = DEFAULT_ENGINE
    constants: ConstantsOption = "default"
    trace: CounterexampleOption = None
    step_seconds: Annotated[
        float,
        typer.Option(
            metavar="SECONDS",
            min=0,
            max=10**6,
            help="A step that takes longer is a violation. 0 sets no limit.",
        ),
    ] = SMALL_STEP_SECONDS
    json: JsonOption = False
