"""Paths of a forest as AVL trees, in order from top to bottom. O(log n) visits an operation."""

from itertools import pairwise

from expander_pruning.machinery.meter import Meter

NIL = 0
UNBOUNDED = 1 << 200


class Paths:
    """A path is named by the root of its AVL tree. Nodes are positions in parallel lists.

    A node's cost is its `_cost` plus the `_shift` of itself and of all its AVL ancestors. Its size
    is the sum of `weight` from it to the bottom of its path, and it is **short** if its size is
    below its `need`.
    """

    def __init__(self, meter: Meter) -> None:
        self._meter = meter
        self._left, self._right, self._up, self._height = [NIL], [NIL], [NIL], [0]
        self._cost, self._shift, self._least = [UNBOUNDED], [0], [UNBOUNDED]
        self.weight, self.need, self._slack = [0], [0], [UNBOUNDED]
        self.top = [NIL]
        """The first node of each subtree."""
        self.total = [0]
        """The weight of each subtree."""

    def columns(self) -> tuple[list[int], ...]:
        shape = self._left, self._right, self._up, self._height, self.top
        costs = self._cost, self._shift, self._least
        return (*shape, *costs, self.weight, self.need, self._slack, self.total)

    def add(self) -> int:
        """A new path of one node, with weight 1 and unbounded cost."""
        node = len(self.top)
        for column in self.columns():
            column.append(column[NIL])
        self.weight[node] = 1
        self._refresh(node)
        return node

    def every(self) -> list[int]:
        return [node for node, up in enumerate(self._up) if node and not up]

    def path_of(self, node: int) -> int:
        up = self._up
        while up[node]:
            node = up[node]
            self._meter.left -= 1
        return node

    def update(self, node: int) -> int:
        """Take note of a change at a node, and return its path."""
        while True:
            self._refresh(node)
            if not self._up[node]:
                return node
            node = self._up[node]

    def cost(self, node: int) -> int:
        cost = self._cost[node]
        while node:
            cost += self._shift[node]
            node = self._up[node]
            self._meter.left -= 1
        return cost

    def replace_cost(self, node: int, cost: int) -> int:
        """Returns the cost that the node had."""
        before = self.cost(node)
        self._cost[node] += cost - before
        self.update(node)
        return before

    def lower(self, node: int, amount: int) -> int:
        """Reduce the costs from the top down to a node, and return its path."""
        child = self._right[node]
        while True:
            if self._right[node] == child:
                self._cost[node] -= amount
                if left := self._left[node]:
                    self._shift[left] -= amount
                    self._least[left] -= amount
            self._refresh(node)
            if not self._up[node]:
                return node
            child, node = node, self._up[node]

    def cheapest(self, node: int) -> tuple[int, int, int]:
        """The least cost from the top down to a node, the lowest node that has it, and the path."""
        best, where, is_subtree = 2 * UNBOUNDED, node, False
        child = self._right[node]
        while True:
            self._meter.left -= 1
            if self._right[node] == child:
                if self._cost[node] < best:
                    best, where, is_subtree = self._cost[node], node, False
                left = self._left[node]
                if left and self._least[left] < best:
                    best, where, is_subtree = self._least[left], left, True
            best += self._shift[node]
            if not self._up[node]:
                return best, self._lowest_cheapest(where) if is_subtree else where, node
            child, node = node, self._up[node]

    def second(self, path: int) -> int:
        """The node below the top of a path that has one."""
        top = self.top[path]
        return self.top[self._right[top]] or self._up[top]

    def lowest_short(self, path: int) -> int:
        """The lowest short node of a path, or NIL."""
        node, below = path, 0
        while self._slack[node] + below < 0:
            self._meter.left -= 1
            right = self._right[node]
            if self._slack[right] + below < 0:
                node = right
                continue
            below += self.total[right] + self.weight[node]
            if below < self.need[node]:
                return node
            node = self._left[node]
        return NIL

    def split(self, node: int) -> tuple[int, int]:
        """The paths above and below a node. The node is left out until it is joined again."""
        line = [node]
        while self._up[line[-1]]:
            line.append(self._up[line[-1]])
        sides = [self._open(ancestor) for ancestor in reversed(line)]
        above, below = sides.pop()
        for child, ancestor in pairwise(line):
            left, right = sides.pop()
            if right == child:
                above = self.join(left, ancestor, above)
            else:
                below = self.join(below, ancestor, right)
        return above, below

    def join(self, above: int, node: int, below: int) -> int:
        """One path of two, and of the node that a split left out."""
        height = self._height
        if height[above] > height[below] + 1:
            left, right = self._open(above)
            return self._balanced(left, above, self.join(right, node, below))
        if height[below] > height[above] + 1:
            left, right = self._open(below)
            return self._balanced(self.join(above, node, left), below, right)
        return self._make(above, node, below)

    def check(self) -> None:
        """Every tree is balanced, no node is short, and what is cached is true. Costs no work."""
        left, height = self._meter.left, self._height
        cached = tuple(map(list, self.columns()))
        for node in range(1, len(height)):
            self._refresh(node)
            above, below = height[self._left[node]], height[self._right[node]]
            assert height[node] == 1 + max(above, below), "a height is wrong"
            assert abs(above - below) <= 1, "a path's tree is out of balance"
            assert self._up[node] or self._slack[node] >= 0, "a node is short"
        assert cached == self.columns(), "a cached value is stale"
        self._meter.left = left

    def _balanced(self, left: int, node: int, right: int) -> int:
        """A tree of two subtrees whose heights differ by at most 2."""
        height, make = self._height, self._make
        if height[left] > height[right] + 1:
            outer, inner = self._open(left)
            if height[outer] >= height[inner]:
                return make(outer, left, make(inner, node, right))
            one, other = self._open(inner)
            return make(make(outer, left, one), inner, make(other, node, right))
        if height[right] > height[left] + 1:
            inner, outer = self._open(right)
            if height[outer] >= height[inner]:
                return make(make(left, node, inner), right, outer)
            one, other = self._open(inner)
            return make(make(left, node, one), inner, make(other, right, outer))
        return make(left, node, right)

    def _open(self, node: int) -> tuple[int, int]:
        """Detach the two subtrees of a root, and hand its shift down to them."""
        self._meter.left -= 1
        children = self._left[node], self._right[node]
        shift, self._shift[node] = self._shift[node], 0
        self._cost[node] += shift
        for child in children:
            if child:
                self._up[child] = NIL
                self._shift[child] += shift
                self._least[child] += shift
        return children

    def _make(self, left: int, node: int, right: int) -> int:
        self._left[node], self._right[node] = left, right
        self._up[left] = self._up[right] = node
        self._up[node] = self._up[NIL] = NIL
        self._refresh(node)
        return node

    def _refresh(self, node: int) -> None:
        self._meter.left -= 1
        left, right = self._left[node], self._right[node]
        height, least, slack, total = self._height, self._least, self._slack, self.total
        height[node] = 1 + max(height[left], height[right])
        self.top[node] = self.top[left] or node
        least[node] = self._shift[node] + min(self._cost[node], least[left], least[right])
        size = self.weight[node] + total[right]
        total[node] = size + total[left]
        slack[node] = min(slack[right], size - self.need[node], slack[left] + size)

    def _lowest_cheapest(self, node: int) -> int:
        while True:
            self._meter.left -= 1
            least, right = self._least[node] - self._shift[node], self._right[node]
            if right and self._least[right] == least:
                node = right
            elif self._cost[node] == least:
                return node
            else:
                node = self._left[node]
