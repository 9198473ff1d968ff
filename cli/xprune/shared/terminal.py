"""Where output goes: results to standard output, notices and progress to standard error."""

import io
import json
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.console import Console

PIPED_WIDTH = 120


def plain(text: object) -> str:
    """Users' text, with every character that a terminal could obey spelled out."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in str(text))


def spell_out_the_unwritable() -> None:
    """Redirected output may be in a code page that lacks a label's letters, or φ."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def notice(message: object) -> None:
    print(plain(message), file=sys.stderr, flush=True)


def notices_about(name: str) -> Callable[[str], None]:
    return lambda note: notice(f"{name}: {note}")


def print_json(value: object) -> None:
    """One object on one line, with fractions as strings."""
    print(json.dumps(value, default=_fraction), flush=True)


def _fraction(value: object) -> str:
    if not isinstance(value, Fraction):
        raise TypeError(f"{type(value).__name__} has no JSON form")
    return str(value)


def results() -> "Console":
    """A console on standard output that takes strings as they are, never as markup."""
    from rich.console import Console

    width = None if sys.stdout.isatty() else PIPED_WIDTH
    return Console(markup=False, emoji=False, highlight=False, width=width)


@contextmanager
def progress(title: str, total: int | None) -> Iterator[Callable[[int], None]]:
    """A function that reports how much is done. It draws a bar only on a terminal."""
    if not sys.stderr.isatty():
        yield lambda done: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

    label = TextColumn("{task.description}", markup=False)
    columns = label, BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()
    console = Console(stderr=True)
    with Progress(*columns, console=console, transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(plain(title), total=total)
        yield lambda done: bar.update(task, completed=done)
