"""Repeating a measurement over seeds and values of phi. A draw is one seed with one value."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import partial
from itertools import cycle

from benchmarks.pruning.instances import Instance
from benchmarks.runner.bench import Bench, Figures

Measure = Callable[[Instance], Figures]
Make = Callable[..., Instance]
"""It takes a seed, by keyword."""

FACTORS: tuple[Fraction, ...] = Fraction(1), Fraction(5, 6), Fraction(2, 3)
"""The proved phi is multiplied by these."""


def all_draws(bench: Bench, measure: Measure, make: Make) -> list[Figures]:
    """Every seed with every value of phi."""
    factors = bench.size(FACTORS, tiny=FACTORS[::2])
    return [row for seed in bench.seeds for row in _of_seed(bench, measure, make, seed, factors)]


def few_draws(bench: Bench, measure: Measure, make: Make) -> list[Figures]:
    """Every seed with one value of phi."""
    return [_of_seed(bench, measure, make, seed, [factor])[0] for seed, factor in paired(bench)]


def paired(bench: Bench) -> Iterable[tuple[int, Fraction]]:
    return zip(bench.seeds, cycle(FACTORS))


def _of_seed(
    bench: Bench, measure: Measure, make: Make, seed: int, factors: Iterable[Fraction]
) -> list[Figures]:
    seeded = partial(make, seed=seed)
    return bench.measure(with_factors, measure, seeded, *factors, fresh_process=True)


def with_factors(measure: Measure, make: Make, *factors: Fraction) -> list[Figures]:
    return [
        {"inverse": float(1 / each.phi.value), "edges": each.table.edge_count} | measure(each)
        for each in map(make().weakened, factors)
    ]
