"""Whether the clusters of a batch look like expanders, before the cost of a proof is spent."""

from fractions import Fraction
from math import log
from typing import NamedTuple

import numpy as np

from expander_pruning.decomposition.clusters import Batch
from expander_pruning.decomposition.cuts.exact import Cuts, sparsest_cuts
from expander_pruning.decomposition.cuts.sparse_parts import sparse_parts
from expander_pruning.decomposition.spectrum.lanczos import Estimate, estimated
from expander_pruning.decomposition.spectrum.laplacian import BatchLaplacian
from expander_pruning.machinery.arcs import pieces
from expander_pruning.machinery.chunks import Chunks
from expander_pruning.machinery.meter import Steps
from expander_spec.numerics.connectivity import Mask
from expander_spec.numerics.edge_table import Column
from expander_spec.numerics.eigensolver import Vector

FACTOR_MARGIN, FILTER_MARGIN = 1.004, 1.005
"""How far λ2 should be above 2·phi for each proof to go through at a fair price."""

ROUGH, FINE = 2.0, 0.02
"""Residuals, relative to the value, that will do for a vector to cut along and a value to prove."""

FAR_BELOW = 8
"""A vector this much slower than 2·phi is as good to cut along as the eigenvector. So the steps
depend on phi, and not on how large the cluster is."""

LARGE, NEAR, PATIENCE = 512, 4, 20
"""A cluster of more vertices, whose value is within this factor of 2·phi, is nearly good. A rough
vector would cut off much that is sound, so it gets up to PATIENCE/sqrt(2·phi) steps."""


class Verdict(NamedTuple):
    sound: Mask
    evidence: Cuts | Estimate


def is_light(batch: Batch, phi: Fraction) -> Mask:
    """Whether being connected is enough: a single edge is phi of half the volume."""
    return batch.volumes // 2 <= int(1 / phi)


def judged(batch: Batch, phi: Fraction, chunks: Chunks, *, to_cut: bool) -> Steps[Verdict]:
    """With `to_cut` the clusters are connected, and those that fail get a vector to cut along."""
    if batch.is_tiny:
        return (yield from by_cuts(batch, phi, most_edges(batch, phi), chunks))
    needed = 2 * float(phi) * np.where(batch.sizes <= chunks.dense, FACTOR_MARGIN, FILTER_MARGIN)
    light = is_light(batch, phi)
    if light.any() and not to_cut:
        names = yield from pieces(batch, batch.owner, chunks)
        light &= (yield from chunks.greatest(batch.owner, names, batch.count)) == batch.firsts

    def enough(values: Vector, residuals: Vector, steps: int) -> Mask:
        low: Mask = values < needed
        fine = residuals <= FINE * values
        if to_cut:
            low &= np.where(
                (batch.sizes > LARGE) & (values * NEAR > needed),
                fine | (steps**2 * needed > PATIENCE**2),
                (residuals <= ROUGH * values) | (values * FAR_BELOW < needed),
            )
        # By now an eigenvalue below what is needed would have grown out of the noise.
        clear = steps * np.sqrt(2 * (values - residuals - needed).clip(0)) > 5 + log(batch.size) / 2
        settled = fine & (values - residuals**2 / values.clip(1e-300) > needed)
        done: Mask = low | clear | settled | (residuals <= FINE**2 * values)
        return done

    estimate = yield from estimated((yield from BatchLaplacian.of(batch, chunks)), enough, ~light)
    return Verdict(light | (estimate.values >= needed), estimate)


def most_edges(batch: Batch, phi: Fraction) -> Column:
    """Of a cut of each cluster whose expansion is below phi."""
    above, below = phi.as_integer_ratio()
    return np.array(((batch.volumes // 2).astype(object) * above - 1) // below, np.int64)


def by_cuts(batch: Batch, phi: Fraction, most: Column, chunks: Chunks) -> Steps[Verdict]:
    """The exact verdict on tiny clusters, if `most` is at least their `most_edges`."""
    above, below = phi.as_integer_ratio()
    cuts = yield from sparsest_cuts(batch, most, chunks)
    sound = cuts.edges.astype(object) * below >= cuts.volumes.astype(object) * above
    yield from chunks.spend(batch.count, 32)
    return Verdict(sound, cuts)


def cut_off(batch: Batch, verdict: Verdict, phi: Fraction) -> Steps[Mask]:
    """One side of a cut of each cluster that is not sound."""
    failed, evidence = ~verdict.sound, verdict.evidence
    if isinstance(evidence, Cuts):
        places = np.arange(batch.size) - batch.spread(batch.firsts)
        side: Mask = batch.spread(evidence.sides * failed) >> places & 1 > 0
        return side
    vector = yield from evidence.vector(failed)
    return (yield from sparse_parts(evidence.laplacian, vector, failed, float(phi)))
