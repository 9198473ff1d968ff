"""The elastic engine against the baseline, on avalanches."""

from functools import partial
from itertools import chain

from benchmarks.elastic.racing import each_draw, race, ratio_span
from benchmarks.elastic.shapes import just_after_tipping, with_small_blobs
from benchmarks.pruning.draws import Make, Measure
from benchmarks.pruning.instances import Instance, nested_avalanche, of_avalanche
from benchmarks.pruning.measuring import STEP_HEADINGS, ours_and_baseline
from benchmarks.runner.bench import Bench, Figures
from benchmarks.runner.report import Report, at_least, at_most, column, paragraphs, span, table

RATIOS = (
    "Shape | The baseline's worst step over ours, in work | In seconds | "
    "Our mean step over the baseline's"
)


def run(bench: Bench) -> Report:
    *blobs, large, largest = bench.size([500, 2000, 8000, 32000], tiny=[10, 20])
    each, count = bench.size((500, 8), tiny=(10, 2))
    outermost, small = bench.size((1000, 200), tiny=(20, 5))
    makers: dict[str, tuple[Measure, Make]] = {
        f"{count} blobs of {each:,}": (race, partial(of_avalanche, each, count)),
        f"Nested, from {outermost:,}": (race, partial(nested_avalanche, outermost)),
        f"{small} just after {large:,}": (
            partial(late_race, large),
            partial(with_small_blobs, large, [small]),
        ),
    }
    several = {name: each_draw(bench, *maker) for name, maker in makers.items()}
    single = {b: each_draw(bench, race, partial(of_avalanche, b)) for b in (*blobs, large, largest)}
    shapes = {f"b = {blob:,}": rows for blob, rows in single.items()} | several
    steps = [
        (x, len(rows), *ours_and_baseline(rows), span(rows, "bursts")) for x, rows in shapes.items()
    ]
    pairs = ("base_work", "work"), ("base_worst", "worst"), ("mean", "base_mean")
    ratios = [(x, *(ratio_span(rows, *pair) for pair in pairs)) for x, rows in shapes.items()]
    text = paragraphs(
        table(f"Shape | Draws | {STEP_HEADINGS} | Bursts", steps), table(RATIOS, ratios)
    )

    every = list(chain(*shapes.values()))
    targets = [
        at_most(24, "Phi over the guarantee", column(every, "phi_over_guarantee")),
        at_most(10, "Worst recourse, at any b", column(chain(*single.values()), "recourse")),
        at_most(20, "The same on several blobs", column(chain(*several.values()), "recourse")),
        at_most(1.5, "Our mean update over the baseline's", column(every, "mean", "base_mean")),
    ]
    for blob, work, seconds in (large, 30, 8), (largest, 150, 30):
        title = f"The baseline's worst step over ours at b = {blob:,}, in work"
        targets += [
            at_least(work, title, column(single[blob], "base_work", "work")),
            at_least(seconds, "The same in seconds", column(single[blob], "base_worst", "worst")),
        ]
    return Report(text, targets)


def late_race(blob: int, instance: Instance) -> Figures:
    return race(just_after_tipping(instance, blob))
