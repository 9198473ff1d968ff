"""Two planted communities that grow together, and then part."""

from fractions import Fraction
from random import Random

from benchmarks.dynamic.scaling import expander
from benchmarks.runner.bench import Bench, Figures
from benchmarks.runner.report import Report, at_least, column, least, most, table
from expander_pruning import DynamicDecomposition

PHI = Fraction(1, 20)
MOST_BRIDGES = 4
"""The edges between the two rise to this many times phi times the smaller one's volume."""


def run(bench: Bench) -> Report:
    cells, targets = [], []
    for sizes in bench.size([(300, 200), (3000, 2000), (3000, 200)], tiny=[(40, 30)]):
        rows = bench.for_each_seed(grown_and_parted, *sizes)
        cells.append(
            (
                *(f"{x:,}" for x in sizes),
                most(rows, "merged_at"),
                least(rows, "split_at"),
                most(rows, "moves"),
            )
        )
        for key in "merged", "split":
            targets.append(
                at_least(1, f"{sizes}: {key} under the larger one's id", column(rows, key))
            )
    return Report(table("Larger | Smaller | Merged at | Split at | Mean moves", cells), targets)


def grown_and_parted(larger: int, smaller: int, seed: int) -> Figures:
    """`merged_at` and `split_at` are the expansion of the cut between the two, over phi."""
    one, other = expander(5 * larger, seed).pairs(), expander(5 * smaller, seed + 1).pairs()
    live = DynamicDecomposition(one + [(u + larger, v + larger) for u, v in other], PHI)
    ours, theirs, random = range(larger), range(larger, larger + smaller), Random(seed)
    first, count = live.cluster_of(0), int(MOST_BRIDGES * PHI * 2 * len(other))
    bridges = [(random.choice(ours), random.choice(theirs)) for _ in range(count)]
    figures, moves, joined = {"merged_at": 0.0, "split_at": 0.0}, 0, 0
    for name, call, order in (
        ("merged", live.insert, range(count)),
        ("split", live.delete, range(count)[::-1]),
    ):
        for position in order:
            answer = call(*bridges[position])
            moves += len(answer)
            joined += sum((new == first) - (old == first) for v, old, new in answer if v in theirs)
            if not figures[f"{name}_at"] and (2 * joined > smaller) == (name == "merged"):
                figures[f"{name}_at"] = float((position + 1) / (2 * len(other) + position) / PHI)
        parts = [[*ours, *theirs]] if name == "merged" else [ours, theirs]
        figures[name] = live.cluster_of(0) == first and set(live.clusters.values()) == set(
            map(frozenset, parts)
        )
    return figures | {"moves": moves / (2 * count)}
