"""An engine's evidence as JSON values: only what changed since the step before."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from operator import index

from expander_invariants.framework.traces.codec import Record
from expander_invariants.pruning.elastic.traces import OneFlowCodec
from expander_invariants.pruning.observation import added_since
from expander_invariants.pruning.traces.net_outflows import net_outflows, revised_arcs
from expander_spec.constants import Constants
from expander_spec.limits import Limits
from expander_spec.state import (
    Core,
    Delay,
    Generation,
    Level,
    Reckoning,
    Revision,
    Shortfall,
    State,
)


class Encoder:
    """Follows one run. Evidence that is not of the spec's types raises what Python raises."""

    def __init__(self) -> None:
        self._setup: tuple[object, ...] | None = None
        self._depth: dict[Level, int] = {}
        """Of each level in the chain that was last shown, in order."""
        self._limits: Limits | None = None
        self._generations: Sequence[Generation] = ()
        self._shortfall: Shortfall | None = None
        self._one_flow = OneFlowCodec()

    def state(self, state: State) -> Record:
        record: Record = {}
        if state.core:
            record["core"] = self._core(state.core)
        if state.delay:
            record["delay"] = self._delay(state.delay)
        if state.slices is not None:
            record["slices"] = _rows(state.slices, 4)
        if state.one_flow:
            record["one_flow"] = self._one_flow.write(state.one_flow)
        return record

    def _core(self, core: Core) -> Record:
        record: Record = {}
        if (setup := (core.constants, core.batched, core.foreseen)) != self._setup:
            self._setup = setup
            record = {"constants": _constants(core.constants), "batched": bool(core.batched)}
            if core.foreseen is not None:
                record["foreseen"] = _rows(core.foreseen, 2)
        new = added_since(self._depth, core.last)
        base = new[0].previous if new else core.last
        kept = 0 if base is None else self._depth[base]
        while len(self._depth) > kept:
            self._depth.popitem()
        self._depth.update((level, at) for at, level in enumerate(new, kept + 1))
        return record | {"kept": kept, "levels": list(map(_level, new))}

    def _delay(self, delay: Delay) -> Record:
        record: Record = {}
        if delay.limits != self._limits:
            record["limits"] = _limits(delay.limits)
        before = dict(enumerate(self._generations))
        record["generations"] = [
            _generation(each, before.get(at)) for at, each in enumerate(delay.generations)
        ]
        if delay.exhausted:
            record["exhausted"] = True
        if delay.burst:
            record["burst"] = _generation(delay.burst, None)
        if delay.shortfall != self._shortfall:
            record["shortfall"] = _shortfall(delay.shortfall)
        self._limits, self._shortfall = delay.limits, delay.shortfall
        self._generations = delay.generations
        return record


def _constants(constants: Constants) -> Record:
    log_size = constants.printed_log_size
    tolerances = [str(Fraction(each)) for each in constants.tolerances]
    return {
        "phi": str(Fraction(constants.phi)),
        "source": index(constants.source),
        "levels": index(constants.levels),
        "batch_levels": index(constants.batch_levels),
        "slack": str(Fraction(constants.slack)),
        "printed_log_size": None if log_size is None else index(log_size),
    } | ({"tolerances": tolerances} if tolerances else {})


def _limits(limits: Limits) -> Record:
    record: Record = {
        "core_expansion": str(Fraction(limits.core_expansion)),
        "unit": index(limits.unit),
        "depth": index(limits.depth),
        "staged": bool(limits.staged),
    }
    if patience := limits.patience:
        places, after = index(patience.places), index(patience.after)
        record["patience"] = {"places": places, "phi": str(Fraction(patience.phi)), "after": after}
    return record


def _level(level: Level) -> Record:
    """Most levels change little, so what is empty is left out."""
    if level.batch and level.batch.step != 1:
        raise ValueError("a batch is a range of consecutive steps")
    flows = [[index(u), index(v), index(flow)] for (u, v), flow in level.flow.items()]
    lists: Record = {
        "batch": [level.batch[0], level.batch[-1]] if level.batch else [],
        "carried": _vertices(level.carried),
        "cut": _vertices(level.cut),
        "flow": flows,
        "net": net_outflows(flows),
    }
    return {"index": index(level.index)} | {key: value for key, value in lists.items() if value}


def _generation(generation: Generation, before: Generation | None) -> Record:
    record: Record = {"created": index(generation.created)}
    if before is None or _identity(before) != _identity(generation):
        before, arcs, window = None, _rows(generation.arcs, 3), generation.window
        record["window"] = None if window is None else index(window)
        record["members"] = _vertices(generation.members)
        record |= {"arcs": arcs, "net": net_outflows(arcs)}
        if generation.routings:
            record["routings"] = _rows(generation.routings, 2)
        if generation.reckoning:
            (record["reckoning"],) = _rows([generation.reckoning], len(Reckoning._fields))
    if revisions := _revisions(generation, before.revision if before else None):
        record["revisions"] = revisions
    return record


def _identity(generation: Generation) -> tuple[object, ...]:
    """Tuples compare their items by identity first, so an unchanged generation costs nothing."""
    return generation.created, generation.window, generation.members, generation.arcs


def _revisions(generation: Generation, known: Revision | None) -> list[Record]:
    records: list[Record] = []
    for revision in added_since([known], generation.revision):
        flows = _rows(revision.flows.items(), 2)
        records.append({"flows": flows, "net": net_outflows(revised_arcs(generation.arcs, flows))})
    return records


def _shortfall(shortfall: Shortfall | None) -> Record:
    if shortfall is None:
        return {}
    return {"snapshot": index(shortfall.snapshot), "source": _rows(shortfall.source.items(), 2)}


def _vertices(vertices: Iterable[int]) -> list[int]:
    return sorted(map(index, vertices))


def _rows(rows: Iterable[Iterable[int]], width: int) -> list[list[int]]:
    lists = [list(map(index, row)) for row in rows]
    if any(len(row) != width for row in lists):
        raise ValueError(f"a record has {width} numbers")
    return lists
