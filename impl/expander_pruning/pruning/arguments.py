"""A pruner's arguments, checked and put into vertex numbers."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from numbers import Integral
from typing import Any

import numpy as np

from expander_pruning.inputs.labelled_graph import LabelledGraph, quoted
from expander_pruning.inputs.phi import parse_phi
from expander_pruning.machinery.adjacency import Adjacency
from expander_pruning.machinery.timeline import Timeline
from expander_pruning.pruning.delay.stack import DrainOrder
from expander_pruning.pruning.views import LabelledSequence
from expander_spec.constants import PRESETS, Constants, Preset, ceil_log2
from expander_spec.elastic import LEAST_PACE
from expander_spec.errors import InputError
from expander_spec.numerics.edge_table import LARGEST_VOLUME, EdgeTable
from expander_spec.protocol import UNDER_AUDIT


def as_the_auditor_numbers(graph: LabelledGraph) -> LabelledGraph:
    """Under an audit, a graph whose labels are 0..n-1 has those as its vertex numbers."""
    table, numbers = graph.table, range(graph.table.size)
    if not UNDER_AUDIT.get() or graph.labels == numbers or set(graph.labels) != set(numbers):
        return graph
    names = np.array(graph.labels, np.int64)
    rows = EdgeTable.build(table.size, names[table.tails], names[table.heads], table.copies)
    table = replace(rows, degrees=table.degrees[names.argsort()])
    return LabelledGraph(table, numbers, graph.source, graph.aliases)


def with_degrees(graph: LabelledGraph, degrees: Mapping[Any, int] | None) -> LabelledGraph:
    """The graph with volumes measured in a larger vector (Definition 6.1)."""
    if degrees is None:
        return graph
    if not isinstance(degrees, Mapping):
        raise InputError("degrees must be a mapping from vertices to integers")
    larger = graph.table.degrees.copy()
    for label, degree in degrees.items():
        vertex = graph.number(label)
        if not isinstance(degree, Integral) or not larger[vertex] <= int(degree) < LARGEST_VOLUME:
            raise InputError(
                f"the degree of {quoted(label)} must be an integer from {larger[vertex]} to 2^52, "
                f"not {quoted(degree)}"
            )
        larger[vertex] = degree
    if sum(larger.tolist()) >= LARGEST_VOLUME:
        raise InputError("the degrees add up to 2^52 or more, which is past the limit")
    return replace(graph, table=replace(graph.table, degrees=larger))


def default_constants(engine: str) -> str:
    """An engine with a floor of its own loses no guarantee to the weaker core of `lean`."""
    return "lean" if engine in ("worst-case", "low-recourse") else "tight"


def preset_for(choice: str | Preset) -> Preset:
    preset = choice if callable(choice) else PRESETS.get(choice)
    if preset is None:
        names = ", ".join(PRESETS)
        raise InputError(f"no constants are called {quoted(choice)}; try {names} or default")
    return preset


def constants_for(choice: str | Preset, phi: Fraction, graph: Adjacency) -> Constants:
    constants = preset_for(choice)(phi, graph.size, graph.edge_count)
    if type(constants) is not Constants or type(constants.source) is not int:
        raise InputError("constants= must give a plain Constants, with an integer source")
    needed = ceil_log2(graph.edge_count + 2) - 1
    if not needed <= constants.batch_levels <= constants.levels:
        raise InputError(f"the constants need {needed} <= batch_levels <= levels on this graph")
    if constants.source < 1 or constants.slack < 0 or constants.core_expansion <= 0:
        raise InputError(
            "the constants promise no expansion: source must be above 1/phi, and slack at least 0"
        )
    given = constants.tolerances
    if given != () and not (
        type(given) is tuple
        and len(given) == constants.levels
        and all(0 <= x <= constants.slack * constants.period(i) for i, x in enumerate(given, 1))
    ):
        raise InputError(
            f"the tolerances must be a tuple of {constants.levels} numbers, each from 0 to the "
            "slack times its level's period; with_tolerances sets both"
        )
    return constants


def allowances(engine: str, pace: int | None, quota: int | None) -> dict[str, int]:
    """Those of the two that were given, by name."""
    given: dict[str, int] = {}
    for name, value, least in ("pace", pace, LEAST_PACE), ("quota", quota, 1):
        if value is None:
            continue
        if engine != "elastic":
            raise InputError(f"only the elastic engine takes a {name}, and this is {engine}")
        if not isinstance(value, Integral) or isinstance(value, bool) or value < least:
            raise InputError(
                f"the {name} must be a whole number of at least {least}, not {quoted(value)}"
            )
        given[name] = int(value)
    return given


def parse_floor(floor: Fraction | str | float, phi: Fraction) -> Fraction:
    """A number written as phi is, or a part of phi such as "phi/30"."""
    text = floor.strip() if isinstance(floor, str) else ""
    relative = text.startswith("phi/")
    try:
        if not relative:
            return parse_phi(floor)
        return phi * parse_phi(text.replace("phi", "1", 1))
    except InputError:
        raise InputError(
            f"the floor must be a number from 1e-12 to 1 such as 1/300, or phi over a whole "
            f"number such as phi/30, not {quoted(floor)}"
        ) from None


def find_arc(graph: LabelledGraph, adjacency: Adjacency, u: Hashable, v: Hashable) -> int:
    arc = adjacency.arc(graph.number(u), graph.number(v))
    if arc is None:
        raise no_such_edge(u, v)
    return arc


def no_such_edge(u: Hashable, v: Hashable) -> InputError:
    return InputError(f"the graph has no edge between {quoted(u)} and {quoted(v)}")


def already_deleted(u: Hashable, v: Hashable) -> InputError:
    return InputError(f"the edge between {quoted(u)} and {quoted(v)} is already deleted")


def edges_of(graph: LabelledGraph, adjacency: Adjacency, deletions: Iterable[Any]) -> list[int]:
    """The edges of a whole sequence of deletions."""
    edges: list[int] = []
    used: Counter[int] = Counter()
    for position, pair in enumerate(deletions, 1):
        try:
            u, v = pair
            edges.append(adjacency.edge(find_arc(graph, adjacency, u, v)))
            used[edges[-1]] += 1
            if used[edges[-1]] > adjacency.copies[edges[-1]]:
                raise already_deleted(u, v)
        except InputError as error:
            raise InputError(f"deletion {position}: {error}") from None
        except (TypeError, ValueError):
            raise InputError(f"deletion {position} is {quoted(pair)}, not a pair") from None
    return edges


def numbered_order(
    order: Callable[[Sequence[Any]], Hashable], graph: LabelledGraph, timeline: Timeline
) -> DrainOrder:
    def pick(pending: Sequence[int]) -> int:
        label = order(LabelledSequence(pending, graph.labels))
        vertex = graph.number(label)
        is_member = timeline.proposed_at[vertex] == timeline.proposed_at[pending[0]]
        if not is_member or timeline.published[vertex]:
            raise InputError(f"the drain order chose {quoted(label)}, which it was not offered")
        return vertex

    return pick
