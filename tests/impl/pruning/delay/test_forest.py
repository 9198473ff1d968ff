from math import log2
from random import Random

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule

from expander_pruning.machinery.meter import Meter
from expander_pruning.pruning.delay.forest import Forest
from expander_spec.pacing import tree_visits


class Twins:
    """The balanced forest, and one of parent pointers that must agree with it."""

    def __init__(self, size):
        self.meter = Meter()
        self.forest = Forest(self.meter)
        self.nodes = [self.forest.add() for _ in range(size)]
        self.parent, self.cost = {}, {}

    def way(self, node):
        way = [node]
        while way[-1] in self.parent:
            way.append(self.parent[way[-1]])
        return way

    def link(self, node, parent, cost):
        root = self.way(node)[-1]
        if self.way(parent)[-1] != root:
            self.forest.link(root, parent, cost)
            self.parent[root], self.cost[root] = parent, cost

    def cut(self, node):
        if node in self.parent:
            del self.parent[node]
            assert self.forest.cut(node) == self.cost.pop(node)

    def lower(self, node, amount):
        self.forest.lower(node, amount)
        for below in self.way(node)[:-1]:
            self.cost[below] -= amount

    def compare(self, node):
        *edges, root = self.way(node)
        least, where, top = self.forest.cheapest(node)
        assert top == root
        if edges:
            assert where == min(edges, key=self.cost.get)
            assert least == self.cost[where]
            assert self.forest.cost(node) == self.cost[node]
            assert self.forest.below_root(node) == edges[-1]


nodes = st.integers(1, 14)


class ForestMachine(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.twins = Twins(14)

    @rule(links=st.lists(st.tuples(nodes, nodes, st.integers(0, 5)), min_size=1))
    def link(self, links):
        for link in links:
            self.twins.link(*link)

    @rule(node=nodes)
    def cut(self, node):
        self.twins.cut(node)

    @rule(node=nodes, amount=st.integers(1, 3))
    def lower(self, node, amount):
        self.twins.lower(node, amount)

    @invariant()
    def agrees(self):
        for node in self.twins.nodes:
            self.twins.compare(node)


TestForest = ForestMachine.TestCase
TestForest.settings = settings(max_examples=60)


@pytest.mark.parametrize("seed", range(3))
def test_deep_random_forests_agree_with_parent_pointers(seed):
    random, twins, deepest = Random(seed), Twins(400), 0
    for _ in range(6000):
        node = random.choice(twins.nodes)
        near = twins.nodes[(node + random.randrange(4)) % 400]
        twins.link(node, near, random.randrange(50))
        if random.random() < 0.05:
            twins.cut(random.choice(twins.nodes))
        twins.lower(near, 1)
        twins.compare(random.choice(twins.nodes))
        deepest = max(deepest, len(twins.way(node)))
    assert deepest > 30


def worst_visits(forest, meter, operations):
    worst = 0
    for operation, *arguments in operations:
        before = meter.work
        getattr(forest, operation)(*arguments)
        worst = max(worst, meter.work - before)
    return worst


def probes(parent, random, count):
    for _ in range(count):
        node = random.choice(parent)
        yield from [("cheapest", node[0]), ("lower", node[0], 1), ("below_root", node[0])]
        yield from [("cut", node[0]), ("link", *node, 7)]


@pytest.mark.parametrize(
    ("size", "parent_of"),
    [(100_000, lambda v: v - 1), (8191, lambda v: v // 2), (8000, lambda v: v - 1 - v % 2)],
    ids=["path", "binary tree", "caterpillar"],
)
def test_no_operation_visits_more_than_log_squared_nodes(size, parent_of):
    random, meter = Random(0), Meter()
    forest = Forest(meter)
    parent = [(forest.add(), parent_of(v)) for v in range(1, size + 1)][1:]
    # Bottom up, the first operation of a splay tree would walk the whole path.
    links = [("link", *pair, 7) for pair in reversed(parent)]
    worst = worst_visits(forest, meter, [*links, ("cheapest", size), *probes(parent, random, 1500)])
    assert log2(size) < worst <= tree_visits(size)
