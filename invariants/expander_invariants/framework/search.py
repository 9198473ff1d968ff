"""The search for a counterexample to any structure's checks, and its shrinking.

Hypothesis draws cases in rounds, each of which climbs towards one check's bound. It needs dozens of
runs before it climbs, so a structure whose runs are slow chooses its cases itself. Which case comes
next depends on the seed and on the runs so far, never on the clock.

Hypothesis would shrink the draws behind a case. Working on the case itself allows reductions that
no family's draws can express, such as merging two vertices, and it can stop when time is up.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from math import inf
from random import Random
from time import monotonic
from typing import Any, Generic

from expander_invariants.framework.counterexample import C, Counterexample
from expander_invariants.framework.coverage import Covered
from expander_invariants.framework.findings import InvariantError
from expander_invariants.framework.loop import uninterrupted
from expander_spec.errors import InputError

CASES_PER_ROUND, IDLE_ROUNDS = 60, 20
SHRINKING_SHARE = 3
"""A counterexample that is found late still gets a third of the time again to be shrunk."""


@dataclass(frozen=True)
class Budget:
    """A search stops at `seconds` or at `cases`, whichever comes first."""

    seconds: float = 30
    seed: int = 0
    cases: int | None = None
    shrink: bool = True

    def __post_init__(self) -> None:
        if not self.seconds > 0 or (self.cases is not None and self.cases < 1):
            raise InputError("a search needs more than 0 seconds, and at least 1 case")


class Space(Generic[C]):
    """The cases of one structure: how they are drawn, run, counted and made smaller."""

    coverage: Covered
    """Of the distinct cases that were drawn. Shrinking adds nothing to it."""
    reductions: Sequence[Callable[[C], Iterator[Any]]]
    """Each gives drafts of smaller cases, for `case_of`."""

    def chosen(self, random: Random) -> Iterable[C]:
        """The cases to run before any round. Each is counted before the next is asked for."""
        return ()

    def rounds(self, random: Random) -> Iterable[tuple[str, Any]]:
        """For each round, which of `scores` to raise, and a Hypothesis strategy for its cases."""
        return ()

    def key(self, case: C) -> Hashable:
        """Different draws often make the same case, which is counted once."""
        return repr(case)

    def between(self, drawn: int) -> Iterable[C]:
        """Further cases to run now that Hypothesis has drawn so many."""
        return ()

    def run(self, case: C, until: Callable[[], bool]) -> Any:
        """The verdict of `run_session`."""
        raise NotImplementedError

    def count(self, case: C, run: Any) -> bool:
        """Add the last run to the coverage, or return False if it is to be ignored."""
        raise NotImplementedError

    def scores(self, run: Any) -> dict[str, float]:
        """The share of each bound that was used. Floats only steer the search."""
        return {name: float(1 - x.margin) for name, x in run.checks.items() if x.margin is not None}

    def case_of(self, draft: Any, original: C) -> C | None:
        """None if the draft makes no valid case."""
        raise NotImplementedError


class Enough(BaseException):
    """Ends a search. Hypothesis would take an `Exception` for a failure, and run it again."""


@dataclass
class Search(Generic[C]):
    """Call `run`, and read the fields."""

    space: Space[C]
    budget: Budget
    tick: Callable[[], None] = lambda: None
    """Called before each run."""
    families: Counter[str] = field(default_factory=Counter)
    counterexample: Counterexample[C] | None = None
    unshrunk: C | None = None
    fully_shrunk: bool = False
    partial: bool = False
    """Whether Ctrl-C ended it."""
    _scores: dict[int, dict[str, float]] = field(default_factory=dict)
    _deadline: float = inf
    """The clock starts with the first run, so that there always is one."""
    _timed_out: bool = False
    _error: InvariantError | InputError | None = None
    """Kept until Hypothesis is done, which would take it for a failure and run it again."""

    @property
    def coverage(self) -> Any:
        return self.space.coverage

    def run(self) -> "Search[C]":
        try:
            with suppress(Enough):
                self._explore()
            if self._error:
                raise self._error
            if self._timed_out and not self.counterexample:
                self.coverage.short_of = self.budget.cases
            if self.counterexample and self.budget.shrink:
                extra = self.budget.seconds / SHRINKING_SHARE
                self._deadline = max(self._deadline, monotonic() + extra)
                with suppress(Enough):
                    self._shrink(self.counterexample)
        except KeyboardInterrupt:
            self.partial = True
        return self

    def _explore(self) -> None:
        """Until `Enough` is raised, or there is nothing new to draw."""
        random, idle = Random(self.budget.seed), 0
        for case in self.space.chosen(random):
            self._try(case)
        for goal, strategy in self.space.rounds(random):
            before = self.coverage.runs
            self._round(goal, strategy, random.getrandbits(64))
            if (idle := idle + 1 if self.coverage.runs == before else 0) == IDLE_ROUNDS:
                return

    def _round(self, goal: str, strategy: Any, round_seed: int) -> None:
        from hypothesis import HealthCheck, Phase, Verbosity, given, seed, settings, target

        @seed(round_seed)
        @settings(
            max_examples=CASES_PER_ROUND,
            phases=[Phase.generate, Phase.target],
            database=None,
            deadline=None,
            derandomize=False,
            suppress_health_check=list(HealthCheck),
            verbosity=Verbosity.quiet,
        )
        @given(strategy)
        def climb(case: C) -> None:
            if (key := hash(self.space.key(case))) not in self._scores:
                self._scores[key] = self._try(case)
                for further in self.space.between(len(self._scores)):
                    self._try(further)
            target(self._scores[key].get(goal, 0.0))

        climb()

    def _try(self, case: C) -> dict[str, float]:
        try:
            run = self._audit(case)
            run.name_case(case)
            counts = self.space.count(case, run)
        except (InvariantError, InputError) as error:
            error.add_note(f"To run it again: {case.as_call()}")
            self._error = error
            raise Enough from None
        if not counts:
            return {}
        self.families[case.family] += 1
        self.counterexample = found = Counterexample.found_in(case, run)
        self.unshrunk = found.case if found else None
        if found or self.coverage.runs == self.budget.cases:
            raise Enough
        return self.space.scores(run)

    def _shrink(self, best: Counterexample[C]) -> None:
        """While the same check fails, until no reduction helps."""
        before = None
        while before is not best:
            before = best
            for reduction in self.space.reductions:
                position = 0
                while draft := next(islice(reduction(best.case), position, None), None):
                    case = self.space.case_of(draft, best.case)
                    found = Counterexample.found_in(case, self._audit(case)) if case else None
                    if found and found.violation.check == best.violation.check:
                        self.counterexample = best = found
                    else:
                        position += 1
        self.fully_shrunk = True

    def _audit(self, case: C) -> Any:
        """Past the deadline this raises `Enough`, or ends the run after the step that it is in."""
        if self._is_late():
            raise Enough
        if self._deadline == inf:
            self._deadline = monotonic() + self.budget.seconds
        self.tick()
        return uninterrupted(self.space.run(case, self._is_late))

    def _is_late(self) -> bool:
        self._timed_out = monotonic() > self._deadline
        return self._timed_out


def chunks(length: int) -> Iterator[range]:
    """Runs of positions for a reduction to drop, the longest first.

    Their lengths are powers of two, since dropping such a run keeps the later steps' windows.
    """
    for width in halves(1 << length.bit_length()):
        yield from (range(start, start + width) for start in range(0, length, width))


def halves(number: int) -> Iterator[int]:
    while number := number // 2:
        yield number
