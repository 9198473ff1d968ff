"""Dynamic trees with O(log² n) node visits for every operation, in the worst case (Lemma 5.6)."""

from expander_pruning.machinery.meter import Meter
from expander_pruning.pruning.delay.paths import NIL, UNBOUNDED, Paths

RANKS = 64
ONE_CHILD = 1 << 80


class Forest:
    """Rooted trees with a cost on the edge from each node to its parent.

    The trees are cut into paths. A node's rank is the bit length of its subtree's size, and a
    child on another path than its parent has a lower rank, so the way to a root crosses O(log n)
    paths. An update breaks that rule at O(log n) nodes, and each is mended by one splice.
    """

    def __init__(self, meter: Meter) -> None:
        self._paths = Paths(meter)
        self.parent = [NIL]
        self._ranks = [0]
        """A bit for each rank that one of a node's children on other paths has."""
        self._children: dict[int, int] = {}
        """By node and rank, the sum of ONE_CHILD + child. A lone child can be read off it."""

    def containers(self) -> tuple[list[int] | dict[int, int], ...]:
        return (self.parent, self._ranks, self._children, *self._paths.columns())

    def add(self) -> int:
        """A new tree of one node."""
        self.parent.append(NIL)
        self._ranks.append(0)
        return self._paths.add()

    def link(self, root: int, parent: int, cost: int) -> None:
        """Hang a tree under a node of another tree."""
        paths = self._paths
        paths.replace_cost(root, cost)
        self.parent[root] = parent
        self._resize(root, 0, paths.total[paths.path_of(root)])

    def cut(self, node: int) -> int:
        """Make a node a root. Returns the cost of the edge that it loses."""
        paths = self._paths
        path = paths.path_of(node)
        size = paths.total[path]
        if paths.top[path] == node:
            self._resize(node, size, 0)
        else:
            above, below = paths.split(node)
            paths.join(NIL, node, below)
            above = self._splice_heavy(above)
            self._resize(paths.top[above], size, paths.total[above])
        self.parent[node] = NIL
        return paths.replace_cost(node, UNBOUNDED)

    def cost(self, node: int) -> int:
        return self._paths.cost(node)

    def cheapest(self, node: int) -> tuple[int, int, int]:
        """The least cost on the way to the root, the nearest node that has it, and the root.

        From a root, the cost is at least half of UNBOUNDED.
        """
        paths, best, where, top = self._paths, 2 * UNBOUNDED, node, node
        while node:
            cost, cheapest, path = paths.cheapest(node)
            if cost < best:
                best, where = cost, cheapest
            top = paths.top[path]
            node = self.parent[top]
        return best, where, top

    def below_root(self, node: int) -> int:
        """The root's child on the way to a node that is not the root."""
        paths = self._paths
        while True:
            path = paths.path_of(node)
            top = paths.top[path]
            node = self.parent[top]
            if not node:
                return paths.second(path)
            if not self.parent[node]:
                return top

    def lower(self, node: int, amount: int) -> None:
        """Reduce the cost of every edge on the way to the root."""
        while node:
            node = self.parent[self._paths.top[self._paths.lower(node, amount)]]

    def check(self) -> None:
        """Recompute all that the bound on visits rests on."""
        paths, nodes = self._paths, range(1, len(self.parent))
        paths.check()
        tops = {paths.top[path]: paths.total[path] for path in paths.every()}
        weight, need = [1] * len(self.parent), [0] * len(self.parent)
        for top, size in tops.items():
            weight[self.parent[top]] += size
            need[self.parent[top]] = max(need[self.parent[top]], 1 << size.bit_length())
        for node in nodes:
            assert paths.weight[node] == weight[node], "a weight is not the size of what hangs here"
            assert paths.need[node] == need[node], "a rank is wrong"

    def _resize(self, top: int, before: int, after: int) -> None:
        """Tell the ancestors of a path's top that its subtree has changed size."""
        paths = self._paths
        while node := self.parent[top]:
            self._count(node, top, before, -1)
            self._count(node, top, after, 1)
            path = self._splice_heavy(paths.update(node))
            size = paths.total[path]
            top, before, after = paths.top[path], size - (after - before), size

    def _splice_heavy(self, path: int) -> int:
        """Wherever a child on another path has its parent's rank, splice it into this one."""
        paths = self._paths
        while node := paths.lowest_short(path):
            rank = self._ranks[node].bit_length() - 1
            child = self._children[node * RANKS + rank] - ONE_CHILD
            heavy = paths.path_of(child)
            above, light = paths.split(node)
            self._count(node, child, paths.total[heavy], -1)
            self._count(node, paths.top[light], paths.total[light], 1)
            path = paths.join(above, node, heavy)
        return path

    def _count(self, node: int, child: int, size: int, sign: int) -> None:
        """Add or remove a child that is on another path. A size of 0 stands for no child."""
        if not size:
            return
        rank = size.bit_length()
        key = node * RANKS + rank
        if children := self._children.pop(key, 0) + sign * (ONE_CHILD + child):
            self._children[key] = children
            self._ranks[node] |= 1 << rank
        else:
            self._ranks[node] ^= 1 << rank
        self._paths.weight[node] += sign * size
        self._paths.need[node] = 1 << self._ranks[node].bit_length() >> 1
