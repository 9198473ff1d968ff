"""The arguments of `xprune decompose`."""

from dataclasses import dataclass
from pathlib import Path

from expander_spec.errors import InputError
from xprune.shared.options import (
    CERTIFICATE_FILE,
    GRAPH,
    JSON,
    REPORT_FILE,
    ReadOptions,
    Strictness,
    flag,
    option,
)


@dataclass(frozen=True)
class DecomposeOptions:
    reading: ReadOptions
    strictness: Strictness
    graph: str = GRAPH
    phi: str | None = option("PHI", "Needed: every cluster's expansion, such as 0.05 or 1/20.")
    output: Path | None = option("FILE", "Write each vertex and its cluster: .txt, .csv or .tsv.")
    audit: bool = flag("Put the result to the independent checker.")
    check: str | None = option(
        "FILE",
        "Check these clusters instead: ours, or those of METIS, SNAP, Infomap, pandas or Gephi.",
    )
    certificate: Path | None = CERTIFICATE_FILE
    report: Path | None = REPORT_FILE
    json: bool = JSON

    def __post_init__(self) -> None:
        if self.phi is None:
            raise InputError("give the expansion that every cluster must have, such as --phi 1/20")
        if self.check is not None and self.output is not None:
            raise InputError("--check makes no clusters, so it takes no --output")
        if self.graph == self.check == "-":
            raise InputError("the graph and the clusters cannot both come from standard input")
        is_judged = self.audit or self.check is not None
        if not is_judged and (self.strictness.strict or self.strictness.require):
            raise InputError("--strict and --require judge a check, so give --audit or --check")
