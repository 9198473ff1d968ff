"""The library's side of the hostile proposer: an engine proposes what a search tells it to."""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

from expander_pruning.inputs.phi import SMALLEST_PHI
from expander_pruning.machinery.meter import Steps
from expander_pruning.pruning.engines.low_recourse import Delayed, Resting
from expander_pruning.pruning.engines.parts import Machine
from expander_spec.protocol import Proposal

LEFT_AT_MOST = 200
"""The most work left in a slice when a stage starts to route, so that the routing is paused."""
PATIENT = Fraction(1, 4)
"""The steps of a window, per unit of volume."""
FLOORS = (1, 1, 2, 3, 5)
"""The core's expansion is divided by one of these."""


class HostileProposer:
    """Replaces `Batching`. It shows no flow, so the caller vouches for the core's expansion."""

    def __init__(self, proposals: Iterable[Proposal], machine: Delayed) -> None:
        self._meter, self._constants, self._delay = machine.meter, machine.constants, machine.delay
        self._cuts: dict[int, dict[int, list[int]]] = {}
        """By step and period."""
        for step, period, vertex in proposals:
            self._cuts.setdefault(step, {}).setdefault(period, []).append(vertex)

    def build(self, level: int, due: int) -> Steps[list[int]]:
        """A stage ends at any of its steps, so that it routes on a snapshot that has grown old."""
        period = int(self._constants.period(level))
        cut = self._cuts.get(due, {}).pop(period, [])
        salt = due + sum(cut)
        for _ in range(salt % max(1, period // 4)):
            yield
        self._meter.grant(min(self._meter.left, salt % LEFT_AT_MOST))
        return cut

    def region(self, level: int) -> int:
        return 0

    def propose(self, step: int, longest: int | None = None) -> Iterable[int]:
        """The step's vertices that no stage has taken.

        Also checks the dynamic trees, since the evidence does not show whether they are balanced.
        """
        for generation in self._delay.stack:
            generation.certificate.check()
        return [vertex for cut in self._cuts.pop(step, {}).values() for vertex in cut]

    def core(self) -> None:
        return None


def hostile_floor(machine: Machine, phi: Fraction) -> Fraction | None:
    """The floor to build an engine with. On a quarter of all graphs it causes bursts.

    None if the engine has taken a step, has no stack, or needs a core that expands by more than
    phi. A hostile proposer needs a phi so small that no burst would come about by itself.
    """
    if not isinstance(machine, Delayed) or isinstance(machine, Resting) or machine.timeline.step:
        return None
    if (core := machine.limits.core_expansion) > phi:
        return None
    turn, quarter = divmod(machine.timeline.graph.edge_count, 4)
    floor = core / FLOORS[turn % len(FLOORS)]
    is_raised = quarter == 1 and floor >= max(machine.guarantee, SMALLEST_PHI)
    return floor if is_raised else machine.guarantee


def install_hostile_proposer(machine: Machine, proposals: Iterable[Proposal]) -> None:
    """For an engine that has a hostile floor. Half of all graphs also get long patient windows."""
    assert isinstance(machine, Delayed)
    machine.proposer, limits = HostileProposer(proposals, machine), machine.limits
    if machine.timeline.graph.edge_count % 2 and limits.patience:
        machine.limits = replace(limits, patience=replace(limits.patience, phi=PATIENT, after=0))
        machine.delay.set_limits(machine.limits)
