"""Takes a proposer's evidence into the model, and calls the checks as each level is replayed."""

from numbers import Rational

from expander_invariants.framework.findings import engine_fault
from expander_invariants.pruning.checks.batching import Batching
from expander_invariants.pruning.checks.bottleneck import Bottleneck
from expander_invariants.pruning.checks.core_flow import CoreFlow
from expander_invariants.pruning.checks.excess import Excess
from expander_invariants.pruning.checks.monotone import Monotone
from expander_invariants.pruning.checks.volume import Volume
from expander_invariants.pruning.checks.work import Work
from expander_invariants.pruning.model.audited import Model
from expander_invariants.pruning.model.core import Replay
from expander_spec.constants import Constants, presets_giving
from expander_spec.state import Core, Level


def start_core(model: Model, core: Core) -> None:
    if not _are_plain(core.constants):
        raise engine_fault("the constants are a plain Constants, exact and positive")
    model.replay = Replay(model.graph, core.constants)
    model[CoreFlow].check_constants(core.constants)
    model[Excess].take_constants(core.constants, core.batched)
    table = model.graph.table
    model.run.presets = presets_giving(core.constants, table.size, table.edge_count)


def follow_core(model: Model, core: Core) -> list[Level]:
    """Returns the levels that are new. Each is checked once, at the step that makes it."""
    new, returned = model.replay.rewind(core.last)
    model[Batching].check_core(core, new)
    for level in new:
        _follow_level(model, core, level)
    if core.last and not new:
        model[CoreFlow].check_absorbed(model.replay.applied[-1].holders)
    model[Monotone].check_still_removed(returned, model.replay.removed)
    return new


def _follow_level(model: Model, core: Core, level: Level) -> None:
    replay, index, excess, flow = model.replay, level.index, model[Excess], model[CoreFlow]
    deletions = model.graph.deletions if core.foreseen is None else core.foreseen
    replay.begin(level)
    if level.batch:
        replay.delete(deletions[level.batch.start - 1 : level.batch.stop - 1])
    _remove(model, level.carried, index, excess.carried_bound(index), carried=True)
    excess.check_entering(level)
    _remove(model, level.cut, index, excess.tolerance(index), carried=False)
    flow.apply(level)
    held = replay.excess(index)
    if level is core.last:
        flow.check_absorbed(held)
    excess.check_left(level, held)
    if core.batched:
        model[Volume].check_level(level, core.constants)
    model[Work].take_level(level)


def _remove(model: Model, gone: frozenset[int], level: int, allowed: int, carried: bool) -> None:
    model[Monotone].check_removable(gone, model.replay.removed)
    model[Bottleneck].check_set(gone, level, allowed, carried)
    model.replay.remove(gone)


def _are_plain(constants: Constants) -> bool:
    """A subclass could redefine a bound, and outside these ranges the lemmas say nothing."""
    counts = constants.source, constants.levels, constants.batch_levels
    return (
        type(constants) is Constants
        and all(type(count) is int and count > 0 for count in counts)
        and all(isinstance(x, Rational) and x >= 0 for x in (constants.phi, constants.slack))
    )
