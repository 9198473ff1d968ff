"""A stream of updates, read as it arrives: rows with signs, or the edges of a list with times."""

import re
from collections.abc import Hashable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime
from decimal import Decimal
from typing import Any

from expander_pruning.inputs.arrays import of_pairs
from expander_pruning.inputs.columns import cells, signs
from expander_pruning.inputs.columns.cells import Label
from expander_pruning.inputs.columns.headings import are_two_kinds
from expander_pruning.inputs.columns.request import Request, parse_request
from expander_pruning.inputs.columns.roles import Roles, roles_in
from expander_pruning.inputs.columns.values import ticks_in_a_second
from expander_pruning.inputs.labelled_graph import LabelledGraph, quoted
from expander_pruning.inputs.weights import weight_cell
from expander_pruning.reading.formats.dimacs import problem_line
from expander_pruning.reading.members import opened_list
from expander_pruning.reading.raw import RawGraph
from expander_pruning.reading.replay import Pair, Replay, Timed, Update
from expander_pruning.reading.tables.first_row import heads_other_columns
from expander_pruning.reading.tables.layout import Layout, layout_of
from expander_pruning.reading.tables.preamble import LONGEST_PREAMBLE
from expander_pruning.reading.tables.rows import Joiner
from expander_pruning.reading.tables.shapes import refuse_other_shapes
from expander_pruning.reading.text.byte_source import Location, is_pipe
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
    **table: Any,
) -> Iterator[Update]:
    """Each update as soon as its line is whole. `-` is standard input.

    A timed or directed stream may repeat an edge; in any other, whether an edge is there is for the
    caller to say. With a `window`, an edge leaves that long after its last insertion. A vertex of
    the `graph` that the stream starts from has its label there. `table` is `columns`, `weight`,
    `time`, `window`, `header` and `bipartite` as in `read_graph`, and `weighted`, which is on.
    """
    request, fallback = parse_request(**table), graph.source.dialect.encoding if graph else None
    with opened_list(path, Decoder(notify, fallback=encoding or fallback)) as text:
        yield from _updates(text, request, graph, may_wait=not is_pipe(path))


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
    if request.window:
        if roles.time is None:
            raise InputError("--window needs a column of times; name it with --time")
        unit = "seconds" if request.in_seconds else "its own unit, or seconds for dates"
        text.notify(f"the window over column {roles.time + 1} is {request.window}, in {unit}")
    rows: Iterable[Timed] = _Reader(text, layout, roles, request).rows(graph)
    if may_wait and not roles.stream:
        rows = list(rows)
        if all(time is not None for time, _ in rows):
            rows.sort(key=lambda row: row[0] or 0)
    if roles.time is None and not layout.directed:
        yield from (update for _, update in rows)
    else:
        replay = Replay(_weights(graph), request.window, layout.directed, roles.weight is not None)
        yield from replay.updates(rows, text.notify)


def _weights(graph: LabelledGraph | None) -> dict[Pair, float]:
    if graph is None:
        return {}
    weights = graph.table.copies if graph.weights is None else graph.weights
    rows = zip(graph.table.rows(), weights.tolist(), strict=True)
    return {frozenset((graph.labels[u], graph.labels[v])): weight for (u, v, _), weight in rows}


def _top(text: Text, request: Request, may_wait: bool) -> tuple[Layout, Roles] | None:
    """The layout that a table would have, or else any in which the first line has a sign."""
    for sample in [text.sample_lines] if may_wait else text.samples():
        if problem := problem_line(sample):  # DIMACS' arcs, `a u v`, are insertions.
            sample = [(number, line if number > problem[0] else "") for number, line in sample]
        lines = [line for _, line in sample if has_content(line)]
        if lines and request.header is None and _has_sign(lines[0]):
            request = replace(request, header=False)
        faults = []
        for separators in (SEPARATORS, *zip(SEPARATORS if request.header is False else ())):
            layout = layout_of(sample, request, separators, may_wait and text.is_short)
            try:
                if layout.rows:
                    return layout, _roles(layout, request)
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
        if _has_sign(line):
            raise _malformed(number, line)
    signed = roles.sign is not None and signs.sign_of(cells.cell_at(first, roles.sign))
    if len(first) <= max(roles.ends) or not (signed if roles.stream else roles.time is not None):
        raise _malformed(*layout.body[0])
    if not roles.stream and not request.columns:
        refuse_other_shapes(layout)
    return roles


class _Reader:
    def __init__(self, text: Text, layout: Layout, roles: Roles, request: Request) -> None:
        self.text, self.layout, self.roles, self.request = text, layout, roles, request
        self.has_words = any(_is_word(layout.rows[0][end]) for end in roles.ends)
        named = are_two_kinds(*(cells.cell_at(layout.names, end) for end in roles.ends))
        two_kinds = layout.is_bipartite or (named and not self.has_words)
        self.bipartite = two_kinds if request.bipartite is None else request.bipartite
        self.kinds: dict[type, Label] = {}
        """A label of each type so far."""

    def rows(self, graph: LabelledGraph | None) -> Iterator[Timed]:
        layout, notify, joiner, first = self.layout, self.text.notify, Joiner(), True
        layout.describe_top(notify)
        skipped = self.request.header is None and heads_other_columns(layout, notify)
        for number, line in self.text.lines(after=layout.body[0][0] - (not skipped)):
            row = (joiner.held or has_content(line)) and joiner.row(number, line, layout.separator)
            if row and (fields := split(row[1], layout.separator)) != layout.heading:
                update, time = self._update(*row, fields), self._time(row[0], fields)
                update = update._replace(u=_known(update.u, graph), v=_known(update.v, graph))
                if first and (len(fields) > 3 or not self.roles.stream or fields[0] == "1"):
                    notify(_described(update) + ("" if layout.names else REMEDY))
                    self.roles.point_out_doubts(notify)
                first = False
                yield time, update
        joiner.finish()

    def _update(self, number: int, line: str, fields: list[str]) -> Update:
        roles = self.roles
        sign = 1 if roles.sign is None else signs.sign_of(cells.cell_at(fields, roles.sign))
        if sign is None or any(cells.cell_at(fields, end) in ("", *COMMENTS) for end in roles.ends):
            raise _malformed(number, line)
        u, v = (self._label(number, fields[end]) for end in roles.ends)
        v = f"r{v}" if self.bipartite else v
        cell = weight_cell(line, fields, roles.weight) if sign > 0 and u != v else None
        return Update(number, sign > 0, u, v, roles.weight_on(number, cell))

    def _time(self, number: int, fields: list[str]) -> Decimal | None:
        """A date is in seconds since 1970. Only a window needs every time."""
        if (column := self.roles.time) is None or (self.roles.stream and not self.request.window):
            return None
        cell, first = (cells.cell_at(row, column) for row in (fields, self.layout.rows[0]))
        if cells.is_number(cell) and not signs.DAY.fullmatch(first):
            ticks = ticks_in_a_second(float(cell)) if self.request.in_seconds else None
            return Decimal(cell) / (ticks or 1)
        # The day and the time of day may be in two columns, of which this is either.
        day, *after = fields[column - bool(column and CLOCK.fullmatch(cell)) :] or [""]
        day = day.replace("/", "-") if day[:4].isdigit() else day
        written = " ".join([day, *filter(CLOCK.fullmatch, after[:1])]).removesuffix(" UTC")
        with suppress(ValueError):
            moment = datetime.fromisoformat(written)
            return Decimal(str(moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()))
        if not self.request.window:
            return None
        raise InputError(
            f"line {number}: a time is a number, or a date as in 2024-03-01, not {quoted(cell)}"
        )

    def _label(self, number: int, text: str) -> Label:
        if text in cells.MISSING and not self.has_words:
            raise cells.missing_vertex(number, text)
        label = cells.label_of(text) if self.has_words else cells.among_numbers(text)
        if type(label) not in self.kinds:
            self.kinds[type(label)] = label
            if len(self.kinds) > 1:
                self.text.notify(f"line {number}: {cells.word_among_numbers(self.kinds[str])}")
        return label


def _known(label: Hashable, graph: LabelledGraph | None) -> Hashable:
    with suppress(InputError):
        return label if graph is None else graph.labels[graph.number(label)]
    return label


def _described(update: Update) -> str:
    edge = f"the edge between {quoted(update.u)} and {quoted(update.v)}"
    act = f"inserts {edge}, with weight {update.weight:g}" if update.inserts else f"deletes {edge}"
    return f"as it is read, line {update.line} {act}"


def _is_word(cell: str) -> bool:
    return (
        not cells.is_number(cell) and cells.whole_number(cell) is None and cell not in cells.MISSING
    )


def _has_sign(line: str) -> bool:
    return any(signs.sign_place(split(line, separator)) is not None for separator in SEPARATORS)


def _starts_like_an_update(line: str) -> bool:
    firsts = (split(line, separator)[0] for separator in SEPARATORS)
    return any(signs.is_time(x) or x in signs.PLAIN_SIGNS or x[:1] == "+" for x in firsts)


def _malformed(number: int, line: str) -> InputError:
    return InputError(f"line {number}: expected an update such as {FORMS}, found {quoted(line)}")
