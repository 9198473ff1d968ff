"""The arguments of `xprune compare`."""

from dataclasses import dataclass
from math import isfinite
from pathlib import Path

from expander_spec.errors import InputError
from xprune.shared.many_runs.options import Ratio, WorkerOptions
from xprune.shared.options import (
    DEFAULT_ENGINE,
    ENGINE_NAMES,
    JSON,
    REPORT_FILE,
    STEP_LIMIT,
    GraphOptions,
    ReadOptions,
    Strictness,
    Tuning,
    argument,
    flag,
    option,
)

DEFAULT_GRAPH, DEFAULT_SEEDS, LARGEST_BLOB, RUN_SECONDS = "avalanche:300", 5, 4000, 150
DEFAULT_ENGINES = DEFAULT_ENGINE, "amortised"


@dataclass(frozen=True)
class CompareOptions:
    given: GraphOptions
    strictness: Strictness
    tuning: Tuning
    workers: WorkerOptions
    limit: Ratio
    graphs: list[str] | None = argument(
        "[GRAPH]...", f"Graph files, or avalanche:B. Left out: {DEFAULT_GRAPH}."
    )
    engine: list[str] | None = option(
        "ENGINE", f"{ENGINE_NAMES} Repeat it. The others are compared with the first."
    )
    adversary: list[str] | None = option(
        "NAME", "random, isolate (the default for a file), cut, blobs or adaptive. Repeatable."
    )
    steps: int | None = option("N", "Stop here. An adversary takes 300.", min=1, max=10**12)
    seeds: int | None = option(
        "N", f"Seeds 0 to N-1. By default {DEFAULT_SEEDS}, or 1 with --growth.", min=1, max=1000
    )
    growth: bool = flag("Fit how a step's cost grows with the graph, and with the cut.")
    max_growth: float | None = option("X", "With --growth: fail above this exponent.")
    largest: int | None = option(
        "B", f"With --growth: the largest cut. By default {LARGEST_BLOB}.", min=64, max=10**6
    )
    seconds: float | None = option(
        "S", f"With --growth: the processor time for one size. By default {RUN_SECONDS}.", min=0
    )
    output: Path | None = option("FILE.csv", "Write a row for each run.")
    series: Path | None = option("FILE.csv", "Write a row for each step of each run.")
    report: Path | None = REPORT_FILE
    step_seconds: float = STEP_LIMIT
    json: bool = JSON

    def __post_init__(self) -> None:
        for_growth = {
            "max-growth": self.max_growth,
            "largest": self.largest,
            "seconds": self.seconds,
        }
        for_graphs = {
            "GRAPH": self.graphs or None,
            "--adversary": self.adversary or None,
            "--steps": self.steps,
            "--max-ratio": self.limit.max_ratio,
            "--require": self.strictness.require or None,
            "option that reads or cuts a graph": self.given != GraphOptions(ReadOptions()) or None,
        }
        if self.growth:
            if stray := [name for name, value in for_graphs.items() if value is not None]:
                raise InputError(f"--growth makes its own graphs, so it takes no {stray[0]}")
            if not isfinite(self.max_growth or 0):
                raise InputError("--max-growth is a number such as 0.8")
        elif stray := [name for name, value in for_growth.items() if value is not None]:
            raise InputError(f"--{stray[0]} needs --growth")
        elif len(self.engine or ()) == 1:
            raise InputError("give --engine at least twice, or --growth to test one engine")
        self.limit.check(len(self.engine or DEFAULT_ENGINES), "seconds")
