"""Each deletion is in one batch, and the batches follow the counter (Claim 4.5)."""

from expander_invariants.pruning.model.audited import PruningCheck
from expander_spec import counter
from expander_spec.state import Core, Level


class Batching(PruningCheck):
    name, statement = "batching", "Claim 4.5"
    explanation = "Each deletion lies in one batch, and the batches' sizes follow the counter."

    def check_core(self, core: Core, new: list[Level]) -> None:
        """`new` lists the levels that this step made. The ones below them were checked before."""
        tally, step, constants = self.tally, self.model.step, core.constants
        tally.count()
        deleted = self.model.graph.deletions[-1]
        if core.foreseen is not None and list(core.foreseen[step - 1 : step]) != [deleted]:
            tally.fail("the deletions are the ones that were foreseen", edge=list(deleted))
        if core.batched:
            first = constants.level_of(counter.window(step))
            found, due = [level.index for level in new], list(range(first, constants.levels + 1))
            if found != due:
                tally.fail("a step rebuilds the levels that are due", rebuilt=found, due=due)
        for level in new:
            self._check_level(core, level)
        expected = step if core.foreseen is None else len(core.foreseen)
        if (covered := _covered(core.last)) != expected:
            tally.fail("every deletion is in a batch", (covered, "==", expected))

    def _check_level(self, core: Core, level: Level) -> None:
        tally, batch, index, levels = self.tally, level.batch, level.index, core.constants.levels
        if core.batched:
            later = core.constants.batch_levels - index
            size = len(counter.batch(1 << later, self.model.step)) if later >= 0 else 0
            if len(batch) != size:
                tally.fail("a batch has the counter's size", (len(batch), "==", size), level=index)
            if level.previous and level.previous.index != index - 1:
                tally.fail("a level is built on the one before it", level=index)
        elif index != levels:
            tally.fail("a flow with no batching has the whole sink", (index, "==", levels))
        if batch and (batch.step != 1 or batch.start != _covered(level.previous) + 1):
            sides = batch.start, "==", _covered(level.previous) + 1
            tally.fail("a batch begins where the one before it ends", sides, level=index)


def _covered(level: Level | None) -> int:
    while level and not level.batch:
        level = level.previous
    return level.batch[-1] if level else 0
