"""Calling an engine that may raise, hang or return nonsense."""

from collections.abc import Callable, Set
from contextlib import suppress
from fractions import Fraction
from inspect import signature
from itertools import islice
from numbers import Integral, Rational
from typing import Any

import numpy as np

from expander_invariants.framework.findings import Broken, engine_fault, quoted
from expander_invariants.framework.loop import guarded
from expander_invariants.pruning.observation import Observation, Promise
from expander_spec.errors import InputError
from expander_spec.graph import Edge
from expander_spec.protocol import UNDER_AUDIT, Engine
from expander_spec.state import State

BUILD_TIME_FACTOR = 10
"""An engine may take this many times a step's limit to start."""


class Refusal(InputError):
    """An engine's constructor raised `InputError`: it is set up wrongly, and has broken nothing."""


class Guarded:
    """An engine whose every fault is raised as `Broken`.

    An optional attribute counts only if it has the protocol's type. A class that was written with
    no audit in mind may well have a queue called `work`.
    """

    def __init__(self, build: Callable[[], Engine], size: int, seconds: float | None) -> None:
        self._size, self._seconds = size, seconds
        self._steps = 0
        self._returned: list[int] = []
        self._work: int | None = None
        built = guarded(lambda: _built(build), seconds and BUILD_TIME_FACTOR * seconds)
        if isinstance(built, InputError):
            raise Refusal(f"the engine refused to start: {built}")
        self._engine: Any = built
        self.promise = guarded(self._promise, seconds)

    def delete(self, pair: Edge) -> Observation:
        self._steps += 1
        try:
            seen = guarded(lambda: self._observe(pair), self._seconds)
        except Broken as broken:
            if "seconds" not in broken.violation.witness:
                with suppress(Broken):
                    broken.salvaged = guarded(lambda: self._salvage(pair), self._seconds)
            raise
        self._returned += seen.pruned
        return seen

    def prune(self, pair: Edge) -> tuple[int, ...]:
        """A step with no evidence asked for, and so with nothing to catch a stray number later."""
        pruned = guarded(lambda: self._vertices(self._engine.delete(*pair)), self._seconds)
        if stray := [vertex for vertex in pruned if not 0 <= vertex < self._size]:
            raise engine_fault("delete returns vertices of the graph", found=stray[0])
        return pruned

    @property
    def exhausted(self) -> bool:
        found = getattr(self._engine, "exhausted", False)
        return isinstance(found, Integral | np.bool_) and bool(found == 1)

    @property
    def bursts(self) -> int:
        """By the engine's own count. An audit goes by the evidence."""
        return self._counter("bursts") or 0

    def _counter(self, name: str) -> int | None:
        found: Any = getattr(self._engine, name, None)
        return int(found) if _is_integer(found) and found >= 0 else None

    def _answers(self, name: str, *arguments: object) -> bool:
        """Whether the engine has a method of this name that takes these arguments."""
        try:
            signature(getattr(self._engine, name)).bind(*arguments)
        except (AttributeError, TypeError):
            return False
        except ValueError:
            pass  # A method that is written in C may have no signature.
        return True

    def _promise(self) -> Promise:
        engine = self._engine
        guarantee: object = engine.guarantee
        if isinstance(guarantee, float):
            guarantee = Fraction(str(guarantee))
        if isinstance(guarantee, bool) or not isinstance(guarantee, Rational) or guarantee < 0:
            raise engine_fault("guarantee is a fraction, not negative", found=quoted(guarantee))
        self._work = self._counter("work")
        self._bounds_volume, self._shows = self._answers("volume_bound", 1), self._answers("state")
        return Promise(
            Fraction(int(guarantee.numerator), int(guarantee.denominator)),
            _count(engine.recourse_bound, "recourse_bound"),
            self._counter("budget"),
        )

    def _observe(self, pair: Edge) -> Observation:
        pruned, spent = self._vertices(self._engine.delete(*pair)), self._spent()
        volume = _floor(self._engine.volume_bound(self._steps)) if self._bounds_volume else None
        return Observation(pair, pruned, spent, self.exhausted, volume, self._state())

    def _salvage(self, pair: Edge) -> Observation:
        """What an engine shows after its `delete` has raised, as an assertion at its end does."""
        known, pruned = set(self._returned), getattr(self._engine, "pruned", None)
        new = [v for v in pruned if v not in known] if isinstance(pruned, Set) else []
        return Observation(pair, self._vertices(new), self._spent(), state=self._state())

    def _spent(self) -> int | None:
        """This step's work. A number that has once fallen is no running total."""
        before, now = self._work, self._counter("work")
        if before is None or now is None or now < before:
            self._work = None
            return None
        self._work = now
        return now - before

    def _state(self) -> State | None:
        if not self._shows:
            return None
        state = self._engine.state()
        if isinstance(state, State) and (state.core or state.delay or state.one_flow):
            return state
        if self._steps > 1 or state is None or type(state).__module__ == State.__module__:
            raise engine_fault("state() returns a State with evidence in it", found=quoted(state))
        self._shows = False  # It returns something of the engine's own, such as a dictionary.
        return None

    def _vertices(self, returned: object) -> tuple[int, ...]:
        claim = "delete returns an iterable of vertex numbers"
        if not hasattr(returned, "__iter__"):
            raise engine_fault(claim, found=quoted(returned))
        # One more than there are vertices is enough to show a repeat, even if there is no end.
        vertices = tuple(islice(returned, self._size + 1))
        for vertex in vertices:
            if not _is_integer(vertex):
                raise engine_fault(claim, found=quoted(vertex))
        return tuple(map(int, vertices))


def _built(build: Callable[[], Engine]) -> Engine | InputError:
    token = UNDER_AUDIT.set(True)
    try:
        return build()
    except InputError as error:
        return error
    finally:
        UNDER_AUDIT.reset(token)


def _is_integer(value: object) -> bool:
    return type(value) is int or (isinstance(value, Integral) and not isinstance(value, bool))


def _count(value: object, name: str) -> int | None:
    if value is None:
        return None
    if not _is_integer(value) or (count := int(value)) < 0:  # type: ignore[call-overload]
        raise engine_fault(f"{name} is a whole number, not negative", found=quoted(value))
    return int(count)


def _floor(bound: object) -> int | None:
    return _count(int(bound) if isinstance(bound, Fraction | float) else bound, "volume_bound")
