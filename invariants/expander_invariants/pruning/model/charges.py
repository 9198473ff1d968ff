"""The work that an audit allows for what the evidence shows that an engine touched.

The theorem's bound would pay for millions of passes over a real graph, so no run could break it.
These hold a step to what it did. They are measured on the library's engine, and are not proved.
"""

from expander_invariants.pruning.model.regions import Region

PER_ARC = 4
PER_ITEM = 8
PER_OPERATION = 16
LONG_WINDOW = 4
"""A stage of so many steps has done most of its work before it may run at the full rate."""


def flow(region: Region) -> int:
    """Each phase scans the region. A bottleneck adds phases that its width does not show."""
    phases = 2 + region.width + region.scanned.bit_length()
    return PER_ARC * (region.scanned + region.changed) * phases


def routing(region: Region, older: int) -> int:
    """A generation's flow, which starts again as its capacity doubles, above so many others."""
    return 2 * flow(region) + bookkeeping(region.changed * (1 + older))


def full_rate(paced: int, size: int) -> int:
    """The last slices of a long stage, after so much work at its pace, on a region of this size."""
    return max(6 * paced, 16 * size)


def bookkeeping(items: int) -> int:
    """Listing, copying or freeing so many items."""
    return PER_ITEM * (1 + items)


def backtracks(operations: int, depth: int, height: int) -> int:
    """Operations on `depth` dynamic forests, whose trees are about this high."""
    return PER_OPERATION * operations * depth * (1 + height.bit_length())
