"""An audit as one page that needs neither a network nor scripts."""

from pathlib import Path

from xprune.outcome import Outcome
from xprune.report.saving import REPORT, save

__all__ = ["REPORT", "write_report"]


def write_report(path: Path, outcome: Outcome) -> None:
    """Replaces the file in one go, or raises `InputError` and leaves it as it was."""
    # Imported late, so that a bad path is refused without waiting for matplotlib to load.
    from xprune.report.page import render

    save(path, render(outcome))
