"""Puts each step to every checker that applies."""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from itertools import chain

import numpy as np

from expander_invariants.framework.findings import (
    PHI,
    RESTING_ON_PHI,
    Broken,
    Violation,
    engine_fault,
)
from expander_invariants.pruning.checks.expansion import Expansion
from expander_invariants.pruning.checks.monotone import Monotone
from expander_invariants.pruning.checks.recourse import Recourse
from expander_invariants.pruning.checks.volume import Volume
from expander_invariants.pruning.checks.work import Work
from expander_invariants.pruning.core_audit import CoreAudit
from expander_invariants.pruning.delay_audit import DelayAudit
from expander_invariants.pruning.model.live_graph import LiveGraph
from expander_invariants.pruning.observation import Observation, Promise
from expander_invariants.pruning.verdict import Moment, Run
from expander_spec.constants import tight
from expander_spec.errors import InputError
from expander_spec.graph import Edge
from expander_spec.numerics.edge_table import EdgeTable
from expander_spec.state import Level, State

NO_STATE = State()
MALFORMED = (AttributeError, TypeError, ValueError, LookupError, ArithmeticError)


class Auditor:
    """Runs no engine. Call `observe` for each step until it finds a violation, then `finish`."""

    def __init__(
        self,
        table: EdgeTable,
        phi: Fraction,
        promise: Promise,
        hunt_every: int | None = None,
        quick: bool = False,
    ) -> None:
        self.graph = graph = LiveGraph(table)
        self.run = Run(promise, deletions=graph.deletions, volume=graph.volume)
        self._phi, self._guarantee, checks = phi, promise.guarantee, self.run.checks
        self._default_constants = tight(phi, table.size, table.edge_count)
        self._monotone = Monotone(checks["monotone"], graph)
        self._expansion = Expansion(self.run, graph, phi, hunt_every, quick)
        self._volume = Volume(checks["volume"], graph)
        self._recourse = Recourse(checks["recourse"], graph, promise)
        self._shape: tuple[object, ...] | None = None
        self._core: CoreAudit | None = None
        self._delay: DelayAudit | None = None
        self._work: Work | None = None
        self._finished = False

    def observe(self, observation: Observation) -> Violation | None:
        """Check one step. A deletion of an edge that is not there raises `InputError`."""
        self.graph.check_deletable(observation.edge)
        try:
            if observation.pruned:
                self._expansion.examine()
            self.graph.delete(observation.edge)
            self._check(observation)
        except Broken as broken:
            self.reject(broken)
        except InputError:
            raise
        except MALFORMED as error:
            self.reject(engine_fault("an engine's evidence is well formed", error=repr(error)))
        return self.run.violation

    def reject(self, broken: Broken) -> None:
        violation = broken.violation
        self.run.violation = replace(violation, step=violation.step or self.graph.step)

    def finish(self) -> Run:
        run, graph = self.run, self.graph
        if self._finished:
            return run
        self._finished = True
        try:
            if run.passed and (sparsest := self._expansion.finish()) is not None:
                run.history[-1] = run.history[-1]._replace(sparsest=sparsest)
        except Broken as broken:
            self.reject(broken)
        try:
            self._expansion.check_connected(run.violation.step - 1 if run.violation else graph.step)
        except Broken as broken:
            self.reject(broken)
        run.published, run.exhausted_at = bytes(graph.published), self._recourse.exhausted_at
        if run.violation:
            self._end_at(run.violation.step)
            run.violation = self._refutation(run.violation) or run.violation
        gone = np.frombuffer(run.published, np.bool_)
        run.pruned, run.pruned_volume = int(gone.sum()), int(graph.table.degrees[gone].sum())
        return run

    def leaned_on(self) -> Edge | None:
        """The live edge with the greatest load in the certificates, or else in the last levels."""
        if self._delay and self._delay.stack.owner and (top := self._delay.certificate.loads.top()):
            return top[0]
        if self._core is None:
            return None
        replay = self._core.replay
        for applied in reversed(replay.applied[-len(self.graph.deletions).bit_length() :]):
            live = [pair for pair in applied.level.flow if replay.copies(pair)]
            if live:
                return max(
                    live, key=lambda x: Fraction(abs(replay.flow.get(x, 0)), replay.copies(x))
                )
        return None

    def _end_at(self, step: int) -> None:
        """A violation may come to light after its step. The run is told as if it had not."""
        run = self.run
        if step < self.graph.step:
            run.deletions = run.deletions[:step]
            run.published = (self._expansion.past.published_at <= step).tobytes()
            run.worst_recourse = max(len(moment.pruned) for moment in run.history[:step])
            if run.exhausted_at is not None and run.exhausted_at > step:
                run.exhausted_at = None
        del run.history[step - 1 :]

    def _refutation(self, violation: Violation) -> Violation | None:
        """A cut of the graph as it was given that is below phi, if the witness leads to one."""
        side = violation.witness.get("cut" if violation.check == "expansion" else "vertices")
        if violation.statement not in RESTING_ON_PHI or not isinstance(side, list):
            return None
        gone = self._monotone.proposed_at.keys() | np.flatnonzero(self.graph.published).tolist()
        for vertices in set(side), set(side) - gone, set(side) | gone:
            cut = self._expansion.past.cut(vertices, 0)
            if cut and cut.expansion < self._phi:
                witness = {"cut": sorted(cut.side), "edges": cut.edges, "volume": cut.volume}
                claim = "the graph is a phi-expander; it is not, so the engine is not to blame"
                sides = cut.expansion, ">=", self._phi
                return Violation(violation.step, PHI, "Definition 3.1", claim, sides, witness)
        return None

    def _check(self, seen: Observation) -> None:
        run, state = self.run, seen.state or NO_STATE
        run.worst_recourse = max(run.worst_recourse, len(seen.pruned))
        if seen.work is not None:
            run.worst_work = max(run.worst_work or 0, seen.work)
        self._check_shape(state)
        if self.graph.step == 1:
            run.promised = self._promises(seen, state)
        self._monotone.publish(seen.pruned)
        levels = self._core.check(state.core) if self._core and state.core else []
        proposed = self._partition(state, levels, seen.pruned)
        certified = self._certify(state, seen)
        sparsest = self._expansion.check(certified, seen.pruned)
        self._check_volume(state, seen, bool(proposed))
        self._check_exhaustion(state, seen, bool(proposed))
        self._check_pace(state, seen, levels)
        if certified is not None and (
            run.least_certified is None or certified < run.least_certified
        ):
            run.least_certified = certified
        stack = self._delay.stack.generations if self._delay else ()
        generations = tuple((each.record.created, each.pending) for each in stack)
        rebuilt = levels[0].index if levels and state.core and state.core.batched else None
        moment = Moment(seen.pruned, seen.work, certified, sparsest, rebuilt, generations)
        if self._delay and self._recourse.exhausted_at is None:
            moment = moment._replace(own_bound=self._delay.recourse_bound, burst=self._delay.burst)
        run.history.append(moment)

    def _check_shape(self, state: State) -> None:
        """The first step settles which checkers apply, and with what constants."""
        core, delay = state.core, state.delay
        shape = (
            core and (core.constants, core.batched, core.foreseen),
            delay and delay.limits,
            state.slices is None,
        )
        if self._shape is None:
            self._shape, checks = shape, self.run.checks
            if self._guarantee <= 0:
                raise engine_fault("an engine promises some expansion", found=str(self._guarantee))
            self.run.core_proved = core is not None
            if core:
                self._core = CoreAudit(checks, self.graph, self._monotone, core, self._phi)
                self._core.flow.check_promise(self._guarantee)
            if delay:
                self._delay = DelayAudit(checks, self.graph, delay.limits)
            if core and delay and state.slices is not None:
                self._work = Work(checks["work"], self.graph, core.constants, delay.limits)
        elif shape != self._shape:
            raise engine_fault("an engine shows the same parts and constants at every step")

    def _promises(self, seen: Observation, state: State) -> tuple[str, ...]:
        made = {
            "expansion": True,
            "volume": seen.volume_bound is not None,
            "recourse": self.run.promise and self.run.promise.recourse_bound is not None,
            "work": self._work and state.core and state.core.constants.slack,
        }
        return tuple(name for name, is_made in made.items() if is_made)

    def _partition(self, state: State, levels: list[Level], pruned: tuple[int, ...]) -> set[int]:
        given_up: Iterable[int] | None = None
        if self._core:
            given_up = chain.from_iterable(x for each in levels for x in (each.carried, each.cut))
        new = self._delay.newest(state.delay) if self._delay and state.delay else None
        return self._monotone.partition(given_up, new.members if new else frozenset(), pruned)

    def _certify(self, state: State, seen: Observation) -> Fraction | None:
        core = self._core.flow.expansion if self._core else None
        if not (self._delay and state.delay):
            return core
        self._delay.follow(state.delay, state.core, seen.pruned)
        return self._delay.certified(state.delay, core, self._guarantee)

    def _check_volume(self, state: State, seen: Observation, proposed: bool) -> None:
        allowed = seen.volume_bound
        if allowed is None:
            allowed = self._default_constants.volume_bound(self.graph.step)
        self._volume.check_pruned(allowed)
        if proposed and self._core and state.core:
            self._core.check_volume(state.core)

    def _check_exhaustion(self, state: State, seen: Observation, proposed: bool) -> None:
        delay, audit, core = state.delay, self._delay, state.core
        began = self._recourse.note_exhaustion(seen.exhausted or bool(delay and delay.exhausted))
        if began and delay and audit:
            got_no_rest = core and not core.batched and proposed and audit.waited
            if not got_no_rest:
                proposed_at = self._monotone.proposed_at
                self._recourse.check_shortfall(
                    delay.shortfall, delay.limits, audit.unexpired, proposed_at
                )

    def _check_pace(self, state: State, seen: Observation, levels: list[Level]) -> None:
        audit, core, slices = self._delay, state.core, state.slices
        if audit is None:
            self._recourse.check(seen.pruned, None, idle=False)
            return
        staged = bool(core and slices and audit.deadline.check_slices(slices, core))
        audit.deadline.check(audit.waited, staged)
        self._recourse.check(seen.pruned, audit.recourse_bound, not audit.waited, audit.burst)
        if self._work and core and slices is not None and seen.work is not None:
            if core.constants.slack and self._recourse.exhausted_at is None:
                self._work.check(seen.work, slices, audit.share, audit.stack.generations)
                self._work.check_swap(levels)
            else:
                self.run.checks["work"].count(vacuous=True)
