"""A graph's expansion between a proved lower bound and the sparsest cut found.

This module only searches. What it finds is believed once `oracle` or `gap_proof` accepts it.
`first_proof` is the search for a proof, for a pruner's graph and a decomposition's clusters alike.
"""

from collections import deque
from collections.abc import Generator, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from math import acosh, ceil, floor, log
from typing import Literal, NamedTuple, Protocol, TypeVar

import numpy as np

from expander_spec.numerics import gap_proof
from expander_spec.numerics.edge_table import EdgeTable
from expander_spec.numerics.eigensolver import Vector
from expander_spec.numerics.gap_proof import EXACT, RADIX, Factor, Filter, plan_filter
from expander_spec.numerics.spectral import Eigenpair, second_eigenpair, sweep_cut
from expander_spec.oracle import Cut, sparsest_cut

T = TypeVar("T")
Steps = Generator[None, None, T]
"""A computation that yields wherever it may be paused."""

Proof = Literal["exact", "certificate", "randomised"]

EXACT_SIZE = 20
"""Up to this many vertices the oracle looks at every cut, in a few hundredths of a second."""
FACTOR_SIZE = 2048
"""Up to this many a factor is sought, which takes cubic time and quadratic memory."""

FACTOR_SHARE = Fraction(9999, 10000)
FILTER_SHARES = Fraction(24, 25), Fraction(4, 5), Fraction(1, 2)
"""Of the computed λ2. The filter's degree grows as 1/sqrt of what is given up, so the first share
that it can afford is claimed."""
SIMPLIFYING = Fraction(1, 200)
"""The part of a bound that may be given up for a smaller denominator."""

EFFORT, FREE_DEGREE = 3 * 10**9, 1000
"""A filter's degree times the graph's size, some 20 seconds; and a degree that any graph gets."""
OVERHEAD = 2000
"""What a product costs beyond its edges, in edges."""
ROUNDS = 8
"""The filter is asked at most so often, which keeps the chance of a false proof below 1e-9."""
LARGEST_CUTOFF = 1.5
SWEEP_VECTORS, SWEEP_BAND = 8, 8


@dataclass(frozen=True)
class Bounds:
    value: Fraction
    """The bound that was wanted, or else the best that was found."""
    proof: Proof | None
    cut: Cut
    pair: Eigenpair | None = None
    """None if the oracle answered."""


def connected_expansion(volume: int) -> Fraction:
    """What any connected graph of this volume has: one edge for half of it."""
    return Fraction(1, max(1, volume // 2))


def bound_expansion(
    table: EdgeTable,
    wanted: Fraction | None = None,
    effort: int = EFFORT,
    factor_size: int = FACTOR_SIZE,
) -> Bounds:
    """Prove that the expansion is at least `wanted`, or with none, as much as can be proved.

    The table has at least two vertices, and none of degree 0.
    """
    if table.size <= EXACT_SIZE:
        cut = _sparsest([sparsest_cut(table.graph())])
        value = wanted or cut.expansion
        return Bounds(value, "exact" if 0 < value <= cut.expansion else None, cut)
    prover = _TableProver(table, wanted, effort, factor_size)
    deque(prover.search(), maxlen=0)
    value, cut, pair = prover.value, prover.cut, prover.pair
    if prover.proof:
        return Bounds(value, prover.proof, cut, pair)
    if wanted and wanted <= cut.expansion:
        cut = _sparsest([cut, *_other_cuts(table, float(wanted), effort)])
    return Bounds(wanted or min(value, cut.expansion), None, cut, pair)


class Claim(NamedTuple):
    """An expansion, with the estimate of λ2 to factorise for and the filter to try, if any."""

    value: Fraction
    estimate: float | None = None
    plan: Filter | None = None


class Prover(Protocol):
    """One graph, with the means to estimate its λ2 and to run the two tests."""

    def claims(self, failures: int, rejected: Vector | None) -> Steps[Iterable[Claim]]:
        """What to try, boldest first, after so many failed filters and the last one's vector."""

    def has_factor(self, value: Fraction, estimate: float) -> Steps[bool]: ...
    def rejected_vector(self, plan: Filter) -> Steps[Vector | None]: ...


def first_proof(prover: Prover) -> Steps[tuple[Fraction, Proof] | None]:
    """The first claim that passes a test. After a filter fails, λ2 is estimated again."""
    rejected = None
    for failures in range(ROUNDS):
        for value, estimate, plan in (yield from prover.claims(failures, rejected)):
            if estimate is not None and (yield from prover.has_factor(value, estimate)):
                return value, "certificate"
            if plan:
                if (rejected := (yield from prover.rejected_vector(plan))) is None:
                    return value, "randomised"
                break
        else:
            break
    return None


class _TableProver:
    """Makes one claim for each estimate, keeps the sparsest cut seen, and never pauses."""

    value: Fraction
    proof: Proof | None = None

    def __init__(
        self, table: EdgeTable, wanted: Fraction | None, effort: int, factor_size: int
    ) -> None:
        self.table, self.wanted, self.effort, self.factor_size = table, wanted, effort, factor_size
        self.pair = second_eigenpair(table)
        self.cut = _sparsest([sweep_cut(table, self.pair)])

    def search(self) -> Iterator[None]:
        if found := (yield from first_proof(self)):
            self.proof = found[1]

    def claims(self, failures: int, rejected: Vector | None) -> Steps[list[Claim]]:
        yield from ()
        table, pair, connected = self.table, self.pair, connected_expansion(self.table.volume)
        self.value = value = self.wanted or max(connected, _aim(table, pair, self.effort))
        if self.cut.edges and value <= connected:
            self.proof = "certificate"
        if self.proof or value > self.cut.expansion or 2 * value >= pair.value:
            return []
        estimate = pair.value if table.size <= self.factor_size else None
        return [Claim(value, estimate, _affordable(table, 2 * value, pair, self.effort))]

    def has_factor(self, value: Fraction, estimate: float) -> Steps[bool]:
        yield from ()
        return is_certified(self.table, 2 * value, estimate)

    def rejected_vector(self, plan: Filter) -> Steps[Vector | None]:
        yield from ()
        if (rejected := gap_proof.rejected_vector(self.table, plan)) is not None:
            self.pair = second_eigenpair(self.table, start=rejected)
            self.cut = _sparsest([self.cut, sweep_cut(self.table, self.pair)])
        return rejected


def _sparsest(cuts: Iterable[Cut | None]) -> Cut:
    return min(filter(None, cuts), key=lambda cut: cut.expansion)


def _aim(table: EdgeTable, pair: Eigenpair, effort: int) -> Fraction:
    gap, share = Fraction(pair.lower), FACTOR_SHARE
    if table.size > FACTOR_SIZE:
        within = (x for x in FILTER_SHARES if _affordable(table, x * gap, pair, effort))
        share = next(within, FILTER_SHARES[0])
    return simplified(share * gap / 2)


def simplified(bound: Fraction) -> Fraction:
    """A fraction of small denominator that is a little less."""
    return _simplest_between(bound * (1 - SIMPLIFYING), bound)


def _simplest_between(low: Fraction, high: Fraction) -> Fraction:
    """The fraction of least denominator in an interval, by continued fractions."""
    if ceil(low) <= high:
        return Fraction(ceil(low))
    whole = floor(low)
    return whole + 1 / _simplest_between(1 / (high - whole), 1 / (low - whole))


def _affordable(table: EdgeTable, claim: Fraction, pair: Eigenpair, effort: int) -> Filter | None:
    cutoff = min(LARGEST_CUTOFF, max(pair.lower, (float(claim) + pair.value) / 2))
    most = most_degree(len(table.tails) + table.size, effort)
    return affordable_filter(table.size, float(claim), cutoff, most)


def most_degree(items: int, effort: int = EFFORT) -> int:
    """The highest degree of a filter that a table of so many rows and vertices can afford."""
    return max(FREE_DEGREE, effort // (items + OVERHEAD))


def affordable_filter(size: int, claim: float, cutoff: float, most: float) -> Filter | None:
    """The filter for a claim on λ2, unless its degree would be above `most`."""
    # Closer than this, rounding decides what the polynomial is at the claim.
    if cutoff - claim < 1e-11:
        return None
    plan = plan_filter(size, claim, cutoff)
    return plan if plan.degree <= most else None


def is_certified(table: EdgeTable, claim: Fraction, computed: float) -> bool:
    """Factorises for a claim halfway to the computed value, which leaves a diagonal to spare."""
    scale = EXACT // 8 // int(table.degrees.max())
    lift = np.rint(table.degrees * (2 * scale / table.volume) ** 0.5).astype(np.int64)
    bolder = (claim + Fraction(computed)) / 2
    try:
        root = np.linalg.cholesky(gap_proof.lifted(table, bolder, scale, lift).astype(np.float64))
    except np.linalg.LinAlgError:
        return False
    high = np.rint(root).astype(np.int64)
    # Rounding leaves each entry off by about the size of a row. The fractional part costs most.
    is_coarse_enough = scale * (bolder - claim) * int(table.degrees.min()) > root.diagonal().sum()
    low = np.rint((root - high) * (0 if is_coarse_enough else RADIX)).astype(np.int64)
    return gap_proof.factor_proves(table, claim, Factor(scale, lift, high, low))


def _other_cuts(table: EdgeTable, wanted: float, effort: int) -> Iterator[Cut | None]:
    """Sweeps along mixtures of all the low eigenvectors, and along their joint size.

    A sparse cut need not show in the second: a part may hang just where that one is 0.
    """
    cutoff = min(1.0, max(1e-9, SWEEP_BAND * wanted))
    plan = plan_filter(table.size, 0.0, cutoff)
    degree = int(log(100 * table.size) / acosh(plan.shift)) + 2
    plan = plan._replace(
        degree=min(degree, most_degree(len(table.tails) + table.size, effort) // SWEEP_VECTORS)
    )
    root, size = np.sqrt(table.degrees), np.zeros(table.size)
    for mixture in islice(gap_proof.filtered(table, plan), SWEEP_VECTORS):
        vector = mixture / root
        size += vector**2
        yield sweep_cut(table, Eigenpair(0.0, 0.0, vector))
    yield sweep_cut(table, Eigenpair(0.0, 0.0, size))


def proof_of(table: EdgeTable, phi: Fraction) -> Proof | None:
    return bound_expansion(table, phi).proof
