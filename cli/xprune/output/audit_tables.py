"""An audit on the terminal."""

from collections.abc import Hashable, Sequence
from fractions import Fraction

from rich.console import Console
from rich.table import Table
from rich.text import Text

from expander_invariants.framework.findings import STATEMENTS
from expander_invariants.pruning.verdict import Run
from xprune.channels.terminal import plain, print_json, results
from xprune.output.tables import (
    LEGEND,
    STYLES,
    check_cells,
    new_table,
    print_violation,
    styled_word,
)
from xprune.results.outcome import Outcome
from xprune.wording import phrases

Runs = Sequence[tuple[str, Run]]

SIDE_BY_SIDE = 2
FIGURES = ("steps", "pruned", "pruned\nvolume", "worst recourse\nof bound", "worst\nwork")


def show_outcome(outcome: Outcome, as_json: bool = False) -> None:
    if as_json:
        print_json(outcome.json())
        return
    console, loaded = results(), outcome.loaded
    for line in phrases.heading(outcome):
        console.print(plain(line), soft_wrap=True)
    print_runs(console, outcome.runs, loaded.phi.value, loaded.graph.labels)
    for regression in outcome.regressions:
        console.print(plain(f"worse in {regression}"), style=STYLES["FAIL"], soft_wrap=True)


def print_runs(console: Console, runs: Runs, phi: Fraction, labels: Sequence[Hashable]) -> None:
    console.print(_summary(runs, phi))
    for first in range(0, len(runs), SIDE_BY_SIDE):
        console.print(_checks(runs[first : first + SIDE_BY_SIDE]))
    console.print(LEGEND, style="dim", soft_wrap=True)
    for name, run in runs:
        for note in phrases.notes(run):
            console.print(plain(f"{name}: {note}"), soft_wrap=True)
    for name, run in runs:
        if run.violation:
            print_violation(console, phrases.violation_lines(run.violation, labels), f"{name}: ")


def _summary(runs: Runs, phi: Fraction) -> Table:
    table = new_table("engine", "verdict", right=(*FIGURES, "promised", "least\ncertified"))
    for name, run in runs:
        expansions = run.promise.guarantee if run.promise else None, run.least_certified
        table.add_row(
            Text(plain(name)),
            styled_word(phrases.verdict(run)),
            *map(phrases.figure, (run.steps, run.pruned, run.pruned_volume)),
            phrases.worst_recourse(run),
            phrases.figure(run.worst_work),
            *(phrases.of_phi(value, phi) for value in expansions),
        )
    return table


def _checks(runs: Runs) -> Table:
    table = new_table("check", "statement")
    for name, _ in runs:
        for title in ("runs", f"{plain(name)}\nvacuous", "margin"):
            table.add_column(Text(title), justify="right", overflow="fold")
    for check, statement in STATEMENTS.items():
        if any(run.checks[check].runs for _, run in runs):
            table.add_row(
                check, statement, *(x for _, run in runs for x in check_cells(run, check))
            )
    return table
