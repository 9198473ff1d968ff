"""From the options of `xprune sparsify` to a graph, its updates and the audit's limits."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from expander_invariants.sparsifier.adversaries import Attack
from expander_invariants.sparsifier.tolerance import Tolerance
from expander_invariants.sparsifier.verdict import CHECKS
from expander_pruning.inputs.labelled_graph import LabelledGraph, quoted
from expander_pruning.inputs.objects import any_graph
from expander_pruning.reading.text.byte_source import STANDARD_INPUT, name_of
from expander_spec.errors import InputError
from expander_spec.sparsifier.constants import TINY, SparsifierConstants
from xprune.shared.graphs import Opened, open_graph
from xprune.shared.options import ReadOptions
from xprune.shared.updates import Placed, own_deletions, streamed
from xprune.sparsify.options import ADVERSARY_STEPS, LimitOptions, SparsifyOptions

CONSTANTS = {"default": SparsifierConstants(), "tiny": TINY}


@dataclass(frozen=True)
class SparsifyPlan:
    name: str
    graph: LabelledGraph
    """Weighted, and with every component."""
    updates: Iterable[Placed] | Attack
    origin: str
    """Where the updates come from, in words."""
    constants: SparsifierConstants
    tolerance: Tolerance | None
    """None if nothing is to be checked."""
    required: tuple[str, ...]


def plan_sparsify(options: SparsifyOptions) -> SparsifyPlan:
    """What can be refused without the graph is refused before it is read."""
    required = options.strictness.required(CHECKS)
    tolerance = _tolerance(options.limits) if options.audit else None
    if (constants := CONSTANTS.get(options.constants)) is None:
        known = ", ".join(CONSTANTS)
        raise InputError(f"no constants are called {quoted(options.constants)}; try {known}")
    attack = None
    if options.adversary is not None:
        attack = Attack(options.adversary, options.steps or ADVERSARY_STEPS, options.seed)
    opened = _opened(options)
    updates: Iterable[Placed] | Attack = ()
    if attack:
        updates, origin = attack, f"the {attack.name} adversary"
    elif (path := options.updates) is not None:
        graph = opened.graph if options.graph else None
        updates = streamed(path, graph, options.reading.encoding, options.unweighted, options.steps)
        origin = f"updates from {name_of(path) if path == STANDARD_INPUT else Path(path).name}"
    elif opened.deletions:
        updates, origin = own_deletions(opened)[: options.steps], "its own deletions"
    elif options.steps:
        raise InputError("--steps needs --updates or --adversary")
    else:
        origin = "no updates"
    return SparsifyPlan(opened.name, opened.graph, updates, origin, constants, tolerance, required)


def _tolerance(limits: LimitOptions) -> Tolerance:
    default = Tolerance()
    ends = (default.low, default.high) if limits.spectrum is None else limits.spectrum.split(",")
    if len(ends) != 2:
        raise InputError(f"--spectrum is two numbers such as 1/5,3, not {quoted(limits.spectrum)}")
    stretch = default.stretch if limits.max_stretch is None else limits.max_stretch
    return Tolerance(stretch, ends[0], ends[1], limits.measure_every)


def _opened(options: SparsifyOptions) -> Opened:
    if options.graph is None:
        if replace(options.reading, encoding=None) != ReadOptions():
            raise InputError("options such as --format and --columns say how to read a GRAPH")
        return Opened("the empty graph", any_graph(weighted=True), None)
    opened = open_graph(options.graph, options.reading, whole=True, weighted=not options.unweighted)
    return replace(opened, graph=any_graph(opened.graph, weighted=True))
