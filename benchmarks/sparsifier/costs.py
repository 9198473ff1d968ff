"""The time and memory of updates. Seconds are CPU time, with Python's collector left on."""

import gc
import sys
from collections.abc import Callable, Sequence
from random import Random
from time import process_time
from types import FunctionType, ModuleType

from benchmarks.sparsifier.graphs import dense
from benchmarks.sparsifier.quality import Figures
from expander_invariants.sparsifier.model.graphs import Triple
from expander_pruning import Sparsifier
from expander_spec.graph import Edge


def thinned(size: int, seed: int) -> Figures:
    """Delete a random tenth of the edges of a random graph that has half of all pairs."""
    graph = dense(size, 0.5, seed)
    start = process_time()
    sparse = Sparsifier(graph, seed=seed)
    figures = {"edges": len(graph), "start": process_time() - start}
    going = [(u, v) for u, v, _ in Random(f"thin {seed}").sample(graph, len(graph) // 10)]
    del graph
    return figures | _timed(sparse, sparse.delete, going)


def grown(size: int, seed: int) -> Figures:
    """Insert all the edges of the same graph, in a random order."""
    coming, sparse = [(u, v) for u, v, _ in dense(size, 0.5, seed)], Sparsifier(seed=seed)
    Random(f"grow {seed}").shuffle(coming)
    return {"edges": len(coming)} | _timed(sparse, sparse.insert, coming)


def _timed(sparse: Sparsifier, update: Callable[..., object], pairs: Sequence[Edge]) -> Figures:
    gc.collect()
    most_work, most_seconds, begun = 0, 0.0, process_time()
    for pair in pairs:
        work, start = sparse.work, process_time()
        update(*pair)
        most_seconds = max(most_seconds, process_time() - start)
        most_work = max(most_work, sparse.work - work)
    return {
        "mean": (process_time() - begun) / len(pairs),
        "worst": most_seconds,
        "work": most_work,
        "jobs": sparse.events["renewal"] + sparse.events["merge"],
        "late": sparse.events["overrun"] + sparse.events["exhausted"],
    }


def refilled(graph: Sequence[Triple], rounds: int, seed: int) -> Figures:
    """Insert every edge into one sparsifier and delete it again, each time in a new order."""
    sparse, random = Sparsifier(seed=seed), Random(f"rounds {seed}")
    figures: Figures = {"changes": 0}
    for number in range(1, rounds + 1):
        changes = max(len(sparse.insert(*edge)) for edge in random.sample(graph, len(graph)))
        figures[f"full {number}"] = held_bytes(sparse)
        for u, v, _ in random.sample(graph, len(graph)):
            changes = max(changes, len(sparse.delete(u, v)))
        figures[f"empty {number}"] = held_bytes(sparse)
        figures["changes"] = max(figures["changes"], changes)
    return figures


def held_bytes(root: object) -> int:
    """The size of all that an object leads to, short of code."""
    waiting, seen, total = [root], {id(root)}, 0
    while waiting:
        thing = waiting.pop()
        total += sys.getsizeof(thing)
        # The collector does not know what a NumPy view is a view of.
        for inner in *gc.get_referents(thing), getattr(thing, "base", None):
            if id(inner) not in seen and not isinstance(inner, type | FunctionType | ModuleType):
                seen.add(id(inner))
                waiting.append(inner)
    return total
