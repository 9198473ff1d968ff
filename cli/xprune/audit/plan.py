"""What an audit runs: its engines, its graph and its deletions."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from expander_invariants.pruning.adversaries import Adversary
from expander_invariants.pruning.hostile import alongside
from expander_pruning.inputs.labelled_graph import counted
from expander_pruning.reading.text.byte_source import name_of
from expander_spec.errors import InputError
from expander_spec.graph import Edge, edge
from xprune.audit.options import DEMO_ENGINES, DEMO_GRAPH, AuditOptions
from xprune.shared import traces
from xprune.shared.deletions import check_choices, checked_deletions
from xprune.shared.engines import EngineChoice, choose_all
from xprune.shared.graphs import Loaded, load, with_degrees_for
from xprune.shared.invariants import Invariants
from xprune.shared.options import DEFAULT_ENGINE, GraphOptions, ReadOptions

DEFAULT_ADVERSARY, DEFAULT_STEPS = "isolate", 300

Deletions = Sequence[Edge] | Adversary


@dataclass(frozen=True)
class Plan:
    engines: Sequence[EngineChoice]
    invariants: Invariants
    loaded: Loaded
    deletions: Deletions
    origin: str
    """Where the deletions come from, in words."""

    def __post_init__(self) -> None:
        for engine in self.engines:
            engine.check_floor(self.loaded.graph.table, self.loaded.phi.value)

    @property
    def steps(self) -> int:
        if isinstance(self.deletions, Adversary):
            return min(self.deletions.steps, self.loaded.graph.table.edge_count)
        return len(self.deletions)


def plan_audit(options: AuditOptions) -> Plan:
    """Whatever can be refused without reading the graph is refused first."""
    replay = _trace_to_replay(options.graph, options.replay, options.deletions)
    given = options.given
    if replay is not None and (
        options.adversary or given != GraphOptions(ReadOptions(), phi=given.phi)
    ):
        raise InputError("a replay takes no --adversary, and no option that reads or cuts a graph")
    invariants = Invariants.load(options.invariant)
    invariants.required(options.strictness)
    graph = options.graph if replay is None else replay
    names = options.engine or ([DEFAULT_ENGINE] if graph else _demo_engines(options))
    engines = choose_all(names, options.tuning)
    graph = DEMO_GRAPH if graph is None else graph
    check_choices(graph, options.deletions, options.adversary, engines)
    traces.TRACE.check(options.trace, [graph, options.deletions, options.report])
    if replay is None:
        loaded = with_degrees_for(engines, load(graph, given))
        return Plan(engines, invariants, loaded, *_deletions(loaded, options))
    subject, script = traces.read_script(replay)
    deletions, origin = _listed(
        script.updates[: options.steps], f"from {traces.origin_of(replay, script)}"
    )
    if subject.proposals:
        if given.phi is not None:
            raise InputError("this trace's hostile proposer was made for its phi; leave out --phi")
        origin += ", under its hostile proposer if the engine has a stack of generations"
    loaded = with_degrees_for(engines, traces.loaded_from(subject, given.phi))
    return Plan(engines, invariants, loaded, alongside(deletions, subject.proposals), origin)


def _demo_engines(options: AuditOptions) -> list[str]:
    """The elastic engine is left out where an option asks for what only the other two may have."""
    asks_more = (
        options.tuning.floor
        or options.limit.max_ratio
        or options.strictness.require
        or options.invariant
    )
    return DEMO_ENGINES if asks_more else [*DEMO_ENGINES, "elastic"]


def _trace_to_replay(graph: str | None, replay: str | None, deletions: str | None) -> str | None:
    """A trace brings its own graph, so it may also stand for GRAPH, or for deletions with none."""
    if replay is not None and graph is not None:
        raise InputError(
            "--replay takes its graph from the trace; with GRAPH use --deletions TRACE"
        )
    if replay is None and graph is not None:
        replay = graph if traces.is_trace(graph) else None
    elif replay is None and deletions is not None and traces.is_trace(deletions):
        return deletions
    if replay is not None and deletions is not None:
        raise InputError("a replay takes its deletions from the trace, so it takes no --deletions")
    return replay


def _deletions(loaded: Loaded, options: AuditOptions) -> tuple[Deletions, str]:
    table, path, steps = loaded.graph.table, options.deletions, options.steps
    if path is not None:
        if not (pairs := list(islice(checked_deletions(path, loaded.graph), steps))):
            raise InputError(f"{name_of(path)}: there is nothing to audit without a deletion")
        return _listed(pairs, f"from {name_of(path)}")
    if options.adversary is None and loaded.deletions is not None:
        return _listed(loaded.deletions[:steps], "of the blob's edges")
    chosen = Adversary(options.adversary or DEFAULT_ADVERSARY, steps or DEFAULT_STEPS, options.seed)
    count = counted(min(chosen.steps, table.edge_count), "deletion")
    origin = f"{count} by the {chosen.name} adversary, seed {chosen.seed}"
    return chosen.planned(table) or chosen, origin


def _listed(pairs: Sequence[Edge], origin: str) -> tuple[Sequence[Edge], str]:
    return [edge(*pair) for pair in pairs], f"{counted(len(pairs), 'deletion')} {origin}"
