"""Writing one experiment's tables into its page. The rest of the page stays as it is.

An experiment owns the lines between its two comments. A page that lacks them gains a section at its
end, which may then be moved.
"""

import re
from pathlib import Path

from benchmarks.runner.report import Report, paragraphs
from benchmarks.runner.store import write_whole

END = "<!-- end of benchmark -->"


def opening(name: str) -> str:
    return f"<!-- benchmark {name}: `python -m benchmarks {name} --publish` writes this -->"


def block(name: str | None = None) -> re.Pattern[str]:
    """Matches an experiment's lines with their two comments, or those of any experiment."""
    start = f"<!-- benchmark {re.escape(name) + ':' if name else ''}"
    return re.compile(rf"^{start}.*\n(?:(?!<!-- benchmark ).*\n)*?{END}$", re.MULTILINE)


def publish(report: Report, name: str, title: str, hardware: str, page: Path) -> None:
    page.parent.mkdir(parents=True, exist_ok=True)
    for file_name, draw in report.pictures.items():
        draw().savefig(page.with_name(file_name))
    if not report.text:
        return
    text = page.read_text(encoding="utf-8") if page.exists() else "# Benchmarks\n"
    # A page names its hardware once. Figures from any other machine say where they come from.
    is_usual = hardware in " ".join(block().sub("", text).split())
    lines = paragraphs(
        opening(name), report.text, "" if is_usual else f"Measured on {hardware}.", END
    )
    text, found = block(name).subn(lambda _: lines, text)
    if not found:
        text = paragraphs(text.rstrip(), f"## {title}", lines) + "\n"
    write_whole(page, text)
