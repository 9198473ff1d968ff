"""The arguments of `xprune decompose`."""

from dataclasses import dataclass
from pathlib import Path

from expander_spec.errors import InputError
from xprune.shared.options import (
    CERTIFICATE_FILE,
    CHANGES_FILE,
    JSON,
    REPORT_FILE,
    ReadOptions,
    Strictness,
    UpdateOptions,
    argument,
    flag,
    option,
)


@dataclass(frozen=True)
class StreamOptions(UpdateOptions):
    adversary: str | None = option("NAME", "churn, rewire, cut, split, merge, hub or adaptive.")
    unweighted: bool = flag("Has no effect: a decomposition never uses weights.")


@dataclass(frozen=True)
class DecomposeOptions:
    reading: ReadOptions
    strictness: Strictness
    stream: StreamOptions
    graph: str | None = argument(
        "GRAPH", "A file or avalanche:B. With --updates it may be left out."
    )
    phi: str | None = option("PHI", "Needed: every cluster's expansion, such as 0.05 or 1/20.")
    output: Path | None = option("FILE", "Write each vertex and its cluster: .txt, .csv or .tsv.")
    audit: bool = flag("Put the result to the independent checker.")
    check: str | None = option(
        "FILE",
        "Check these clusters instead: ours, or those of METIS, SNAP, Infomap, pandas or Gephi.",
    )
    seed: int | None = option("S", "Of the adversary. By default 0.")
    changes: str | None = CHANGES_FILE
    trace: Path | None = option("FILE", "Write the audit of the updates, for `xprune verify`.")
    certificate: Path | None = CERTIFICATE_FILE
    report: Path | None = REPORT_FILE
    json: bool = JSON

    @property
    def has_updates(self) -> bool:
        return self.stream.updates is not None or self.stream.adversary is not None

    def __post_init__(self) -> None:
        self.stream.check(self.graph, self.changes, self.json)
        with_updates = {
            "steps": self.stream.steps,
            "seed": self.seed,
            "changes": self.changes,
            "trace": self.trace,
        }
        without = {"check": self.check, "certificate": self.certificate}
        for name, value in (without if self.has_updates else with_updates).items():
            if value is not None:
                how = "cannot go with" if self.has_updates else "needs"
                raise InputError(f"--{name} {how} --updates or --adversary")
        if self.trace and not self.audit:
            raise InputError("--trace needs --audit")
        if self.phi is None:
            raise InputError("give the expansion that every cluster must have, such as --phi 1/20")
        if self.check is not None and self.output is not None:
            raise InputError("--check makes no clusters, so it takes no --output")
        if self.graph == self.check == "-":
            raise InputError("the graph and the clusters cannot both come from standard input")
        is_judged = self.audit or self.check is not None
        if not is_judged and (self.strictness.strict or self.strictness.require):
            raise InputError("--strict and --require judge a check, so give --audit or --check")
