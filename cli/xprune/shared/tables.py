"""What the commands' tables on the terminal have in common."""

from collections.abc import Iterable, Sequence

from rich.box import SIMPLE_HEAD
from rich.console import Console
from rich.table import Table
from rich.text import Text

from expander_invariants.framework.findings import Tally
from expander_invariants.framework.verdict import Verdict
from xprune.shared import phrases
from xprune.shared.phrases import Summary
from xprune.shared.terminal import plain, results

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


def check_cells(run: Verdict, check: str) -> list[Text]:
    tally: Tally = run.checks[check]
    failed = run.violation is not None and run.violation.check == check
    counts = (tally.runs, tally.vacuous) if tally.runs else (None, None)
    cells = [*map(phrases.figure, counts), "FAIL" if failed else phrases.margin(tally)]
    return list(map(styled_word, cells))


def say(console: Console, *lines: str, style: str | None = None) -> None:
    """Users' text in these lines stays text."""
    for line in lines:
        console.print(plain(line), style=style, soft_wrap=True)


def print_summary(summary: Summary, checked: Verdict | None, *details: Table | Text) -> None:
    """`details` follow the figures, which start with the verdict if there was a check."""
    console = results()
    say(console, *summary.heading)
    verdict = [styled_word(phrases.verdict(checked))] if checked else []
    titles = (title.replace(" ", "\n", 1) for title in summary.figures)
    table = new_table(*["verdict"] * len(verdict), right=titles)
    table.add_row(*verdict, *summary.figures.values())
    console.print(table, *details)
    if checked:
        table = new_table("check", right=("runs", "vacuous", "margin"))
        for name in checked.checks:
            table.add_row(name, *check_cells(checked, name))
        console.print(table)
        say(console, LEGEND, style="dim")
    say(console, *(f"{title}: {text}" for title, text in summary.terms.items()), *summary.notes)
    if summary.violation:
        print_violation(console, summary.violation)


def print_violation(console: Console, lines: Sequence[str], prefix: str = "") -> None:
    say(console, prefix + lines[0], style=STYLES["FAIL"])
    say(console, *(f"  {line}" for line in lines[1:]))
