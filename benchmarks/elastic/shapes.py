"""Blobs of several sizes, on a core and on each other."""

from collections.abc import Sequence
from dataclasses import replace
from math import ceil

import numpy as np

from benchmarks.pruning.instances import Instance
from expander_pruning import avalanche
from expander_pruning.inputs.avalanche import BLOB_CYCLES, LINKS
from expander_spec import bounds
from expander_spec.numerics.edge_table import EdgeTable


def with_small_blobs(
    blob: int, beside: Sequence[int], upon: Sequence[int] = (), *, seed: int
) -> Instance:
    """An avalanche with more blobs, which hang from its core or from its blob.

    They are numbered after the core, and their links come after the large blob's.
    """
    made = avalanche(blob, seed=seed)
    table, deletions = made.graph.table, list(made.deletions)
    columns, size = [(table.tails, table.heads, table.copies)], table.size
    hung = [(x, range(blob, size)) for x in beside] + [(x, range(blob)) for x in upon]
    for number, (count, anchors) in enumerate(hung, 1):
        small = avalanche(count, len(anchors), seed + 100 * number)
        name, own = np.array([*range(size, size + count), *anchors]), small.graph.table
        rows = own.tails < count
        columns.append((name[own.tails[rows]], name[own.heads[rows]], own.copies[rows]))
        deletions += [(int(name[u]), int(name[v])) for u, v in small.deletions]
        size += count
    return Instance.of(
        EdgeTable.build(size, *map(np.concatenate, zip(*columns, strict=True))), deletions, seed
    )


def just_after_tipping(instance: Instance, blob: int) -> Instance:
    """The small blobs lose all their links just after the large one first traps the slow flow."""
    source, links = ceil(bounds.tight_source(instance.phi.value)), LINKS * blob
    tipped = 1 + (links + (2 * BLOB_CYCLES + LINKS) * blob // source) // 2
    large, small = instance.deletions[:links], instance.deletions[links:]
    return replace(instance, deletions=[*large[:tipped], *small, *large[tipped:]])
