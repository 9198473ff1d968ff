"""The README's picture of each step of an avalanche. It is measured only to be published."""

from functools import partial

from matplotlib.figure import Figure

from benchmarks.elastic.racing import ELASTIC
from benchmarks.pruning.instances import Instance, of_avalanche
from benchmarks.pruning.measuring import BASELINE, OURS
from benchmarks.runner.bench import Bench
from benchmarks.runner.report import Report
from expander_invariants.pruning.verdict import Moment, Run
from xprune.audit.charts import recourse_and_work


def run(bench: Bench) -> Report:
    return Report("", pictures={"avalanche.png": partial(_plot, bench.size(2000, tiny=10))})


def _plot(blob: int) -> Figure:
    instance = of_avalanche(blob, seed=0)
    return recourse_and_work([(x, _unchecked(instance, x)) for x in (OURS, BASELINE, ELASTIC)])


def _unchecked(instance: Instance, engine: str) -> Run:
    """The picture needs only each step's recourse and work."""
    pruner, run = instance.pruner(engine), Run(deletions=list(instance.deletions))
    for pair in instance.deletions:
        before = pruner.work
        pruned = pruner.delete(*pair)
        run.history.append(Moment(pruned, pruner.work - before, None, None, None, ()))
    return run
