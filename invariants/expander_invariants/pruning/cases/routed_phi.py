"""A proved phi for a graph that is too large for the oracle, from one flow.

If every vertex but one sends out at least s per degree, and no edge carries more than c, then the
side of a cut without that vertex has at least s/c edges per unit of volume. Floats only choose the
flow, which is the electrical one. Both s and c are exact.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from expander_spec.graph import Edge
from expander_spec.protocol import Proposal

HIGHEST_POTENTIAL = 2**30
"""So that a vertex's outflow fits 64 bits, for any degree below 2^32."""


def routed_phi(
    edges: Mapping[Edge, int], deletions: Sequence[Edge] = (), proposals: Sequence[Proposal] = ()
) -> Fraction:
    """An expansion that the core has after every step, or 0. With no steps, that of the graph."""
    size = 1 + max(v for _, v in edges)
    copies = np.zeros((size, size), np.int64)
    for (u, v), count in edges.items():
        copies[u, v] = copies[v, u] = count
    degree, core = copies.sum(axis=1), np.ones(size, bool)
    leaving = defaultdict(list)
    for step, _, vertex in proposals:
        leaving[step].append(vertex)
    phi = Fraction(1)
    for step, (u, v) in enumerate(deletions, 1):
        # Between two steps that propose, expansion only falls.
        if core[leaving[step]].any():
            phi = min(phi, _routed(copies[core][:, core], degree[core]))
            core[leaving[step]] = False
        copies[u, v] = copies[v, u] = copies[u, v] - 1
    return min(phi, _routed(copies[core][:, core], degree[core]))


def _routed(copies: NDArray[np.int64], degree: NDArray[np.int64]) -> Fraction:
    if len(degree) < 2:
        return Fraction(0)
    laplacian = np.diag(copies.sum(axis=1)) - copies
    senders = np.arange(len(degree)) != degree.argmax()
    try:
        voltage = np.linalg.solve(laplacian[senders][:, senders], degree[senders])
    except np.linalg.LinAlgError:
        return Fraction(0)
    potential = np.zeros_like(degree)
    potential[senders] = voltage * (HIGHEST_POTENTIAL / np.abs(voltage).max())
    sent = int(((laplacian @ potential) // degree)[senders].min())
    load = int(np.abs(potential[:, None] - potential)[copies > 0].max(initial=0))
    return Fraction(1, -(-load // sent)) if sent > 0 else Fraction(0)
