"""The arguments of `xprune sweep`."""

from dataclasses import dataclass
from pathlib import Path

from xprune.shared.many_runs.options import WorkerOptions
from xprune.shared.options import TargetOptions, option

ATLAS_VERTICES = 5


@dataclass(frozen=True)
class SweepOptions:
    target: TargetOptions
    workers: WorkerOptions
    vertices: int | None = option(
        "N", f"Graphs up to this size. With no --graphs: {ATLAS_VERTICES}, and at most 7.", min=2
    )
    depth: int = option("N", "Deletions in each order.", default=3, min=1, max=256)
    graphs: str | None = option("FILE.g6", "A graph6 or sparse6 list; - for standard input.")
    edges: int | None = option("N", "Leave out graphs with more edges.", min=1)
    multiply: int = option(
        "K", "Take each edge K times, so vertices can be pending.", default=1, min=1, max=10**5
    )
    heavy: int | None = option(
        "K",
        "Take each graph once for each edge, with K copies of that edge as a hub.",
        min=1,
        max=10**5,
    )
    results: Path | None = option(
        "FILE", "Keep results here as they come, and skip those that are there.", None, "--resume"
    )
