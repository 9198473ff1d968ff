"""The arguments of `xprune verify`."""

from dataclasses import dataclass

from xprune.shared.options import INVARIANTS, JSON, Strictness, argument


@dataclass(frozen=True)
class VerifyOptions:
    strictness: Strictness
    trace: str = argument(
        "TRACE",
        "A trace or the results of a sweep, plain or compressed; - for standard input.",
        required=True,
    )
    invariant: list[str] | None = INVARIANTS
    json: bool = JSON
