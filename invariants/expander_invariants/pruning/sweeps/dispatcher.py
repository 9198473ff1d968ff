"""Hands units to a pool and adds up their results, in the order of the units.

So the totals, and the first counterexample, are the same on any pool and after any restart.
"""

from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import partial

from expander_invariants.framework.counterexample import Counterexample
from expander_invariants.framework.findings import engine_fault
from expander_invariants.framework.interrupts import Interrupts
from expander_invariants.framework.workers.pools import Pool, PoolLost, WorkerLost
from expander_invariants.pruning.cases.case import Case
from expander_invariants.pruning.coverage import Coverage
from expander_invariants.pruning.sweeps.journal import Journal
from expander_invariants.pruning.sweeps.units import Job, Result, Unit, run_unit

UNITS_PER_WORKER = 8
"""Submitted ahead, so that no worker is idle while the oldest unit is waited for."""
FATAL_LOSSES = 2
"""An order that loses its worker so many times, with nothing else running, is the cause."""
ENDS_PROCESS = "an engine does not end its process"


@dataclass
class Sweep:
    coverage: Coverage = field(default_factory=Coverage)
    graphs: int = 0
    """Those of which every order passed."""
    resumed: int = 0
    """The orders whose results came from the journal."""
    lost_workers: int = 0
    counterexample: Counterexample[Case] | None = None
    partial: bool = False
    """Whether it was interrupted, or lost its pool."""
    failure: str | None = None
    """How the pool was lost."""


def sweep(
    job: Job,
    units: Iterable[Unit],
    pool: Pool,
    journal: Journal | None = None,
    tick: Callable[[Sweep], None] = lambda sweep: None,
) -> Sweep:
    """Up to the first violation. Ctrl-C or a lost pool ends the sweep, and marks it partial."""
    driver, waiting = _Driver(job, pool, journal), iter(units)
    with Interrupts() as interrupts:
        try:
            while not driver.sweep.counterexample:
                with interrupts.allowed():
                    while driver.has_room and (unit := next(waiting, None)):
                        driver.submit(unit)
                    if not driver.queue:
                        break
                    entry, result = driver.oldest()
                driver.count(entry, result)
                tick(driver.sweep)
        except KeyboardInterrupt:
            driver.sweep.partial = True
        except PoolLost as lost:
            driver.sweep.partial, driver.sweep.failure = True, str(lost)
        finally:
            pool.cancel()
    return driver.sweep


@dataclass
class _Entry:
    unit: Unit
    promised: Callable[[], Result]
    resumed: bool


class _Driver:
    def __init__(self, job: Job, pool: Pool, journal: Journal | None) -> None:
        self._job, self._pool, self._journal = job, pool, journal
        self.queue: deque[_Entry] = deque()
        self.sweep = Sweep()

    @property
    def has_room(self) -> bool:
        return len(self.queue) < UNITS_PER_WORKER * max(1, self._pool.workers)

    def submit(self, unit: Unit) -> None:
        if known := self._journal and self._journal.find(unit.key):
            self.queue.append(_Entry(unit, lambda: Result(known), resumed=True))
        else:
            self.queue.append(_Entry(unit, self._start(unit), resumed=False))

    def oldest(self) -> tuple[_Entry, Result]:
        entry = self.queue.popleft()
        try:
            return entry, entry.promised()
        except WorkerLost:
            self._note_loss()
        result = self._order_by_order(entry.unit)
        later, self.queue = self.queue, deque()
        for each in later:
            self.submit(each.unit)
        return entry, result

    def count(self, entry: _Entry, result: Result) -> None:
        sweep, coverage = self.sweep, result.coverage
        sweep.coverage.merge(coverage)
        sweep.counterexample = result.counterexample
        if result.counterexample:
            return
        assert coverage.runs == entry.unit.size, "a unit that passed ran each of its orders"
        sweep.graphs += entry.unit.ends_graph
        sweep.resumed += coverage.runs * entry.resumed
        if self._journal and not entry.resumed:
            self._journal.add(entry.unit.key, coverage)

    def _order_by_order(self, unit: Unit) -> Result:
        """With nothing else running, which tells an engine that crashes from an accident."""
        total = Result()
        for order in unit.orders():
            result = self._alone(replace(unit, prefix=order))
            total.coverage.merge(result.coverage)
            if result.counterexample:
                return Result(total.coverage, result.counterexample)
        return total

    def _alone(self, unit: Unit) -> Result:
        for _ in range(FATAL_LOSSES):
            try:
                return self._start(unit)()
            except WorkerLost:
                self._note_loss()
        violation = replace(engine_fault(ENDS_PROCESS).violation, step=unit.depth)
        case = replace(Case.of(unit.edges), deletions=unit.prefix)
        return Result(counterexample=Counterexample(case, violation))

    def _start(self, unit: Unit) -> Callable[[], Result]:
        return self._pool.submit(partial(run_unit, self._job, unit))

    def _note_loss(self) -> None:
        self.sweep.lost_workers += 1
        self._pool.cancel()
