"""Repeating a measurement over seeds and values of phi, and keeping what it gives."""

import json
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from typing import Any

from benchmarks.instances import Instance
from xprune.shared.terminal import notice

Row = dict[str, Any]
Draws = tuple[tuple[Fraction, ...], ...]
"""For each seed, the factors by which the proved phi is multiplied."""

FACTORS = Fraction(1), Fraction(5, 6), Fraction(2, 3)
NINE: Draws = (FACTORS,) * 3
THREE: Draws = tuple((factor,) for factor in FACTORS)


class Bench:
    """Runs each experiment in a process of its own, unless the file has its rows already."""

    def __init__(self, path: Path) -> None:
        self._path = path
        lines = path.read_text().splitlines() if path.exists() else []
        self._known: dict[str, Any] = dict(map(json.loads, lines))

    def once(self, experiment: Callable[..., Any], *arguments: object) -> Any:
        key = " ".join(map(_named, (experiment, *arguments)))
        if key not in self._known:
            notice(key)
            self._known[key] = apart(experiment, *arguments)
            self._path.parent.mkdir(exist_ok=True)
            with self._path.open("a") as file:
                file.write(json.dumps([key, self._known[key]]) + "\n")
        return self._known[key]

    def drawn(
        self, measure: Callable[[Instance], Row], make: Callable[..., Instance], draws: Draws
    ) -> list[Row]:
        """`make` takes a seed."""
        return [
            row
            for seed, factors in enumerate(draws)
            for row in self.once(_with_factors, measure, partial(make, seed=seed), *factors)
        ]


def apart(experiment: Callable[..., Any], *arguments: object) -> Any:
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        return process.submit(experiment, *arguments).result()


def _with_factors(
    measure: Callable[[Instance], Row], make: Callable[[], Instance], *factors: Fraction
) -> list[Row]:
    return [
        {"inverse": float(1 / each.phi.value), "edges": each.table.edge_count} | measure(each)
        for each in map(make().weakened, factors)
    ]


def _named(value: object) -> str:
    if isinstance(value, partial):
        keywords = (f"{name}={each}" for name, each in value.keywords.items())
        return f"{_named(value.func)}({', '.join([*map(str, value.args), *keywords])})"
    return str(getattr(value, "__name__", value)).strip("_")
