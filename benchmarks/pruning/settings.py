"""What the constants and the windows change."""

from functools import partial

from benchmarks.pruning.draws import few_draws
from benchmarks.pruning.instances import Instance, of_avalanche
from benchmarks.pruning.measuring import OURS, Timed, in_turns
from benchmarks.runner.bench import Bench, Figures
from benchmarks.runner.report import Report, paragraphs, span, table

ROWS = {
    "": ("`lean`", "patient"),
    "tight_": ("`tight`", "patient"),
    "paper_": ("`tight`", "the paper's"),
}
"""By the prefix of their figures."""


def run(bench: Bench) -> Report:
    blob = bench.size(1000, tiny=20)
    rows = few_draws(bench, settings, partial(of_avalanche, blob))
    cells = [
        (
            *names,
            span(rows, key + "recourse"),
            span(rows, key + "work", 1e-3),
            span(rows, key + "mean", 1e3),
        )
        for key, names in ROWS.items()
    ]
    headings = "Worst recourse | Worst step, thousands of work | Mean step, ms"
    lead = f"The [settings](concepts.md#constants) matter as follows, at b = {blob:,}."
    return Report(paragraphs(lead, table(f"Constants | Windows | {headings}", cells)))


def settings(instance: Instance) -> Figures:
    """The default engine with each of its choices changed."""
    pruners = {
        "": instance.pruner(OURS),
        "tight_": instance.pruner(OURS, "tight"),
        "paper_": instance.pruner(OURS, "tight", patient=False),
    }
    return in_turns({key: Timed(each, instance.deletions) for key, each in pruners.items()})
