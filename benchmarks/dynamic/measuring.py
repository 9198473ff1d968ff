"""Updates for a dynamic decomposition, and what they cost. Seconds are the process's CPU time."""

import gc
import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import islice
from random import Random
from time import process_time
from types import FunctionType, ModuleType
from typing import Any

import numpy as np

from benchmarks.runner.bench import Figures
from expander_invariants.sparsifier.adversaries import churned
from expander_invariants.sparsifier.model.graphs import EdgeSet
from expander_pruning import DynamicDecomposition, decompose
from expander_spec.graph import Edge, edge

Update = tuple[bool, Any, Any]
"""Whether it inserts, and the edge."""

RATIO, SLACK = 1.5, 0.01
"""The cut is compared with this many times a fresh decomposition's, plus this share of all edges.
"""


def churn(pairs: Sequence[Edge], steps: int, seed: int) -> list[Update]:
    """As the adversary of that name."""
    updates = churned(dict.fromkeys(pairs, 1.0), steps, Random(seed))
    return [(weight is not None, u, v) for u, v, weight in islice(updates, steps)]


def rewiring(pairs: Sequence[Edge], steps: int, seed: int) -> Iterator[Update]:
    """Delete a random edge and insert a random pair, in turn."""
    live, random, size = EdgeSet(pairs), Random(seed), 1 + max(map(max, pairs))
    for _ in range(steps // 2):
        live.put(gone := live.pick(random), False)
        before = len(live)
        while len(live) == before:
            live.put(new := edge(*random.sample(range(size), 2)), True)
        yield from ((False, *gone), (True, *new))


def measured(
    pairs: Sequence[Edge], updates: Iterable[Update], phi: Fraction, looks: int
) -> Figures:
    """The cut is compared with a fresh one at so many evenly spaced steps, the last among them."""
    updates, copies = list(updates), Counter(frozenset(pair) for pair in pairs)
    gc.freeze()  # The collector's pauses count, but not for the lists that are kept here.
    live = DynamicDecomposition(pairs, phi)
    first = {"first_cut": live.cut_count / max(1, live.edge_count), "first_bytes": held_bytes(live)}
    due = {len(updates) * look // looks for look in range(1, looks + 1)}
    seconds, moves, fresh_seconds, excesses = [], [], [], []
    for step, (inserts, u, v) in enumerate(updates, 1):
        start = process_time()
        answer = live.insert(u, v) if inserts else live.delete(u, v)
        seconds.append(process_time() - start)
        moves.append(len(answer))
        copies[frozenset((u, v))] += 1 if inserts else -1
        if step in due:
            graph, start = np.array([tuple(pair) for pair in copies.elements()]), process_time()
            fresh = len(decompose(graph.reshape(-1, 2), phi).cut_edges)
            fresh_seconds.append(process_time() - start)
            excesses.append(live.cut_count / max(1, RATIO * fresh + SLACK * live.edge_count))
    gc.unfreeze()
    return first | {
        "updates": len(updates),
        "cut": live.cut_count / max(1, live.edge_count),
        "fresh_cut": fresh / max(1, live.edge_count),
        "excess": max(excesses),
        "moves": float(np.mean(moves)),
        "most_moves": max(moves),
        "mean": max(float(np.mean(seconds)), 1e-9),
        "worst": max(*seconds, 1e-9),
        "fresh": float(np.median(fresh_seconds)),
        "bytes": held_bytes(live),
    }


def held_bytes(root: object) -> int:
    """Of all that an object leads to, without code."""
    seen, waiting, total = {id(root)}, [root], 0
    while waiting:
        total += sys.getsizeof(thing := waiting.pop())
        inside = [thing.base] if isinstance(thing, np.ndarray) else gc.get_referents(thing)
        for each in inside:
            if id(each) not in seen and not isinstance(each, type | ModuleType | FunctionType):
                seen.add(id(each))
                waiting.append(each)
    return total
