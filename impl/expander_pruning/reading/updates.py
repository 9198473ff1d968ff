"""A stream of insertions and deletions, read as it arrives. Its first row settles the layout."""

from collections.abc import Hashable, Iterator
from contextlib import suppress
from typing import NamedTuple

from expander_pruning.inputs import headings
from expander_pruning.inputs.labelled_graph import LabelledGraph, quoted
from expander_pruning.reading.members import opened_list
from expander_pruning.reading.tables import signs
from expander_pruning.reading.tables.layout import KONECT
from expander_pruning.reading.tables.preamble import LONGEST_PREAMBLE
from expander_pruning.reading.tables.rows import Joiner, cell_at
from expander_pruning.reading.text.byte_source import Location
from expander_pruning.reading.text.cells import COMMENTS, SEPARATORS, is_blank, is_comment, split
from expander_pruning.reading.text.charsets import Decoder, Notify
from expander_pruning.reading.text.labels import (
    MISSING,
    THOUSANDS,
    Label,
    is_number,
    is_respelled,
    label_of,
    missing_vertex,
    whole_number,
    word_among_numbers,
)
from expander_pruning.reading.text.lines import Line, Text
from expander_pruning.reading.text.weight_cells import weight_cell, weight_on
from expander_spec.errors import InputError

FORMS = "'+ u v', '- u v', 'time + u v weight' or 'u v +1 time'"
REMEDY = "; a first line such as '# op time u v' names the columns"


class Update(NamedTuple):
    line: int
    inserts: bool
    u: Hashable
    v: Hashable
    weight: float
    """1 if the line gives none, and for a deletion."""


class _Form(NamedTuple):
    separator: str
    sign: int
    ends: headings.Columns
    weight: int | None
    needs_weight: bool
    """Under a heading that names the weight, an empty cell is a gap and not just padding."""


def read_updates(
    path: Location,
    graph: LabelledGraph | None = None,
    *,
    notify: Notify = lambda note: None,
    encoding: str | None = None,
) -> Iterator[Update]:
    """Each update as soon as its line is whole. `-` is standard input.

    Whether an edge is there is for the caller to say. A vertex of the `graph` that the stream
    starts from comes out under its label there. `encoding` is for a stream that is not UTF-8.
    """
    fallback = encoding or (graph.source.dialect.encoding if graph else None)
    with opened_list(path) as chunks:
        reader = _Reader(graph, notify)
        for number, line in Text(chunks, Decoder(notify, fallback=fallback)).lines():
            if update := reader.read(number, line):
                yield update
        reader.finish()


class _Reader:
    def __init__(self, graph: LabelledGraph | None, notify: Notify) -> None:
        self.graph, self.notify, self.joiner = graph, notify, Joiner()
        self.form: _Form | None = None
        self.above = ""
        """The last line before the first update, which may name the columns."""
        self.unexplained: list[Line] = []
        self.bipartite = self.has_words = False
        self.kinds: dict[type, Label] = {}
        """A label of each type so far."""

    def read(self, number: int, line: str) -> Update | None:
        if not self.joiner.held and (is_blank(line) or is_comment(line)):
            if self.form is None and not is_blank(line):
                self.above = line.lstrip("#%/ ")
                self.bipartite |= bool((konect := KONECT.match(line)) and konect[1] == "bip")
            return None
        if self.form is None:
            return self._first(number, line)
        row = self.joiner.row(number, line, self.form.separator)
        if row is None or (self.unexplained and row[1] == self.above):
            return None
        return self._update(self.form, *row)

    def finish(self) -> None:
        self.joiner.finish()
        if self.form is None and self.unexplained and not self._has_heading():
            raise _malformed(*self.unexplained[0])
        if self.form is None:
            self.notify("holds no updates")

    def _first(self, number: int, line: str) -> Update | None:
        forms = (self._form(line, each, plain) for plain in (True, False) for each in SEPARATORS)
        if (form := next(filter(None, forms), None)) is None:
            self.unexplained.append((number, line))
            self.above = line
            if _starts_like_an_update(line) or len(self.unexplained) > LONGEST_PREAMBLE:
                raise _malformed(number, line)
            return None
        self.form, fields = form, split(line, form.separator)
        self.has_words = any(_is_word(fields[end]) for end in form.ends if end < len(fields))
        # Among words, a line without a sign may be an update that lacks it.
        if self.has_words and self.unexplained and not self._has_heading():
            raise _malformed(*self.unexplained[0])
        for earlier, text in self.unexplained:
            self.notify(f"took line {earlier}, {quoted(text)}, for a title or a heading")
        if (update := self.read(number, line)) and len(fields) > 3:
            self.notify(_described(update) + ("" if self._has_heading() else REMEDY))
        return update

    def _has_heading(self) -> bool:
        return any(_names_columns(split(self.above, separator)) for separator in SEPARATORS)

    def _form(self, line: str, separator: str, plain: bool) -> _Form | None:
        """`plain` signs are tried under every separator before 1 and -1 are."""
        fields, names = split(line, separator), split(self.above, separator)
        if not _names_columns(names) or not -1 <= len(names) - len(fields) <= 1:
            names = []
        place = signs.named_place(names, fields)
        if place is None:
            place = signs.sign_place(fields) if plain else signs.number_place(fields)
        if place is None:
            return None
        ends = headings.columns_under(names) if names else signs.ends_beside(fields, place)
        if names and ends and (place in ends or max(ends) >= len(fields)):
            ends = signs.ends_beside(fields, place)
        if ends is None or any(headings.is_never_an_end(cell_at(names, end)) for end in ends):
            return None
        weight = signs.weight_place(names, ends, place, fields)
        return _Form(
            separator, place, ends, weight, headings.weight_column(names, ends) is not None
        )

    def _update(self, form: _Form, number: int, line: str) -> Update:
        fields = split(line, form.separator)
        sign = (
            signs.sign_of(fields[form.sign]) if len(fields) > max(form.sign, *form.ends) else None
        )
        if sign is None or any(fields[end] in ("", *COMMENTS) for end in form.ends):
            raise _malformed(number, line)
        u, v = (self._label(number, fields[end]) for end in form.ends)
        self._point_out_mixing(number, u, v)
        cell = weight_cell(line, fields, form.weight) if sign > 0 else None
        weight = weight_on(number, cell if cell or form.needs_weight else None)
        v = f"r{v}" if self.bipartite else v
        return Update(number, sign > 0, self._known(u), self._known(v), weight)

    def _point_out_mixing(self, number: int, *labels: Label) -> None:
        if len(self.kinds) > 1:
            return
        self.kinds |= {type(label): label for label in labels}
        if len(self.kinds) > 1:
            self.notify(f"line {number}: {word_among_numbers(self.kinds[str])}")

    def _label(self, number: int, text: str) -> Label:
        if text in MISSING and not self.has_words:
            raise missing_vertex(number, text)
        if not self.has_words and is_respelled(text) and not THOUSANDS.fullmatch(text):
            return label_of(str(whole_number(text)))
        return label_of(text)

    def _known(self, label: Label) -> Hashable:
        if self.graph is not None:
            with suppress(InputError):
                return self.graph.labels[self.graph.number(label)]
        return label


def _is_word(cell: str) -> bool:
    return not is_number(cell) and whole_number(cell) is None and cell not in MISSING


def _names_columns(names: list[str]) -> bool:
    known = headings.named_columns(names) or headings.twin_columns(names)
    return len(names) > 2 and bool(known or any(map(headings.is_attribute, names)))


def _starts_like_an_update(line: str) -> bool:
    firsts = (split(line, separator)[0] for separator in SEPARATORS)
    return any(
        is_number(first) or first in signs.PLAIN_SIGNS or first[:1] == "+" for first in firsts
    )


def _described(update: Update) -> str:
    edge = f"the edge between {quoted(update.u)} and {quoted(update.v)}"
    act = f"inserts {edge}, with weight {update.weight:g}" if update.inserts else f"deletes {edge}"
    return f"as it is read, line {update.line} {act}"


def _malformed(number: int, line: str) -> InputError:
    return InputError(f"line {number}: expected an update such as {FORMS}, found {quoted(line)}")
