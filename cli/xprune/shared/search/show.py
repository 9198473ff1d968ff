"""The result of a search or a sweep on the terminal, and its counterexample as a trace."""

from collections.abc import Iterable, Iterator
from typing import Any

from rich.box import SIMPLE_HEAD
from rich.console import Console
from rich.table import Table

from expander_invariants.framework.counterexample import Counterexample
from expander_invariants.framework.coverage import Covered
from xprune.shared import phrases
from xprune.shared.options import TargetOptions
from xprune.shared.search.target import SearchOutcome, Target
from xprune.shared.tables import LEGEND, STYLES, say, styled_word
from xprune.shared.terminal import notice, print_json, results

LONGEST_CASE = 1000
"""In characters, for a case that is no counterexample."""


def report_search(outcome: SearchOutcome, options: TargetOptions, origin: str) -> int:
    """Shows the result, saves its counterexample on request, and returns the exit status."""
    target, found = outcome.target, outcome.counterexample
    if options.json:
        print_json(outcome.json())
    else:
        console = results()
        title, style = _heading(outcome)
        say(console, f"{target.engine.name}: {title}", style=style)
        say(console, *outcome.scope, *(_shown(target, found) if found else ()))
        if not found:
            print_totals(console, outcome.coverage, target.extent(outcome.coverage))
            say(console, *_closest(outcome))
        print_doubts(console, outcome.doubts)
    if outcome.failure:
        notice(f"error: {outcome.failure}")
    if options.trace and found:
        target.save(found, options.trace, origin)
    elif options.trace:
        notice(f"there is no counterexample, so {options.trace} was not written")
    return outcome.status(options.strictness)


def print_totals(console: Console, coverage: Covered, extent: Iterable[str]) -> None:
    say(console, *extent)
    if coverage.runs:
        console.print(_checks(coverage))
        say(console, LEGEND, style="dim")
    say(console, *_gaps(coverage), style=STYLES["VACUOUS"])


def print_doubts(console: Console, doubts: Iterable[str]) -> None:
    say(console, *(f"inconclusive: {doubt}" for doubt in doubts), style=STYLES["inconclusive"])


def _heading(outcome: SearchOutcome) -> tuple[str, str]:
    if outcome.counterexample:
        return "FAIL", STYLES["FAIL"]
    if outcome.partial:
        return "interrupted, with no violation so far", STYLES["partial"]
    if not outcome.conclusive:
        return "inconclusive, though no violation was found", STYLES["VACUOUS"]
    return "no violation found", STYLES["pass"]


def _shown(target: Target, found: Counterexample[Any]) -> Iterator[str]:
    yield from target.described(found.case)
    title, *details = phrases.violation_lines(found.violation, range(found.case.size))
    yield title
    yield from (f"  {line}" for line in details)


def _closest(outcome: SearchOutcome) -> Iterator[str]:
    for name, found in outcome.closest.items():
        yield phrases.closest(name, found)
        if found.ratio:
            size, *details = outcome.target.described(found.case)
            yield f"  its case:{size.partition(':')[2]}"
            is_short = sum(map(len, details)) <= LONGEST_CASE
            yield from details if is_short else ["  --json lists its edges and deletions"]


def _checks(coverage: Covered) -> Table:
    table = Table("check", "statement", box=SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for title in ("runs", "vacuous", "margin"):
        table.add_column(title, justify="right")
    for name, total in coverage.checks.items():
        if total.runs:
            margin = phrases.margin(total)
            counts = map(phrases.figure, (total.runs, total.vacuous))
            table.add_row(name, total.statement, *counts, styled_word(margin))
    return table


def _gaps(coverage: Covered) -> Iterator[str]:
    if coverage.only_vacuous:
        yield f"only ever vacuous, so not passed: {', '.join(coverage.only_vacuous)}"
    if coverage.never_ran:
        yield f"not run, as the engine shows no evidence for them: {', '.join(coverage.never_ran)}"
