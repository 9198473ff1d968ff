"""Takes a delay layer's evidence into the model, and calls the checks as the stack changes."""

from collections.abc import Sequence
from fractions import Fraction
from numbers import Rational

from expander_invariants.framework.findings import engine_fault
from expander_invariants.pruning.checks.deadline import Deadline
from expander_invariants.pruning.checks.flow_certificate import FlowCertificate
from expander_invariants.pruning.checks.recourse import Recourse
from expander_invariants.pruning.model.audited import Model
from expander_invariants.pruning.model.stack import TrackedGeneration
from expander_spec.limits import Limits, Patience
from expander_spec.state import Delay, Generation, Reckoning


def start_delay(model: Model, limits: Limits) -> None:
    if not _are_plain(limits):
        raise engine_fault("the limits are a plain Limits, exact and positive")
    model.limits = limits
    model[FlowCertificate].take_limits(limits)


def follow_delay(model: Model, delay: Delay, new: Generation | None, pruned: Sequence[int]) -> None:
    """`new` is the generation that this step made."""
    stack, deadline, tally = model.stack, model[Deadline], model[FlowCertificate].tally
    if model.step == 1:
        deadline.check_limits(delay.limits, model.state.core)
    stack.depths.append(len(stack.generations))
    stack.routings.append(max((len(x.record.routings) for x in stack.generations), default=0))
    kept = delay.generations[:-1] if new else delay.generations
    model.waited = [each for each in stack.generations if each.pending]
    popped = [stack.pop() for _ in range(len(stack.generations) - len(kept))]
    if len(kept) != len(stack.generations) or not all(map(_same, stack.generations, kept)):
        tally.fail("generations leave and join the stack at its top, and do not change")
    if (burst := delay.burst) and not (new and _refuses(burst, new)):
        tally.fail("a burst is of this step's generation, which keeps no flow")
    if new:
        deadline.check_window(new, model.state.core, delay)
        stack.push(new, pruned)
        model.waited.append(stack.generations[-1])
    deleted = model.graph.deletions[-1]
    model.deleted_flow = stack.share(deleted, model.graph.copies(deleted) + 1)
    for vertex in pruned:
        stack.publish(vertex)
    for tracked in popped:
        deadline.check_finished(tracked)
    for tracked, record in zip(stack.generations, delay.generations, strict=True):
        stack.revise(tracked, record.revision)


def certify(model: Model, delay: Delay, new: Generation | None, core: Fraction | None) -> Fraction:
    """With no evidence for the core, its expansion is the one that the delay layer assumes."""
    guarantee = model.promise.guarantee
    if delay.burst:
        model[Recourse].bursts.check(delay.burst, model.stack, guarantee)
    certified = model[FlowCertificate].certify(
        delay.limits.core_expansion if core is None else core
    )
    if new and (reckoning := new.reckoning) is not None:
        if type(reckoning) is not Reckoning or not all(type(x) is int for x in reckoning):
            raise engine_fault("a reckoning is a plain Reckoning of whole numbers")
        model[Deadline].check_quotas(reckoning, model.stack.generations[-1])
        if not delay.burst:
            model[Recourse].bursts.check_waiting(model.stack, reckoning, guarantee)
    return certified


def _refuses(burst: Generation, new: Generation) -> bool:
    return (burst.created, burst.members) == (new.created, new.members) and not new.arcs


def _same(tracked: TrackedGeneration, record: Generation) -> bool:
    known = tracked.record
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
