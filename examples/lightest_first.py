"""A sound refinement: drain the pending vertex of least degree first.

The delay layer's invariant holds whichever pending vertex a drain works towards, so this changes
the order in which vertices are published and none of the promises. It looks at every pending
vertex for each choice, which `work` does not count; a heap would be the next step.

    xprune falsify --engine examples/lightest_first.py:LightestFirst --seconds 10
"""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from expander_pruning import Pruner


class LightestFirst(Pruner):
    """A subclass keeps `state()`, so every checker of internals applies to it."""

    def __init__(self, edges: Sequence[tuple[int, int]], phi: Fraction) -> None:
        degree = Counter(vertex for pair in edges for vertex in pair)

        def lightest(pending: Sequence[int]) -> int:
            return min(pending, key=degree.__getitem__)

        super().__init__(edges, phi, drain_order=lightest)
