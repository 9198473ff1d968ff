"""Memory from round to round."""

import gc
import sys
from collections.abc import Sequence
from random import Random
from types import FunctionType, ModuleType

from benchmarks.runner.bench import Bench, Figures
from benchmarks.runner.report import Report, code, column, most, paragraphs, table
from benchmarks.sparsifier.graphs import dense, of_file
from expander_invariants.sparsifier.model.graphs import Triple
from expander_pruning import Sparsifier


def run(bench: Bench) -> Report:
    """On the last of the real graphs, or on a random one if there is none."""
    rounds, vertices = bench.size((5, 250), tiny=(2, 12))
    if graphs := bench.graphs():
        name, path = list(graphs.items())[-1]
        title, runs = code(name), bench.for_each_seed(on_a_file, path, rounds)
    else:
        title = "a random graph with nine tenths of all pairs"
        runs = bench.for_each_seed(on_a_random_graph, vertices, rounds)
    cells = [
        (
            each,
            *(f"{max(column(runs, f'{state} {each}')) / 1e6:.2f}" for state in ("full", "empty")),
        )
        for each in range(1, rounds + 1)
    ]
    text = paragraphs(
        f"The graph is {title}. No update made more than {most(runs, 'changes')} changes to H.",
        table("Round | Full | Empty", cells),
    )
    return Report(text)


def on_a_file(path: str, rounds: int, seed: int) -> Figures:
    return refilled(of_file(path), rounds, seed)


def on_a_random_graph(vertices: int, rounds: int, seed: int) -> Figures:
    return refilled(dense(vertices, 0.9, seed), rounds, seed)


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
