"""The decorator `invariant`, and what it makes of a function's result."""

import traceback
from collections.abc import Callable, Iterator
from decimal import Decimal
from fractions import Fraction
from functools import update_wrapper
from inspect import cleandoc, signature, unwrap
from math import inf, isfinite
from numbers import Rational, Real
from pathlib import PurePath
from typing import Any, overload

import numpy as np

from expander_invariants.framework.findings import LONGEST_QUOTE, InvariantError, Number, quoted
from expander_invariants.pruning.steps.step import Step
from expander_spec.errors import InputError

Function = Callable[[Step], Any]
Finding = bool | tuple[Number, Number]


class Invariant:
    """A function of a step, with the name and the words under which it is reported."""

    def __init__(self, function: Function, hostile: bool = False) -> None:
        try:
            signature(function).bind(None)
        except (TypeError, ValueError):
            cause = f"an invariant is a function of one step, and {quoted(function)} is not"
            raise InputError(cause) from None
        update_wrapper(self, function)
        self.function, self.hostile = function, hostile
        self.name: str = getattr(function, "__name__", type(function).__name__)
        words = cleandoc(function.__doc__ or "").partition("\n\n")[0]
        self.claim = " ".join(words.split()) or self.name.replace("_", " ")
        self._code = getattr(unwrap(function), "__code__", None)

    def __call__(self, step: Step) -> Any:
        return self.function(step)

    def __repr__(self) -> str:
        return f"<invariant {self.name}>"

    def findings(self, step: Step) -> list[Finding]:
        """Empty if there was nothing to look at. A fault of its own raises `InvariantError`."""
        try:
            result = self.function(step)
            results = list(result) if isinstance(result, Iterator) else [result]
        except (Exception, SystemExit) as error:
            cause = f"raised {type(error).__name__}: {error}"[:LONGEST_QUOTE].removesuffix(": ")
            if isinstance(error, AssertionError):
                cause += "; to have a claim checked, return it instead of asserting it"
            raise self._error(step, cause, error) from error
        found: list[Finding] = []
        for each in results:
            if isinstance(each, bool | np.bool_):
                found.append(bool(each))
            elif isinstance(each, tuple | list) and len(each) == 2 and _is_number(each[0]):
                if _is_number(each[1]):
                    found.append((_exact(each[0]), _exact(each[1])))
                elif not (isinstance(each[1], Real) and each[1] == inf):
                    raise self._refusal(step, each)
            elif each is not None:
                raise self._refusal(step, each)
        return found

    def _refusal(self, step: Step, result: object) -> InvariantError:
        wanted = "two numbers (a value and its bound), True, False or None"
        return self._error(step, f"returned {quoted(result)}, but it must return {wanted}")

    def _error(self, step: Step, cause: str, error: BaseException | None = None) -> InvariantError:
        """It names the last line that ran in the invariant's own file."""
        place = ""
        if code := self._code:
            frames = traceback.extract_tb(error.__traceback__) if error else []
            lines = [x.lineno for x in frames if x.filename == code.co_filename]
            place = f"{PurePath(code.co_filename).name}: line {[code.co_firstlineno, *lines][-1]}: "
        return InvariantError(f"{place}at step {step.number:,} the invariant {self.name} {cause}")


@overload
def invariant(function: Function, /) -> Invariant: ...
@overload
def invariant(*, hostile: bool = False) -> Callable[[Function], Invariant]: ...
def invariant(
    function: Function | None = None, /, *, hostile: bool = False
) -> Invariant | Callable[[Function], Invariant]:
    """Mark a function of a `Step` as a claim to check after every deletion.

    It returns a value and the bound that the value must not exceed, or True or False, or None if
    the step gives it nothing to look at. It may also yield any number of those. The first
    paragraph of its docstring is the claim in words.

    Under the hostile proposer of `falsify`, which gives up whatever it likes, an invariant is
    left out unless it is `hostile`. That suits a claim about the delay layer alone.
    """
    if function is None:
        return lambda later: Invariant(later, hostile)
    return Invariant(function, hostile)


def _is_number(value: Any) -> bool:
    if isinstance(value, Rational):
        return not isinstance(value, bool)
    return isinstance(value, Real | Decimal) and isfinite(value)


def _exact(value: Any) -> Number:
    """A float means the decimal that it prints as, as it does for phi."""
    exact: Number = value if type(value) in (int, Fraction) else Fraction(str(value))
    return exact.numerator if exact.denominator == 1 else exact
