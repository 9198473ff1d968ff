"""Small faults, each patched into the source of one function of the real engines."""

import inspect
import textwrap
from contextlib import contextmanager
from typing import NamedTuple

from expander_pruning.machinery.flow import Network
from expander_pruning.pruning.delay.backtracking import backtrack
from expander_pruning.pruning.delay.builder import Builder
from expander_pruning.pruning.delay.certificate import Certificate
from expander_pruning.pruning.delay.generation import Generation
from expander_pruning.pruning.delay.paths import Paths
from expander_pruning.pruning.delay.stack import Delay
from expander_pruning.pruning.engines.immediate import Immediate
from expander_pruning.pruning.engines.parts import Machine
from expander_pruning.pruning.engines.worst_case import WorstCase
from expander_pruning.pruning.proposer import round
from expander_pruning.pruning.proposer.baseline import Baseline
from expander_pruning.pruning.proposer.batching import Batching


class Mutant(NamedTuple):
    fault: str
    check: str
    engine: str
    inputs: str
    function: object
    old: str
    new: str

    @contextmanager
    def applied(self):
        source = textwrap.dedent(inspect.getsource(self.function))
        assert source.count(self.old) == 1, f"{self.old!r} is not in the function exactly once"
        defined, original = {}, self.function.__code__
        exec(source.replace(self.old, self.new), self.function.__globals__, defined)
        self.function.__code__ = defined[self.function.__name__].__code__
        try:
            yield
        finally:
            self.function.__code__ = original


# fmt: off
MUTANTS = [
    Mutant("A vertex is published again when a rebuild cuts it again", "monotone", "batched",
           "multigraphs", Immediate.step, "if not self.timeline.published[vertex]:", "if True:"),
    Mutant("One vertex of each cut is never published", "monotone", "amortised", "multigraphs",
           Immediate.step, "self.proposer.propose(step)", "list(self.proposer.propose(step))[1:]"),
    Mutant("A member stays when an earlier step takes it", "monotone", "worst-case", "multigraphs",
           Builder.extend, "proposed_at[vertex] > due", "proposed_at[vertex] == NEVER"),
    Mutant("Cuts are never looked for", "expansion", "amortised", "black box",
           Baseline.prune, "find_cut(self._network, 0)", "find_cut(self._network, 2**60)"),
    Mutant("The capacity is off by one", "core-flow", "batched", "multigraphs",
           Batching.build, "self._graph.copies, capacity)", "self._graph.copies, capacity + 1)"),
    Mutant("A deletion gives one end no source", "core-flow", "amortised", "multigraphs",
           round.delete_edges, "_add_source(network, head[arc], forward - kept)", "pass"),
    Mutant("A removed vertex gives its neighbours no source", "core-flow", "batched",
           "multigraphs", round.remove_vertices, "head[arc], forward)", "head[arc], 0)"),
    Mutant("A cut swallows a vertex that has sink to spare", "bottleneck", "batched", "avalanche",
           round.find_cut, "network, ball, cut)", "network, [*ball, network.graph.size - 1], cut)"),
    Mutant("A carried set goes missing", "excess", "batched", "multigraphs",
           Batching.build, "given_up, built.carried)", "given_up, [])"),
    Mutant("The tolerance is eight times too large", "excess", "batched", "avalanche",
           Batching.build, "self._tolerance(level))", "8 * self._tolerance(level))"),
    Mutant("A level forgets the excess that the one before it left", "excess", "batched",
           "avalanche", Batching.build, "if previous and previous.leftover:",
           "if previous and previous.leftover and level == self._constants.levels:"),
    Mutant("The promised volume leaves out a factor of the source", "volume", "amortised",
           "avalanche", Machine.volume_bound, "volume_bound(deletions)\n",
           "volume_bound(deletions) // self.constants.source\n"),
    Mutant("Every cut takes the whole graph with it", "volume", "amortised", "black box",
           Baseline.prune, "return cut", "return cut and list(range(self._timeline.graph.size))"),
    Mutant("A stale level survives a swap", "batching", "batched", "multigraphs",
           Batching.build, "(self._in_use if first else self._successor)[level - 1]",
           "self._in_use[level - 1]"),
    Mutant("A batch misses its first deletion", "batching", "batched", "multigraphs",
           Batching._batch, "counter.batch(1 << later, due)", "counter.batch(1 << later, due)[1:]"),
    Mutant("A hand-off is lost", "flow-certificate", "low-recourse", "hostile",
           backtrack, "if links or not is_pending(root) or", "if True or"),
    Mutant("Backtracking starts from the head", "flow-certificate", "low-recourse", "hostile",
           Certificate.take, "self._lower(self.tail[arc], amount)", "self._lower(head, amount)"),
    Mutant("A repair is skipped", "flow-certificate", "worst-case", "hostile",
           Builder._clear, "paid[payer] = paid.get(payer, 0) + amount", "pass"),
    Mutant("A stage ignores the edges deleted since its snapshot", "flow-certificate",
           "worst-case", "hostile", Builder._catch_up,
           "yield from self._clear(generation, edge, timeline.copies(edge, step - 1), paid)",
           "pass"),
    Mutant("A joining vertex does not make up for what it absorbs", "flow-certificate",
           "low-recourse", "hostile", Builder._joining_source,
           "reserve + generation.absorbed(vertex)", "reserve // (2 + older)"),
    Mutant("The deleted edge keeps its flow", "flow-certificate", "low-recourse", "hostile",
           Delay.step, "self._lose_edge(timeline.deleted[-1])", "pass"),
    Mutant("A vertex is published while an older generation feeds it", "flow-certificate",
           "low-recourse", "hostile", Delay._drain, "if feeder < 0:", "if feeder < depth:"),
    Mutant("The drain is late", "deadline", "low-recourse", "hostile",
           Generation.begin, "operations, window)", "operations, 8 * window)"),
    Mutant("The window is doubled", "deadline", "low-recourse", "avalanche",
           Delay.step, "_push(generation, window)", "_push(generation, 2 * window)"),
    Mutant("A stage runs past its window", "deadline", "worst-case", "avalanche",
           WorstCase._advance, "if stage.elapsed == stage.pace.steps - 1:",
           "if not stage.elapsed:\n        unfinished = True\n    elif True:"),
    Mutant("The drain publishes in a burst", "recourse", "low-recourse", "large avalanche",
           Delay._drain, "goal = max(0, len(pending) - vertices)", "goal, operations = 0, 2**60"),
    Mutant("Exhaustion is declared with sink to spare", "recourse", "low-recourse", "avalanche",
           Builder._add_routing, "enough = routing.total <=", "enough = 100 * routing.total <="),
    Mutant("A stage does all its work in its first step", "work", "worst-case", "large avalanche",
           WorstCase._advance, "if stage.elapsed == stage.pace.steps - 1:", "if True:"),
    Mutant("A stage overstates its cut, to earn a higher rate", "work", "worst-case", "avalanche",
           WorstCase._run, "stage.joining = joining", "stage.joining = 2 * joining"),
    Mutant("A ball undercounts the room that leaves it", "bottleneck", "batched", "narrow necks",
           Network._search, "leaving += room[arc]", "pass"),
    Mutant("A stage ignores the vertices proposed since its snapshot", "flow-certificate",
           "worst-case", "hostile", Builder._catch_up, "timeline.proposals.get(step, ())", "()"),
    Mutant("Only the top generation loses the deleted edge's flow", "flow-certificate",
           "low-recourse", "hostile", Delay._lose_edge, "reversed(range(len(self.stack)))",
           "[len(self.stack) - 1]"),
    Mutant("A joining vertex has one degree in reserve", "flow-certificate", "low-recourse",
           "hostile", Builder._joining_source, "self._reserves[older]", "1"),
    Mutant("A stage ignores a generation that joined after it began", "deadline",
           "worst-case", "latecomers", Builder.extend,
           "yield from self._adopt(generation, late, source)", "pass"),
    Mutant("A quota leaves out the older arcs", "deadline", "low-recourse", "hostile",
           Generation.begin, " + sum(self._older_arcs)", ""),
    Mutant("The strain leaves out the load", "recourse", "low-recourse", "hostile",
           Builder._add_routing, "-(-flow // copies(edge, snapshot))", "0"),
    Mutant("The strain leaves out the sinks", "recourse", "low-recourse", "hostile",
           Builder._add_routing, "yield from routing.note_sinks(generation.sinks)", "pass"),
    Mutant("A path's tree is never rotated", "engine", "low-recourse", "shells and bands",
           Paths.join, "height[above] > height[below] + 1", "False"),
    Mutant("A generation never bursts", "recourse", "worst-case", "shells and bands",
           Delay._push, "self._assured(generation) < self._floor", "False"),
    Mutant("Every generation bursts", "recourse", "worst-case", "avalanche",
           Delay._push, "self._assured(generation) < self._floor", "True"),
    Mutant("A link closes a cycle", "engine", "worst-case", "hostile",
           Certificate.look, "if top == root:", "if False:"),
]
# fmt: on
