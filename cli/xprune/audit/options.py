"""The arguments of `xprune audit`."""

from dataclasses import dataclass
from pathlib import Path

from xprune.shared.many_runs.options import Ratio
from xprune.shared.options import (
    CERTIFICATE_FILE,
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


@dataclass(frozen=True)
class AuditOptions:
    given: GraphOptions
    strictness: Strictness
    tuning: Tuning
    limit: Ratio
    graph: str | None = argument(
        "GRAPH", f"A graph file, or avalanche:B. Left out: {DEMO_GRAPH}, beside the baseline."
    )
    engine: list[str] | None = option("ENGINE", f"{ENGINE_NAMES} Repeat it to compare.")
    invariant: list[str] | None = INVARIANTS
    deletions: str | None = option("FILE", "An edge list in the graph's own labels, or a trace.")
    replay: str | None = option("TRACE", "Take the graph, phi and deletions from a trace.")
    adversary: str | None = option("NAME", "random, isolate (the default), cut, blobs or adaptive.")
    steps: int | None = option("N", "Stop here. An adversary takes 300.", min=1, max=10**12)
    seed: int = option("S", "The adversary's seed.", default=0)
    trace: Path | None = option("FILE", "Also write every step, for `verify` and --replay.")
    certificate: Path | None = CERTIFICATE_FILE
    report: Path | None = REPORT_FILE
    max_work: int | None = option("N", "Fail if a step does more work than this.", min=0)
    max_recourse: int | None = option("N", "Fail if a step prunes more vertices than this.", min=0)
    step_seconds: float = STEP_LIMIT
    hunt_every: int | None = option("N", "Sweep a large remainder for cuts every N steps.", min=1)
    json: bool = JSON

    def __post_init__(self) -> None:
        engines = self.engine or ([] if self.graph or self.replay else DEMO_ENGINES)
        self.limit.check(len(engines))
