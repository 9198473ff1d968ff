"""Puts each step to every check. No engine runs here, so a trace can stand in for one."""

import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, Generic, TypeVar

from expander_invariants.framework.check import Check, Checks, tallies
from expander_invariants.framework.findings import Broken, Violation, engine_fault, quoted
from expander_invariants.framework.verdict import Verdict
from expander_spec.errors import InputError

V = TypeVar("V", bound=Verdict)
C = TypeVar("C", bound=Check[Any])

MALFORMED = (AttributeError, TypeError, ValueError, LookupError, ArithmeticError)


class Auditor(Generic[V]):
    """Call `observe` for each step until it finds a violation, then `finish`.

    A subclass holds the model of its structure, and is what each check gets as its `model`.
    """

    well_formed = "an engine's evidence is well formed"
    malformed: tuple[type[Exception], ...] = MALFORMED
    """The errors of a check that may be blamed on the evidence, as a violation of that claim."""
    step = 0

    def __init__(self, run: V, checks: Checks) -> None:
        run.checks = tallies(checks) | run.checks
        self.run, self._finished = run, False
        self._checks: dict[type, Any] = {x: x(self, run.checks[x.name]) for x in checks}
        for check in self._checks.values():
            check.start()

    def __getitem__(self, kind: type[C]) -> C:
        """This run's instance of a check."""
        check: C = self._checks[kind]
        return check

    def advance(self, update: Any) -> None:
        """Begin the next step. An impossible update may raise `InputError`."""
        self.step += 1

    def follow(self, seen: Any) -> None:
        """`advance`, and bring the model up to date with an observation."""

    def conclude(self, seen: Any) -> None:
        """Called when every check has passed the step."""

    def close(self) -> None:
        """Complete the verdict, whether or not the run has failed."""

    def flaw(self, error: Exception) -> str | None:
        """What is wrong with the evidence, if that is why a check raised an error.

        None makes it the auditor's own error, which is raised and gives no verdict. SciPy is only
        ever given the auditor's own arrays.
        """
        frames = traceback.walk_tb(error.__traceback__)
        packages = {frame.f_globals.get("__name__", "").partition(".")[0] for frame, _ in frames}
        return None if "scipy" in packages else quoted(error)

    def observe(self, seen: Any) -> Violation | None:
        with self.judging():
            self.follow(seen)
            for check in self._checks.values():
                check.step(seen)
            self.conclude(seen)
        return self.run.violation

    def unanswered(self, update: Any, broken: Broken) -> None:
        self.advance(update)
        self.run.unanswered, self.run.salvaged = update, broken.salvaged
        self.reject(broken)

    def finish(self) -> V:
        if not self._finished:
            self._finished = True
            with self.judging():
                for check in () if self.run.violation else self._checks.values():
                    check.finish()
            self.close()
        return self.run

    def reject(self, broken: Broken) -> None:
        self.run.violation = replace(broken.violation, step=broken.violation.step or self.step)

    @contextmanager
    def judging(self) -> Iterator[None]:
        """A broken check ends the block and becomes the run's violation."""
        try:
            yield
        except Broken as broken:
            self.reject(broken)
        except InputError:
            raise
        except self.malformed as error:
            if (flaw := self.flaw(error)) is None:
                raise
            self.reject(engine_fault(self.well_formed, error=flaw))
