"""The arguments that every command which takes a graph has in common.

Nothing heavy is imported here, so that `xprune --help` starts fast.
"""

from typing import Annotated

import typer

GraphArgument = Annotated[
    str,
    typer.Argument(
        metavar="GRAPH",
        help="A graph file, plain or compressed; - for standard input; or avalanche:B.",
    ),
]
FormatOption = Annotated[
    str | None,
    typer.Option(
        "--format",
        metavar="NAME",
        help="edgelist, csv, tsv, metis, mtx, dimacs, pajek, gml, graphml, graph6 or sparse6. "
        "By default the content and the name decide.",
    ),
]
IndexOption = Annotated[
    int | None,
    typer.Option(
        "--index", metavar="N", help="Which graph of a file that holds several. The first is 0."
    ),
]
MultigraphOption = Annotated[
    bool, typer.Option("--multigraph", help="Keep repeated edges as parallel edges.")
]
CoreOption = Annotated[
    str | None,
    typer.Option(
        "--core", metavar="PHI", help="Peel sparse cuts until the rest has this spectral bound."
    ),
]
PhiOption = Annotated[
    str | None,
    typer.Option(
        "--phi",
        metavar="PHI",
        help="The graph's expansion, such as 0.05 or 1/20. By default it is computed.",
    ),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]
