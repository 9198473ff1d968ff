"""The options that several commands take. Nothing heavy is imported, so that help starts fast."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import typer

from expander_spec.elastic import LEAST_PACE
from expander_spec.errors import InputError

HOLDS, VIOLATION, BAD_INPUT, INCONCLUSIVE, INTERRUPTED = 0, 1, 2, 3, 130
STANDARD = "-"
"""In place of a file's name: standard input, or standard output."""
ADVERSARY_STEPS = 1000
DEFAULT_ENGINE = "worst-case"
ENGINE_NAMES = (
    "worst-case, elastic, low-recourse, batched, amortised, resting, offline, reference, printed, "
    "or your own class as file.py:Name or package.module:Name."
)


@dataclass(frozen=True)
class Declared:
    """How a field of a dataclass is given on the command line, under the field's name.

    It stands where the field's default would, and a dataclass sees only that default.
    """

    default: object
    parameter: Callable[[str], Any]
    """From a name such as `max-ratio` to what Typer takes as a parameter's default."""

    def __get__(self, instance: object, owner: type) -> object:
        return self.default


def argument(metavar: str, help: str, required: bool = False) -> Any:
    default = ... if required else None
    return Declared(None, lambda _: typer.Argument(default, metavar=metavar, help=help))


def option(metavar: str, help: str, default: object = None, *also: str, **limits: Any) -> Any:
    """`also` are further names for it, and `limits` are `min` and `max`."""
    settings = {"metavar": metavar, "help": help, **limits}
    return Declared(default, lambda name: typer.Option(default, f"--{name}", *also, **settings))


def flag(help: str, default: bool | None = False) -> Any:
    """Unless it is off by default, it also has a form that starts with `--no-`."""
    names = "--{0}" if default is False else "--{0}/--no-{0}"
    return Declared(default, lambda name: typer.Option(default, names.format(name), help=help))


def _time_limit(step: str, default: float) -> Any:
    help = f"{step} that takes longer is a violation. 0 sets no limit."
    return option("SECONDS", help, default, min=0, max=10**6)


GRAPH = argument(
    "GRAPH", "A graph file, plain or compressed; - for standard input; or avalanche:B.", True
)
ENGINE = option("ENGINE", ENGINE_NAMES, default=DEFAULT_ENGINE)
CONSTANTS = option(
    "NAME",
    "lean, tight, exact or paper, for an engine that takes constants=. The default is "
    "lean for worst-case and low-recourse, and tight for the others.",
    default="default",
)
FLOOR = option("X", "The expansion to guarantee, such as 1/300 or phi/30, at the price of bursts.")
PAPER_WINDOWS = flag("Publish each cut as fast as the paper does.")
STEP_LIMIT = _time_limit("A step of your own engine", 60.0)
PACE = option("N", "The work of a step of the elastic engine.", min=LEAST_PACE, max=10**15)
QUOTA = option("N", "The vertices that such a step prunes.", min=1, max=10**15)
JSON = flag("Print one JSON object and nothing else.")
INVARIANTS = option("FILE.py[:NAME]", "Also check your own invariants, or this one. Repeatable.")
REPORT_FILE = option("FILE.html", "Also write the result as a page.")
CERTIFICATE_FILE = option("FILE", "Also write what the Lean checker reads: `verify FILE --lean`.")
CHANGES_FILE = option("FILE", "Write a JSON line for each update; - to print them.")


@dataclass(frozen=True)
class Strictness:
    strict: bool = flag("Exit 3 if nothing fails but the result is not conclusive.")
    require: list[str] | None = option(
        "CHECK", "The result is conclusive only if this check could have failed. Repeatable."
    )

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

    format: str | None = option(
        "NAME",
        "edgelist, updates, csv, tsv, sif, adjlist, array, metis, mtx, dimacs, pajek, "
        "gml, graphml, graph6 or sparse6. By default the content and the name decide.",
    )
    index: int | None = option("N", "Which graph of a file that holds several. The first is 0.")
    multigraph: bool = flag("Keep repeated edges as parallel edges.")
    member: str | None = option("NAME", "Which file of a zip or tar archive is the graph.")
    columns: str | None = option(
        "A,B", "A table's columns of ends, by name or by number from 1. A third is the weight."
    )
    weight: str | None = option("COLUMN", "A table's column of weights, by name or by number.")
    time: str | None = option("COLUMN", "A table's column of times, by name or by number.")
    window: str | None = option(
        "T", "A timed edge leaves T after its last mention. 90m, 12h and 7d are in seconds."
    )
    header: bool | None = flag("Whether a table starts with a heading.", default=None)
    bipartite: bool | None = flag(
        "Whether a table's two columns of ends count different kinds of thing.", default=None
    )
    encoding: str | None = option("NAME", "The text's encoding, such as gbk or cp1251.")


@dataclass(frozen=True)
class GraphOptions:
    reading: ReadOptions
    core: str | None = option("PHI", "Peel sparse cuts until the rest has this spectral bound.")
    phi: str | None = option(
        "PHI", "The graph's expansion, such as 0.05 or 1/20. By default it is computed."
    )
    cluster: int | None = option(
        "N", "Take this cluster, from 0, of the decomposition at --phi.", min=0
    )


@dataclass(frozen=True)
class Tuning:
    """What the library's engines are given, besides the graph and phi."""

    constants: str = CONSTANTS
    floor: str | None = FLOOR
    paper_windows: bool = PAPER_WINDOWS
    pace: int | None = PACE
    quota: int | None = QUOTA


@dataclass(frozen=True)
class TargetOptions:
    """What is put to the test, and how the result is judged and shown."""

    strictness: Strictness
    engine: str = ENGINE
    constants: str = CONSTANTS
    invariant: list[str] | None = INVARIANTS
    trace: Path | None = option("FILE", "Write the counterexample, if any, as a trace.")
    step_seconds: float = _time_limit("A step", 10.0)
    """The graphs of a search or a sweep are tiny, so a step that takes this long has hung."""
    json: bool = JSON


@dataclass(frozen=True)
class UpdateOptions:
    """Where the insertions and deletions come from."""

    updates: str | None = option(
        "FILE", "Lines such as '+ u v 2.5' and '- u v', or 'u v time'; - for standard input."
    )
    adversary: str | None = option("NAME", "churn, cut or adaptive.")
    steps: int | None = option(
        "N", f"Stop here. An adversary takes {ADVERSARY_STEPS}.", min=1, max=10**12
    )
    unweighted: bool = flag("Give every edge the weight 1.")

    def check(self, graph: str | None, changes: str | None, json: bool) -> None:
        """Refuses what contradicts itself, or the command's GRAPH, --changes and --json."""
        if self.updates is not None and self.adversary is not None:
            raise InputError("give --updates or --adversary, not both")
        if graph is None and self.updates is None:
            raise InputError("give a GRAPH to start from, or --updates FILE to build one")
        if graph == self.updates == STANDARD:
            raise InputError("the graph and the updates cannot both come from standard input")
        if json and changes == STANDARD:
            raise InputError("--json prints one object and nothing else, so give --changes a file")
