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
from expander_pruning.machinery.arcs import components
from expander_pruning.machinery.chunks import Chunks
from expander_pruning.machinery.meter import Steps
from expander_spec.numerics.connectivity import Mask
from expander_spec.numerics.edge_table import Column
from expander_spec.numerics.eigensolver import Vector

FACTOR_MARGIN, FILTER_MARGIN = 1.004, 1.005
"""The factor by which λ2 should exceed 2·phi for each kind of proof to be cheap enough."""

ROUGH, FINE = 2.0, 0.02
"""The relative residuals that suffice for a vector to cut along, and for a value to prove."""

FAR_BELOW = 8
"""A vector whose Rayleigh quotient is this far below 2·phi cuts as well as the Fiedler vector. So
the number of Lanczos steps depends on phi, and not on the size of the cluster."""

LARGE, NEAR, NEAR_STEPS = 512, 4, 20
"""A cluster of over LARGE vertices whose value is within a factor NEAR of 2·phi almost passes. A
rough vector would cut off too much of it, so it gets up to NEAR_STEPS/sqrt(2·phi) steps."""


class Outcome(NamedTuple):
    passed: Mask
    evidence: Cuts | Estimate


def is_low_volume(batch: Batch, phi: Fraction) -> Mask:
    """Whether half the volume is at most 1/phi, so that being connected makes an expander."""
    return batch.volumes // 2 <= int(1 / phi)


def screen(batch: Batch, phi: Fraction, chunks: Chunks, *, to_cut: bool) -> Steps[Outcome]:
    """Estimate which clusters are phi-expanders. With `to_cut` they are known to be connected, and
    for those that fail the vector is made accurate enough to cut along."""
    if batch.is_tiny:
        return (yield from by_cuts(batch, phi, most_edges(batch, phi), chunks))
    needed = 2 * float(phi) * np.where(batch.sizes <= chunks.dense, FACTOR_MARGIN, FILTER_MARGIN)
    low_volume = is_low_volume(batch, phi)
    if low_volume.any() and not to_cut:
        names = yield from components(batch, batch.owner, chunks)
        low_volume &= (yield from chunks.greatest(batch.owner, names, batch.count)) == batch.firsts

    def enough(values: Vector, residuals: Vector, steps: int) -> Mask:
        low: Mask = values < needed
        fine = residuals <= FINE * values
        if to_cut:
            low &= np.where(
                (batch.sizes > LARGE) & (values * NEAR > needed),
                fine | (steps**2 * needed > NEAR_STEPS**2),
                (residuals <= ROUGH * values) | (values * FAR_BELOW < needed),
            )
        # By now an eigenvalue below what is needed would have grown out of the noise.
        clear = steps * np.sqrt(2 * (values - residuals - needed).clip(0)) > 5 + log(batch.size) / 2
        settled = fine & (values - residuals**2 / values.clip(1e-300) > needed)
        done: Mask = low | clear | settled | (residuals <= FINE**2 * values)
        return done

    estimate = yield from estimated(
        (yield from BatchLaplacian.of(batch, chunks)), enough, ~low_volume
    )
    return Outcome(low_volume | (estimate.values >= needed), estimate)


def most_edges(batch: Batch, phi: Fraction) -> Column:
    """For each cluster, the most edges that a cut of expansion below phi can have."""
    above, below = phi.as_integer_ratio()
    return np.array(((batch.volumes // 2).astype(object) * above - 1) // below, np.int64)


def by_cuts(batch: Batch, phi: Fraction, most: Column, chunks: Chunks) -> Steps[Outcome]:
    """Decide tiny clusters exactly. `most` must be at least their `most_edges`."""
    above, below = phi.as_integer_ratio()
    cuts = yield from sparsest_cuts(batch, most, chunks)
    passed = cuts.edges.astype(object) * below >= cuts.volumes.astype(object) * above
    yield from chunks.spend(batch.count, 32)
    return Outcome(passed, cuts)


def cut_off(batch: Batch, outcome: Outcome, phi: Fraction) -> Steps[Mask]:
    """One side of a cut of each cluster that failed."""
    failed, evidence = ~outcome.passed, outcome.evidence
    if isinstance(evidence, Cuts):
        places = np.arange(batch.size) - batch.spread(batch.firsts)
        side: Mask = batch.spread(evidence.sides * failed) >> places & 1 > 0
        return side
    vector = yield from evidence.vector(failed)
    return (yield from sparse_parts(evidence.laplacian, vector, failed, float(phi)))
