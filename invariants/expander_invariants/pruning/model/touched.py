"""What the evidence shows that a computation touched, and the work that this pays for.

A local flow scans only vertices whose sinks are full, once in each phase, and needs about as many
phases as that region is wide. A level's flow and a generation's arcs show the region.
"""

from collections import Counter, defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from expander_invariants.pruning.model import charges
from expander_invariants.pruning.model.audited import Model
from expander_invariants.pruning.model.regions import Region, arcs_at, diameter, longest_path
from expander_invariants.pruning.model.stack import TrackedGeneration
from expander_invariants.pruning.model.stack_totals import absorbed_by
from expander_spec import counter
from expander_spec.graph import Edge, edge
from expander_spec.pacing import FOREGROUND, stage_steps
from expander_spec.state import Arc, Generation, Level


class Joined(NamedTuple):
    """A generation, as it joined the stack."""

    step: int
    members: frozenset[int]
    arcs: int


class Build(NamedTuple):
    allowed: int
    size: int
    """The work of one pass over all that it touched."""


class Touched:
    """Follows the levels and generations of an engine that builds them in stages."""

    def __init__(self, model: Model) -> None:
        self._model, self._graph = model, model.graph
        self._regions: dict[int, Region] = {}
        """By index, that of each level's own flow, as it was last built."""
        self._sizes: defaultdict[int, deque[int]] = defaultdict(lambda: deque(maxlen=3))
        """By index, how much each level's last three versions hold."""
        self._retired: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
        """By period, the step at which each generation left the stack, and its number of arcs."""
        self._joined: list[Joined] = []
        self._widths: dict[TrackedGeneration, int] = {}
        """Of the flow of each generation on the stack."""

    def take_level(self, level: Level) -> None:
        """Called while the replay is at this level."""
        replay, graph = self._model.replay, self._graph
        top, full = replay.applied[-1], replay.saturated(level.index) | level.cut
        inherited = len(replay.applied[-2].holders) if len(replay.applied) > 1 else 0
        listed = len(level.batch) + inherited + arcs_at(graph, level.carried)
        self._sizes[level.index].append(listed + len(top.flow) + arcs_at(graph, level.cut))
        gained = [(u, v) if replay.flow[u, v] > was else (v, u) for (u, v), was in top.flow.items()]
        region = Region.of(graph, full, gained)
        if level.cut:  # The flow within it is not shown.
            region = region._replace(width=max(region.width, diameter(graph, full)))
        self._regions[level.index] = region

    def builds(self) -> dict[int, Build]:
        """By period, the work of building this step's levels and routing what they cut.

        The step itself builds all that have a period of at most FOREGROUND.
        """
        model, step = self._model, self._model.step
        self._follow_stack()
        work, size = Counter[int](), Counter[int]()
        for level in model.levels:
            # A level takes over from the next one too, and frees its own version before the last.
            held = sum(self._sizes[level.index]) + sum(self._sizes[level.index + 1])
            region, period = self._regions[level.index], self._period(level)
            work[period] += charges.flow(region) + charges.bookkeeping(held)
            size[period] += region.scanned + region.changed + self._sizes[level.index][-1]
        routed = _Routed(model, self._joined)
        for period in sorted(work, reverse=True):
            steps = stage_steps(period, step)
            cut = [v for x in model.levels if self._period(x) == period for v in x.cut]
            work[period] += routed.work(steps, cut) + self._freeing(period, steps.start)
            size[period] += routed.size
        return {period: Build(work[period], size[period]) for period in work}

    def backtracking(self, pruned: Sequence[int]) -> int:
        """The work of this step on the stack."""
        stack, most = self._model.stack.generations, self._model.deleted_flow
        most += sum(each.quotas[0] + each.quotas[2] for each in self._model.waited)
        width = sum(self._widths.values())
        operations = min(most, _operations(stack, pruned, width))
        return charges.backtracks(operations + len(stack), len(stack), width)

    def _period(self, level: Level) -> int:
        return max(FOREGROUND, int(self._model.replay.constants.period(level.index)))

    def _follow_stack(self) -> None:
        stack, step = self._model.stack.generations, self._model.step
        for gone in self._widths.keys() - stack:
            period = counter.window(gone.record.created)
            self._retired[period].append((step, len(gone.flows)))
            del self._widths[gone]
        for each in stack[len(self._widths) :]:
            self._widths[each] = longest_path(each.record.arcs)
            self._joined.append(Joined(step, each.record.members, len(each.flows)))

    def _freeing(self, period: int, start: int) -> int:
        """A stage frees the generations of its period that had left the stack when it began."""
        retired = self._retired[period]
        self._retired[period] = [(step, arcs) for step, arcs in retired if step > start]
        return charges.bookkeeping(sum(arcs for step, arcs in retired if step <= start))


class _Routed:
    """The routings of the generation that is due at this step. Ask for the oldest stage first."""

    def __init__(self, model: Model, joined: Sequence[Joined]) -> None:
        self._model, self._graph, self._joined = model, model.graph, joined
        delay, stack = model.state.delay, model.stack.generations
        burst = delay.burst if delay else None
        begins = stack and stack[-1].record.created == model.step
        self._waiting = stack[-1] if begins and not burst else None
        self._new = self._waiting.record if self._waiting else burst
        self._older = model.stack.most_below(bool(model.limits.patience))
        self._members: set[int] = set()
        self._on_edge: Counter[Edge] = Counter()
        self._arcs = self._width = self._snapshot = self.size = 0
        """All of the stages so far."""

    def work(self, steps: range, cut: Iterable[int]) -> int:
        """Of the stage that has these steps, and whose level has this cut."""
        snapshot, proposed_at = steps.start - 1, self._model.proposed_at
        since = self._snapshot if self._members else snapshot
        work = self._catching_up(since, snapshot) if self._members else 0
        joining = {v for v in cut if proposed_at[v] > snapshot}
        if self._members or joining:
            late = (each.arcs for each in self._joined if since < each.step < steps.stop)
            work += charges.bookkeeping(sum(late) * (1 + self._older))
        self._snapshot, self._members = snapshot, self._members | joining
        if self._new is None:
            self._members = {v for v in self._members if proposed_at[v] > snapshot}
            return work + self._hidden()
        return work + sum(self._shown(arcs, joining) for arcs in _routings(self._new, snapshot))

    def _shown(self, arcs: Sequence[Arc], joining: set[int]) -> int:
        graph, unit = self._graph, self._model.limits.unit
        full = {
            vertex
            for vertex, absorbed in absorbed_by(arcs).items()
            if absorbed >= graph.degree[vertex] * (1 if vertex in self._members else unit)
        }
        full |= joining | {arc.tail for arc in arcs}
        for tail, head, flow in arcs:
            self._on_edge[edge(tail, head)] += flow
        return self._routing(Region.of(graph, full, arcs))

    def _hidden(self) -> int:
        """Earlier steps took all the members, so the flow that was routed for them is not shown.

        It fills no more sinks than their source can.
        """
        source = self._model.limits.joining_source(self._older, 1)
        most = int(self._graph.volume_of(frozenset(self._members)) * (1 + source))
        return self._routing(Region(most, most, diameter(self._graph, self._members)))

    def _routing(self, region: Region) -> int:
        self._arcs, self._width = self._arcs + region.changed, max(self._width, region.width)
        self.size += region.scanned + region.changed
        return charges.routing(region, self._older)

    def _catching_up(self, since: int, snapshot: int) -> int:
        """Backtracking the flow on the edges that left the core between two snapshots."""
        graph = self._graph
        left = (v for each in self._joined if since < each.step <= snapshot for v in each.members)
        pairs = graph.deletions[since:snapshot]
        pairs += (edge(v, other) for v in left for other in graph.neighbours[v])
        most = 2 * self._arcs
        if self._new:
            most = min(most, sum(self._on_edge[pair] for pair in set(pairs)))
        if self._waiting:
            most = min(most, _operations([self._waiting], (), self._width))
        return charges.bookkeeping(len(pairs)) + charges.backtracks(most, 1, self._width)


def _operations(stack: Sequence[TrackedGeneration], pruned: Sequence[int], width: int) -> int:
    """Each lowers an arc or links one beside it, or goes back towards a vertex to publish."""
    lowered = [each.record.arcs[at] for each in stack for at in each.lowered]
    ends = {end for arc in lowered for end in arc[:2]}.union(pruned)
    entering = sum(each.arcs_in[end] for each in stack for end in ends)
    return len(lowered) + len(ends) + entering + (len(stack) + len(pruned)) * (1 + width)


def _routings(generation: Generation, snapshot: int) -> Iterator[Sequence[Arc]]:
    """Those on one snapshot. If the evidence does not tell the routings apart, all the arcs."""
    if not generation.routings:
        yield generation.arcs
    arcs = iter(generation.arcs)
    for routing in generation.routings:
        own = list(islice(arcs, routing.arcs))
        if routing.snapshot == snapshot:
            yield own
