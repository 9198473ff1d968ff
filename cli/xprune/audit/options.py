"""The arguments of `xprune audit`."""

from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from expander_spec.errors import InputError
from xprune.shared.options import (
    DEFAULT_ENGINE,
    ENGINE_NAMES,
    INVARIANTS,
    JSON,
    REPORT_FILE,
    STEP_LIMIT,
    GraphOptions,
    Strictness,
    Tuning,
    argument,
    option,
)

DEMO_GRAPH, DEMO_ENGINES = "avalanche:1000", [DEFAULT_ENGINE, "amortised"]
MEASURES = "recourse", "work", "volume", "expansion"
LONGEST_RATIO = 30


@dataclass(frozen=True)
class AuditOptions:
    given: GraphOptions
    strictness: Strictness
    tuning: Tuning
    graph: str | None = argument(
        "GRAPH", f"A graph file, or avalanche:B. Left out: {DEMO_GRAPH}, beside the baseline."
    )
    engine: list[str] | None = option("ENGINE", f"{ENGINE_NAMES} Repeat it to compare.")
    invariant: list[str] | None = INVARIANTS
    deletions: str | None = option("FILE", "An edge list in the graph's own labels, or a trace.")
    replay: str | None = option("TRACE", "Take the graph, phi and deletions from a trace.")
    adversary: str | None = option("NAME", "random, isolate (the default), cut or adaptive.")
    steps: int | None = option("N", "Stop here. An adversary takes 300.", min=1, max=10**12)
    seed: int = option("S", "The adversary's seed.", default=0)
    trace: Path | None = option("FILE", "Also write every step, for `verify` and --replay.")
    report: Path | None = REPORT_FILE
    max_ratio: str | None = option(
        "R", "Fail if a later engine is over R times worse than the first."
    )
    compare: list[str] | None = option(
        "MEASURE", "Apply --max-ratio only to recourse, work, volume or expansion. Repeatable."
    )
    step_seconds: float = STEP_LIMIT
    hunt_every: int | None = option("N", "Sweep a large remainder for cuts every N steps.", min=1)
    json: bool = JSON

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
