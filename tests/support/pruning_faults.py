"""Small faults in the real engines, each a wrapper around one function or method.

A wrapper gets the true function first. Its docstring is the fault's row in docs/checks.md.
"""

from collections.abc import Callable
from typing import NamedTuple

from expander_pruning.machinery.flow import Network
from expander_pruning.machinery.timeline import NEVER
from expander_pruning.pruning.delay import stack
from expander_pruning.pruning.delay.builder import Builder
from expander_pruning.pruning.delay.certificate import Certificate
from expander_pruning.pruning.delay.congestion import Congestion
from expander_pruning.pruning.delay.generation import Generation
from expander_pruning.pruning.delay.paths import Paths
from expander_pruning.pruning.delay.routing import Routing
from expander_pruning.pruning.delay.stack import Delay
from expander_pruning.pruning.engines import low_recourse
from expander_pruning.pruning.engines.immediate import Immediate
from expander_pruning.pruning.engines.parts import Machine, Parts
from expander_pruning.pruning.engines.worst_case import Stage, WorstCase
from expander_pruning.pruning.proposer import batching, round
from expander_pruning.pruning.proposer.baseline import Baseline
from expander_pruning.pruning.proposer.batching import Batching
from expander_spec import limits
from support.wrapping import replaced, whenever_running, wrapped

HUGE = 2**60


class Fault(NamedTuple):
    owner: object
    name: str
    wrapper: Callable
    check: str
    """The check that must be the first to fail, when `engine` runs on `inputs`."""
    engine: str
    inputs: str

    @property
    def title(self):
        return self.wrapper.__doc__.splitlines()[0].removesuffix(".")

    @property
    def in_default_engine(self):
        return self.owner not in (Immediate, Baseline)

    def applied(self):
        return wrapped(self.owner, self.name, self.wrapper)


FAULTS = []


def fault(owner, name, check, engine, inputs):
    """The decorated function takes the place of `owner.name` while the fault is applied."""

    def register(wrapper):
        FAULTS.append(Fault(owner, name, wrapper, check, engine, inputs))
        return wrapper

    return register


def fault_named(words):
    (found,) = (each for each in FAULTS if words in each.title)
    return found


def nothing(true, *given):
    """A wrapper for a generator that is to be skipped."""
    return iter(())


@fault(Immediate, "step", "monotone", "batched", "multigraphs")
def publishes_twice(true, engine, step):
    """A vertex is published again when a rebuild cuts it again."""

    def forgetful(propose, step):
        for vertex in propose(step):
            engine.timeline.published[vertex] = False
            yield vertex

    with wrapped(engine.proposer, "propose", forgetful):
        true(engine, step)


@fault(Immediate, "step", "monotone", "amortised", "multigraphs")
def withholds_a_vertex(true, engine, step):
    """One vertex of each cut is never published."""
    with wrapped(engine.proposer, "propose", lambda propose, step: list(propose(step))[1:]):
        true(engine, step)


@fault(Builder, "admit", "monotone", "worst-case", "multigraphs")
def keeps_a_member(true, builder, due, vertex):
    """A member stays when an earlier step takes it."""
    is_new = builder._timeline.proposed_at[vertex] == NEVER
    return true(builder, due, vertex) if is_new else builder.future.get(due)


@fault(Baseline, "prune", "expansion", "amortised", "black box")
def never_cuts(true, *given):
    """Cuts are never looked for."""
    with wrapped(round, "find_cut", lambda find_cut, network, tolerance: find_cut(network, HUGE)):
        return true(*given)


@fault(batching, "Changes", "core-flow", "batched", "multigraphs")
def widens_every_edge(true, *given):
    """The capacity is off by one."""
    *others, capacity = given
    return true(*others, capacity + 1)


@fault(round, "delete_edges", "core-flow", "amortised", "multigraphs")
def supplies_one_end(true, network, arcs):
    """A deletion gives one end no source."""

    def all_but_the_head(add_source, network, vertex, amount):
        if vertex != network.graph.head[arc]:
            add_source(network, vertex, amount)

    for arc in arcs:
        steps = true(network, [arc])
        yield from whenever_running(steps, wrapped, round, "_add_source", all_but_the_head)


@fault(round, "remove_vertices", "core-flow", "batched", "multigraphs")
def supplies_no_neighbour(true, *given):
    """A removed vertex gives its neighbours no source."""
    return whenever_running(true(*given), wrapped, round, "_add_source", nothing)


@fault(round, "find_cut", "bottleneck", "batched", "avalanche")
def cuts_the_last_vertex_too(true, *given):
    """A cut swallows a vertex that has sink to spare."""

    def one_more(remove_vertices, network, ball, cut):
        return remove_vertices(network, [*ball, network.graph.size - 1], cut)

    return whenever_running(true(*given), wrapped, round, "remove_vertices", one_more)


@fault(Batching, "build", "excess", "batched", "multigraphs")
def loses_what_is_carried(true, proposer, level, due):
    """A carried set goes missing."""
    cut = yield from true(proposer, level, due)
    proposer._successor[level].carried.clear()
    return cut


@fault(Batching, "_tolerance", "excess", "batched", "avalanche")
def tolerates_too_much(true, *given):
    """The tolerance is eight times too large."""
    return 8 * true(*given)


@fault(Batching, "build", "excess", "batched", "avalanche")
def inherits_no_excess(true, proposer, level, due):
    """A level forgets the excess that the one before it left."""
    steps = true(proposer, level, due)
    if level == proposer._constants.levels:
        return steps
    return whenever_running(steps, wrapped, round, "inherit", nothing)


@fault(Machine, "volume_bound", "volume", "amortised", "avalanche")
def promises_too_little_volume(true, engine, deletions):
    """The promised volume leaves out a factor of the source."""
    return true(engine, deletions) // engine.constants.source


@fault(Baseline, "prune", "volume", "amortised", "black box")
def cuts_everything(true, proposer, arcs):
    """Every cut takes the whole graph with it."""
    return true(proposer, arcs) and list(range(proposer._timeline.graph.size))


@fault(Batching, "_level_before", "batching", "batched", "multigraphs")
def builds_on_a_stale_level(true, proposer, level, is_first):
    """A stale level survives a swap."""
    return true(proposer, level, True)


@fault(Batching, "_batch", "batching", "batched", "multigraphs")
def shortens_a_batch(true, *given):
    """A batch misses its first deletion."""
    return true(*given)[1:]


@fault(stack, "backtrack", "flow-certificate", "low-recourse", "hostile")
def never_hands_off(true, flows, depth, arc, most, is_pending):
    """A hand-off is lost."""
    return true(flows, depth, arc, most, lambda vertex: False)


@fault(Certificate, "take", "flow-certificate", "low-recourse", "hostile")
def backtracks_from_the_head(true, flow, arc, *given):
    """Backtracking starts from the head."""
    with wrapped(flow, "_lower", lambda lower, vertex, amount: lower(flow.head[arc], amount)):
        true(flow, arc, *given)


@fault(Builder, "_clear", "flow-certificate", "worst-case", "hostile")
def forgets_who_paid(true, builder, generation, edge, copies, paid):
    """A repair is skipped."""
    return true(builder, generation, edge, copies, {})


@fault(Builder, "_clear_deletion", "flow-certificate", "worst-case", "hostile")
def misses_recent_deletions(true, *given):
    """A stage ignores the edges deleted since its snapshot."""
    return iter(())


@fault(Builder, "_joining_source", "flow-certificate", "low-recourse", "hostile")
def leaves_out_what_is_absorbed(true, builder, generation, vertex):
    """A joining vertex does not make up for what it absorbs."""
    reserve = true(builder, generation, vertex) - generation.absorbed(vertex)
    return reserve // (2 + len(generation.below()))


@fault(Delay, "_lose_edge", "flow-certificate", "low-recourse", "hostile")
def never_backtracks_a_deletion(true, *given):
    """The deleted edge keeps its flow."""


@fault(Delay, "_drain", "flow-certificate", "low-recourse", "hostile")
def overlooks_older_flow(true, delay, depth):
    """A vertex is published while an older generation feeds it."""
    targets = []

    def noting(order, pending):
        targets.append(order(pending))
        return targets[-1]

    def own_flow_only(newest_with_inflow, flows, newest, vertex):
        feeder = newest_with_inflow(flows, newest, vertex)
        return -1 if vertex == targets[-1] and feeder < depth else feeder

    with wrapped(delay, "_order", noting), wrapped(stack, "newest_with_inflow", own_flow_only):
        true(delay, depth)


@fault(Generation, "begin", "deadline", "low-recourse", "hostile")
def drains_too_slowly(true, *given):
    """The drain is late."""

    def slower(quotas, vertices, flow, operations, window):
        return quotas(vertices, flow, operations, 8 * window)

    with wrapped(limits, "quotas", slower):
        true(*given)


@fault(Delay, "_push", "deadline", "low-recourse", "avalanche")
def doubles_the_window(true, delay, generation, window):
    """The window is doubled."""
    true(delay, generation, 2 * window)


@fault(WorstCase, "_advance", "deadline", "worst-case", "avalanche")
def finishes_in_its_second_step(true, engine, stage):
    """A stage runs past its window."""

    def after_a_pause(steps):
        yield
        yield from steps

    if not stage.elapsed:
        stage.steps = after_a_pause(stage.steps)
    with replaced(Stage, "must_finish", lambda stage: stage.elapsed > 0):
        return true(engine, stage)


@fault(Delay, "_drain", "recourse", "low-recourse", "large avalanche")
def drains_all_at_once(true, delay, depth):
    """The drain publishes in a burst."""
    generation = delay.stack[depth]
    _, units, _ = generation.quotas
    with replaced(generation, "quotas", (HUGE, units, HUGE)):
        true(delay, depth)


@fault(Builder, "_add_routing", "recourse", "low-recourse", "avalanche")
def gives_up_early(true, builder, generation, routing, *given):
    """Exhaustion is declared with sink to spare."""
    routing.total *= 100
    return true(builder, generation, routing, *given)


@fault(Stage, "must_finish", "work", "worst-case", "large avalanche")
def finishes_in_its_first_step(true, stage):
    """A stage does all its work in its first step."""
    return True


@fault(WorstCase, "_run", "work", "worst-case", "avalanche")
def overstates_its_cut(true, engine, stage, *given):
    """A stage overstates its cut, to earn a higher rate."""

    def doubling(extend, *given):
        stage.joining *= 2
        return extend(*given)

    steps = true(engine, stage, *given)
    return whenever_running(steps, wrapped, engine.delay, "extend", doubling)


class OneArcIntoEachVertex:
    """Residual capacities that read as 0 once another arc into the same head has shown some."""

    def __init__(self, residual, head):
        self.residual, self.head, self.reached = residual, head, set()

    def __getitem__(self, arc):
        if self.head[arc] in self.reached or not self.residual[arc]:
            return 0
        self.reached.add(self.head[arc])
        return self.residual[arc]


@fault(Network, "_search", "bottleneck", "batched", "narrow necks")
def counts_one_arc_into_each_vertex(true, network, *given):
    """A ball undercounts the residual capacity that leaves it."""
    view = OneArcIntoEachVertex(network.residual, network.graph.head)
    return whenever_running(true(network, *given), replaced, network, "residual", view)


@fault(Builder, "_clear_vertex", "flow-certificate", "worst-case", "hostile")
def misses_recent_proposals(true, *given):
    """A stage ignores the vertices proposed since its snapshot."""
    return iter(())


@fault(Delay, "_lose_edge", "flow-certificate", "low-recourse", "hostile")
def backtracks_the_top_only(true, delay, edge):
    """Only the top generation loses the deleted edge's flow."""

    def top_only(losses, flow, *given):
        return losses(flow, *given) if flow is delay.stack[-1].certificate else ()

    with wrapped(Certificate, "losses", top_only):
        true(delay, edge)


@fault(Builder, "_joining_source", "flow-certificate", "low-recourse", "hostile")
def reserves_one_degree(true, builder, *given):
    """A joining vertex has one degree in reserve."""
    with replaced(builder, "_reserves", [1] * len(builder._reserves)):
        return true(builder, *given)


@fault(Builder, "_adopt", "deadline", "worst-case", "latecomers")
def misses_a_late_generation(true, *given):
    """A stage ignores a generation that joined after it began."""
    return iter(())


@fault(Generation, "begin", "deadline", "low-recourse", "hostile")
def counts_no_older_arcs(true, generation, *given):
    """A quota leaves out the older arcs."""

    def fewer(quotas, vertices, flow, operations, window):
        return quotas(vertices, flow, generation.own_operations + flow, window)

    with wrapped(limits, "quotas", fewer):
        true(generation, *given)


@fault(Builder, "_add_routing", "recourse", "low-recourse", "hostile")
def counts_no_load(true, builder, generation, *given):
    """The congestion leaves out the load."""

    def no_load(add, totals, key, amount, divisor):
        add(totals, key, 0 if totals is generation.loads else amount, divisor)

    return whenever_running(true(builder, generation, *given), wrapped, Congestion, "add", no_load)


@fault(Routing, "note_sinks", "recourse", "low-recourse", "hostile")
def counts_no_sinks(true, *given):
    """The congestion leaves out the sinks."""
    return iter(())


@fault(Paths, "join", "engine", "low-recourse", "shells and bands")
def never_rotates(true, paths, above, node, below):
    """A path's tree is never rotated."""
    join = Paths._make if paths._height[above] > paths._height[below] else true
    return join(paths, above, node, below)


@fault(Delay, "_assured", "recourse", "worst-case", "shells and bands")
def is_always_above_the_floor(true, *given):
    """A generation never bursts."""
    return HUGE


@fault(Delay, "_assured", "recourse", "worst-case", "avalanche")
def is_always_below_the_floor(true, *given):
    """Every generation bursts."""
    return -HUGE


@fault(Certificate, "examine", "engine", "worst-case", "hostile")
def sees_no_cycle(true, flow, root):
    """A link closes a cycle."""
    with wrapped(flow, "trace", lambda trace, vertex: (None, trace(vertex)[1])):
        true(flow, root)


@fault(WorstCase, "step", "work", "worst-case", "avalanche")
def has_no_stages(true, engine, step):
    """Every level is built in the step that needs it."""
    with (
        replaced(engine, "_start_stage", lambda step: None),
        wrapped(engine.proposer, "propose", lambda propose, step, longest: propose(step)),
    ):
        true(engine, step)


@fault(WorstCase, "step", "work", "worst-case", "avalanche")
def has_idle_stages(true, engine, step):
    """The stages start, and leave their levels to the step that needs them."""
    with (
        replaced(engine, "_run", lambda *given: iter(())),
        wrapped(engine.proposer, "propose", lambda propose, step, longest: propose(step)),
    ):
        true(engine, step)


@fault(WorstCase, "_allowance", "work", "worst-case", "landslide")
def puts_its_work_off(true, *given):
    """A stage puts its work off until its last step."""
    return 1


def scan(meter, timeline):
    meter.left -= timeline.graph.edge_count


@fault(Batching, "propose", "work", "worst-case", "avalanche")
def scans_in_every_step(true, proposer, *given):
    """Every step scans the whole graph."""
    scan(proposer._meter, proposer._timeline)
    return true(proposer, *given)


@fault(WorstCase, "_run", "work", "worst-case", "avalanche")
def scans_in_short_stages(true, engine, stage, period, snapshot):
    """A stage that has only one step scans the whole graph."""
    if period == 4:
        scan(engine.meter, engine.timeline)
    yield from true(engine, stage, period, snapshot)


@fault(Delay, "_push", "work", "worst-case", "avalanche")
def scans_for_a_new_generation(true, delay, *given):
    """The whole graph is scanned when a generation begins."""
    scan(delay._meter, delay._timeline)
    true(delay, *given)


@fault(WorstCase, "_advance", "work", "worst-case", "avalanche")
def hides_a_stages_work(true, engine, stage):
    """A stage's work is not counted."""
    before = engine.meter.work
    unfinished = true(engine, stage)
    engine.meter.granted -= engine.meter.work - before
    engine._slices[-1] = (stage.level, stage.due, 0, stage.joining)
    return unfinished


@fault(low_recourse, "with_patience", "deadline", "worst-case", "avalanche")
def is_patient_at_once(true, limits, phi, after):
    """Patience begins before the budget is spent."""
    return true(limits, phi, 0)


@fault(low_recourse, "Delay", "recourse", "worst-case", "shells and bands")
def keeps_the_floor_from_the_stack(true, timeline, meter, bounds, order, floor, *others):
    """The floor that was asked for never reaches the stack."""
    usual = min(floor, limits.default_floor(bounds, 0))
    return true(timeline, meter, bounds, order, usual, *others)


@fault(Parts, "promise", "recourse", "worst-case", "shells and bands")
def ignores_the_floor(true, parts, usual, best):
    """The floor that was asked for is ignored."""
    return usual


@fault(Baseline, "prune", "expansion", "amortised", "large black box")
def caps_a_cut(true, *given):
    """A cut loses all but 512 of its vertices."""
    return true(*given)[:512]
