"""All that a pruner's checks can read."""

from fractions import Fraction

from expander_invariants.framework.auditor import Auditor
from expander_invariants.framework.check import Check, Checks
from expander_invariants.pruning.checks import CHECKS
from expander_invariants.pruning.elastic.bursts import Causes
from expander_invariants.pruning.model.core import Replay
from expander_invariants.pruning.model.live_graph import LiveGraph
from expander_invariants.pruning.model.one_flow import FlowReplay
from expander_invariants.pruning.model.stack import Stack, TrackedGeneration
from expander_invariants.pruning.observation import NO_CEILINGS, Ceilings, Observation, Promise
from expander_invariants.pruning.steps.step import Steps
from expander_invariants.pruning.verdict import Run
from expander_spec.limits import Limits
from expander_spec.numerics.edge_table import EdgeTable
from expander_spec.state import Level, State


class Model(Auditor[Run]):
    """With `quick`, for a search's thousands of runs, the auditor attempts no proof of its own."""

    replay: Replay
    limits: Limits
    """Both from the first step on, if the engine shows a core and a delay layer."""
    one_flow: FlowReplay | None = None
    """Likewise, if it shows the elastic engine's flow."""
    causes: Causes
    """What explains this step of that engine, if it is a burst."""
    state: State
    """This step's evidence, which may be empty. The rest of these are about this step too."""
    levels: list[Level]
    """Those that are new."""
    proposed: set[int]
    certified: Fraction | None
    sparsest: Fraction | None
    deleted_flow: int
    waited: list[TrackedGeneration]
    """The generations that had pending vertices during the step."""
    steps: Steps | None = None
    """What the user's invariants read, if there are any."""

    def __init__(
        self,
        table: EdgeTable,
        phi: Fraction,
        promise: Promise,
        hunt_every: int | None = None,
        quick: bool = False,
        extra: Checks = (),
        ceilings: Ceilings = NO_CEILINGS,
    ) -> None:
        self.phi, self.promise, self.hunt_every, self.quick = phi, promise, hunt_every, quick
        self.graph = graph = LiveGraph(table)
        run = Run(promise, deletions=graph.deletions, volume=graph.volume, ceilings=ceilings)
        self.stack = Stack(graph, run.checks["flow-certificate"])
        self.proposed_at: dict[int, int] = {}
        self.proposed_volume, self.state = 0, State()
        super().__init__(run, [*CHECKS.values(), *extra])


class PruningCheck(Check[Model]):
    def promised(self, first: Observation) -> bool:
        """Whether it stands for a promise of this engine, so that a pass must have tested it."""
        return False
