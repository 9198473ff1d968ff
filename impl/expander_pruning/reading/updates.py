"""A stream of updates, read as it arrives: rows with signs, or the edges of a list with times."""

import os
import re
from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime
from decimal import Decimal

from expander_pruning.inputs.arrays import of_pairs
from expander_pruning.inputs.columns import signs
from expander_pruning.inputs.columns.cells import (
    MISSING,
    THOUSANDS,
    Label,
    cell_at,
    is_number,
    is_respelled,
    label_of,
    missing_vertex,
    whole_number,
    word_among_numbers,
)
from expander_pruning.inputs.columns.headings import are_two_kinds
from expander_pruning.inputs.columns.request import Request, parse_request
from expander_pruning.inputs.columns.roles import Roles, roles_in
from expander_pruning.inputs.labelled_graph import LabelledGraph, quoted
from expander_pruning.inputs.weights import weight_cell
from expander_pruning.reading.members import opened_list
from expander_pruning.reading.raw import RawGraph
from expander_pruning.reading.replay import Pair, Replay, Timed, Update
from expander_pruning.reading.tables.first_row import heads_other_columns
from expander_pruning.reading.tables.layout import Layout, layout_of
from expander_pruning.reading.tables.preamble import LONGEST_PREAMBLE
from expander_pruning.reading.tables.rows import Joiner
from expander_pruning.reading.text.byte_source import STANDARD_INPUT, Location
from expander_pruning.reading.text.cells import COMMENTS, SEPARATORS, has_content, split
from expander_pruning.reading.text.charsets import Decoder, Notify
from expander_pruning.reading.text.lines import Text
from expander_spec.errors import InputError

FORMS = "'+ u v', '- u v', 'time + u v weight', 'u v +1 time' or, with --time, 'u v time'"
REMEDY = "; a first line such as '# op time u v' names the columns"
CLOCK = re.compile(r"\d\d:\d\d.*")


def read_updates(
    path: Location,
    graph: LabelledGraph | None = None,
    *,
    notify: Notify = lambda note: None,
    encoding: str | None = None,
    weighted: bool = True,
    columns: Sequence[int | str] | str | None = None,
    weight: int | str | None = None,
    time: int | str | None = None,
    window: float | str | None = None,
    header: bool | None = None,
    bipartite: bool | None = None,
) -> Iterator[Update]:
    """Each update as soon as its line is whole. `-` is standard input.

    A timed or directed stream may repeat an edge; in any other, whether an edge is there is for the
    caller to say. With a `window`, an edge leaves that long after its last insertion. A vertex of
    the `graph` that the stream starts from has its label there. The rest is as in `read_graph`.
    """
    request = parse_request(
        columns, weight, time, window, weighted=weighted, header=header, bipartite=bipartite
    )
    fallback = encoding or (graph.source.dialect.encoding if graph else None)
    with opened_list(path) as chunks:
        text = Text(chunks, Decoder(notify, fallback=fallback))
        yield from _updates(text, request, graph, path != STANDARD_INPUT and os.path.isfile(path))


def read_last_window(text: Text, request: Request) -> RawGraph:
    edges: dict[Pair, Update] = {}
    for update in _updates(text, request, None, may_wait=True):
        if edges.pop(pair := frozenset((update.u, update.v)), None) is None:
            edges[pair] = update
    listing = of_pairs((update[2:] for update in edges.values()), triples=True)
    return RawGraph(listing.ends, listing.labels, request.weighted, weights=listing.weights())


def _updates(
    text: Text, request: Request, graph: LabelledGraph | None, may_wait: bool
) -> Iterator[Update]:
    """A pipe's writer may be waiting for an answer, so there we judge only what has arrived."""
    if (found := _top(text, replace(request, stream=True), may_wait)) is None:
        text.notify("holds no updates")
        return
    layout, roles = found
    if request.window and roles.time is None:
        raise InputError("--window needs a column of times; name it with --time")
    rows = _Reader(layout, roles, request, graph, text.notify).rows(text)
    if may_wait and not roles.stream:
        listed = list(rows)
        if all(time is not None for time, _ in listed):
            listed.sort(key=lambda row: row[0] or 0)
        rows = iter(listed)
    if roles.time is None and not layout.directed:
        yield from (update for _, update in rows)
    else:
        replay = Replay(
            _weights(graph), request, layout.directed, weighted=roles.weight is not None
        )
        yield from replay.updates(rows, text.notify)


def _weights(graph: LabelledGraph | None) -> dict[Pair, float]:
    if graph is None:
        return {}
    weights = graph.table.copies if graph.weights is None else graph.weights
    rows = zip(graph.table.rows(), weights.tolist(), strict=True)
    return {frozenset((graph.labels[u], graph.labels[v])): weight for (u, v, _), weight in rows}


def _top(text: Text, request: Request, may_wait: bool) -> tuple[Layout, Roles] | None:
    """The layout that a table would have, or else any that makes an update of the first row."""
    for sample in [text.sample_lines] if may_wait else text.samples():
        lines = [line for _, line in sample if has_content(line)]
        if lines and request.header is None and _has_sign(lines[0]):
            request = replace(request, header=False)
        faults = []
        for separators in (SEPARATORS, *zip(SEPARATORS)):
            layout = layout_of(sample, request, separators, may_wait and text.is_short)
            try:
                if layout.rows:
                    return layout, _roles(layout, request)
                if separators is SEPARATORS:
                    break
            except InputError as error:
                faults.append(error)
        if faults and (len(lines) > LONGEST_PREAMBLE or any(map(_starts_like_an_update, lines))):
            break
    if faults:
        raise faults[0]
    return None


def _roles(layout: Layout, request: Request) -> Roles:
    roles, first = roles_in(layout.table, request), layout.rows[0]
    for number, line in layout.preamble if request.header is None else ():
        row = split(line, layout.separator)
        if _has_sign(line) or (
            _is_word(row[0] or "0") and all(is_number(cell_at(row, c)) for c in roles.ends)
        ):
            raise _malformed(number, line)
    signed = roles.sign is not None and signs.sign_of(cell_at(first, roles.sign))
    if len(first) <= max(roles.ends) or not (signed if roles.stream else roles.time is not None):
        raise _malformed(*layout.body[0])
    return roles


class _Reader:
    def __init__(
        self,
        layout: Layout,
        roles: Roles,
        request: Request,
        graph: LabelledGraph | None,
        notify: Notify,
    ) -> None:
        self.layout, self.roles, self.request = layout, roles, request
        self.graph, self.notify = graph, notify
        self.has_words = any(_is_word(layout.rows[0][end]) for end in roles.ends)
        two_kinds = are_two_kinds(*(cell_at(layout.names, end) for end in roles.ends))
        self.bipartite = request.bipartite
        if self.bipartite is None:
            self.bipartite = layout.is_bipartite or (two_kinds and not self.has_words)
        self.kinds: dict[type, Label] = {}
        """A label of each type so far."""

    def rows(self, text: Text) -> Iterator[Timed]:
        layout, joiner, first = self.layout, Joiner(), True
        layout.describe_top(self.notify)
        skipped = self.request.header is None and heads_other_columns(layout, self.notify)
        for number, line in text.lines(after=layout.body[0][0] - (not skipped)):
            row = (joiner.held or has_content(line)) and joiner.row(number, line, layout.separator)
            if row and (fields := split(row[1], layout.separator)) != layout.heading:
                update, time = self._update(*row, fields), self._time(row[0], fields)
                if first and (len(fields) > 3 or not self.roles.stream or fields[0] == "1"):
                    self._describe(update)
                first = False
                yield time, update
        joiner.finish()

    def _describe(self, update: Update) -> None:
        edge = f"the edge between {quoted(update.u)} and {quoted(update.v)}"
        act = (
            f"inserts {edge}, with weight {update.weight:g}"
            if update.inserts
            else f"deletes {edge}"
        )
        self.notify(f"as it is read, line {update.line} {act}{'' if self.layout.names else REMEDY}")
        if self.roles.doubt:
            self.notify(self.roles.doubt)

    def _update(self, number: int, line: str, fields: list[str]) -> Update:
        roles = self.roles
        sign = 1 if roles.sign is None else signs.sign_of(cell_at(fields, roles.sign))
        if sign is None or any(cell_at(fields, end) in ("", *COMMENTS) for end in roles.ends):
            raise _malformed(number, line)
        u, v = (self._label(number, fields[end]) for end in roles.ends)
        v = f"r{v}" if self.bipartite else v
        cell = weight_cell(line, fields, roles.weight) if sign > 0 and u != v else None
        return Update(
            number, sign > 0, self._known(u), self._known(v), roles.weight_on(number, cell)
        )

    def _time(self, number: int, fields: list[str]) -> Decimal | None:
        """A date is in seconds since 1970. Only a window needs every time."""
        if (column := self.roles.time) is None or (self.roles.stream and not self.request.window):
            return None
        cell, after = cell_at(fields, column), cell_at(fields, column + 1)
        if is_number(cell) and not signs.DAY.fullmatch(cell_at(self.layout.rows[0], column)):
            return Decimal(cell)
        try:
            moment = datetime.fromisoformat(f"{cell} {after}" if CLOCK.fullmatch(after) else cell)
            return Decimal(str(moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()))
        except ValueError:
            if not self.request.window:
                return None
        raise InputError(
            f"line {number}: a time is a number, or a date as in 2024-03-01, not {quoted(cell)}"
        )

    def _label(self, number: int, text: str) -> Label:
        if text in MISSING and not self.has_words:
            raise missing_vertex(number, text)
        if not self.has_words and is_respelled(text) and not THOUSANDS.fullmatch(text):
            text = str(whole_number(text))
        if type(label := label_of(text)) not in self.kinds:
            self.kinds[type(label)] = label
            if len(self.kinds) > 1:
                self.notify(f"line {number}: {word_among_numbers(self.kinds[str])}")
        return label

    def _known(self, label: Label) -> Hashable:
        if self.graph is not None:
            with suppress(InputError):
                return self.graph.labels[self.graph.number(label)]
        return label


def _is_word(cell: str) -> bool:
    return not is_number(cell) and whole_number(cell) is None and cell not in MISSING


def _has_sign(line: str) -> bool:
    return any(signs.sign_place(split(line, separator)) is not None for separator in SEPARATORS)


def _starts_like_an_update(line: str) -> bool:
    firsts = (split(line, separator)[0] for separator in SEPARATORS)
    return any(signs.is_time(x) or x in signs.PLAIN_SIGNS or x[:1] == "+" for x in firsts)


def _malformed(number: int, line: str) -> InputError:
    return InputError(f"line {number}: expected an update such as {FORMS}, found {quoted(line)}")
