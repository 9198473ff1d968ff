"""The elastic engine against the default one, on shapes that it was not tuned on."""

from dataclasses import replace
from functools import partial
from random import Random

from benchmarks.elastic.racing import each_draw, race
from benchmarks.elastic.shapes import with_small_blobs
from benchmarks.pruning.instances import Instance, thin_avalanche
from benchmarks.pruning.measuring import OURS, STEP_HEADINGS, ours_and_baseline
from benchmarks.runner.bench import Bench, Figures
from benchmarks.runner.report import Report, span, table
from expander_invariants.pruning.adversaries import cut_off_together


def run(bench: Bench) -> Report:
    blob, sizes = bench.size((1000, [12, 25, 50, 100, 200]), tiny=(20, [3, 5]))
    attack = partial(ambushed, blob, sizes)
    makers = {
        "`blobs`: the small ones on the core": (attack, partial(with_small_blobs, blob, sizes)),
        "`blobs`: on the large blob": (attack, partial(with_small_blobs, blob, [], sizes)),
        f"{blob:,} vertices on {blob // 10} links": (
            partial(race, peer=OURS),
            partial(thin_avalanche, blob, blob // 10),
        ),
    }
    draws = {name: each_draw(bench, *maker) for name, maker in makers.items()}
    cells = [
        (name, len(rows), *ours_and_baseline(rows), span(rows, "bursts"))
        for name, rows in draws.items()
    ]
    return Report(table(f"Attack | Draws | {STEP_HEADINGS} | Bursts", cells))


def ambushed(blob: int, sizes: list[int], instance: Instance) -> Figures:
    """The `blobs` adversary, which is told where the blobs are."""
    blobs, end = [frozenset(range(blob))], instance.table.size
    for size in reversed(sizes):
        blobs.append(frozenset(range(end - size, end)))
        end -= size
    deletions = list(cut_off_together(instance.table, blobs, Random(instance.seed)))
    return race(replace(instance, deletions=deletions), OURS)
