"""Engines that publish each cut as soon as it is found."""

from expander_pruning.pruning.engines.parts import Machine, Parts
from expander_pruning.pruning.proposer import Proposer
from expander_pruning.pruning.proposer.baseline import Baseline
from expander_pruning.pruning.proposer.batching import Batching
from expander_spec.constants import Constants, unbatched


class Immediate(Machine):
    def __init__(self, parts: Parts, constants: Constants, proposer: Proposer) -> None:
        super().__init__(parts, constants, proposer)
        self.guarantee = parts.promise(constants.core_expansion, constants.core_expansion)
        self.budget = parts.timeline.graph.edge_count
        if constants.printed_budget is not None:
            self.budget = min(self.budget, constants.printed_budget)

    def step(self, step: int) -> None:
        for vertex in self.proposer.propose(step):
            self.meter.left -= 1
            if not self.timeline.published[vertex]:
                self.timeline.publish(vertex)


def amortised(parts: Parts) -> Machine:
    """Definition 2.1."""
    constants = unbatched(parts.constants)
    return Immediate(parts, constants, Baseline(parts.timeline, parts.meter, constants))


def batched(parts: Parts) -> Machine:
    """Section 4."""
    return Immediate(parts, parts.constants, Batching(parts.timeline, parts.meter, parts.constants))
