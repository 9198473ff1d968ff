"""The arguments of `xprune falsify`."""

from dataclasses import dataclass

from xprune.shared.options import TargetOptions, flag, option


@dataclass(frozen=True)
class FalsifyOptions:
    target: TargetOptions
    seconds: float | None = option("S", "How long to search. By default 30.", max=10**9)
    seed: int = option("N", "Fixes the order of the cases.", default=0)
    cases: int | None = option("N", "Also stop after so many cases.", min=1)
    vertices: int | None = option(
        "N", "Try no larger graph, from 3 to 26. That leaves out most of the deep cases."
    )
    hostile: bool = flag("Also put a Pruner's delay layer under a hostile proposer.", default=True)
    shrink: bool = flag("Make a counterexample small.", default=True)
