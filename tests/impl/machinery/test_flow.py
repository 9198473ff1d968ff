from collections import Counter
from itertools import islice

from hypothesis import given, settings
from hypothesis import strategies as st
from ortools.graph.python.max_flow import SimpleMaxFlow

from expander_pruning.machinery.adjacency import Adjacency
from expander_pruning.machinery.flow import Network, Sharing
from expander_pruning.machinery.meter import Meter
from expander_spec.numerics.edge_table import EdgeTable


@st.composite
def instances(draw):
    size = draw(st.integers(2, 14))
    vertex = st.integers(0, size - 1)
    pairs = [(draw(st.integers(max(0, v - 2), v - 1)), v) for v in range(1, size)]
    pairs += [(u, v) for u, v in draw(st.lists(st.tuples(vertex, vertex))) if u != v]
    table = EdgeTable.build(size, *zip(*pairs, strict=True))
    free_sink = draw(st.lists(st.integers(-40, 12), min_size=size, max_size=size))
    return table, draw(st.integers(1, 15)), free_sink


def network_of(table, capacity, free_sink):
    graph = Adjacency(table)
    network = Network(
        graph, Meter(), capacity, [capacity * n for n in graph.copies], list(free_sink)
    )
    network.active += [v for v, x in enumerate(free_sink) if x < 0]
    return network


def solved(table, capacity, free_sink):
    """The excess that no flow can route, and the smallest set that traps it."""
    solver, source, sink = SimpleMaxFlow(), table.size, table.size + 1
    solver.add_arc_with_capacity(source, sink, 0)
    for u, v, copies in table.rows():
        solver.add_arc_with_capacity(u, v, capacity * copies)
        solver.add_arc_with_capacity(v, u, capacity * copies)
    for v, x in enumerate(free_sink):
        solver.add_arc_with_capacity(*((source, v, -x) if x < 0 else (v, sink, x)))
    assert solver.solve(source, sink) == solver.OPTIMAL
    stuck = sum(-x for x in free_sink if x < 0) - solver.optimal_flow()
    return stuck, set(solver.get_source_side_min_cut()) - {source}


def check_conserved(network, capacity, free_sink):
    graph, residual, sent = network.graph, network.residual, Counter()
    for arc, back in enumerate(graph.twin):
        assert residual[arc] >= 0
        assert residual[arc] + residual[back] == 2 * capacity * graph.copies[arc]
        sent[graph.tail(arc)] += capacity * graph.copies[arc] - residual[arc]
    assert [x + sent[v] for v, x in enumerate(free_sink)] == network.free_sink


def excess(network):
    return sum(-x for x in network.free_sink if x < 0)


@settings(max_examples=250)
@given(instances())
def test_with_no_tolerance_the_flow_is_maximum_and_the_ball_is_the_least_cut(instance):
    network = network_of(*instance)
    ball = network.meter.finish(network.route_or_cut(0))
    assert (excess(network), set(ball)) == solved(*instance)
    check_conserved(network, *instance[1:])


@settings(max_examples=200)
@given(instances(), st.integers(1, 25))
def test_a_tolerance_leaves_little_excess_or_a_saturated_ball_with_little_room(instance, tolerance):
    network = network_of(*instance)
    ball, graph = set(network.meter.finish(network.route_or_cut(tolerance))), network.graph
    check_conserved(network, *instance[1:])
    if not ball:
        assert excess(network) <= tolerance
    leaving = [a for a, head in enumerate(graph.head) if graph.tail(a) in ball and head not in ball]
    assert sum(network.residual[arc] for arc in leaving) <= tolerance
    assert all(network.free_sink[v] <= 0 for v in ball)
    assert not ball or all(x >= 0 for v, x in enumerate(network.free_sink) if v not in ball)


@given(instances())
def test_a_flow_that_pauses_after_every_unit_is_the_same_flow(instance):
    whole, sliced = network_of(*instance), network_of(*instance)
    whole.meter.finish(whole.route_or_cut(0))
    sliced.meter.grant(1)
    for _ in sliced.route_or_cut(0):
        assert sliced.meter.left == 0
        sliced.meter.grant(1)
    assert (sliced.residual, sliced.free_sink, sliced.meter.work) == (
        whole.residual,
        whole.free_sink,
        whole.meter.work,
    )


@settings(max_examples=300)
@given(instances(), st.integers(1, 9), st.randoms(use_true_random=False))
def test_a_shared_flow_is_whole_at_every_pause_while_its_sinks_change(instance, allowance, random):
    table, capacity, free_sink = instance
    network = network_of(*instance)
    network.sharing = Sharing(None, [])
    network.meter.grant(allowance)
    for _ in islice(network.route(), 300):
        check_conserved(network, capacity, free_sink)
        vertex, change = random.randrange(table.size), random.randint(-2, 3)
        free_sink[vertex] += change
        network.free_sink[vertex] += change
        network.meter.grant(allowance)
    check_conserved(network, capacity, free_sink)


def test_a_descent_may_fill_a_sink_that_has_appeared_on_its_own_path():
    table, free_sink = EdgeTable.build(4, [0, 1, 2], [1, 2, 3]), [-5, 0, 0, 1]
    for pause in range(1, 14):
        given, network = free_sink.copy(), network_of(table, 9, free_sink)
        network.sharing = Sharing(None, [])
        network.meter.grant(pause)
        next(steps := network.route(), None)
        given[1] += 2
        network.free_sink[1] += 2
        network.meter.finish(steps)
        check_conserved(network, 9, given)


def test_work_does_not_depend_on_the_size_of_the_graph():
    def work(size):
        path = EdgeTable.build(size, range(size - 1), range(1, size))
        network = network_of(path, 100, [-30] + [2] * (size - 1))
        assert network.meter.finish(network.route_or_cut(0)) == []
        return network.meter.work

    assert work(50) == work(50_000) > 0


def test_deepening_phases_reach_a_far_sink_while_near_ones_keep_appearing():
    def far_sink_left(deepening):
        star = EdgeTable.build(12, [0, 0, *range(2, 11)], [1, 2, *range(3, 12)])
        network = network_of(star, 1000, [-500, 0, *[0] * 9, 7])
        network.deepening, network.sharing = deepening, Sharing(None, [])

        def new_sink():
            network.free_sink[1] += 1
            yield from ()

        network.meter.grant(1000)
        next(network.route(between=new_sink), None)
        return network.free_sink[11]

    assert (far_sink_left(False), far_sink_left(True)) == (7, 0)
