"""Lines as the rows of a table, where a quoted cell may hold line breaks."""

from expander_pruning.reading.text.cells import ends_within_quotes
from expander_pruning.reading.text.lines import Line
from expander_spec.errors import InputError

MOST_LINES_IN_A_ROW = 200
LONGEST_ROW = 1 << 17
WIDEST_EDGE = 4
"""Two ends, a weight and a time."""


def check_length(number: int, row: str) -> None:
    if len(row) > LONGEST_ROW:
        raise InputError(
            f"line {number} is past the limit of {LONGEST_ROW:,} characters for an edge"
        )


class Joiner:
    """Holds lines back until their quotes close."""

    def __init__(self) -> None:
        self.held: Line | None = None

    def row(self, number: int, line: str, separator: str) -> Line | None:
        """The row that this line completes, with the number of its first line."""
        check_length(number, line)
        if self.held is not None:
            if number - self.held[0] >= MOST_LINES_IN_A_ROW or len(self.held[1]) > LONGEST_ROW:
                self.finish()
            number, line = self.held[0], f"{self.held[1]}\n{line}"
        self.held = (number, line) if ends_within_quotes(line, separator) else None
        return None if self.held else (number, line)

    def finish(self) -> None:
        if self.held is not None:
            raise InputError(f"line {self.held[0]}: a quotation mark is never closed")
