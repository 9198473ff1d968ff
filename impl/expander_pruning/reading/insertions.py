"""The rows of a list of deletions that insert an edge instead."""

import re

from expander_pruning.inputs.columns import signs
from expander_pruning.inputs.columns.headings import OPERATIONS, Columns, column_called
from expander_spec.errors import InputError

JOINED_PLUS = re.compile(r"\+\d+")
"""As in `+7 9`."""


class Insertions:
    """Refuses the lines of a stream that add an edge. A bare 1 is one only among -1s."""

    def __init__(self, signed: bool, numbered: bool) -> None:
        """If the graph is `signed`, a sign after an edge's ends is the edge's own.

        Unless it is `numbered`, a label may start with a plus, as a telephone number does.
        """
        self.signed, self.numbered, self.dynamic = signed, numbered, False
        self.seen: dict[tuple[int, int | None], int] = {}
        """By column and sign, the first line. None stands for anything that is no sign."""

    def refuse(self, number: int, fields: list[str], ends: Columns, names: list[str]) -> None:
        if JOINED_PLUS.fullmatch(fields[ends[0]]) and self.numbered:
            raise _refusal(number)
        for column, cell in enumerate(fields):
            if column in ends:
                continue
            self.seen.setdefault((column, sign := signs.sign_of(cell)), number)
            if sign is None or (column, 1) not in self.seen:
                continue
            named = column == column_called(names, OPERATIONS) or (self.dynamic and column == 2)
            if self.signed and column > min(ends) and not named:
                continue
            plain = cell.casefold() in signs.PLUS or column == signs.sign_place(fields)
            mixed = (column, -1) in self.seen and cell in signs.NUMBER_SIGNS
            if named or ((plain or mixed) and (column, None) not in self.seen):
                raise _refusal(self.seen[column, 1])


def _refusal(number: int) -> InputError:
    return InputError(
        f"line {number}: this is an insertion, but pruning only deletes; "
        "xprune sparsify --updates takes both"
    )
