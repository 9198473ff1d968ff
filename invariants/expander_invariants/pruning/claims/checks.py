"""A user's invariants as checks. They run last, on a step that has passed all of ours."""

from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction
from typing import ClassVar

from expander_invariants.framework.check import Checks
from expander_invariants.framework.findings import ENGINE, INVARIANT, PHI, Closest, Number
from expander_invariants.framework.interrupts import Interrupts
from expander_invariants.framework.traces.verifier import TRACE
from expander_invariants.pruning.checks import CHECKS
from expander_invariants.pruning.claims.invariant import Function, Invariant
from expander_invariants.pruning.model.audited import PruningCheck
from expander_invariants.pruning.observation import Observation
from expander_invariants.pruning.steps.step import Steps
from expander_spec.errors import InputError


def gathered(given: Iterable[Function] | Function) -> tuple[Invariant, ...]:
    """Each once, and under a name that no other check has. The decorator may be left out."""
    found: dict[str, Invariant] = {}
    for each in [given] if callable(given) else given:
        claim = each if isinstance(each, Invariant) else Invariant(each)
        if claim.name in (*CHECKS, ENGINE, PHI, TRACE):
            raise InputError(f"a built-in check is called {claim.name!r}; rename the invariant")
        if found.setdefault(claim.name, claim).function is not claim.function:
            raise InputError(f"two invariants are called {claim.name!r}; rename one")
    return tuple(found.values())


def required_of(names: Iterable[str], invariants: Sequence[Invariant]) -> tuple[str, ...]:
    """An invariant may be named, but is required in any case."""
    own = {each.name for each in invariants}
    return CHECKS.known(name for name in names if name not in own)


def checks_of(invariants: Sequence[Invariant], labels: Sequence[Hashable] | None = None) -> Checks:
    """With no labels, a vertex is known by its number."""
    shared = {"labels": labels}
    return [
        type(x.name, (Claimed,), {"name": x.name, "explanation": x.claim, "invariant": x} | shared)
        for x in invariants
    ]


class Claimed(PruningCheck):
    statement = INVARIANT
    invariant: ClassVar[Invariant]
    labels: ClassVar[Sequence[Hashable] | None]

    def start(self) -> None:
        model, table = self.model, self.model.graph.table
        if model.steps is None:
            model.steps = Steps(table, self.labels or range(table.size), model.phi, model.promise)
        self._steps = model.steps
        with Interrupts() as interrupts:
            self._interrupts = interrupts  # The run's own, so that Ctrl-C can end an endless loop.

    def step(self, seen: Observation) -> None:
        model, steps, tally = self.model, self._steps, self.tally
        if len(steps) < model.step:
            steps.append(seen, model.certified)
        if self._is_hostile(seen) and not self.invariant.hostile:
            tally.count(vacuous=True)
            return
        try:
            with self._interrupts.allowed():
                findings = self.invariant.findings(steps.at(model.step))
        except KeyboardInterrupt:
            if not self._interrupts.waiting:
                raise
            return  # The run ends as partial, once this step is written.
        tally.count(vacuous=not findings)
        for finding in findings:
            if finding is False:
                tally.fail(self.explanation)
            elif finding is not True:
                self._compare(*finding)

    def _is_hostile(self, seen: Observation) -> bool:
        """Under the hostile proposer an engine shows a stack and no core, and bounds no volume."""
        model, state = self.model, self.model.state
        is_unbounded = model.promise.budget is None and seen.volume_bound == model.graph.volume
        return bool(state.delay and not state.core and is_unbounded)

    def _compare(self, value: Number, bound: Number) -> None:
        """Two zeros hold, but say nothing of how tight the bound is."""
        self.tally.at_most(value, bound, self.explanation)
        if not value and not bound:
            return
        if bound < 0:
            ratio = Fraction(bound, value)
        else:
            ratio = Fraction(value, bound) if value > 0 else Fraction(0)
        self.tally.approach(Closest(ratio, self.model.step, value, bound))
