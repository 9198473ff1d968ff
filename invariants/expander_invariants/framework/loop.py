"""The loop that gives a structure its updates, guarded against its faults and against Ctrl-C."""

import traceback
from collections.abc import Callable, Iterable, Sequence
from contextlib import nullcontext
from pathlib import PurePath
from typing import Any, Generic, Protocol, TypeVar

from expander_invariants.framework.auditor import Auditor, V
from expander_invariants.framework.findings import LONGEST_QUOTE, Broken, engine_fault
from expander_invariants.framework.interrupts import Interrupts
from expander_invariants.framework.time_limit import Overtime, within

T = TypeVar("T")


class Watcher(Protocol):
    """Is told of a run as it goes. An interrupt never falls within a call."""

    def start(self, first: Any, /) -> None: ...

    def step(self, seen: Any, /) -> None:
        """Called after the step is checked, whether or not it passed."""


class Keeper:
    """The `Watcher` that keeps every observation."""

    def __init__(self) -> None:
        self.observations: list[Any] = []

    def start(self, first: Any, /) -> None:
        pass

    def step(self, seen: Any, /) -> None:
        self.observations.append(seen)


class Session(Generic[V]):
    """A structure under an auditor, a step at a time. One that cannot start raises `Broken`."""

    auditor: Auditor[V]
    first: Any = None
    """What the structure showed before its first update."""
    interruptible = True
    """Whether Ctrl-C may stop the structure in the middle of an update."""

    def ask(self, update: Any) -> Any:
        """The observation of an update. Call the structure through `guarded`."""
        raise NotImplementedError

    def step(self, update: Any, interrupts: Interrupts | None = None) -> Any:
        """The observation, or None if the structure failed to answer."""
        try:
            with interrupts.allowed() if interrupts and self.interruptible else nullcontext():
                seen = self.ask(update)
        except Broken as broken:
            self.auditor.unanswered(update, broken)
            return None
        self.auditor.observe(seen)
        return seen

    def finish(self) -> V:
        return self.auditor.finish()


def run_session(
    start: Callable[[], tuple[Session[V], Iterable[Any]]],
    blank: Callable[[], V],
    watchers: Sequence[Watcher] = (),
    until: Callable[[], bool] = lambda: False,
) -> V:
    """Start a session and give it its updates, up to the first violation.

    `blank` makes the verdict if it cannot start. `until` is asked after each step whether to leave
    out the remaining updates. Ctrl-C ends the run, and marks it partial.
    """
    with Interrupts() as interrupts:
        try:
            with interrupts.allowed():
                session, updates = start()
        except (Broken, KeyboardInterrupt) as stop:
            run = blank()
            run.violation = stop.violation if isinstance(stop, Broken) else None
            run.partial = not run.violation
            return run
        run, waiting = session.auditor.run, iter(updates)
        try:
            for watcher in watchers:
                watcher.start(session.first)
            while not run.violation:
                with interrupts.allowed():
                    if (update := next(waiting, None)) is None:
                        break
                if seen := session.step(update, interrupts):
                    for watcher in watchers:
                        watcher.step(seen)
                if until():
                    break
        except KeyboardInterrupt:
            run.partial = True
        session.finish()
    run.partial |= interrupts.waiting
    return run


def uninterrupted(run: V) -> V:
    """For a caller with no use for a partial verdict: the Ctrl-C that ended the run goes on."""
    if run.partial:
        raise KeyboardInterrupt
    return run


def guarded(call: Callable[[], T], seconds: float | None) -> T:
    """Raises `Broken` if the call raises or takes too long."""
    try:
        return within(seconds, call) if seconds else call()
    except Overtime:
        raise engine_fault("an engine answers within the time limit", seconds=seconds) from None
    except (Broken, KeyboardInterrupt):
        raise
    except BaseException as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        where = f"{PurePath(frame.filename).name}, line {frame.lineno}"
        text = f"{type(error).__name__}: {error}"[:LONGEST_QUOTE]
        raise engine_fault("an engine does not raise", error=text, where=where) from None
