"""The files that a command writes. It asks whether it may before a long run, not after it."""

import os
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from expander_pruning.inputs.labelled_graph import quoted
from expander_pruning.saving.atomic import replace_file
from expander_spec.errors import InputError
from xprune.shared.options import STANDARD
from xprune.shared.terminal import notice

Others = Sequence[str | Path | None]
"""The other files that a command reads or writes."""

SEPARATORS = {".csv": ",", ".tsv": "\t"}
OTHER_FORMATS = (
    *(".gz", ".bz2", ".xz", ".zst", ".zip", ".tar", ".npz", ".npy", ".xlsx", ".json", ".html"),
    *(".mtx", ".gml", ".graphml", ".gexf", ".net", ".graph", ".metis", ".clq", ".g6", ".s6"),
)
PLAIN = re.compile(r"[^\s\"',;|#%/`][^\s\",;|]*")
FORMULA = tuple("=+-@")


@dataclass(frozen=True)
class Output:
    """A kind of file that a command writes."""

    name: str
    described: str
    suffixes: tuple[str, ...]
    recognises: Callable[[Path], bool]
    """Whether a file of another name is of this kind, and so may be overwritten."""
    renamed: bool = True
    """Whether it is put in place by a rename, and not written as the run goes."""

    def check(self, path: Path | None, others: Others = ()) -> None:
        """Raises `InputError`. Creates and changes nothing."""
        if path is None:
            return
        try:
            obstacle = _clash(path, others) or self._obstacle(target_of(path))
        except (OSError, ValueError) as error:
            raise self.refusal(path, error) from None
        if obstacle:
            raise self.refusal(path, obstacle)

    def write(self, path: Path, text: str) -> None:
        """Replaces the file in one go, or raises `InputError` and leaves it as it was."""
        self.check(path)
        try:
            replace_file(target_of(path), text.encode())
        except OSError as error:
            raise self.refusal(path, error) from None

    def refusal(self, path: Path, cause: Exception | str) -> InputError:
        words = getattr(cause, "strerror", None) or cause
        return InputError(f"cannot write the {self.name} to {path}: {words}")

    def _obstacle(self, target: Path) -> str | None:
        if not target.parent.is_dir():
            return "its folder does not exist"
        size = _size(target)
        if (size is None or self.renamed) and not os.access(target.parent, os.W_OK | os.X_OK):
            return "its folder is not writable"
        if size is None:
            return None
        if target.is_dir():
            return "it is a folder"
        if self.renamed and not target.is_file():
            return "it is not a regular file"
        if not os.access(target, os.W_OK):
            return "it is not writable"
        # `xprune audit --trace graph.txt`, with a name forgotten, must not cost the graph.
        must_be_kept = size and target.is_file() and target.suffix.lower() not in self.suffixes
        if must_be_kept and not self.recognises(target):
            return f"it exists and is not {self.described}"
        return None


def target_of(path: Path) -> Path:
    """A symbolic link is written through, not replaced. One to a pipe leads to no other name."""
    return path if path.is_fifo() else Path(os.path.realpath(path))


def _size(path: Path) -> int | None:
    try:
        return path.stat().st_size
    except FileNotFoundError:
        return None


def _clash(path: Path, others: Others) -> str | None:
    if str(path) == STANDARD:
        return "standard output is for the results"
    if any(_is_same_file(path, Path(other)) for other in others if other):
        return "the command uses that file for something else"
    return None


def _is_same_file(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except OSError:
        return os.path.realpath(one) == os.path.realpath(other)


def _starts(pattern: bytes) -> Callable[[Path], bool]:
    """A test of whether a file's first line matches."""

    def recognises(path: Path) -> bool:
        with path.open("rb") as file:
            return re.match(pattern, file.readline(1 << 16)) is not None

    return recognises


REPORT = Output("report", "an HTML page", (".html", ".htm"), _starts(rb"(?i)<!doctype html>"))
TABLE = Output(
    "table", "a table of ours", (".txt", ".edges", *SEPARATORS), _starts(rb".+ [0-9.e+-]+\n")
)
CHANGES = Output(
    "changes", "a file of changes", (".jsonl", ".ndjson"), _starts(rb'\{"step": '), renamed=False
)


def check_outputs(
    inputs: Others, table: Path | None, report: Path | None, changes: str | None = None
) -> None:
    """Of --output, --report and --changes. None may be an input, or another of them."""
    lines = None if changes is None or changes == STANDARD else Path(changes)
    CHANGES.check(lines, inputs)
    if table and table.suffix.lower() in OTHER_FORMATS:
        raise TABLE.refusal(table, "the name promises another format; try .txt, .csv or .tsv")
    TABLE.check(table, [*inputs, lines])
    REPORT.check(report, [*inputs, lines, table])


def has_heading(path: Path) -> bool:
    return path.suffix.lower() in SEPARATORS


def write_table(path: Path, heading: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Whole or not at all. Under any name but .csv or .tsv it has blanks, and no heading."""
    separator = SEPARATORS.get(path.suffix.lower(), " ")
    guarded: list[str] = []

    def cell(value: object) -> str:
        if isinstance(value, int | float):
            return repr(value)
        text = str(value)
        if not has_heading(path) and text.splitlines() != [text]:
            raise TABLE.refusal(path, f"the label {quoted(text)} fits only in .csv or .tsv")
        if has_heading(path) and text.startswith(FORMULA):
            # A spreadsheet would run it. After a blank it is text, and a reader drops the blank.
            guarded.append(text)
            text = " " + text
        return text if PLAIN.fullmatch(text) else '"{}"'.format(text.replace('"', '""'))

    lines = (separator.join(map(cell, row)) + "\n" for row in rows)
    TABLE.write(path, (separator.join(heading) + "\n") * has_heading(path) + "".join(lines))
    if guarded:
        notice(
            f"{path}: a blank stands before labels such as {quoted(guarded[0])}, so that a "
            f"spreadsheet does not run them; --output {path.with_suffix('.txt')} keeps them exact"
        )
