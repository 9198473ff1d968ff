"""Memory, and growth with the core."""

import resource
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from pathlib import Path
from statistics import median
from time import process_time

from benchmarks.pruning.draws import paired
from benchmarks.pruning.instances import Instance, of_avalanche
from benchmarks.pruning.measuring import alone
from benchmarks.runner.bench import Bench, Figures
from benchmarks.runner.report import Report, at_most, column, ratios, worst_and_best
from expander_pruning import Pruner, avalanche
from expander_pruning.inputs.phi import settle_phi

STARTS = 3


def run(bench: Bench) -> Report:
    large_blob, blob = bench.size((8000, 800), tiny=(10, 10))
    cores = bench.size((16_000, 160_000), tiny=(200, 400))
    measure = partial(bench.measure, fresh_process=True)
    whole, small, large, starts = [], [], [], []
    for seed, factor in paired(bench):
        whole.append(measure(footprint, large_blob, None, seed, factor))
        small.append(measure(footprint, blob, cores[0], seed, factor))
        large.append(measure(footprint, blob, cores[1], seed, factor))
        starts.append(measure(start_ups_in_turns, blob, cores, seed))
    peak = f"Peak bytes per edge of the whole process, at b = {large_blob:,}"
    start = (
        f"Start-up with the proof of φ, as the core under a blob of {blob:,} grows from "
        f"{cores[0]:,} to {cores[1]:,}"
    )
    targets = [
        at_most(400, peak, column(whole, "peak", "edges")),
        at_most(12, start, column(starts, "large_start", "small_start")),
        at_most(12, "Memory above the idle process, likewise", ratios(large, small, "added")),
        at_most(2, "The mean update, likewise", ratios(large, small, "mean")),
    ]
    return Report(worst_and_best("Figure", targets), targets)


def start_ups_in_turns(blob: int, cores: Sequence[int], seed: int) -> Figures:
    """The median time to build a pruner, with its proof of phi, on a small and a large core."""
    graphs = [avalanche(blob, core, seed).graph for core in cores]
    seconds: tuple[list[float], list[float]] = [], []
    for _ in range(STARTS):
        for graph, times in zip(graphs, seconds, strict=True):
            start = process_time()
            Pruner(graph)
            times.append(process_time() - start)
    return {"small_start": median(seconds[0]), "large_start": median(seconds[1])}


def footprint(blob: int, core: int | None, seed: int, factor: Fraction) -> Figures:
    """For a fresh process. Memory includes making the graph and proving phi."""
    # This loads the solvers. A smaller graph would get a dense certificate, and a high peak.
    of_avalanche(100, seed=0)
    idle, made = _peak_bytes(), avalanche(blob, core, seed)
    instance = Instance(made.graph.table, settle_phi(made.graph), made.deletions, seed)
    figures = alone(instance.weakened(factor))
    peak = _peak_bytes()
    return figures | {"edges": instance.table.edge_count, "peak": peak, "added": peak - idle}


def _peak_bytes() -> int:
    """On Linux, getrusage would include the peak of the parent that started this process."""
    status = Path("/proc/self/status")
    if status.exists():
        return 1024 * int(status.read_text().partition("VmHWM:")[2].split()[0])
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
