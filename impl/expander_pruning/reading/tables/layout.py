"""How a table is laid out, judged from its first lines: its rows, and its columns' names."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, takewhile

from expander_pruning.inputs.columns.cells import Rows, is_number, usual_width, whole_number
from expander_pruning.inputs.columns.headings import is_attribute, named_columns
from expander_pruning.inputs.columns.request import Request
from expander_pruning.inputs.columns.roles import Table
from expander_pruning.inputs.columns.signs import sign_place
from expander_pruning.inputs.columns.values import Values, ends_among
from expander_pruning.inputs.labelled_graph import counted, quoted
from expander_pruning.reading.tables.preamble import counts_columns, has_row_names, is_lone, top_of
from expander_pruning.reading.text.cells import SEPARATORS, has_content, split
from expander_pruning.reading.text.charsets import Notify
from expander_pruning.reading.text.grid import BLANKS
from expander_pruning.reading.text.lines import Line

JUDGED_LINES = 300
KONECT = re.compile(r"\s*%\s*(sym|asym|bip)\s+(\w*)")
DIRECTED = re.compile(r"\s*(%\s*asym\s|#\s*Directed graph)")
UNDIRECTED = re.compile(r"\s*(%\s*sym\s|[#%]\s*(?i:(an )?undirected\b))")


@dataclass(frozen=True)
class Layout:
    separator: str
    sample: list[Line]
    preamble: list[Line]
    """The title and the heading: the lines before the first edge that are not comments."""
    body: list[Line]
    """The first lines after those, without comments."""
    is_whole: bool = True
    """Whether the sample is the whole text."""

    @cached_property
    def rows(self) -> Rows:
        rows = (split(text, self.separator) for _, text in self.body)
        return [row for row in rows if row != self.heading]

    @cached_property
    def table(self) -> Table:
        evidence = self.rows
        if any(len(row) > 2 for row in self.rows):
            later = (text for _, text in self.sample[self.body[-1][0] :] if has_content(text))
            rows = (split(text, self.separator) for text in later)
            evidence = evidence + [row for row in rows if row != self.heading]
        line = self.preamble[-1][0] if self.preamble else self.body[0][0] - 1 if self.body else 0
        return Table(self.names, self.rows, evidence, self.is_whole, self.konect, line)

    @cached_property
    def width(self) -> int:
        return usual_width(self.rows) if self.rows else 2

    @cached_property
    def heading(self) -> list[str] | None:
        """To be passed over if it comes again, as in joined files. Not if it could be an edge."""
        row = split(self.preamble[-1][1], self.separator) if self.preamble else []
        return None if all(map(is_number, row)) else row

    @cached_property
    def names(self) -> list[str]:
        """What the heading, or else a comment just above the rows, calls each column."""
        if not self.rows:
            return []
        if not self.preamble:
            return self._commented_names()
        names = split(self.preamble[-1][1], self.separator)
        above = split(self.preamble[-2][1], self.separator) if self.preamble[1:] else []
        if len(above) == len(names) and all(above) and not any(map(str.isalnum, "".join(names))):
            names = above  # What is below it is a rule, or a row of units.
        if is_lone(names):
            return []
        if len(names) > 1 and (has_row_names(names, self.rows) or self._has_keys(names)):
            return ["", *names]
        fits = abs(self.width - len(names)) <= 1 or named_columns(names) in ((0, 1), (1, 0))
        return names[: max(map(len, self.rows))] if fits else []

    def _has_keys(self, names: list[str]) -> bool:
        """R keeps the rows' old numbers when a table is sorted or filtered."""
        if {len(row) for row in self.rows} != {len(names) + 1} or not Values(self.rows, 0).is_key:
            return False
        return ends_among(self.rows, list(range(self.width)))[0][0] > 0

    def _commented_names(self) -> list[str]:
        above = reversed(self.sample[: self.body[0][0] - 1])
        comment = next((text for _, text in above if text.strip()), "").lstrip("#%/ ")
        names = split(comment, self.separator)
        if len(names) != len(self.rows[0]) or any(map(is_number, names)) or self.konect:
            return []
        return names if self.separator != BLANKS or _are_names(names) else []

    @cached_property
    def _top(self) -> str:
        return next((text + " " for _, text in self.sample if text.strip()), "")

    @property
    def konect(self) -> str:
        """What KONECT's first line says of the edges, such as `dynamic`. Empty if there is none."""
        return (found[2] or "plain") if (found := KONECT.match(self._top)) else ""

    @property
    def directed(self) -> bool | None:
        """What the file says: in KONECT's first line, in SNAP's, or in Gephi's column of types."""
        kinds = {cell.casefold() for row in self.rows for cell in row[2:] if self.names}
        if DIRECTED.match(self._top) or "directed" in kinds:
            return True
        return False if UNDIRECTED.match(self._top) or "undirected" in kinds else None

    @property
    def is_bipartite(self) -> bool:
        return bool((found := KONECT.match(self._top)) and found[1] == "bip")

    def describe_top(self, notify: Notify) -> None:
        if self.preamble:
            (number, line), above = self.preamble[-1], len(self.preamble) - 1
            title = f", and {counted(above, 'line')} above it for a title" if above else ""
            notify(f"took line {number}, {quoted(line)}, for a heading{title}")
        elif self.rows and named_columns(self.rows[0]) and sign_place(self.rows[0]) is None:
            number, line = self.body[0]
            notify(f"took line {number}, {quoted(line)}, for an edge; if it is none, pass --header")

    @property
    def numbered_top(self) -> str | None:
        """Line 1, if it is taken for a row though it reads `0,1`, as pandas' heading would."""
        if not self.rows or self.body[0][0] > 1:
            return None
        numbers = [str(whole_number(cell)) for cell in takewhile(bool, self.rows[0])]
        return self.body[0][1] if counts_columns(numbers) else None


def layout_of(
    sample: list[Line], request: Request, separators: Sequence[str] | None, is_whole: bool
) -> Layout:
    lines = list(islice((line for line in sample if has_content(line[1])), JUDGED_LINES))
    if not lines:
        return Layout(BLANKS, sample, [], [])
    separator, skipped = top_of(lines, request, separators or SEPARATORS)
    skipped = skipped if request.header is None else max(skipped, 1) * request.header
    return Layout(separator, sample, lines[:skipped], lines[skipped:], is_whole)


def _are_names(words: list[str]) -> bool:
    """Any comment may have as many words as the table has columns."""
    short = all(len(word) == 1 or is_attribute(word) for word in words)
    return short or named_columns(words) is not None
