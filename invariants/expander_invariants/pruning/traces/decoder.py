"""The evidence of a trace's steps as the spec's records, which share what has not changed."""

from collections.abc import Iterable
from dataclasses import replace

from expander_invariants.framework.traces.fields import Fields, checked_level, refuse
from expander_invariants.pruning.elastic.traces import OneFlowCodec
from expander_invariants.pruning.traces.net_outflows import Row, discrepancy, revised_arcs
from expander_spec.constants import Constants
from expander_spec.errors import InputError
from expander_spec.limits import Limits, Patience
from expander_spec.state import (
    Arc,
    Core,
    Delay,
    Generation,
    Level,
    Reckoning,
    Revision,
    Routed,
    Shortfall,
    Slice,
    State,
)


class Decoder:
    """Follows one run."""

    def __init__(self) -> None:
        self.discrepancy: dict[str, object] | None = None
        """The first place where flows disagree with their recorded totals."""
        self._core: Core | None = None
        self._levels: list[Level] = []
        self._delay: Delay | None = None
        self._one_flow = OneFlowCodec()

    def state(self, step: Fields) -> State:
        slices = None
        if "slices" in step:
            rows = step.rows("slices", 4)
            slices = tuple(Slice(checked_level("slices", level), *rest) for level, *rest in rows)
        return State(
            self._next_core(step.part("core")) if "core" in step else None,
            self._next_delay(step.part("delay")) if "delay" in step else None,
            slices,
            self._one_flow.read(step.part("one_flow"), self._compare)
            if "one_flow" in step
            else None,
        )

    def _next_core(self, core: Fields) -> Core:
        if self._core is None or "constants" in core:
            foreseen = core.pairs("foreseen") if "foreseen" in core else None
            constants = _constants(core.part("constants"))
            self._core = Core(constants, None, core.flag("batched"), foreseen)
        levels = self._levels
        if (kept := core.integer("kept", least=0)) > len(levels):
            refuse("kept", f"at most {len(levels)}, the levels that there were")
        del levels[kept:]
        for level in core.parts("levels"):
            levels.append(self._level(level, levels[-1] if levels else None))
        return replace(self._core, last=levels[-1] if levels else None)

    def _level(self, level: Fields, previous: Level | None) -> Level:
        batch = level.integers("batch") if "batch" in level else [1, 0]
        if len(batch) != 2:
            refuse("batch", "a first and a last step")
        index, flows = level.level("index"), level.rows("flow", 3) if "flow" in level else []
        self._compare(flows, level, level=index)
        carried, cut = (level.integers(key) if key in level else () for key in ("carried", "cut"))
        steps, flow = range(batch[0], batch[1] + 1), {(u, v): amount for u, v, amount in flows}
        return Level(previous, index, steps, frozenset(carried), frozenset(cut), flow)

    def _next_delay(self, delay: Fields) -> Delay:
        before = self._delay
        if before is None or "limits" in delay:
            limits = _limits(delay.part("limits"))
        else:
            limits = before.limits
        older = dict(enumerate(before.generations if before else ()))
        shown = enumerate(delay.parts("generations"))
        generations = tuple(self._generation(each, older.get(at)) for at, each in shown)
        shortfall = before.shortfall if before else None
        if "shortfall" in delay:
            shortfall = _shortfall(delay.part("shortfall"))
        burst = self._generation(delay.part("burst"), None) if "burst" in delay else None
        self._delay = Delay(limits, generations, delay.flag("exhausted"), shortfall, burst)
        return self._delay

    def _generation(self, fields: Fields, generation: Generation | None) -> Generation:
        created = fields.integer("created")
        if "arcs" in fields:
            arcs = tuple(map(Arc._make, fields.rows("arcs", 3)))
            self._compare(arcs, fields, generation=created)
            window = fields.integer("window") if "window" in fields else None
            members = frozenset(fields.integers("members"))
            routings = map(Routed._make, fields.pairs("routings") if "routings" in fields else ())
            shown = tuple(routings), _reckoning(fields)
            generation = Generation(created, window, members, arcs, None, *shown)
        elif generation is None or generation.created != created:
            raise InputError(f"the generation of step {created} is continued, but was not there")
        latest = generation.revision
        for revision in fields.parts("revisions") if "revisions" in fields else ():
            flows = revision.pairs("flows")
            self._compare(revised_arcs(generation.arcs, flows), revision, generation=created)
            latest = Revision(latest, dict(flows))
        return replace(generation, revision=latest)

    def _compare(self, flows: Iterable[Row], owner: Fields, **place: int) -> None:
        found = discrepancy(flows, owner.pairs("net") if "net" in owner else ())
        if found and not self.discrepancy:
            self.discrepancy = found | place


def _constants(constants: Fields) -> Constants:
    return Constants(
        constants.fraction("phi"),
        constants.integer("source"),
        constants.level("levels"),
        constants.level("batch_levels"),
        constants.fraction("slack"),
        constants.level("printed_log_size") if "printed_log_size" in constants else None,
        constants.fractions("tolerances") if "tolerances" in constants else (),
    )


def _limits(limits: Fields) -> Limits:
    core, unit = limits.fraction("core_expansion"), limits.integer("unit")
    patience = _patience(limits.part("patience")) if "patience" in limits else None
    return Limits(core, unit, limits.level("depth"), limits.flag("staged"), patience)


def _patience(patience: Fields) -> Patience:
    return Patience(patience.level("places"), patience.fraction("phi"), patience.integer("after"))


def _shortfall(shortfall: Fields) -> Shortfall | None:
    if not shortfall.values:
        return None
    return Shortfall(shortfall.integer("snapshot"), dict(shortfall.pairs("source")))


def _reckoning(fields: Fields) -> Reckoning | None:
    if "reckoning" not in fields:
        return None
    if len(figures := fields.integers("reckoning")) != len(Reckoning._fields):
        refuse("reckoning", f"a list of {len(Reckoning._fields)} whole numbers")
    return Reckoning._make(figures)
