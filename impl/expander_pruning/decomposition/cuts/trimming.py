"""One-shot pruning (Definition 2.1) of what is left of a cluster when small parts are cut off.

The edges to those parts are the deletions. The vertices that cannot route the source have more
edges to the parts than to the rest, so cutting them off too leaves fewer edges in the cut.
"""

from math import ceil
from types import SimpleNamespace
from typing import cast

import numpy as np

from expander_pruning.decomposition.clusters import Batch
from expander_pruning.machinery.adjacency import Adjacency
from expander_pruning.machinery.chunks import Chunks
from expander_pruning.machinery.flow import Network
from expander_pruning.machinery.meter import Steps
from expander_spec import bounds
from expander_spec.numerics.connectivity import Mask
from expander_spec.numerics.edge_table import LARGEST_VOLUME

MOST_SOURCE = 0.1
"""As a share of the volume that is left. More would make the flow cross the whole cluster."""


def trim(batch: Batch, off: Mask, among: Mask, phi: float, chunks: Chunks) -> Steps[None]:
    """Add to `off` what pruning gives up, in those clusters `among` that lost few enough edges."""
    source = ceil(bounds.tight_source(phi))
    ends = yield from chunks.map(
        lambda u, v, n: n * (off[v] & ~off[u]), batch.tails, batch.heads, batch.copies
    )
    lost = yield from chunks.totals(batch.tails, ends, batch.size)
    edges = yield from chunks.totals(batch.owner, lost, batch.count)
    kept = yield from chunks.map(lambda gone, degree: degree * ~gone, off, batch.degrees)
    volumes = yield from chunks.totals(batch.owner, kept, batch.count)
    among = among & (edges <= MOST_SOURCE * volumes / source)
    if not among.any():
        return
    free_sink = yield from chunks.map(
        lambda degree, ends: degree - source * (ends * batch.spread(among)), batch.degrees, lost
    )
    residual = yield from chunks.map(
        lambda u, v, n: source * np.where(off[u] | off[v], 0, n.clip(max=LARGEST_VOLUME // source)),
        batch.tails,
        batch.heads,
        batch.copies,
    )
    network = Network(
        (yield from _adjacency(batch, chunks)), chunks.meter, source, residual.data, free_sink.data
    )
    active = yield from chunks.where(np.int64(0).__gt__, free_sink)
    for part in chunks.spans(len(active)):
        network.active += active[part].tolist()
        yield from chunks.spend(part, 4)
    pruned = yield from network.route_or_cut(0)
    for part in chunks.spans(len(pruned)):
        off[pruned[part]] = True
        yield from chunks.spend(part, 4)
    yield from chunks.meter.release(pruned, network.active)


def _adjacency(batch: Batch, chunks: Chunks) -> Steps[Adjacency]:
    """The columns that a flow reads, as views of the batch's own."""
    twins = yield from batch.twins(chunks)
    columns = {"start": batch.starts, "head": batch.heads, "copies": batch.copies, "twin": twins}
    return cast(Adjacency, SimpleNamespace(**{name: x.data for name, x in columns.items()}))
