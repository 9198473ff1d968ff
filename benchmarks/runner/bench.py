"""What an experiment is given: its seeds and graphs, and a way to measure each thing only once."""

import os
import platform
import sys
from collections.abc import Callable, Mapping
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from importlib.metadata import version
from multiprocessing import get_context
from pathlib import Path
from typing import TypeVar

from benchmarks.runner.store import Measured, Store

T = TypeVar("T")
Figures = dict[str, float]

SEEDS = 3


class Bench:
    def __init__(
        self, store: Store, experiment: str, graphs: Mapping[str, str], seeds: int, tiny: bool
    ) -> None:
        self._store, self._experiment, self._graphs, self._tiny = store, experiment, graphs, tiny
        self._machines: set[str] = set()
        self.seeds = range(seeds)
        self.lacks_graphs = False
        """Whether the experiment asked for real graphs, and there were none."""
        self.earlier: str | None = None
        """A checkout of an earlier release, to compare with."""

    def size(self, full: T, *, tiny: T) -> T:
        """`tiny` is for `--tiny`, with which the tests run every experiment."""
        return tiny if self._tiny else full

    def graphs(self) -> Mapping[str, str]:
        """The paths of the real graphs, by file name."""
        self.lacks_graphs = not self._graphs
        return self._graphs

    def measure(self, call: Callable[..., T], *arguments: object, fresh_process: bool = False) -> T:
        """`call(*arguments)`, or what the store has for it. The result must be fit for JSON.

        The call is known by its name and its arguments, which are plain values, functions with
        names, or partial applications of those.
        """
        key = _described(partial(call, *arguments))
        measured = self._store.get(self._experiment, key)
        if measured is None:
            tell(f"{self._experiment}: {key}")
            result = in_fresh_process(call, *arguments) if fresh_process else call(*arguments)
            measured = self._store.add(self._experiment, key, Measured(result, this_machine()))
        self._machines.add(measured.hardware)
        figures: T = measured.figures
        return figures

    def for_each_seed(self, call: Callable[..., T], *arguments: object) -> list[T]:
        """The seed is the last argument."""
        return [self.measure(call, *arguments, seed) for seed in self.seeds]

    def hardware(self) -> str:
        """Where the figures were measured, which after `--resume` need not be here."""
        return "; ".join(sorted(self._machines))


def tell(message: str) -> None:
    print("".join(c if c.isprintable() else "?" for c in message), file=sys.stderr, flush=True)


def in_fresh_process(call: Callable[..., T], *arguments: object) -> T:
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        return process.submit(call, *arguments).result()


def this_machine() -> str:
    description = Path("/proc/cpuinfo")
    lines = description.read_text().splitlines() if description.exists() else []
    names = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    processor = names[0] if names else platform.machine()
    software = f"Python {platform.python_version()}, OR-Tools {version('ortools')}"
    return f"{processor} ({os.cpu_count()} logical cores in use), {platform.system()}, {software}"


def _described(value: object) -> str:
    if isinstance(value, partial):
        keywords = (f"{name}={_described(each)}" for name, each in value.keywords.items())
        return f"{_described(value.func)}({', '.join([*map(_described, value.args), *keywords])})"
    name = str(getattr(value, "__name__", value))
    if name == "<lambda>":
        raise TypeError("a measurement is stored under its function's name, and a lambda has none")
    return name
