"""The arguments of `xprune explain`."""

from dataclasses import dataclass
from pathlib import Path

from xprune.shared.options import INVARIANTS, JSON, argument, option


@dataclass(frozen=True)
class ExplainOptions:
    trace: str = argument(
        "TRACE", "A pruner's trace, plain or compressed; - for standard input.", required=True
    )
    step: int | None = option(
        "N", "By default the violation, or else the first step that gives up a vertex.", min=0
    )
    engine: str | None = option(
        "NAME", "Which run of a trace that has several. By default one that failed, or the first."
    )
    invariant: list[str] | None = INVARIANTS
    report: Path | None = option("FILE.html", "Also write a page on which to step through the run.")
    json: bool = JSON
