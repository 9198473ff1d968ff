"""What is measured. A case is a function of a seed, and is named by its table and its row."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from benchmarks.sparsifier import costs, graphs, quality
from benchmarks.sparsifier.quality import Figures
from expander_invariants.sparsifier.adversaries import Attack

Case = Callable[[int], Figures]

STRETCH = 5
"""What NetworkX is asked for. Its stretches are odd, and our target is 6."""


@dataclass(frozen=True)
class Sizes:
    half: int = 500
    crowd: int = 500
    spared: int = 150
    blob: int = 150
    core: int = 1200
    vertices: int = 400
    """Of the smaller dense graph. The larger has three times as many."""
    steps: int = 6000
    strikes: int = 3000
    sparings: int = 30_000
    rounds: int = 5
    refilled: int = 250


def cases(sizes: Sizes, paths: Sequence[str], refill: str | None) -> dict[tuple[str, str], Case]:
    found: dict[tuple[str, str], Case] = {}
    for path in paths:
        found["churn", Path(path).name] = partial(_attacked, sizes, "churn", path)
        found["adaptive", Path(path).name] = partial(_attacked, sizes, "adaptive", path)
        found["spanner", Path(path).name] = partial(_spanned, path)
    found["halves", "churn"] = partial(_attacked, sizes, "churn", None)
    found["halves", "strike"] = partial(_struck, sizes)
    found["crowd", "spare"] = partial(_spared, sizes)
    for engine in "worst-case", "amortised":
        found["blob", engine] = partial(_cut_off, sizes, engine)
    for table, measure in ("thinned", costs.thinned), ("grown", costs.grown):
        found[table, "small"] = partial(measure, sizes.vertices)
        found[table, "large"] = partial(measure, 3 * sizes.vertices)
    found["refilled", Path(refill).name if refill else ""] = partial(_refilled, sizes, refill)
    return found


def _attacked(sizes: Sizes, name: str, path: str | None, seed: int) -> Figures:
    graph = graphs.of_file(path) if path else graphs.two_halves(sizes.half, seed)
    return quality.watched(graph, Attack(name, sizes.steps, seed).updates, sizes.steps, seed)


def _spanned(path: str, seed: int) -> Figures:
    return quality.from_scratch(graphs.of_file(path), STRETCH, seed)


def _struck(sizes: Sizes, seed: int) -> Figures:
    graph = graphs.two_halves(sizes.half, seed)
    return quality.watched(graph, quality.striking(sizes.half, seed), sizes.strikes, seed)


def _spared(sizes: Sizes, seed: int) -> Figures:
    graph = graphs.dense(sizes.crowd, 0.6, seed)
    return quality.watched(graph, quality.sparing(sizes.spared, seed), sizes.sparings, seed)


def _cut_off(sizes: Sizes, engine: str, seed: int) -> Figures:
    return quality.cut_off(*graphs.blob_on_core(sizes.blob, sizes.core, seed), engine, seed)


def _refilled(sizes: Sizes, path: str | None, seed: int) -> Figures:
    graph = graphs.of_file(path) if path else graphs.dense(sizes.refilled, 0.9, seed)
    return costs.refilled(graph, sizes.rounds, seed)
