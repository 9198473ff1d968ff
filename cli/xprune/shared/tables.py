"""What the commands' tables on the terminal have in common."""

from collections.abc import Iterable, Mapping, Sequence

from rich.box import SIMPLE_HEAD
from rich.console import Console
from rich.table import Table
from rich.text import Text

from expander_invariants.framework.findings import Judged, Tally
from xprune.shared import phrases
from xprune.shared.terminal import plain

STYLES = {
    "pass": "green",
    "FAIL": "bold red",
    "partial": "yellow",
    "inconclusive": "yellow",
    "VACUOUS": "yellow",
}
LEGEND = "Vacuous: could not have failed. Margin: the least share of a bound left unused."


def new_table(*left: str, right: Iterable[str] = ()) -> Table:
    table = Table(box=SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=0)
    for title in left:
        table.add_column(title, overflow="fold")
    for title in right:
        table.add_column(title, justify="right", overflow="fold")
    return table


def styled_word(word: str) -> Text:
    return Text(word, STYLES.get(word, ""))


def check_cells(run: Judged, check: str) -> list[Text]:
    tally: Tally = run.checks[check]
    failed = run.violation is not None and run.violation.check == check
    counts = (tally.runs, tally.vacuous) if tally.runs else (None, None)
    cells = [*map(phrases.figure, counts), "FAIL" if failed else phrases.margin(tally)]
    return list(map(styled_word, cells))


def print_figures(console: Console, checked: Judged | None, figures: Mapping[str, str]) -> None:
    """One row, which starts with the verdict if there was a check."""
    verdict = [styled_word(phrases.verdict(checked))] if checked else []
    titles = (title.replace(" ", "\n", 1) for title in figures)
    table = new_table(*["verdict"] * len(verdict), right=titles)
    table.add_row(*verdict, *figures.values())
    console.print(table)


def print_checks(console: Console, run: Judged) -> None:
    table = new_table("check", right=("runs", "vacuous", "margin"))
    for name in run.checks:
        table.add_row(name, *check_cells(run, name))
    console.print(table)
    console.print(LEGEND, style="dim", soft_wrap=True)


def print_notes(console: Console, terms: Mapping[str, str], notes: Iterable[str]) -> None:
    for line in (*(f"{title}: {text}" for title, text in terms.items()), *notes):
        console.print(line, soft_wrap=True)


def print_violation(console: Console, lines: Sequence[str], prefix: str = "") -> None:
    title, *details = lines
    console.print(plain(prefix + title), style=STYLES["FAIL"], soft_wrap=True)
    for line in details:
        console.print(plain(f"  {line}"), soft_wrap=True)
