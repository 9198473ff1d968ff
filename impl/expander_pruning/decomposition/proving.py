"""Proving that the clusters of a batch expand, with the search that a pruner uses for its phi.

A tiny cluster is decided by its cuts, one that fits a dense matrix by a factor, and a larger one by
a filter. Only a bound that has passed its test is recorded.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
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
from expander_spec.numerics.edge_table import Column
from expander_spec.numerics.eigensolver import Vector
from expander_spec.numerics.expansion_bounds import (
    LARGEST_CUTOFF,
    Claim,
    Proof,
    affordable_filter,
    connected_expansion,
    first_proof,
    is_certified,
    most_degree,
)
from expander_spec.numerics.gap_proof import Filter

PROOFS: tuple[Proof, ...] = get_args(Proof)

FACTOR_SHARES, FILTER_SHARES = (0.99, 0.9, 0.7, 0.5, 0.25, 0.1), (0.9, 0.8, 0.6, 0.4, 0.2)
"""The shares of the estimated λ2 that are claimed in turn, as long as they exceed what is needed.
Where the low eigenvalues are crowded, the estimate is too high."""

FACTOR_MARGIN, FILTER_MARGIN = 1.001, 1.003
"""How far the estimate must be above the least claim for a proof to be tried at all."""

DEGREE_MARGIN = 1.5
"""A filter's degree must be this factor below a pruner's limit, so that a pruner can repeat it."""

FEW_EDGES, FEW_VERTICES = 4, 12
"""A tiny cluster's expansion is sought among the cuts of so many edges, or if it has at most so
many vertices, among all. If that settles nothing, a factor is cheaper than the other cuts."""

STEPS_IF_CONNECTED = 300
"""The Lanczos steps spent on a cluster that only needs to be connected."""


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
    passed, estimate = is_low_volume(batch, proofs.phi), None
    if batch.sizes[0] <= chunks.dense:
        estimate = yield from _estimated(laplacian, proofs.phi, np.ones(batch.count, np.bool_))
    for cluster, name in enumerate(batch.vertices[batch.firsts]):
        floor = proofs.phi
        if passed[cluster]:
            floor = connected_expansion(int(batch.volumes[cluster]))
            proofs.record(name, floor, "certificate")
        prover = _ClusterProver(laplacian, cluster, proofs.phi, floor, estimate)
        if found := (yield from first_proof(prover)):
            proofs.record(name, *found)
            passed[cluster] = True
    assert prover.estimate
    return Outcome(passed, prover.estimate)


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
        estimate = yield from _estimated(laplacian, proofs.phi, rough)
        for cluster in np.flatnonzero(estimate.values * halves > 2 * (most + 1)).tolist():
            floor = proofs.of(names[cluster]).value
            prover = _ClusterProver(laplacian, cluster, proofs.phi, floor, estimate)
            if found := (yield from first_proof(prover)):
                proofs.record(names[cluster], *found)
    return outcome


@dataclass
class _ClusterProver:
    """Claims that fall to `floor`: by factors if an `estimate` is given, and else by filters."""

    laplacian: BatchLaplacian
    cluster: int
    phi: Fraction
    floor: Fraction
    estimate: Estimate | None

    def claims(self, failures: int, rejected: Vector | None) -> Steps[Iterable[Claim]]:
        if self.estimate and not failures:
            return self._factor_claims(self.estimate.values[self.cluster])
        self.estimate = yield from _estimated(
            self.laplacian, self.phi, np.ones(1, np.bool_), rejected
        )
        return self._filter_claims(min(LARGEST_CUTOFF, float(self.estimate.values[0])), failures)

    def has_factor(self, value: Fraction, estimate: float) -> Steps[bool]:
        table = self.laplacian.batch.table(self.cluster)
        holds = is_certified(table, 2 * value, estimate)
        yield from self.laplacian.chunks.spend(table.size**2 + 4096, 8 + table.size // 32)
        return holds

    def rejected_vector(self, plan: Filter) -> Steps[Vector | None]:
        return self.laplacian.rejected_vector(plan)

    def _factor_claims(self, gap: float) -> Iterator[Claim]:
        for value in _values(gap, FACTOR_SHARES, self.floor, FACTOR_MARGIN):
            # A factor with a wider margin is quicker to check.
            margin = FACTOR_MARGIN if value == self.floor else 1 / FACTOR_SHARES[0]
            yield Claim(value, 2 * float(value) * margin)

    def _filter_claims(self, gap: float, failures: int) -> Iterator[Claim]:
        batch = self.laplacian.batch
        most = most_degree(len(batch.tails) // 2 + batch.size) / DEGREE_MARGIN
        for value in _values(gap, FILTER_SHARES[failures:], self.floor, FILTER_MARGIN):
            claim = 2 * float(value)
            yield Claim(
                value, None, affordable_filter(batch.size, claim, gap - (gap - claim) / 8, most)
            )


def _values(
    gap: float, shares: tuple[float, ...], floor: Fraction, margin: float
) -> Iterator[Fraction]:
    """Expansions of three digits that fall to the floor. None if λ2 seems too low for the floor."""
    if gap >= 2 * float(floor) * margin:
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
