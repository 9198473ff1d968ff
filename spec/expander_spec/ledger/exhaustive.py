"""Checks of every case in a finite family, for what a formula cannot say: rounding, and code."""

from collections.abc import Callable, Iterable, Iterator
from copy import copy
from fractions import Fraction
from functools import wraps
from itertools import combinations, compress, product
from math import ceil

from expander_spec import bounds, counter, limits
from expander_spec.constants import PRESETS, Constants, ceil_log2
from expander_spec.counterexamples.flow_certificate import routed
from expander_spec.counterexamples.measurements import clique, expansion
from expander_spec.definitions import Quality, bottleneck, is_flow_certificate, total_excess
from expander_spec.graph import Edge, Graph
from expander_spec.ledger.statement import Coverage, Exhaustive
from expander_spec.printed.batch_pruning import BatchPruning
from expander_spec.printed.dinitz import Residual, dinitz
from expander_spec.printed.parameters import Parameters
from expander_spec.printed.worst_case_flow import worst_case_flow

Cases = Iterator[tuple[bool, object]]
"""For each case of a family, whether it holds, and what to call it if not."""

LIGHT_EDGES = ((0, 2), (1, 3), (2, 3))
HEAVY_EDGE = (0, 1)

PROVED_SOURCES = {
    "lean": (bounds.lean_source, 8),
    "tight": (bounds.tight_source, 4),
    "exact": (bounds.tight_source, 4),
    "paper": (bounds.paper_source, 10),
}
"""By preset: the source that its lemmas assume, and the share of φ that they leave the core."""


def coverage_of(cases: Iterable[tuple[bool, object]]) -> Coverage:
    count = 0
    for count, (holds, case) in enumerate(cases, 1):
        if not holds:
            return Coverage(count, f"it fails on {case}")
    return Coverage(count)


def family(cases: Callable[[], Cases]) -> Exhaustive:
    return Exhaustive(wraps(cases)(lambda: coverage_of(cases())))


@family
def closed_forms_are_the_batching_rule() -> Cases:
    """The window and the batches that the library computes from a step's number are those of
    Section 4.3's rule, for every step that ten levels can hold."""
    levels = 10
    # The rule is run on lists of steps. Levels are keyed by their periods.
    batches: dict[int, list[int]] = {1 << rank: [] for rank in range(levels)}
    for step in range(1, 2 * 2**levels - 1):
        first = min(period for period, held in batches.items() if len(held) < 2 * period)
        for period in reversed([period for period in batches if period <= first]):
            kept = batches[period] if period == first else []
            batches[period] = kept + batches.get(period // 2, [step])
        in_use = {period: held for period, held in batches.items() if held}
        same = all(held == list(counter.batch(period, step)) for period, held in in_use.items())
        closed = counter.window(step), counter.periods_in_use(step)
        yield same and closed == (first, len(in_use)), f"step {step}"


def _meets_the_lemmas(preset: str, constants: Constants, edges: int) -> bool:
    phi, levels, source = constants.phi, constants.levels, constants.source
    printed = constants.printed_log_size is not None
    formula, share = PROVED_SOURCES[preset]
    last_excess = Fraction(constants.tolerance(levels), levels)
    tolerances = (
        constants.tolerance(i) <= levels * constants.slack * constants.period(i)
        for i in range(1, levels + 1)
    )
    return (
        formula(phi) <= source < formula(phi) + 1
        and (printed or source < bounds.tight_source(phi) + 1)
        and (printed or constants.slack <= bounds.tight_slack(Fraction(source), Fraction(levels)))
        and (printed or levels <= 3 * ceil_log2(edges + 2))
        and all(tolerances)
        and last_excess <= constants.final_sink - 1
        and (not printed or constants.period(levels) <= phi / 4)
        and (not printed or levels <= 3000 * (constants.printed_log_size or 0))
        and counter.periods_in_use(edges) <= constants.batch_levels <= levels
        and constants.core_expansion >= phi / share
    )


def _promises_follow(constants: Constants, edges: int, staged: bool) -> bool:
    """Recomputed from the functions that the lemmas are about."""
    shape, core = limits.limits_of(constants, staged), constants.core_expansion
    depth, repaired = Fraction(constants.batch_levels), Fraction(staged)
    routings = depth if staged else Fraction(1)
    largest = bounds.joining_source(depth - 1, routings, repaired)
    load = bounds.stack_load(core, largest, depth, routings) * shape.unit
    recourse = bounds.recourse(load, depth * routings, 2 * constants.volume_rate, depth)
    steps = limits.budget(constants, shape, 2 * edges, edges)
    in_use = Fraction(counter.periods_in_use(steps))
    source = bounds.joining_source(in_use - 1, in_use if staged else routings, repaired)
    return (
        shape.unit >= routings
        and shape.guarantee <= bounds.guarantee(core, largest, depth, routings)
        and shape.recourse_bound(limits.proposal_rate(constants)) > recourse - 1
        and bounds.volume_needed(source, Fraction(constants.volume_bound(steps))) <= 2 * edges
    )


@family
def rounded_constants_meet_the_lemmas() -> Cases:
    """Each set of constants, as rounded, meets the lemmas' side conditions, and `guarantee`,
    `recourse_bound` and `budget` promise no more than the proved functions, for five values of φ
    and eighteen sizes up to 2^50 edges."""
    phis = [Fraction(top, bottom) for top, bottom in ((1, 1), (2, 3), (1, 2), (1, 11), (3, 1000))]
    sizes = [2**power + offset for power in (2, 5, 10, 20, 30, 50) for offset in (-2, -1, 0)]
    for (name, preset), phi, edges in product(PRESETS.items(), phis, sizes):
        constants = preset(phi, min(edges + 1, 2**20), edges)
        promises = all(_promises_follow(constants, edges, staged) for staged in (False, True))
        covered = name in PROVED_SOURCES and _meets_the_lemmas(name, constants, edges)
        yield covered and promises, f"{name}, φ = {phi}, m = {edges}"


@family
def repaired_expansion_is_attained() -> Cases:
    """Over all cuts of `K(0..4), 0-5, 5-6, 5-7, K(6..9)` less 6-7, the least expansion equals the
    repaired bound for S = {6..9}, α = 1/3, γs = γt = 1 and c = 9."""
    edges = [*clique(range(5)), (0, 5), (5, 6), (5, 7), *clique(range(6, 10))[1:]]
    graph, kept, one = Graph.of(edges), set(range(6, 10)), Fraction(1)
    core, quality = expansion(graph.without(vertices=kept)), Quality(one, one, 9 * one)
    certified = is_flow_certificate(graph, kept, routed(graph, kept, quality), quality)
    bound = bounds.certified_expansion(core, quality.source, quality.sink, quality.load)
    yield certified and expansion(graph) == bound, f"the bound {bound}"


@family
def blocking_flows_push_sinks_away() -> Cases:
    """After h rounds, for h up to 3, no free sink is within h residual edges of any excess, on
    every graph on five labelled vertices with one fixed demand."""
    pairs, demand = clique(range(5)), {0: 4, 1: 0, 2: -1, 3: 0, 4: -3}
    for chosen, rounds in product(product((0, 1), repeat=len(pairs)), (1, 2, 3)):
        graph = Graph(dict.fromkeys(demand, 4), dict.fromkeys(compress(pairs, chosen), 1))
        network = dinitz(Residual(graph, 1, demand, {}), rounds)
        if ball := frozenset(network.excess):
            for _ in range(rounds):
                ball = network.grown(ball)
            feasible = all(amount <= 1 for amount in network.flow.values())
            yield feasible and all(network.imbalance[v] >= 0 for v in ball), (graph, rounds)


@family
def ball_cannot_double_for_h_rings() -> Cases:
    """A ball that starts above γ_i and doubles within each 1/ε rings is past λ + 1 times the bound
    on the excess in fewer than h rings, for five values of φ, every log2 n up to 64, and three
    values of k up to 100·log2 n."""
    for bottom, log_size in product((1, 2, 11, 1000, 10**9), range(1, 65)):
        for k in (log_size, 2 * log_size, 100 * log_size):
            numbers = Parameters(Fraction(1, bottom), k, log_size)
            levels, log = Fraction(numbers.levels), Fraction(log_size)
            growth = (levels + 1) * bounds.paper_entering_excess(Fraction(1), log)
            each = ceil(1 / bounds.paper_ball_sparsity(numbers.phi, levels, log))
            yield ceil_log2(growth) * each < numbers.pruning_rounds, numbers


def _small_multigraphs(heavy: int) -> Iterator[Graph]:
    """Two light vertices on a heavy edge, with 1, 2 or 5 copies of each light edge."""
    for copies in product((1, 2, 5), repeat=len(LIGHT_EDGES)):
        yield Graph.of({HEAVY_EDGE: heavy, **dict(zip(LIGHT_EDGES, copies, strict=True))})


def _levels_are_sound(pruning: BatchPruning, first: int) -> bool:
    graph, parameters = pruning.original, pruning.parameters
    for i in range(first, parameters.levels + 1):
        now, prices = pruning.rounds[i], (parameters.source, Fraction(i, parameters.levels))
        entered = pruning.rounds[i - 1].graph.without(now.batch, now.carried)
        left = total_excess(graph, now.graph, now.flow, *prices)
        if max(left, bottleneck(graph, entered, now.cut, *prices)) > parameters.tolerance(i):
            return False
    return expansion(pruning.core) >= bounds.paper_core_expansion(parameters.phi)


def _runs(pruning: BatchPruning, past: tuple[Edge, ...]) -> Cases:
    left = pruning.original.without(past).copies
    for deleted in (pair for pair in LIGHT_EDGES if pair in left and len(past) < 3):
        later = copy(pruning)
        later.rounds = list(pruning.rounds)
        first, deletions = later.delete(deleted), (*past, deleted)
        monotone = later.core.vertices <= pruning.core.vertices
        yield monotone and _levels_are_sound(later, first), (pruning.original, deletions)
        yield from _runs(later, deletions)


@family
def printed_levels_keep_their_bounds() -> Cases:
    """Algorithm 1 as printed leaves each level at most γ_i of excess, cuts repaired bottlenecks,
    never takes a vertex back and keeps expansion φ/10, on 27 multigraphs of four vertices under
    every order of up to three deletions among their light edges."""
    for graph in _small_multigraphs(heavy=100):
        yield from _runs(BatchPruning(graph, Parameters.of(graph, expansion(graph))), ())


@family
def printed_repairs_give_the_promised_flow() -> Cases:
    """Algorithms 3 and 4 as printed return the flow of Lemma 6.2, on 27 multigraphs of four
    vertices after any two different light edges are deleted and an expander is left."""
    for graph, deleted in product(_small_multigraphs(heavy=10**7), combinations(LIGHT_EDGES, 2)):
        parameters, after = Parameters.of(graph, expansion(graph)), graph.without(deleted)
        if expansion(after) >= bounds.paper_core_expansion(parameters.phi):
            flow = worst_case_flow(graph, {2, 3}, parameters, [({p: 1}, ()) for p in deleted])
            k = Fraction(parameters.k)
            quality = Quality(
                bounds.paper_certificate_source(k - 1, k),
                bounds.paper_certificate_sink(k),
                bounds.paper_certificate_capacity(parameters.phi, k),
            )
            yield is_flow_certificate(after, {2, 3}, flow, quality), (graph, deleted)
