"""The arguments of `xprune prove`."""

from dataclasses import dataclass
from pathlib import Path

from xprune.shared.options import JSON, argument, option


@dataclass(frozen=True)
class ProveOptions:
    statement: str | None = argument(
        "STATEMENT",
        "As in 'Lemma 5.3', 5.3 or 'Algorithm 2', or a counterexample such as X5. "
        "All of them if left out. FILE.py or FILE.py:NAME checks your own lemmas.",
    )
    smtlib: Path | None = option("DIR", "Write each query to the solvers as a file.")
    json: bool = JSON
