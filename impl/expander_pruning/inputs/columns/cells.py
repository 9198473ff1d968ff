"""What a piece of text names: a number where it plainly is one, else itself."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal

from expander_pruning.inputs.labelled_graph import quoted
from expander_spec.errors import InputError

Label = int | str
Rows = list[list[str]]

INTEGER = re.compile(r"0|-?[1-9][0-9]{0,99}")
NUMBER = re.compile(r"[-+]?(?:\d{1,100}\.?\d{0,100}|\.\d{1,100})(?:[eE](?:[-+]\d?)?\d\d?)?", re.A)
THOUSANDS = re.compile(r"[1-9][0-9]{0,2}\.000")
"""One in some countries, and a thousand in others."""
GROUPED = re.compile(r"\d{1,3}([,.'\s]\d{3})+")

SPREADSHEET_ERRORS = ("#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!")
MISSING = {"NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "None", "inf", "Inf", "Infinity"}
MISSING |= set(SPREADSHEET_ERRORS)
"""What programs write where they have no number. Among words, these are labels like any other."""


def usual_width(rows: Rows) -> int:
    return Counter(map(len, rows)).most_common(1)[0][0]


def cell_at(row: Sequence[str], column: int) -> str:
    """Empty if the row is too short."""
    return row[column] if column < len(row) else ""


def label_of(text: str) -> Label:
    """`7` is the integer, and `007` is text. Accents compare equal however they were composed."""
    if INTEGER.fullmatch(text):
        return int(text)
    return unicodedata.normalize("NFC", text)


def among_numbers(text: str) -> Label:
    """As `label_of`, where the other labels are whole numbers, so that `7.0` is 7 too."""
    is_whole = is_respelled(text) and not THOUSANDS.fullmatch(text)
    return label_of(str(whole_number(text)) if is_whole else text)


def exact_label(text: str) -> Label:
    """For formats whose identifiers are equal only if their characters are."""
    return int(text) if INTEGER.fullmatch(text) else text


def missing_vertex(line: int, text: str) -> InputError:
    return InputError(f"line {line}: {quoted(text)} stands where a vertex's number belongs")


def word_among_numbers(word: Label) -> str:
    return f"other labels are whole numbers, but {quoted(word)} is read as a vertex too"


def is_number(text: str) -> bool:
    return NUMBER.fullmatch(text) is not None


def is_respelled(text: str) -> bool:
    """`7.0` is what becomes of 7 in a column of floats. `007` was written so on purpose."""
    return not (text.isascii() and text.isdigit()) and whole_number(text) is not None


def whole_number(text: str) -> int | None:
    """The integer that `7.0`, `007`, `+7` or `7e0` spells."""
    text = unicodedata.normalize("NFKC", text)
    if not is_number(text):
        return None
    value = Decimal(text)
    return int(value) if value == int(value) else None
