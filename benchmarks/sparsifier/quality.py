"""How near H stays to G, and how much of it an update changes."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from random import Random
from statistics import fmean
from time import process_time

from expander_invariants.sparsifier.adversaries import spare, strike
from expander_invariants.sparsifier.model.graphs import Mirror, Triple, Update
from expander_pruning import Sparsifier
from expander_spec.approximation.detours import longest_detour
from expander_spec.approximation.pencil import spectrum

Figures = dict[str, float]
Updates = Callable[[Mirror], Iterator[Update]]

LOOKS = 6
"""The spectrum and the stretch are measured at the start, and so many times at even intervals."""


def striking(side: int, seed: int) -> Updates:
    return lambda mirror: strike(mirror, range(side), Random(f"strike {seed}"))


def sparing(side: int, seed: int) -> Updates:
    return lambda mirror: spare(mirror, range(side), Random(f"spare {seed}"))


def watched(graph: Sequence[Triple], updates: Updates, steps: int, seed: int) -> Figures:
    sparse, mirror = Sparsifier(graph, seed=seed), Mirror(graph)
    mirror.change((u, v, weight) for (u, v), weight in sparse.edges.items())
    looks, changed, seconds, kept = [_look(mirror)], [], 0.0, len(sparse.edges)
    source = updates(mirror)
    for _ in range(LOOKS):
        for update in islice(source, -(-steps // LOOKS)):
            u, v, weight = update
            start = process_time()
            changes = sparse.delete(u, v) if weight is None else sparse.insert(u, v, weight)
            seconds += process_time() - start
            mirror.update(update)
            mirror.change(changes)
            changed.append(len(changes))
            kept = max(kept, len(sparse.edges))
        looks.append(_look(mirror))
    lows, highs, stretches = zip(*looks, strict=True)
    return {
        "edges": len(graph),
        "updates": len(changed),
        "kept": kept,
        "share": kept / len(graph),
        "low": min(lows),
        "high": max(highs),
        "stretch": max(stretches),
        "mean_changes": fmean(changed),
        "changes": max(changed),
        "mean": seconds / len(changed),
    }


def cut_off(graph: Sequence[Triple], ties: Sequence[Triple], engine: str, seed: int) -> Figures:
    sparse = Sparsifier(graph, seed=seed, engine=engine)
    changes = max(len(sparse.delete(u, v)) for u, v, _ in ties)
    return {"changes": changes, "spills": sparse.events["spill"]}


def from_scratch(graph: Sequence[Triple], stretch: int, seed: int) -> Figures:
    """NetworkX's spanner. Making its input is not timed."""
    import networkx

    whole: networkx.Graph[int] = networkx.Graph([(u, v) for u, v, _ in graph])
    start = process_time()
    spanner = networkx.spanner(whole, stretch, seed=seed)
    seconds, mirror = process_time() - start, Mirror(graph)
    mirror.change((u, v, 1.0) for u, v in spanner.edges)
    found = longest_detour(mirror.overlay()).stretch
    return {"seconds": seconds, "kept": spanner.number_of_edges(), "stretch": found}


def _look(mirror: Mirror) -> tuple[float, float, float]:
    both = mirror.overlay()
    found = spectrum(both)
    if not found.settled:
        raise SystemExit("the eigensolver did not converge, so the spectrum is not known")
    return found.low, found.high, longest_detour(both).stretch
