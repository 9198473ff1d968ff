"""Calling an engine that may raise, hang or return nonsense."""

from collections.abc import Callable
from fractions import Fraction
from itertools import islice
from numbers import Integral, Rational

from expander_invariants.framework.findings import engine_fault, quoted
from expander_invariants.framework.loop import guarded
from expander_invariants.pruning.observation import Observation, Promise
from expander_spec.graph import Edge
from expander_spec.protocol import Engine
from expander_spec.state import State

BUILD_TIME_FACTOR = 10
"""An engine may take this many times a step's limit to start."""


class Guarded:
    """An engine whose every fault is raised as `Broken`."""

    def __init__(self, build: Callable[[], Engine], size: int, seconds: float | None) -> None:
        self._size, self._seconds = size, seconds
        self._steps = 0
        self._work: int | None = None
        self._engine = guarded(build, seconds and BUILD_TIME_FACTOR * seconds)
        self.promise = guarded(self._promise, seconds)

    def delete(self, pair: Edge) -> Observation:
        self._steps += 1
        return guarded(lambda: self._observe(pair), self._seconds)

    def prune(self, pair: Edge) -> tuple[int, ...]:
        """A step with no evidence asked for, and so with nothing to catch a stray number later."""
        pruned = guarded(lambda: self._vertices(self._engine.delete(*pair)), self._seconds)
        if stray := [vertex for vertex in pruned if not 0 <= vertex < self._size]:
            raise engine_fault("delete returns vertices of the graph", found=stray[0])
        return pruned

    @property
    def exhausted(self) -> bool:
        return bool(getattr(self._engine, "exhausted", False))

    @property
    def bursts(self) -> int:
        """By the engine's own count. An audit goes by the evidence."""
        return _count(getattr(self._engine, "bursts", None), "bursts") or 0

    def _promise(self) -> Promise:
        engine = self._engine
        guarantee: object = engine.guarantee
        if isinstance(guarantee, float):
            guarantee = Fraction(str(guarantee))
        if isinstance(guarantee, bool) or not isinstance(guarantee, Rational) or guarantee < 0:
            raise engine_fault("guarantee is a fraction, not negative", found=quoted(guarantee))
        self._work = _count(getattr(engine, "work", None), "work")
        return Promise(
            Fraction(int(guarantee.numerator), int(guarantee.denominator)),
            _count(engine.recourse_bound, "recourse_bound"),
            _count(getattr(engine, "budget", None), "budget"),
        )

    def _observe(self, pair: Edge) -> Observation:
        engine, before = self._engine, self._work
        pruned = self._vertices(engine.delete(*pair))
        self._work = work = _count(getattr(engine, "work", None), "work")
        spent = None if before is None or work is None else _count(work - before, "a step's work")
        bound, show = getattr(engine, "volume_bound", None), getattr(engine, "state", None)
        volume = _floor(bound(self._steps)) if bound else None
        state = show() if callable(show) else None
        if callable(show) and not (isinstance(state, State) and (state.core or state.delay)):
            raise engine_fault("state() returns a State with evidence in it", found=quoted(state))
        return Observation(pair, pruned, spent, self.exhausted, volume, state)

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
