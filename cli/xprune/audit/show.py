"""An audit in words, and on the terminal."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from rich.table import Table
from rich.text import Text

from expander_invariants.framework.findings import RESTING_ON_PHI
from expander_invariants.pruning.verdict import Run
from expander_pruning.inputs.labelled_graph import counted
from xprune.audit.outcome import Outcome
from xprune.shared import phrases
from xprune.shared.tables import (
    LEGEND,
    STYLES,
    check_cells,
    new_table,
    print_violation,
    say,
    styled_word,
)
from xprune.shared.terminal import plain, print_json, results

Runs = Sequence[tuple[str, Run]]

SIDE_BY_SIDE = 2
FIGURES = ("steps", "pruned", "pruned\nvolume", "worst recourse\nof bound", "worst\nwork")


def show_outcome(outcome: Outcome, as_json: bool = False) -> None:
    if as_json:
        print_json(outcome.json())
        return
    console, loaded, runs = results(), outcome.loaded, outcome.runs
    say(console, *heading(outcome))
    console.print(_summary(runs, loaded.phi.value))
    for first in range(0, len(runs), SIDE_BY_SIDE):
        console.print(_checks(runs[first : first + SIDE_BY_SIDE]))
    say(console, LEGEND, style="dim")
    say(console, *(f"{name}: {note}" for name, run in runs for note in notes(run)))
    for name, run in runs:
        if run.violation:
            lines = phrases.violation_lines(run.violation, loaded.graph.labels)
            print_violation(console, lines, f"{name}: ")
    say(console, *(f"worse in {each}" for each in outcome.regressions), style=STYLES["FAIL"])


def _summary(runs: Runs, phi: Fraction) -> Table:
    table = new_table("engine", "verdict", right=(*FIGURES, "promised", "least\ncertified"))
    for name, run in runs:
        expansions = run.promise.guarantee if run.promise else None, run.least_certified
        table.add_row(
            Text(plain(name)),
            styled_word(phrases.verdict(run)),
            *map(phrases.figure, (run.steps, run.pruned, run.pruned_volume)),
            worst_recourse(run),
            phrases.figure(run.worst_work),
            *(phrases.of_phi(value, phi) for value in expansions),
        )
    return table


def _checks(runs: Runs) -> Table:
    table = new_table("check", "statement")
    for name, _ in runs:
        for title in ("runs", f"{plain(name)}\nvacuous", "margin"):
            table.add_column(Text(title), justify="right", overflow="fold")
    for check, tally in runs[0][1].checks.items():
        if any(run.checks[check].runs for _, run in runs):
            table.add_row(
                check, tally.statement, *(x for _, run in runs for x in check_cells(run, check))
            )
    return table


def heading(outcome: Outcome) -> list[str]:
    loaded, table = outcome.loaded, outcome.loaded.graph.table
    size = phrases.size(table.size, table.edge_count)
    phi = f"phi = {loaded.phi.value} ({phrases.evidence_for_phi(loaded.phi)})"
    return [f"{loaded.name}: {size}, {phi}", f"{outcome.origin}; {_constants(outcome)}"]


def _constants(outcome: Outcome) -> str:
    if outcome.shared_constants:
        return f"{outcome.shared_constants} constants"
    names = (outcome.used(run) for _, run in outcome.runs)
    return f"constants by engine: {', '.join(names)}"


def worst_recourse(run: Run) -> str:
    """Beside the bound that its step was held to."""
    bound = run.worst_step_bound
    return phrases.figure(run.worst_recourse) + (
        "" if bound is None else f" of {phrases.figure(bound)}"
    )


def notes(run: Run) -> Iterator[str]:
    """What a reader must know before trusting the verdict."""
    if run.partial:
        yield f"interrupted: the verdict is partial, and covers {counted(run.steps, 'step')}"
    budget = run.promise.budget if run.promise else None
    if run.violation and budget is not None and budget < run.steps:
        yield f"the violation is past the engine's budget of {counted(budget, 'deletion')}"
    if run.violation and run.phi_proof is None and run.violation.statement in RESTING_ON_PHI:
        yield "phi has no proof, so the fault may be phi's and not the engine's"
    if run.passed:
        yield from (f"inconclusive: {doubt}" for doubt in run.doubts)
    if run.violation or not run.steps:
        return
    if vacuous := [name for name, tally in run.checks.items() if tally.runs and not tally.tested]:
        yield f"vacuous, so not passed: {', '.join(vacuous)}"
    yield from (phrases.closest(name, x.closest) for name, x in run.checks.items() if x.closest)
    if run.bursts:
        yield f"{counted(run.bursts, 'burst')} kept the guarantee; a burst has no bound on recourse"
    if run.published and all(run.published):
        last = max(step for step, moment in enumerate(run.history, 1) if moment.pruned)
        yield f"nothing remains after step {last:,}: every vertex is pruned"
    if run.exhausted_at is not None and run.partial:
        yield f"exhausted at step {run.exhausted_at:,}, where the recourse and work bounds lapsed"
    if budget is not None and budget < run.steps:
        yield f"the budget is {budget:,}; steps past it were checked all the same"
