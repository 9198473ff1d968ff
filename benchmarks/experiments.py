"""What is measured, on which graphs, and over how many draws."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from benchmarks import measuring
from benchmarks.draws import FACTORS, NINE, THREE, Bench, Draws, Row
from benchmarks.instances import nested_avalanche, of_avalanche, of_file, thin_avalanche
from benchmarks.measuring import BASELINE, OURS

DELAYED = OURS, "low-recourse"

Results = dict[str, Any]


@dataclass(frozen=True)
class Sizes:
    """Blob sizes, unless said."""

    blobs: Sequence[int] = (500, 2000, 8000, 32000)
    target: int = 8000
    """The blob of the targets that name none."""
    many: tuple[int, int] = (500, 8)
    nested: int = 1000
    audited: int = 1000
    fixed_blob: int = 800
    cores: tuple[int, int] = (16_000, 160_000)
    thin: Sequence[int] = (1000, 2000, 4000, 8000)
    links: int = 2000
    collapse: Sequence[int] = (100, 300)
    adversaries: Sequence[tuple[str, int]] = (("cut", 1000), ("adaptive", 300))
    """With their steps."""
    full: Draws = NINE
    few: Draws = THREE


def run_all(bench: Bench, sizes: Sizes, graphs: Sequence[str], plot: Path) -> Results:
    files = {Path(path).name: partial(of_file, path) for path in graphs}
    small = {f"avalanche:{blob}": partial(of_avalanche, blob) for blob in sizes.collapse}
    audited = partial(of_avalanche, sizes.audited)
    return {
        "sizes": sizes,
        "promises": bench.once(_promises, sizes.audited),
        "collapse": {
            name: bench.drawn(measuring.lifetimes, make, sizes.full)
            for name, make in (small | files).items()
        },
        "avalanche": {
            blob: bench.drawn(measuring.race, partial(of_avalanche, blob), sizes.full)
            for blob in sizes.blobs
        },
        "many": bench.drawn(measuring.race, partial(of_avalanche, *sizes.many), sizes.full),
        "nested": bench.drawn(measuring.race, partial(nested_avalanche, sizes.nested), sizes.full),
        "real": {
            (name, adversary): bench.drawn(
                partial(measuring.attacked, adversary, steps), make, sizes.few
            )
            for name, make in files.items()
            for adversary, steps in sizes.adversaries
        },
        "audited": {
            engine: bench.drawn(partial(measuring.audited, engine), audited, sizes.few)
            for engine in DELAYED
        },
        "high": bench.drawn(measuring.under_a_high_floor, audited, sizes.few),
        "settings": bench.drawn(measuring.settings, audited, sizes.few),
        "thin": {
            blob: bench.drawn(
                measuring.alone, partial(thin_avalanche, blob, sizes.links), sizes.few
            )
            for blob in sizes.thin
        },
        "scaling": [_scaling(bench, sizes, seed) for seed in range(len(sizes.few))],
        "start": bench.once(measuring.start_ups),
        "plotted": bench.once(_plot, sizes.target, plot),
    }


def _scaling(bench: Bench, sizes: Sizes, seed: int) -> Row:
    draw = seed, FACTORS[seed]
    row: Row = bench.once(measuring.footprint, sizes.target, None, *draw)
    for name, core in zip(("small_", "large_"), sizes.cores, strict=True):
        figures = bench.once(measuring.footprint, sizes.fixed_blob, core, *draw)
        row = row | {name + key: value for key, value in figures.items()}
    starts: Row = bench.once(measuring.start_ups_in_turns, sizes.fixed_blob, sizes.cores, seed)
    return row | starts


def _plot(blob: int, path: Path) -> None:
    from xprune.audit.charts import recourse_and_work

    instance = of_avalanche(blob, seed=0)
    recourse_and_work([(name, instance.audit(name)) for name in (OURS, BASELINE)]).savefig(path)


def _promises(blob: int) -> Results:
    instance = of_avalanche(blob, seed=0)
    choices = [(name, constants) for name in DELAYED for constants in ("lean", "tight")]
    rows = []
    for choice in (*choices, ("resting", "tight"), (BASELINE, "tight")):
        each = instance.pruner(*choice)
        rows.append((*choice, float(each.phi / each.guarantee), each.recourse_bound, each.budget))
    return {"phi": str(instance.phi.value), "engines": rows}
