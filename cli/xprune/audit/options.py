"""The arguments of `xprune audit`."""

from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Annotated

import typer

from expander_spec.errors import InputError
from xprune.shared.options import (
    DEFAULT_ENGINE,
    STEP_SECONDS,
    EnginesOption,
    GraphOptions,
    JsonOption,
    ReportOption,
    StepSecondsOption,
    Strictness,
    Tuning,
)

DEMO_GRAPH, DEMO_ENGINES = "avalanche:1000", [DEFAULT_ENGINE, "amortised"]
MEASURES = "recourse", "work", "volume", "expansion"
LONGEST_RATIO = 30


@dataclass(frozen=True)
class AuditOptions:
    given: GraphOptions
    strictness: Strictness
    tuning: Tuning
    graph: Annotated[
        str | None,
        typer.Argument(
            metavar="GRAPH",
            help=f"A graph file, or avalanche:B. Left out: {DEMO_GRAPH}, beside the baseline.",
        ),
    ] = None
    engine: EnginesOption = None
    deletions: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="An edge list in the graph's own labels, or a trace."),
    ] = None
    replay: Annotated[
        str | None,
        typer.Option(metavar="TRACE", help="Take the graph, phi and deletions from a trace."),
    ] = None
    adversary: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="random, isolate (the default), cut or adaptive."),
    ] = None
    steps: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, max=10**12, help="Stop here. An adversary takes 300."),
    ] = None
    seed: Annotated[int, typer.Option(metavar="S", help="The adversary's seed.")] = 0
    trace: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Also write every step, for `verify` and --replay."),
    ] = None
    report: ReportOption = None
    max_ratio: Annotated[
        str | None,
        typer.Option(
            metavar="R", help="Fail if a later engine is over R times worse than the first."
        ),
    ] = None
    compare: Annotated[
        list[str] | None,
        typer.Option(
            metavar="MEASURE",
            help="Apply --max-ratio only to recourse, work, volume or expansion. Repeatable.",
        ),
    ] = None
    step_seconds: StepSecondsOption = STEP_SECONDS
    hunt_every: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, help="Sweep a large remainder for cuts every N steps."),
    ] = None
    json: JsonOption = False

    def __post_init__(self) -> None:
        engines = self.engine or ([] if self.graph or self.replay else DEMO_ENGINES)
        if self.compare and self.max_ratio is None:
            raise InputError("--compare needs --max-ratio")
        if self.ratio and len(engines) < 2:
            raise InputError("--max-ratio compares engines, so give --engine at least twice")
        for name in self.compare or ():
            if name not in MEASURES:
                raise InputError(f"no measure is called {name[:60]!r}; try {', '.join(MEASURES)}")

    @property
    def ratio(self) -> Fraction | None:
        if (text := self.max_ratio) is None:
            return None
        with suppress(ValueError, ZeroDivisionError):
            if len(text) <= LONGEST_RATIO and "e" not in text.lower() and Fraction(text) > 0:
                return Fraction(text)
        raise InputError(f"--max-ratio is a positive number such as 1.5, not {text[:60]!r}")
