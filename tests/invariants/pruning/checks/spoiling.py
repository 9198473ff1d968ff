"""A true run, the steps of it that matter, and ways to change its records."""

from dataclasses import replace
from functools import cache

from expander_invariants.pruning.auditor import Auditor
from expander_spec.state import Revision
from support.cases import avalanche_case
from support.recording import recorded

BLOB = 300
CORE_VERTEX = 21 * BLOB - 1


@cache
def true_run():
    return avalanche_case(BLOB), *recorded(avalanche_case(BLOB), "worst-case")


def audited(case, promise, steps):
    auditor = Auditor(case.table, case.phi, promise, hunt_every=10**6)
    return next(filter(None, map(auditor.observe, steps)), None)


def with_state(seen, **parts):
    return replace(seen, state=replace(seen.state, **parts))


def with_last(seen, **changes):
    core = seen.state.core
    return with_state(seen, core=replace(core, last=replace(core.last, **changes)))


def with_generation(seen, **changes):
    delay = seen.state.delay
    return with_state(
        seen, delay=replace(delay, generations=(replace(delay.generations[0], **changes),))
    )


def with_flows(seen, flows):
    return with_generation(seen, revision=Revision(seen.state.delay.generations[0].revision, flows))


def first(steps):
    return 0


def proposing(steps):
    return next(i for i, seen in enumerate(steps) if seen.state.delay.generations)


def after_proposing(steps):
    return proposing(steps) + 1


def staged(steps):
    return next(i for i, seen in enumerate(steps) if len(seen.state.slices) > 1)
