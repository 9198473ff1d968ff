"""A step publishes few vertices, unless the engine is exhausted, and then for a true reason."""

from collections.abc import Sequence
from functools import cached_property

from expander_invariants.pruning.checks.burst import Burst
from expander_invariants.pruning.model.audited import PruningCheck
from expander_invariants.pruning.observation import Observation
from expander_spec.limits import Limits
from expander_spec.state import Core, Delay, OneFlow, Shortfall


class Recourse(PruningCheck):
    name, statement = "recourse", "Theorem 5.1"
    explanation = "A step prunes no more vertices than its bound allows."

    own_bound: int | None = None
    """This step's, from the evidence."""

    @cached_property
    def bursts(self) -> Burst:
        return Burst(self.tally, self.model.graph, self.model.limits)

    def promised(self, first: Observation) -> bool:
        return self.model.promise.recourse_bound is not None or self.model.one_flow is not None

    def step(self, seen: Observation) -> None:
        """A burst lapses the promise, but not the step's own bound, which has a window of 1.

        That bound allows for the whole generation, so it puts no promise to the test.
        """
        model, delay, count = self.model, self.model.state.delay, len(seen.pruned)
        if model.run.exhausted_at is None and (seen.exhausted or (delay and delay.exhausted)):
            self._check_exhaustion(delay, model.state.core)
        if model.state.one_flow:
            self._check_quota(model.state.one_flow, seen)
            return
        self.own_bound = self._step_bound() if delay else None
        promised = None if delay and delay.burst else model.promise.recourse_bound
        claims = {
            "a step prunes no more than the engine promised": promised,
            "a step prunes no more than the deleted flow and the quotas allow": self.own_bound,
        }
        vertices = model.graph.remaining + count
        bounds = {claim: x for claim, x in claims.items() if x is not None and x < vertices}
        had_nothing_pending = bool(delay and not model.waited and not count)
        vacuous = not bounds or model.run.exhausted_at is not None or had_nothing_pending
        self.tally.count(vacuous or bool(delay and delay.burst))
        for claim, bound in () if vacuous else bounds.items():
            self.tally.hold(count, "<=", bound, claim, vertices=sorted(seen.pruned))

    def check_ceiling(self, pruned: Sequence[int]) -> None:
        if (most := self.model.run.ceilings.max_recourse) is not None:
            self.tally.count(vacuous := most >= self.model.graph.remaining + len(pruned))
            claim = "a step prunes no more than you allow"
            self.tally.limit(len(pruned), most, claim, vacuous, vertices=sorted(pruned))

    def _check_quota(self, evidence: OneFlow, seen: Observation) -> None:
        """The elastic engine's bound. It never lapses, since a burst must show its causes."""
        model, count, constants = self.model, len(seen.pruned), evidence.constants
        self.own_bound = bound = model.causes.recourse(evidence.burst, self.tally)
        is_within = count <= constants.quota and (seen.work or 0) <= constants.pace
        if evidence.burst and is_within and seen.work is not None:
            self.tally.fail("a burst is a step that goes past its quota or its pace")
        if not evidence.burst and model.promise.recourse_bound is not None:
            bound = min(bound, model.promise.recourse_bound)
        vacuous = bound >= model.graph.remaining + count or not count
        self.tally.count(vacuous)
        claim = "a step prunes no more than its quota, and what a burst's causes account for"
        self.tally.limit(count, bound, claim, vacuous, vertices=sorted(seen.pruned))

    def _step_bound(self) -> int:
        """The deleted edge's flow, and the quotas of the generations that were drained.

        A drain can publish a newer generation's vertex with any operation, so the third quota
        counts for all but the newest.
        """
        newest = self.model.stack.generations[-1:]
        quotas = (sum(each.quotas[: 2 if each in newest else 3]) for each in self.model.waited)
        return self.model.deleted_flow + sum(quotas)

    def _check_exhaustion(self, delay: Delay | None, core: Core | None) -> None:
        model, step, budget = self.model, self.model.step, self.model.promise.budget
        if budget is not None and step <= budget:
            self.tally.fail("an engine is not exhausted within its budget", (step, ">", budget))
        model.run.exhausted_at = step
        # With no batching, an engine may also give up if it proposes while vertices are pending.
        if delay and not (core and not core.batched and model.proposed and model.waited):
            self._check_shortfall(delay.shortfall, delay.limits)

    def _check_shortfall(self, shortfall: Shortfall | None, limits: Limits) -> None:
        tally, graph, proposed_at = self.tally, self.model.graph, self.model.proposed_at
        older = self.model.stack.most_below(bool(limits.patience))
        if shortfall is None:
            tally.fail("an exhausted engine shows the source that the core cannot absorb")
        most = limits.unit * limits.joining_source(older, limits.routings)
        for vertex, amount in shortfall.source.items():
            if proposed_at.get(vertex, 0) <= max(0, shortfall.snapshot):
                tally.fail("only newly proposed vertices have source", returned=repr(vertex))
            if type(amount) is not int or amount > most * graph.degree[vertex]:
                sides = amount, "<=", most * graph.degree[vertex]
                tally.fail("a vertex has at most its joining source", sides, vertex=vertex)
        source = sum(shortfall.source.values())
        sink = limits.unit * (graph.volume - graph.volume_of(frozenset(proposed_at)))
        if source <= sink:
            claim = "an engine is exhausted only if its source exceeds the core's sinks"
            tally.fail(claim, (source, ">", sink), "Claim 5.8", vertices=sorted(shortfall.source))
