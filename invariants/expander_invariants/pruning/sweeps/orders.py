"""The orders in which some of a multigraph's edges can be deleted. Parallel edges are alike."""

from collections import Counter
from collections.abc import Iterator, Mapping
from functools import lru_cache
from math import comb

from expander_spec.graph import Edge

Order = tuple[Edge, ...]


def count_orders(edges: Mapping[Edge, int], depth: int, prefix: Order = ()) -> int:
    """How many orders of `depth` deletions begin with `prefix`."""
    steps, left = depth - len(prefix), Counter(edges) - Counter(prefix)
    return _arrangements(tuple(sorted(min(copies, steps) for copies in left.values())), steps)


def orders(edges: Mapping[Edge, int], depth: int, prefix: Order = ()) -> Iterator[Order]:
    if len(prefix) == depth:
        yield prefix
        return
    for longer in _extensions(edges, prefix):
        yield from orders(edges, depth, longer)


def prefixes(
    edges: Mapping[Edge, int], depth: int, most: int, prefix: Order = ()
) -> Iterator[Order]:
    """Each order begins with exactly one of these, and none begins more than `most`."""
    if count_orders(edges, depth, prefix) <= most:
        yield prefix
        return
    for longer in _extensions(edges, prefix):
        yield from prefixes(edges, depth, most, longer)


def _extensions(edges: Mapping[Edge, int], prefix: Order) -> Iterator[Order]:
    return ((*prefix, pair) for pair, copies in edges.items() if prefix.count(pair) < copies)


@lru_cache(maxsize=4096)
def _arrangements(supplies: tuple[int, ...], length: int) -> int:
    """Words of a length over letters that each have a limited supply, a letter at a time."""
    words = [1] + [0] * length
    for supply in supplies:
        words = [
            sum(comb(size, used) * words[size - used] for used in range(min(supply, size) + 1))
            for size in range(length + 1)
        ]
    return words[length]
