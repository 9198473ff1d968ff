"""Edge lists: SNAP, KONECT, CSV, TSV, and whatever else has one edge on each line."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from expander_pruning.inputs.columns import cells
from expander_pruning.inputs.columns.cells import Label
from expander_pruning.inputs.columns.headings import FIRST_TWO
from expander_pruning.inputs.columns.request import Request
from expander_pruning.inputs.columns.roles import roles_in
from expander_pruning.inputs.labelled_graph import Dialect, by_first_appearance, quoted
from expander_pruning.reading.raw import RawGraph
from expander_pruning.reading.tables import first_row, streams
from expander_pruning.reading.tables.edge_rows import EdgeRows
from expander_pruning.reading.tables.layout import layout_of
from expander_pruning.reading.tables.shapes import point_out_other_shapes, refuse_other_shapes
from expander_pruning.reading.tables.sides import has_two_sides, with_two_sides
from expander_pruning.reading.text.cells import is_comment
from expander_pruning.reading.text.charsets import Notify
from expander_pruning.reading.text.lines import Text
from expander_spec.errors import InputError
from expander_spec.numerics.edge_table import Column

TOTALS = re.compile(r'"?(grand )?(totals?|sum)\b', re.IGNORECASE)


def read_edge_list(
    text: Text, request: Request, separators: Sequence[str] | None = None
) -> RawGraph:
    """Naming the possible `separators`, or the columns, declares that the file is an edge list."""
    layout, notify = layout_of(text.sample_lines, request, separators, text.is_short), text.notify
    declared = separators is not None or bool(request.columns)
    if not declared:
        refuse_other_shapes(layout)
    reader = EdgeRows(layout, roles := roles_in(layout.table, request))
    if request.stream and layout.rows and not roles.stream and roles.time is None:
        raise InputError("has no times, and no column of signs, as in '+ u v' or 'u v -1'")
    if request.stream is None:
        streams.refuse_joined_signs(layout, roles.ends)
    layout.describe_top(notify)
    for block in text.blocks(after=layout.preamble[-1][0] if layout.preamble else 0):
        reader.read(block)
    reader.joiner.finish()
    if not reader.ends:
        raise InputError("has no edges")
    if TOTALS.match(reader.last) and not TOTALS.match(layout.body[0][1]):
        notify(f"took {quoted(reader.last)} for an edge; if it holds totals, put # before it")
    if not declared and roles.ends == FIRST_TWO:
        point_out_other_shapes(layout, notify)
    skipped = int(request.header is None and _starts_with_no_edge(reader, notify))
    graph = _listed(reader, skipped, request, notify)
    minuses = np.frombuffer(reader.minuses, dtype=np.int64) - skipped
    signed = reader.sign is not None and len(minuses) > 0
    if roles.stream or (
        signed and roles.stream is None and streams.are_deletions(graph.ends, minuses)
    ):
        return _as_stream(graph, reader, minuses, request, notify)
    if reader.negative:
        roles.weight_on(*reader.negative)
    _describe_columns(reader, request, roles.weight, notify)
    if signed and roles.stream is None:
        notify(
            "took the rows with a minus for edges too, since few of them undo an earlier row; "
            "if they are deletions, pass --format updates"
        )
    elif request.stream is None and layout.rows:
        streams.point_out_other_signs(layout, roles.ends, notify)
    return replace(graph, dialect=Dialect(columns=roles.ends, width=layout.width, signed=signed))


def _describe_columns(
    reader: EdgeRows, request: Request, weight: int | None, notify: Notify
) -> None:
    roles, hint = reader.roles, "" if request.ends else " (--columns chooses)"
    if weight is not None and reader.ends.weighted:
        notify(f"read {roles.end_names} as the ends, and column {weight + 1} as the weight{hint}")
    elif reader.extra_columns or roles.ends != FIRST_TWO:
        ignored = "; weights and other columns are ignored" if reader.extra_columns else ""
        notify(f"read only {roles.end_names} as the ends{hint}{ignored}")
    is_absent = roles.weight is not None and not reader.ends.weighted
    replace(roles, guessed=None if is_absent else roles.guessed).point_out_doubts(notify)


def _starts_with_no_edge(reader: EdgeRows, notify: Notify) -> bool:
    codes, layout = reader.ends.column(), reader.layout
    if reader.roles.ends != FIRST_TWO:
        return first_row.heads_other_columns(layout, notify)
    return first_row.is_pandas_heading(_as_numbers(codes, reader.codes.names), layout, notify) or (
        not layout.preamble and not reader.codes.names and first_row.is_size_line(codes, notify)
    )


def _as_numbers(codes: Column, names: dict[Label, int]) -> Column:
    """Where the first two codes stand for `0.0` and `1.0`, all as the numbers that they spell."""
    if (
        not names
        or codes[:2].min() >= 0
        or cells.whole_number(str(next(iter(names)))) not in (0, 1)
    ):
        return codes
    numbers = (cells.whole_number(str(name)) for name in names)
    spelled = [n if n is not None and 0 <= n < 2**62 else -k for k, n in enumerate(numbers, 1)]
    return np.where(codes < 0, np.array(spelled)[np.maximum(-1 - codes, 0)], codes)


def _listed(reader: EdgeRows, skipped: int, request: Request, notify: Notify) -> RawGraph:
    """Every row as an edge, but for the `skipped` first."""
    listed = reader.ends.graph(())
    codes, names = listed.ends[2 * skipped :], reader.codes.names
    if not len(codes):
        raise InputError("has no edges")
    ends, labels = _numbered(codes, names, notify)
    if names:
        _point_out_doubts(ends, labels, reader, request, notify)
    bipartite = request.bipartite
    if bipartite is None:
        if names and all(isinstance(label, int) and 0 <= label < 2**62 for label in labels):
            codes = np.array(labels)[ends]
        bipartite = has_two_sides(codes, reader.layout, reader.roles.ends, notify)
    if bipartite:
        if reader.ends.bad_loop:
            raise reader.ends.bad_loop
        ends, labels = with_two_sides(ends, labels, notify)
    weights = None if listed.weights is None else listed.weights[skipped:]
    return RawGraph(ends, labels, listed.weighted, reader.layout.directed, weights=weights)


def _as_stream(
    graph: RawGraph, reader: EdgeRows, deletions: Column, request: Request, notify: Notify
) -> RawGraph:
    weight = None if reader.roles.weight == reader.roles.sign else reader.roles.weight
    _describe_columns(reader, request, weight, notify)
    stays = streams.final_state(graph.ends, deletions, notify)
    return replace(
        graph,
        ends=graph.ends[np.repeat(stays, 2)],
        weighted=graph.weighted and weight is not None,
        weights=None if graph.weights is None else graph.weights[stays],
    )


def _numbered(
    codes: Column, names: dict[Label, int], notify: Notify
) -> tuple[Column, Sequence[Hashable]]:
    ends, distinct = by_first_appearance(codes)
    if not names:
        return ends, distinct
    others = list(names)
    labels = [code if code >= 0 else others[-1 - code] for code in distinct]
    texts = [name for name in others if isinstance(name, str)]
    if not texts or not all(map(cells.is_respelled, texts)):
        return ends, labels
    if len(texts) < len(labels) and all(map(cells.THOUSANDS.fullmatch, texts)):
        return ends, labels
    notify(f"read labels such as {quoted(texts[0])} as whole numbers")
    numbers: dict[int | None, int] = {}
    merged = [numbers.setdefault(cells.whole_number(str(label)), len(numbers)) for label in labels]
    return np.array(merged)[ends], list(numbers)


def _point_out_doubts(
    ends: Column, labels: Sequence[Hashable], reader: EdgeRows, request: Request, notify: Notify
) -> None:
    texts = [label for label in labels if isinstance(label, str)]
    if reader.doubtful_comment and (marked := next(filter(is_comment, texts), None)):
        raise InputError(
            f"line {reader.doubtful_comment} may be a comment or an edge, since {quoted(marked)} "
            "is a label; put such labels in double quotes, and a space after a comment's mark"
        )
    if reader.missing and cells.MISSING.issuperset(
        t for t in texts if cells.whole_number(t) is None
    ):
        raise cells.missing_vertex(*reader.missing)
    known = set(labels)
    if twin := next((text for text in texts if cells.whole_number(text) in known), None):
        notify(f"{quoted(twin)} and {cells.whole_number(twin)} are read as different vertices")
    elif texts and (2 * len(texts) < len(labels) or _are_grouped(texts, labels)):
        notify(cells.word_among_numbers(texts[0]))
    elif request.header is None and not reader.layout.preamble and _starts_apart(ends):
        notify(
            f"took {quoted(labels[0])} and {quoted(labels[1])} for an edge, though neither "
            "occurs again; if they are a heading, pass --header"
        )


def _are_grouped(texts: list[str], labels: Sequence[Hashable]) -> bool:
    """A spreadsheet may write 1003 as 1,003."""
    return len(texts) < len(labels) and all(map(cells.GROUPED.fullmatch, texts))


def _starts_apart(ends: Column) -> bool:
    return len(ends) > 2 and bool(ends[2:].min() > 1)
