"""The checks of a delay layer's evidence."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from numbers import Rational

from expander_invariants.framework.findings import Tally, engine_fault
from expander_invariants.pruning.checks.burst import Burst
from expander_invariants.pruning.checks.deadline import Deadline
from expander_invariants.pruning.checks.flow_certificate import FlowCertificate
from expander_invariants.pruning.checks.recourse import step_bound
from expander_invariants.pruning.model.live_graph import LiveGraph
from expander_invariants.pruning.model.stack import Followed, Stack
from expander_spec import counter
from expander_spec.limits import Limits, Patience
from expander_spec.state import Core, Delay, Generation, Reckoning


class DelayAudit:
    def __init__(self, tallies: Mapping[str, Tally], graph: LiveGraph, limits: Limits) -> None:
        if not _are_plain(limits):
            raise engine_fault("the limits are a plain Limits, exact and positive")
        self._graph, self._tally = graph, tallies["flow-certificate"]
        self.stack = Stack(graph, self._tally)
        self.certificate = FlowCertificate(self._tally, graph, self.stack, limits)
        self.deadline = Deadline(tallies["deadline"], graph, self.stack)
        self._limits, self._cause = limits, Burst(tallies["recourse"], graph, limits)
        self.burst = False
        """Whether this step had one."""
        self.share = 0
        """The flow that this step's deleted edge had."""
        self.waited: list[Followed] = []
        """The generations that had pending vertices during this step."""
        self._ends: list[int | None] = []
        self._depths: list[int] = []
        self._routings: list[int] = []
        """Before each step, the most that a generation on the stack had."""

    @property
    def recourse_bound(self) -> int:
        return step_bound(self.share, self.stack.generations, self.waited)

    @property
    def unexpired(self) -> int:
        """The most generations that this step's can have been routed above.

        With the paper's windows, those whose window is still open. A patient generation keeps
        finished ones on the stack, so then it is any that were there while the stages ran.
        """
        if self._limits.patience:
            return max(self._depths[-1 - counter.window(self._graph.step) :], default=0)
        return sum(end is None or end > self._graph.step for end in self._ends)

    def newest(self, delay: Delay) -> Generation | None:
        """The generation that this step made, if any."""
        last = delay.generations[-1] if delay.generations else None
        return last if last and last.created == self._graph.step else None

    def follow(self, delay: Delay, core: Core | None, pruned: Sequence[int]) -> None:
        """Bring the stack up to date with this step's records."""
        stack, graph, new = self.stack, self._graph, self.newest(delay)
        if not self._depths:
            self.deadline.check_limits(delay.limits, core)
        self._depths.append(len(stack.generations))
        self._routings.append(max((len(x.record.routings) for x in stack.generations), default=0))
        kept = delay.generations[:-1] if new else delay.generations
        self.waited = [each for each in stack.generations if each.pending]
        popped = [stack.pop() for _ in range(len(stack.generations) - len(kept))]
        if len(kept) != len(stack.generations) or not all(map(_same, stack.generations, kept)):
            self._tally.fail("generations leave and join the stack at its top, and do not change")
        if (burst := delay.burst) and not (new and _refuses(burst, new)):
            self._tally.fail("a burst is of this step's generation, which keeps no flow")
        if new:
            self.deadline.check_window(new, core, delay)
            stack.push(new, pruned)
            self.waited.append(stack.generations[-1])
            self._ends.append(new.window and new.created + new.window)
        deleted = graph.deletions[-1]
        self.share = stack.share(deleted, graph.copies(deleted) + 1)
        for vertex in pruned:
            stack.publish(vertex)
        for followed in popped:
            self.deadline.check_finished(followed)
        for followed, record in zip(stack.generations, delay.generations, strict=True):
            stack.revise(followed, record.revision)

    def certified(self, delay: Delay, core: Fraction | None, guarantee: Fraction) -> Fraction:
        """With no evidence for the core, its expansion is the one that the delay layer assumes."""
        if delay.burst:
            below = [each.record for each in self.stack.generations[:-1]]
            routings = max(self._routings[-1 - counter.window(self._graph.step) :])
            self._cause.check(delay.burst, below, self.unexpired, routings, guarantee)
        self.burst = delay.burst is not None
        assumed = delay.limits.core_expansion
        certified = self.certificate.check(assumed if core is None else core, guarantee)
        if (new := self.newest(delay)) and new.reckoning is not None:
            self._check_reckoning(new.reckoning, guarantee)
        return certified

    def _check_reckoning(self, reckoning: Reckoning, guarantee: Fraction) -> None:
        if type(reckoning) is not Reckoning or not all(type(x) is int for x in reckoning):
            raise engine_fault("a reckoning is a plain Reckoning of whole numbers")
        self.deadline.check_quotas(reckoning, self.stack.generations[-1])
        if not self.burst:
            self._cause.check_waiting(self.stack, reckoning, guarantee)


def _refuses(burst: Generation, new: Generation) -> bool:
    return (burst.created, burst.members) == (new.created, new.members) and not new.arcs


def _same(followed: Followed, record: Generation) -> bool:
    known = followed.record
    return (
        (known.created, known.window) == (record.created, record.window)
        and (known.members is record.members or known.members == record.members)
        and (known.arcs is record.arcs or known.arcs == record.arcs)
    )


def _are_plain(limits: Limits) -> bool:
    return (
        type(limits) is Limits
        and all(type(count) is int and count > 0 for count in (limits.unit, limits.depth))
        and isinstance(limits.core_expansion, Rational)
        and limits.core_expansion > 0
        and (limits.patience is None or _is_plain(limits.patience))
    )


def _is_plain(patience: Patience) -> bool:
    return (
        type(patience) is Patience
        and all(type(count) is int and count >= 0 for count in (patience.places, patience.after))
        and isinstance(patience.phi, Rational)
        and 0 < patience.phi <= 1
    )
