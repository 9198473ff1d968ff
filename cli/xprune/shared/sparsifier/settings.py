"""From options to a sparsifier's constants and its audit's limits."""

from expander_invariants.sparsifier.tolerance import Tolerance
from expander_pruning.inputs.labelled_graph import quoted
from expander_spec.errors import InputError
from expander_spec.sparsifier.constants import TINY, SparsifierConstants
from xprune.shared.sparsifier.options import LimitOptions

CONSTANTS = {"default": SparsifierConstants(), "tiny": TINY}


def constants_called(name: str) -> SparsifierConstants:
    if name not in CONSTANTS:
        raise InputError(f"no constants are called {quoted(name)}; try {', '.join(CONSTANTS)}")
    return CONSTANTS[name]


def tolerance_of(limits: LimitOptions) -> Tolerance:
    default = Tolerance()
    ends = (default.low, default.high) if limits.spectrum is None else limits.spectrum.split(",")
    if len(ends) != 2:
        raise InputError(f"--spectrum is two numbers such as 1/5,3, not {quoted(limits.spectrum)}")
    stretch = default.stretch if limits.max_stretch is None else limits.max_stretch
    return Tolerance(stretch, ends[0], ends[1], limits.measure_every)


def limits_in_words(limits: Tolerance) -> str:
    return f"stretch {limits.stretch}, cuts and spectrum {limits.low} to {limits.high}"
