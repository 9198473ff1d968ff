"""An engine chooses its constants, but not the bounds that follow from them."""

from numbers import Rational

from expander_invariants.findings import engine_fault
from expander_spec.constants import Constants
from expander_spec.limits import Limits
from expander_spec.state import State


def check_parameters(state: State) -> None:
    """A subclass could redefine a bound, and outside these ranges the lemmas say nothing."""
    if state.core and not _are_constants(state.core.constants):
        raise engine_fault("the constants are a plain Constants, exact and positive")
    if state.delay and not _are_limits(state.delay.limits):
        raise engine_fault("the limits are a plain Limits, exact and positive")


def _are_constants(constants: Constants) -> bool:
    return (
        type(constants) is Constants
        and _are_counts(constants.source, constants.levels, constants.batch_levels)
        and all(isinstance(x, Rational) and x >= 0 for x in (constants.phi, constants.slack))
    )


def _are_limits(limits: Limits) -> bool:
    return (
        type(limits) is Limits
        and _are_counts(limits.unit, limits.depth)
        and isinstance(limits.core_expansion, Rational)
        and limits.core_expansion > 0
    )


def _are_counts(*values: object) -> bool:
    return all(type(value) is int and value > 0 for value in values)
