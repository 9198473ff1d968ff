"""Each deletion is in one batch, and the batches follow the counter (Claim 4.5)."""

from collections.abc import Sequence

from expander_invariants.framework.findings import Tally
from expander_spec import counter
from expander_spec.graph import Edge
from expander_spec.state import Core, Level


def check_batching(tally: Tally, core: Core, new: list[Level], deletions: Sequence[Edge]) -> None:
    """`new` lists the levels that this step made. The ones below them were checked before."""
    step, constants = len(deletions), core.constants
    tally.count()
    if core.foreseen is not None and list(core.foreseen[step - 1 : step]) != [deletions[-1]]:
        tally.fail("the deletions are the ones that were foreseen", edge=list(deletions[-1]))
    if core.batched:
        first = constants.level_of(counter.window(step))
        found, due = [level.index for level in new], list(range(first, constants.levels + 1))
        if found != due:
            tally.fail("a step rebuilds the levels that are due", rebuilt=found, due=due)
    for level in new:
        _check_level(tally, core, level, step)
    expected = step if core.foreseen is None else len(core.foreseen)
    if (covered := _covered(core.last)) != expected:
        tally.fail("every deletion is in a batch", (covered, "==", expected))


def _check_level(tally: Tally, core: Core, level: Level, step: int) -> None:
    batch, levels = level.batch, core.constants.levels
    if core.batched:
        later = core.constants.batch_levels - level.index
        size = len(counter.batch(1 << later, step)) if later >= 0 else 0
        if len(batch) != size:
            tally.fail(
                "a batch has the counter's size", (len(batch), "==", size), level=level.index
            )
        if level.previous and level.previous.index != level.index - 1:
            tally.fail("a level is built on the one before it", level=level.index)
    elif level.index != levels:
        tally.fail("a flow with no batching has the whole sink", (level.index, "==", levels))
    if batch and (batch.step != 1 or batch.start != _covered(level.previous) + 1):
        sides = batch.start, "==", _covered(level.previous) + 1
        tally.fail("a batch begins where the one before it ends", sides, level=level.index)


def _covered(level: Level | None) -> int:
    while level and not level.batch:
        level = level.previous
    return level.batch[-1] if level else 0
