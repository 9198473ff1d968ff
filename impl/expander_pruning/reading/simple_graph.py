"""From the edges that a file lists to the loop-free graph that is used."""

from collections.abc import Hashable, Sequence

import numpy as np

from expander_pruning.inputs.labelled_graph import (
    LabelledGraph,
    Source,
    Weights,
    check_size,
    chosen,
    counted,
    largest_component,
)
from expander_pruning.inputs.weights import Mentions
from expander_pruning.reading.raw import RawGraph
from expander_spec.errors import InputError
from expander_spec.numerics.edge_table import Column, EdgeTable


def simplified(
    raw: RawGraph, notes: Sequence[str], *, multigraph: bool, whole: bool, weighted: bool
) -> LabelledGraph:
    """Unless `whole`, the largest component: of several, the one whose first vertex comes first."""
    size = len(raw.labels)
    if not size:
        raise InputError("has no vertices")
    check_size(vertices=size)
    ends, labels = (raw.ends, raw.labels) if whole else _without_isolated(raw)
    mentions = Mentions(len(labels), ends)
    listed, loops = mentions.table, mentions.loops
    if raw.mirrored:
        listed = EdgeTable.build(
            listed.size, listed.tails, listed.heads, np.maximum(*mentions.counts)
        )
    table = listed if multigraph else _simple(listed)
    largest, parts = largest_component(table)
    parts += size - len(labels)
    said = [*notes, *_dropped(raw, loops, listed.edge_count - table.edge_count, weighted)]
    if multigraph and not raw.mirrored and mentions.is_doubled:
        said.append("every pair comes in both directions, so --multigraph doubles the graph")
    weights = lengths = None
    if raw.weights is not None and raw.weighted:
        one_way = raw.mirrored or not (multigraph or raw.directed is False)
        weights, lengths = mentions.merged(raw.weights, one_way)
        said += _combined(mentions, raw.weights, one_way) if one_way or not multigraph else []
    if parts > 1 and not whole:
        said.append(
            f"kept the largest of {parts:,} components: {largest.sum():,} of {size:,} vertices and "
            f"{table.degrees[largest].sum() // 2:,} of {counted(table.edge_count, 'edge')}"
        )
    source = Source(size, table.edge_count, loops, parts, tuple(said), raw.dialect)
    graph = LabelledGraph(table, labels, source, raw.aliases, weights, lengths)
    graph = graph.with_unit_weights() if weighted and weights is None else graph
    return graph if whole else graph.restricted(largest)


def _without_isolated(raw: RawGraph) -> tuple[Column, Sequence[Hashable]]:
    """So that a header which claims many vertices costs nothing for those that have no edge."""
    if len(raw.labels) <= len(raw.ends):
        return raw.ends, raw.labels
    present = np.union1d(raw.ends, [0])
    return np.searchsorted(present, raw.ends), chosen(raw.labels, present)


def _simple(table: EdgeTable) -> EdgeTable:
    degrees = np.bincount(table.tails, minlength=table.size)
    degrees += np.bincount(table.heads, minlength=table.size)
    return EdgeTable(table.tails, table.heads, np.ones_like(table.copies), degrees)


def _dropped(raw: RawGraph, loops: int, repeats: int, weighted: bool) -> list[str]:
    notes = {
        "ignored the directions of the edges": raw.directed,
        "ignored the weights": raw.weighted and not weighted,
        "found no weights, so each edge has the weight 1": weighted and not raw.weighted,
        f"dropped {counted(loops, 'self-loop')}": loops,
        f"merged {counted(repeats, 'repeated or reversed edge')}; --multigraph keeps them": repeats,
    }
    return [note for note, happened in notes.items() if happened]


def _combined(mentions: Mentions, weights: Weights, one_way: bool) -> list[str]:
    added = np.count_nonzero((np.maximum if one_way else np.add)(*mentions.counts) > 1)
    up, down = mentions.by_direction(weights)
    uneven = np.count_nonzero((up != down) & (np.minimum(up, down) > 0))
    notes = {
        f"added up the weights of {counted(int(added), 'repeated edge')}": added,
        f"took the heavier direction of {counted(int(uneven), 'edge')}": uneven and one_way,
    }
    return [note for note, happened in notes.items() if happened]
