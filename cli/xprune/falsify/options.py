"""The arguments of `xprune falsify`."""

from dataclasses import dataclass

from expander_spec.errors import InputError
from xprune.shared.options import FLOOR, PACE, PAPER_WINDOWS, QUOTA, TargetOptions, flag, option
from xprune.shared.sparsifier.options import LimitOptions


@dataclass(frozen=True)
class FalsifyOptions:
    target: TargetOptions
    limits: LimitOptions
    sparsifier: bool = flag("Search a sparsifier: the library's, or your --engine file.py:Name.")
    decomposition: bool = flag("Search a dynamic decomposition, ours or yours, in the same way.")
    seconds: float | None = option(
        "S", "How long to search. By default 30, and 120 for a sparsifier.", max=10**9
    )
    seed: int = option("N", "Fixes the order of the cases.", default=0)
    cases: int | None = option("N", "Also stop after so many cases.", min=1)
    vertices: int | None = option(
        "N", "Try no larger graph, from 3 to 26. That leaves out most of the deep cases."
    )
    hostile: bool = flag("Also put a Pruner's delay layer under a hostile proposer.", default=True)
    floor: str | None = FLOOR
    paper_windows: bool = PAPER_WINDOWS
    pace: int | None = PACE
    quota: int | None = QUOTA
    shrink: bool = flag("Make a counterexample small.", default=True)

    def __post_init__(self) -> None:
        is_tuned = self.floor is not None or self.paper_windows or self.pace or self.quota
        if is_tuned and (self.sparsifier or self.decomposition):
            raise InputError("--floor, --paper-windows, --pace and --quota apply to a pruner alone")
        for name, value in vars(self.limits).items():
            if value is not None and not self.sparsifier:
                raise InputError(f"--{name.replace('_', '-')} needs --sparsifier")
