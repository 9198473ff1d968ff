"""The README's picture of each step of an avalanche. It is measured only to be published."""

from functools import partial

from matplotlib.figure import Figure

from benchmarks.pruning.instances import of_avalanche
from benchmarks.pruning.measuring import BASELINE, OURS
from benchmarks.runner.bench import Bench
from benchmarks.runner.report import Report
from xprune.audit.charts import recourse_and_work


def run(bench: Bench) -> Report:
    return Report("", pictures={"avalanche.png": partial(_plot, bench.size(8000, tiny=10))})


def _plot(blob: int) -> Figure:
    instance = of_avalanche(blob, seed=0)
    return recourse_and_work([(name, instance.audit(name)) for name in (OURS, BASELINE)])
