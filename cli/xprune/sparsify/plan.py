"""From the options of `xprune sparsify` to a graph, its updates and the audit's limits."""

from collections.abc import Iterable
from dataclasses import dataclass

from expander_invariants.sparsifier.adversaries import Attack
from expander_invariants.sparsifier.checks import CHECKS
from expander_invariants.sparsifier.tolerance import Tolerance
from expander_pruning.inputs.labelled_graph import LabelledGraph
from expander_spec.sparsifier.constants import SparsifierConstants
from xprune.shared.options import ADVERSARY_STEPS
from xprune.shared.sparsifier.settings import constants_called, tolerance_of
from xprune.shared.updates import LocatedUpdate, given_updates, open_start
from xprune.sparsify.options import SparsifyOptions


@dataclass(frozen=True)
class SparsifyPlan:
    name: str
    graph: LabelledGraph
    """Weighted, and with every component."""
    updates: Iterable[LocatedUpdate] | Attack
    origin: str
    """Where the updates come from, in words."""
    constants: SparsifierConstants
    tolerance: Tolerance | None
    """None if nothing is to be checked."""
    required: tuple[str, ...]


def plan_sparsify(options: SparsifyOptions) -> SparsifyPlan:
    """What can be refused without the graph is refused before it is read."""
    required = options.strictness.required(CHECKS)
    tolerance = tolerance_of(options.limits) if options.audit else None
    constants = constants_called(options.constants)
    stream, attack = options.stream, None
    if stream.adversary is not None:
        attack = Attack(stream.adversary, stream.steps or ADVERSARY_STEPS, options.seed)
    opened = open_start(options.graph, options.reading, stream)
    updates: Iterable[LocatedUpdate] | Attack
    if attack:
        updates, origin = attack, f"the {attack.name} adversary"
    else:
        start = opened if options.graph else None
        updates, origin = given_updates(stream, start, options.reading)
    return SparsifyPlan(opened.name, opened.graph, updates, origin, constants, tolerance, required)
