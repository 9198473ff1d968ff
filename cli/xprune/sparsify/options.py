"""The arguments of `xprune sparsify`."""

from dataclasses import dataclass
from pathlib import Path

from expander_spec.errors import InputError
from xprune.shared.options import (
    CHANGES_FILE,
    DEFAULT_ENGINE,
    JSON,
    REPORT_FILE,
    ReadOptions,
    Strictness,
    UpdateOptions,
    argument,
    flag,
    option,
)
from xprune.shared.sparsifier.options import LimitOptions


@dataclass(frozen=True)
class SparsifyOptions:
    reading: ReadOptions
    limits: LimitOptions
    strictness: Strictness
    stream: UpdateOptions
    graph: str | None = argument("GRAPH", "The graph to start from. Left out: an empty one.")
    samples: int = option("K", "A vertex draws K to 2K edges in an expander.", default=8, min=1)
    seed: int = option("S", "Of the sample and the adversary.", default=0)
    engine: str = option(
        "NAME", "worst-case, elastic, low-recourse, batched or amortised.", default=DEFAULT_ENGINE
    )
    constants: str = option(
        "NAME", "default, or tiny to give a small graph every event.", default="default"
    )
    output: Path | None = option("FILE", "Write the last H, as an edge list, .csv or .tsv.")
    changes: str | None = CHANGES_FILE
    audit: bool = flag("Check every step.")
    report: Path | None = REPORT_FILE
    trace: Path | None = option("FILE", "Write the audit as a trace, for `xprune verify`.")
    json: bool = JSON

    def __post_init__(self) -> None:
        self.stream.check(self.graph, self.changes, self.json)
        given = (
            vars(self.limits) | vars(self.strictness) | {"report": self.report, "trace": self.trace}
        )
        for name, value in given.items():
            if value not in (None, False, []) and not self.audit:
                raise InputError(f"--{name.replace('_', '-')} needs --audit")
