"""Lemma 5.6's evidence: the library's dynamic trees beside the parent pointers of the spec."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any

from expander_pruning.machinery.meter import Meter
from expander_pruning.pruning.delay.forest import Forest
from expander_spec import pacing
from expander_spec.ledger.exhaustive import coverage_of
from expander_spec.ledger.statement import Coverage
from expander_spec.printed.trees import Arc, DynTree

SMALL, LARGE = 6, 512


class _BothForests:
    """Both structures on the nodes from 1 to `size`, and the most visits of any operation."""

    def __init__(self, size: int) -> None:
        self._meter, self.most_visits = Meter(), 0
        self._forest, self._pointers = Forest(self._meter), DynTree({}, 1, {})
        for _ in range(size):
            self._forest.add()

    def link(self, node: int, parent: int) -> None:
        arc, cost = Arc(parent, node, 0), LARGE + node * 7 % 5
        self._pointers.flow[arc], self._pointers.entering[node][arc] = cost, None
        self._pointers.insert(arc)
        self._metered("link", node, parent, cost)

    def cut(self, node: int) -> bool:
        self._pointers.delete(arc := self._pointers.parent[node])
        return bool(self._metered("cut", node) == self._pointers.flow[arc])

    def lower(self, node: int) -> None:
        self._pointers.backtrack(self._pointers.parent[node], 1)
        self._metered("lower", node, 1)

    def agree(self, node: int) -> bool:
        least, where, root = self._metered("cheapest", node)
        pointers, lightest = self._pointers, self._pointers.find_min(node)
        same_edge = not lightest or (where, least) == (lightest.head, pointers.flow[lightest])
        return bool(same_edge and root == pointers.find_root(node))

    def _metered(self, operation: str, *arguments: int) -> Any:
        before = self._meter.work
        result = getattr(self._forest, operation)(*arguments)
        self.most_visits = max(self.most_visits, self._meter.work - before)
        return result


def _survives(parents: Sequence[int], upwards: bool) -> bool:
    """Node v hangs under `parents[v - 2]`. Each edge is lowered, cut, and linked again."""
    size, edges = len(parents) + 1, list(enumerate(parents, 2))
    both, sound = _BothForests(size), True
    for node, parent in reversed(edges) if upwards else edges:
        both.link(node, parent)
    for node, parent in edges[:: 1 if size <= SMALL else 37]:
        watched = range(1, size + 1) if size <= SMALL else (node, parent, size)
        both.lower(node)
        sound &= both.cut(node) and all(map(both.agree, watched))
        both.link(node, parent)
        sound &= all(map(both.agree, watched))
    return sound and both.most_visits <= pacing.tree_visits(size)


def _cases() -> Iterator[tuple[bool, object]]:
    below = range(2, LARGE + 1)
    trees: dict[str, Sequence[int]] = {
        "a path": [v - 1 for v in below],
        "a binary tree": [v // 2 for v in below],
        "a caterpillar": [v - 1 - v % 2 for v in below],
    }
    small = product(*(range(1, v) for v in range(2, SMALL + 1)))
    trees |= {f"the tree with parents {parents}": parents for parents in small}
    for (name, parents), upwards in product(trees.items(), (False, True)):
        yield _survives(parents, upwards), name


def forest_trial() -> Coverage:
    return coverage_of(_cases())
