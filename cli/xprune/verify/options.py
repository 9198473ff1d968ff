"""The arguments of `xprune verify`."""

from dataclasses import dataclass
from pathlib import Path

from xprune.shared.options import CERTIFICATE_FILE, INVARIANTS, JSON, Strictness, argument, flag


@dataclass(frozen=True)
class VerifyOptions:
    strictness: Strictness
    trace: str = argument(
        "TRACE",
        "A trace, a certificate or a sweep's results, plain or compressed; - for standard input.",
        required=True,
    )
    invariant: list[str] | None = INVARIANTS
    lean: bool = flag("Also have the checker that is proved in Lean make the pass a theorem.")
    certificate: Path | None = CERTIFICATE_FILE
    json: bool = JSON
