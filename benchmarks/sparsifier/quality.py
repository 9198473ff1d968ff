"""How near H stays to G, and how much of it an update changes."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import chain, islice
from random import Random
from statistics import fmean
from time import process_time

from benchmarks.runner.bench import Bench, Figures
from benchmarks.runner.report import (
    Report,
    at_least,
    at_most,
    code,
    column,
    least,
    most,
    number,
    paragraphs,
    table,
)
from benchmarks.sparsifier.graphs import dense, from_file, of_file, two_halves
from expander_invariants.sparsifier.adversaries import Attack, spare, strike
from expander_invariants.sparsifier.model.graphs import Mirror, Triple, Update
from expander_pruning import Sparsifier
from expander_spec.approximation.detours import longest_detour
from expander_spec.approximation.pencil import spectrum

Updates = Callable[[Mirror], Iterator[Update]]
Make = Callable[[int], list[Triple]]
"""A graph from a seed."""

LOOKS = 6
"""The spectrum and the stretch are measured at the start, and so many times at even intervals."""
STRETCH = 5
"""What NetworkX is asked for. Its stretches are odd, and our target is 6."""
HEADINGS = (
    "Graph and updates | Edges of G | Of H | Spectrum | Stretch | Changes: mean, worst | "
    "Mean update, ms"
)


def run(bench: Bench) -> Report:
    half, crowd, spared = bench.size((500, 500, 150), tiny=(20, 45, 10))
    steps, strikes, sparings = bench.size((6000, 3000, 30_000), tiny=(12, 6, 12))
    runs, spanners = {}, []
    for name, path in bench.graphs().items():
        read = partial(from_file, path)
        for attack in "churn", "adaptive":
            runs[f"{code(name)}, {attack}"] = bench.for_each_seed(attacked, read, attack, steps)
        theirs = bench.for_each_seed(networkx_spanner, path)
        spanners.append((code(name), *_beside(theirs, runs[f"{code(name)}, churn"])))
    halves = partial(two_halves, half)
    runs["Two halves, churn"] = bench.for_each_seed(attacked, halves, "churn", steps)
    runs["Two halves, strike"] = bench.for_each_seed(at_a_cut, halves, "strike", half, strikes)
    runs["One crowd, spare"] = bench.for_each_seed(
        at_a_cut, partial(dense, crowd, 0.6), "spare", spared, sparings
    )
    text = paragraphs(
        f"The spectrum and the stretch are measured at {LOOKS + 1} evenly spaced points of a run, "
        "ends included.\nH's size and its changes are counted at every update.",
        table(HEADINGS, [(name, *_cells(rows)) for name, rows in runs.items()]),
        "- **Churn** deletes a random edge and puts back an earlier one, in turn, for "
        f"{steps:,} updates.\n"
        "- **Adaptive** has as many. It strikes at a sparse cut and spares another, in turn, as "
        "below.\n"
        f"- **Two halves** have {half:,} vertices each, and an edge has the chance 0.36 within one "
        "and 0.04 across.\n"
        f"  **Strike** watches H, and deletes one of its edges across that cut {strikes:,} times.\n"
        f"- **One crowd** has {crowd:,} vertices, and an edge has the chance 0.6. **Spare** "
        "watches H, and deletes up to\n"
        f"  {sparings:,} edges that are not in H from the cut around {spared:,} of them.",
        _spanner_section(spanners) if spanners else "",
    )
    every = list(chain(*runs.values()))
    targets = [
        at_least(0.2, "The low end of the spectrum", column(every, "low")),
        at_most(3, "Its high end", column(every, "high")),
        at_most(6, "Stretch", column(every, "stretch")),
        at_most(1500, "Changes to H in an update", column(every, "changes")),
    ]
    return Report(text, targets)


def _cells(rows: Sequence[Figures]) -> list[str]:
    return [
        most(rows, "edges"),
        f"{most(rows, 'kept')} ({max(column(rows, 'share')):.0%})",
        f"{min(column(rows, 'low')):.2f} to {max(column(rows, 'high')):.2f}",
        most(rows, "stretch"),
        f"{max(column(rows, 'mean_changes')):.0f}, {most(rows, 'changes')}",
        most(rows, "mean", 1e3),
    ]


def _beside(theirs: Sequence[Figures], ours: Sequence[Figures]) -> list[str]:
    gain = min(a["seconds"] / b["mean"] for a, b in zip(theirs, ours, strict=True))
    sizes = f"{least(theirs, 'kept')} to {most(theirs, 'kept')}", most(ours, "kept")
    stretches = most(theirs, "stretch"), most(ours, "stretch")
    return [*sizes, *stretches, least(theirs, "seconds", 1e3), number(gain)]


def _spanner_section(cells: Sequence[Sequence[str]]) -> str:
    times = "Its time, ms | Its time over our mean update"
    return paragraphs(
        "## Beside a spanner from scratch",
        f"`networkx.spanner(G, {STRETCH})` is Baswana and Sen's algorithm. It keeps distances "
        "only, and must be run again\nafter an update. Making its input is not timed. Our figures "
        "are from the churn above.",
        table(f"Graph | Its edges | Ours | Its stretch | Ours | {times}", cells),
    )


def attacked(make: Make, attack: str, steps: int, seed: int) -> Figures:
    return watched(make(seed), Attack(attack, steps, seed).updates, steps, seed)


def at_a_cut(make: Make, attack: str, side: int, steps: int, seed: int) -> Figures:
    """Strike or spare the edges of H that leave the first `side` vertices."""
    updates, random = {"strike": strike, "spare": spare}[attack], Random(f"{attack} {seed}")
    return watched(make(seed), lambda graphs: updates(graphs, range(side), random), steps, seed)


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


def networkx_spanner(path: str, seed: int) -> Figures:
    """NetworkX's spanner. Making its input is not timed."""
    import networkx

    graph = of_file(path)
    whole: networkx.Graph[int] = networkx.Graph([(u, v) for u, v, _ in graph])
    start = process_time()
    spanner = networkx.spanner(whole, STRETCH, seed=seed)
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
