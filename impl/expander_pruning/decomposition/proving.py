"""The proofs of the clusters of a batch. They are the ones that a pruner gives for its phi."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import get_args

import numpy as np

from expander_pruning.decomposition.clusters import Batch
from expander_pruning.decomposition.cuts.exact import Cuts
from expander_pruning.decomposition.screening import (
    FINE,
    Outcome,
    by_cuts,
    is_low_volume,
    most_edges,
)
from expander_pruning.decomposition.spectrum.lanczos import Estimate, estimated
from expander_pruning.decomposition.spectrum.laplacian import BatchLaplacian
from expander_pruning.inputs.phi import Phi
from expander_pruning.machinery.chunks import Array, Chunks
from expander_pruning.machinery.meter import Steps
from expander_spec.numerics.connectivity import Mask
from expander_spec.numerics.edge_table import Column, EdgeTable
from expander_spec.numerics.eigensolver import Vector
from expander_spec.numerics.expansion_bounds import (
    LARGEST_CUTOFF,
    ROUNDS,
    Proof,
    connected_expansion,
    is_certified,
    most_degree,
)
from expander_spec.numerics.gap_proof import Filter, plan_filter

PROOFS: tuple[Proof, ...] = get_args(Proof)

FACTOR_SHARES, FILTER_SHARES = (0.99, 0.9, 0.7, 0.5, 0.25, 0.1), (0.9, 0.8, 0.6, 0.4, 0.2)
"""Of the estimated λ2, what each proof claims in turn while that is more than is needed. Where the
low eigenvalues are crowded, the estimate is too high."""

FACTOR_MARGIN, FILTER_MARGIN = 1.001, 1.003
"""How far the estimate must be above the least claim for a proof to be tried at all."""

ROOM = 1.5
"""A filter must be this much below the longest that a pruner affords, so that one can repeat it."""

FEW_EDGES, FEW_VERTICES = 4, 12
"""A tiny cluster's expansion is sought among the cuts of so many edges, or if it has at most so
many vertices, among all. If that settles nothing, a factor is cheaper than the other cuts."""

STEPS_IF_CONNECTED = 300
"""What is spent on the eigenvalue of a cluster that only needs to be connected."""


@dataclass(frozen=True, eq=False)
class Proofs:
    """What has been proved of each cluster, under the number of its least vertex.

    A single vertex has no cut, and keeps the expansion 1.
    """

    phi: Fraction
    numerators: Column
    denominators: Column
    """A bound that is 0 here stands for `phi`, whose terms may not fit."""
    kinds: Array

    @staticmethod
    def blank(size: int, phi: Fraction, chunks: Chunks) -> Steps[Proofs]:
        numerators = yield from chunks.full(size, 1)
        denominators = yield from chunks.full(size, 1)
        kinds = yield from chunks.full(size, PROOFS.index("exact"), np.int8)
        return Proofs(phi, numerators, denominators, kinds)

    def of(self, name: int) -> Phi:
        value = Fraction(int(self.numerators[name]), int(self.denominators[name])) or self.phi
        proof = self.kind(name)
        return Phi(value, Fraction(1), "exact" if proof == "exact" else "spectral", proof)

    def kind(self, name: int) -> Proof:
        proof: Proof = PROOFS[self.kinds[name]]
        return proof

    def record(self, name: int, value: Fraction, proof: Proof) -> None:
        terms = (0, 1) if value == self.phi else value.as_integer_ratio()
        self.numerators[name], self.denominators[name] = terms
        self.kinds[name] = PROOFS.index(proof)


def proved(batch: Batch, proofs: Proofs, chunks: Chunks) -> Steps[Outcome]:
    """Which of these connected clusters have a proof of `proofs.phi` or more, now recorded.

    A cluster that is too large for a dense matrix must have the batch to itself.
    """
    if batch.is_tiny:
        return (yield from _by_cuts(batch, proofs, chunks))
    laplacian = yield from BatchLaplacian.of(batch, chunks)
    if batch.sizes[0] > chunks.dense:
        return (yield from _by_filter(laplacian, proofs))
    estimate = yield from _estimated(laplacian, proofs.phi, np.ones(batch.count, np.bool_))
    passed = is_low_volume(batch, proofs.phi)
    for cluster in range(batch.count):
        name, gap, floor = (
            batch.vertices[batch.firsts[cluster]],
            estimate.values[cluster],
            proofs.phi,
        )
        if passed[cluster]:
            floor = connected_expansion(int(batch.volumes[cluster]))
            proofs.record(name, floor, "certificate")
        if value := (yield from _by_factor(batch.table(cluster), gap, floor, chunks)):
            proofs.record(name, value, "certificate")
            passed[cluster] = True
    return Outcome(passed, estimate)


def _by_cuts(batch: Batch, proofs: Proofs, chunks: Chunks) -> Steps[Outcome]:
    halves, names = batch.volumes // 2, batch.vertices[batch.firsts]
    most = np.maximum(FEW_EDGES, most_edges(batch, proofs.phi))
    most = np.where(batch.sizes <= FEW_VERTICES, halves, most)
    passed, cuts = outcome = yield from by_cuts(batch, proofs.phi, most, chunks)
    assert isinstance(cuts, Cuts)
    # Any cut that was not looked at has more than `most` edges, and at most half of the volume.
    is_least = cuts.edges.astype(object) * halves <= cuts.volumes.astype(object) * (most + 1)
    proofs.numerators[names[passed]] = np.where(is_least, cuts.edges, most + 1)[passed]
    proofs.denominators[names[passed]] = np.where(is_least, cuts.volumes, halves)[passed]
    if (rough := passed & ~is_least).any():
        laplacian = yield from BatchLaplacian.of(batch, chunks)
        gaps = (yield from _estimated(laplacian, proofs.phi, rough)).values
        for cluster in np.flatnonzero(gaps * halves > 2 * (most + 1)).tolist():
            table, floor = batch.table(cluster), proofs.of(names[cluster]).value
            if value := (yield from _by_factor(table, gaps[cluster], floor, chunks)):
                proofs.record(names[cluster], value, "certificate")
    return outcome


def _by_factor(
    table: EdgeTable, gap: float, floor: Fraction, chunks: Chunks
) -> Steps[Fraction | None]:
    """The first claim that can be proved, if any can."""
    if gap >= 2 * float(floor) * FACTOR_MARGIN:
        for value in _claims(gap, FACTOR_SHARES, floor):
            # A factor with more to spare is quicker to check.
            spare = FACTOR_MARGIN if value == floor else 1 / FACTOR_SHARES[0]
            holds = is_certified(table, 2 * value, 2 * float(value) * spare)
            yield from chunks.spend(table.size**2 + 4096, 8 + table.size // 32)
            if holds:
                return value
    return None


def _by_filter(laplacian: BatchLaplacian, proofs: Proofs) -> Steps[Outcome]:
    batch, missed = laplacian.batch, None
    name, passed, floor = batch.vertices[0], is_low_volume(batch, proofs.phi), proofs.phi
    if passed[0]:
        floor = connected_expansion(int(batch.volumes[0]))
        proofs.record(name, floor, "certificate")
    for failures in range(ROUNDS):
        estimate = yield from _estimated(laplacian, proofs.phi, np.ones(1, np.bool_), missed)
        gap = min(LARGEST_CUTOFF, float(estimate.values[0]))
        if (affordable := _affordable(batch, gap, floor, failures)) is None:
            break
        if (missed := (yield from laplacian.rejected_vector(affordable[1]))) is None:
            proofs.record(name, affordable[0], "randomised")
            return Outcome(np.ones(1, np.bool_), estimate)
    return Outcome(passed, estimate)


def _affordable(
    batch: Batch, gap: float, floor: Fraction, failures: int
) -> tuple[Fraction, Filter] | None:
    """The boldest claim that is left, of those whose filter is short enough."""
    if gap >= 2 * float(floor) * FILTER_MARGIN:
        for value in _claims(gap, FILTER_SHARES[failures:], floor):
            claim = 2 * float(value)
            plan = plan_filter(batch.size, claim, gap - (gap - claim) / 8)
            if ROOM * plan.degree <= most_degree(len(batch.tails) // 2 + batch.size):
                return value, plan
    return None


def _claims(gap: float, shares: tuple[float, ...], floor: Fraction) -> Iterator[Fraction]:
    """Expansions of three digits that fall to the floor."""
    for share in shares:
        scale = 10 ** (2 - math.floor(math.log10(share * gap / 2)))
        if (value := Fraction(int(share * gap / 2 * scale), scale)) > floor:
            yield value
    yield floor


def _estimated(
    laplacian: BatchLaplacian, phi: Fraction, among: Mask, start: Vector | None = None
) -> Steps[Estimate]:
    low_volume = is_low_volume(laplacian.batch, phi)

    def enough(values: Vector, residuals: Vector, steps: int) -> Mask:
        hopeless: Mask = np.where(low_volume, steps >= STEPS_IF_CONNECTED, values < float(phi))
        return hopeless | (residuals <= FINE * values)

    return estimated(laplacian, enough, among, start)
