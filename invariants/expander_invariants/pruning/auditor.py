"""Takes each step of a pruner into the model, and completes the verdict."""

from dataclasses import replace

import numpy as np

from expander_invariants.framework.findings import PHI, RESTING_ON_PHI, Violation, engine_fault
from expander_invariants.pruning.checks.core_flow import CoreFlow
from expander_invariants.pruning.checks.expansion import Expansion, sparse_cut
from expander_invariants.pruning.checks.flow_certificate import FlowCertificate
from expander_invariants.pruning.checks.monotone import Monotone
from expander_invariants.pruning.checks.one_flow import OneFlowCheck
from expander_invariants.pruning.checks.recourse import Recourse
from expander_invariants.pruning.checks.work import Work
from expander_invariants.pruning.core_audit import follow_core, start_core
from expander_invariants.pruning.delay_audit import certify, follow_delay, start_delay
from expander_invariants.pruning.model.audited import Model, PruningCheck
from expander_invariants.pruning.observation import Observation
from expander_invariants.pruning.verdict import Moment
from expander_spec.graph import Edge
from expander_spec.state import State

NO_STATE = State()


class Auditor(Model):
    _shape: tuple[object, ...] | None = None

    def advance(self, update: Edge) -> None:
        self.graph.delete(update)
        super().advance(update)

    def follow(self, seen: Observation) -> None:
        self.graph.check_deletable(seen.edge)
        if seen.pruned:
            self[Expansion].examine()
        self.advance(seen.edge)
        run, self.state = self.run, seen.state or NO_STATE
        core, delay = self.state.core, self.state.delay
        run.worst_recourse = max(run.worst_recourse, len(seen.pruned))
        run.worst_work = None if seen.work is None else max(run.worst_work or 0, seen.work)
        self._check_shape(seen)
        self[Monotone].publish(seen.pruned)
        self.levels = follow_core(self, core) if core else []
        if self.state.one_flow:
            self.certified = self[OneFlowCheck].follow(self.state.one_flow, seen)
            return
        last = delay.generations[-1] if delay and delay.generations else None
        new = last if last and last.created == self.step else None
        given_up = [v for x in self.levels for v in (*x.carried, *x.cut)] if core else None
        members = new.members if new else frozenset()
        self.proposed = self[Monotone].partition(given_up, members, seen.pruned)
        self.certified = self[CoreFlow].expansion if core else None
        if delay:
            follow_delay(self, delay, new, seen.pruned)
            self.certified = certify(self, delay, new, self.certified)

    def conclude(self, seen: Observation) -> None:
        self[Recourse].check_ceiling(seen.pruned)
        self[Work].check_ceiling(seen.work)
        run, core, delay, certified = self.run, self.state.core, self.state.delay, self.certified
        if certified is not None:
            run.least_certified = min(certified, run.least_certified or certified)
        generations = tuple((each.record.created, each.pending) for each in self.stack.generations)
        rebuilt = self.levels[0].index if self.levels and core and core.batched else None
        moment = Moment(seen.pruned, seen.work, certified, self.sparsest, rebuilt, generations)
        if delay and run.exhausted_at is None:
            moment = moment._replace(own_bound=self[Recourse].own_bound, burst=bool(delay.burst))
        if self.one_flow and (evidence := self.state.one_flow):
            waiting, bound = tuple(self.one_flow.waiting.items()), self[Recourse].own_bound
            moment = moment._replace(
                generations=waiting, own_bound=bound, burst=bool(evidence.burst)
            )
        run.history.append(moment)

    def close(self) -> None:
        run, graph = self.run, self.graph
        with self.judging():
            self[Expansion].check_connected(run.violation.step - 1 if run.violation else graph.step)
        run.published = bytes(graph.published)
        if run.violation:
            self._end_at(run.violation.step)
            run.violation = self._refutation(run.violation) or run.violation
        gone = np.frombuffer(run.published, np.bool_)
        run.pruned, run.pruned_volume = int(gone.sum()), int(graph.table.degrees[gone].sum())

    def most_loaded_edge(self) -> Edge | None:
        """The live edge with the greatest load in the certificates, or else in the last levels."""
        if self.stack.owner and (top := self[FlowCertificate].loads.top()):
            return top[0]
        if self.one_flow:
            return self.one_flow.most_loaded_edge()
        if not self.run.core_proved:
            return None
        replay = self.replay
        for applied in reversed(replay.applied[-len(self.graph.deletions).bit_length() :]):
            if live := [pair for pair in applied.level.flow if replay.copies(pair)]:
                return max(live, key=replay.load)
        return None

    def _end_at(self, step: int) -> None:
        """A violation may come to light after its step. The run is told as if it had not."""
        run = self.run
        if step < self.graph.step:
            run.deletions = run.deletions[:step]
            run.published = (self[Expansion].past.published_at <= step).tobytes()
            run.worst_recourse = max(len(moment.pruned) for moment in run.history[:step])
            if run.exhausted_at is not None and run.exhausted_at > step:
                run.exhausted_at = None
        del run.history[step - 1 :]

    def _refutation(self, violation: Violation) -> Violation | None:
        """A cut of the graph as it was given that is below phi, if the witness leads to one."""
        side = violation.witness.get("cut" if violation.check == "expansion" else "vertices")
        if violation.statement not in RESTING_ON_PHI or not isinstance(side, list):
            return None
        gone = self.proposed_at.keys() | np.flatnonzero(self.graph.published).tolist()
        for vertices in set(side), set(side) - gone, set(side) | gone:
            cut = self[Expansion].past.cut(vertices, 0)
            if cut and cut.expansion < self.phi:
                claim = "the graph is a phi-expander; it is not, so the engine is not to blame"
                return replace(sparse_cut(cut, self.phi, claim, violation.step), check=PHI)
        return None

    def _check_shape(self, seen: Observation) -> None:
        """The first step settles which checks apply, and with what constants."""
        core, delay = self.state.core, self.state.delay
        setup = core and (core.constants, core.batched, core.foreseen)
        elastic = self.state.one_flow and self.state.one_flow.constants
        shape = setup, delay and delay.limits, self.state.slices is None, elastic
        if self._shape is None:
            self._shape = shape
            if (guarantee := self.promise.guarantee) <= 0:
                raise engine_fault("an engine promises some expansion", found=str(guarantee))
            self.run.core_proved = core is not None
            if elastic:
                self[OneFlowCheck].take_constants(elastic)
            if core:
                start_core(self, core)
            if delay:
                start_delay(self, delay.limits)
            checks = (x for x in self._checks.values() if isinstance(x, PruningCheck))
            self.run.promised = tuple(check.name for check in checks if check.promised(seen))
        elif shape != self._shape:
            raise engine_fault("an engine shows the same parts and constants at every step")
