"""The elastic engine and a peer, in turns along the same deletions."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

from benchmarks.pruning.draws import FACTORS, Make, Measure
from benchmarks.pruning.instances import Instance
from benchmarks.pruning.measuring import BASELINE, Timed, in_turns
from benchmarks.runner.bench import Bench, Figures
from benchmarks.runner.report import column, number

ELASTIC = "elastic"


def each_draw(bench: Bench, measure: Measure, make: Make) -> list[Figures]:
    """Every seed with every value of phi. Each draw is stored apart, as some take minutes."""
    factors = bench.size(FACTORS, tiny=FACTORS[::2])
    return [bench.measure(draw, measure, make, seed, x) for seed in bench.seeds for x in factors]


def draw(measure: Measure, make: Make, seed: int, factor: Fraction) -> Figures:
    return measure(_instance(make, seed).weakened(factor))


@lru_cache(maxsize=1)
def _instance(make: Make, seed: int) -> Instance:
    return make(seed=seed)


def race(instance: Instance, peer: str = BASELINE) -> Figures:
    """The peer's figures have the prefix `base_`."""
    ours, deletions = instance.pruner(ELASTIC), instance.deletions
    figures = in_turns(
        {"": Timed(ours, deletions), "base_": Timed(instance.pruner(peer), deletions)}
    )
    return figures | {"phi_over_guarantee": float(instance.phi.value / ours.guarantee)}


def ratio_span(rows: Sequence[Figures], key: str, over: str) -> str:
    ratios = column(rows, key, over)
    return f"{number(min(ratios))}–{number(max(ratios))}"
