"""The time to import the library and to start the command."""

import os
import subprocess
import sys
from statistics import median
from time import perf_counter

from benchmarks.runner.bench import Bench, Figures
from benchmarks.runner.report import Report, at_most, number


def run(bench: Bench) -> Report:
    starts = bench.size(9, tiny=1)
    seconds = bench.measure(start_ups, starts)
    command, library = (seconds[name] / seconds["numpy"] for name in ("help", "library"))
    text = (
        f"`xprune --help` takes {number(command)} times as long as `import numpy`, and "
        f"`import expander_pruning` {number(library)} times.\n"
        f"These are wall-clock times of whole processes, and each is the median of {starts}."
    )
    targets = [
        at_most(3, "`xprune --help`, over `import numpy`", [command]),
        at_most(3, "`import expander_pruning`, over `import numpy`", [library]),
    ]
    return Report(text, targets)


def start_ups(starts: int) -> Figures:
    """Median wall-clock seconds of whole processes, taken in turn."""
    programs = {
        "numpy": ["import numpy"],
        "library": ["import expander_pruning"],
        "help": ["from xprune.app import main; main()", "--help"],
    }
    seconds: dict[str, list[float]] = {name: [] for name in programs}
    # An installed package has its bytecode, as NumPy does here.
    caching = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}
    for _ in range(starts):
        for name, arguments in programs.items():
            command, start = [sys.executable, "-c", *arguments], perf_counter()
            subprocess.run(command, check=True, capture_output=True, env=caching)
            seconds[name].append(perf_counter() - start)
    return {name: median(times) for name, times in seconds.items()}
