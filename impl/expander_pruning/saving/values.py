"""Labels, numbers and graphs as data that JSON can hold, and back again with the same types."""

from array import array
from collections.abc import Callable
from dataclasses import asdict
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction
from math import isfinite
from typing import Any
from uuid import UUID

import numpy as np

from expander_pruning.inputs.labelled_graph import LabelledGraph, Source, quoted
from expander_spec.errors import InputError
from expander_spec.numerics.edge_table import LARGEST_VOLUME, Column, EdgeTable

Form = dict[str, Any]
"""An object's plain form: dictionaries and lists of numbers, strings and labels."""

TAGGED: dict[type, tuple[str, Callable[[Any], Any], Callable[[Any], Any]]] = {
    tuple: ("tuple", list, tuple),
    frozenset: ("frozenset", list, frozenset),
    int: ("int", hex, lambda text: int(text, 16)),
    float: ("float", repr, float),
    complex: ("complex", repr, complex),
    bytes: ("bytes", bytes.hex, bytes.fromhex),
    range: ("range", lambda x: [x.start, x.stop, x.step], lambda parts: range(*parts)),
    Fraction: ("fraction", lambda x: [x.numerator, x.denominator], lambda x: Fraction(x[0], x[1])),
    Decimal: ("decimal", str, Decimal),
    UUID: ("uuid", str, UUID),
    date: ("date", date.isoformat, date.fromisoformat),
    time: ("time", time.isoformat, time.fromisoformat),
    datetime: ("datetime", datetime.isoformat, datetime.fromisoformat),
    timedelta: (
        "timedelta",
        lambda x: [x.days, x.seconds, x.microseconds],
        lambda x: timedelta(*x),
    ),
    np.str_: ("numpy.str", str, np.str_),
    np.bytes_: ("numpy.bytes", bytes.hex, lambda text: np.bytes_(bytes.fromhex(text))),
    np.generic: (
        "numpy",
        lambda x: [x.dtype.str, x.tobytes().hex()],
        lambda x: np.frombuffer(bytes.fromhex(x[1]), x[0])[0],
    ),
}
"""The types that are written as {"type": name, "value": ...}: the name, and the two conversions."""
DECODERS = {name: decode for name, _, decode in TAGGED.values()}


def encoded(value: Any, strict: bool) -> Any:
    """A value of any other type raises `InputError` if `strict`, and is otherwise left as it is."""
    kind = type(value)
    if value is None or kind in (str, bool):
        return value
    if (kind is int and value.bit_length() < 64) or (kind is float and isfinite(value)):
        return value
    if kind in (np.ndarray, array):
        return value.tolist()
    if kind is list:
        return [encoded(each, strict) for each in value]
    if kind is dict:
        return {key: encoded(each, strict) for key, each in value.items()}
    if isinstance(value, np.number | np.bool_ | np.datetime64) and kind is value.dtype.type:
        kind = np.generic
    if kind in TAGGED:
        name, encode, _ = TAGGED[kind]
        return {"type": name, "value": encoded(encode(value), strict)}
    if strict:
        what = "code" if callable(value) else f"a label of the type {kind.__name__}"
        raise InputError(f"{quoted(value)} is {what}, which only a pickle can carry")
    return value


def decoded(value: Any) -> Any:
    if type(value) is list:
        return [each if type(each) is int else decoded(each) for each in value]
    if type(value) is not dict:
        return value
    if "type" in value:
        return DECODERS[value["type"]](decoded(value["value"]))
    return {key: decoded(each) for key, each in value.items()}


def column(values: Any, below: int) -> Column:
    """A stored list of integers, each of which must be from 0 to `below` - 1."""
    numbers = np.asarray(values) if len(values) else np.empty(0, np.int64)
    if numbers.dtype.kind != "i" or numbers.ndim != 1 or ((numbers < 0) | (numbers >= below)).any():
        raise ValueError("a number is out of range")
    return numbers.astype(np.int64)


def graph_form(graph: LabelledGraph) -> Form:
    table, labels, source = graph.table, graph.labels, asdict(graph.source)
    del source["dialect"]
    return {
        "labels": labels if isinstance(labels, range) else list(labels),
        "aliases": [list(pair) for pair in graph.aliases.items()],
        "tails": table.tails,
        "heads": table.heads,
        "copies": table.copies,
        "degrees": table.degrees,
        "source": source,
    }


def graph_of_form(form: Form) -> LabelledGraph:
    labels, degrees = form["labels"], column(form["degrees"], LARGEST_VOLUME)
    tails, heads = column(form["tails"], len(degrees)), column(form["heads"], len(degrees))
    table = EdgeTable.build(len(degrees), tails, heads, column(form["copies"], LARGEST_VOLUME))
    if len(labels) != table.size or (tails >= heads).any() or (degrees < table.degrees).any():
        raise ValueError("the labels, edges and degrees do not agree")
    table = EdgeTable(table.tails, table.heads, table.copies, degrees)
    return LabelledGraph(table, labels, Source(**form["source"]), dict(form["aliases"]))
