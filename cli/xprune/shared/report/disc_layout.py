"""Places for discs that are joined by links: neighbours lie close, and no two overlap."""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.csgraph import connected_components, shortest_path

from expander_spec.numerics.edge_table import Column

Floats = NDArray[np.float64]
Points = NDArray[np.complex128]

LINK, CLEARANCE = 1.6, 1.15
"""Of the sum of two radii: the length that a link would like, and the least distance."""

PULLS, PUSHES = 30, 100
OVERSHOOT, SWELLING = 1.12, 1.006


def placed(radii: Floats, ones: Column, others: Column) -> Points:
    """The centres. Time and memory are quadratic in the number of discs."""
    links = np.zeros((len(radii), len(radii)))
    links[ones, others] = LINK * (radii[ones] + radii[others])
    count, names = connected_components(links, directed=False)
    distances, centres = shortest_path(links, directed=False), np.zeros(len(radii), np.complex128)
    islands = [np.flatnonzero(names == name) for name in range(count)]
    for island in islands:
        if len(island) > 1:
            centres[island] = _apart(_by_stress(distances[np.ix_(island, island)]), radii[island])
    _shelve(centres, radii, islands)
    return centres


def _by_stress(distances: Floats) -> Points:
    """Classical scaling, and then each point moves to where the others would have it."""
    squares = distances**2
    squares -= squares.mean(axis=0)
    values, vectors = np.linalg.eigh((squares.mean(axis=1, keepdims=True) - squares) / 2)
    noise = np.random.default_rng(0).normal(0, distances.mean() / 100, (len(values), 2))
    points: Points = (vectors[:, -2:] * np.sqrt(values[-2:].clip(0)) + noise) @ np.array([1j, 1])
    weights = np.divide(1, distances**2, out=np.zeros_like(distances), where=distances > 0)
    for _ in range(PULLS):
        offsets = points[:, None] - points
        wishes = points + offsets * (distances / np.abs(offsets).clip(1e-12))
        points = (points + 3 * (weights * wishes).sum(axis=1) / weights.sum(axis=1)) / 4
    return points


def _apart(points: Points, radii: Floats) -> Points:
    """Of two discs that overlap, the smaller gives way more. What is left is stretched away."""
    reach = CLEARANCE * (radii[:, None] + radii)
    share = radii**2 / (radii[:, None] ** 2 + radii**2)
    np.fill_diagonal(reach, 0)
    for push in range(PUSHES + 1):
        offsets = points[:, None] - points
        crowding = reach / np.abs(offsets).clip(1e-12)
        if crowding.max() <= 1 or push == PUSHES:
            break
        points = points + (offsets * share * (OVERSHOOT * crowding - 1).clip(0)).sum(axis=1) / 1.5
        points *= SWELLING ** (push > PUSHES // 3)
    return points * max(1.0, float(crowding.max()))


def _shelve(centres: Points, radii: Floats, islands: list[Column]) -> None:
    """Move the islands into rows, the tallest first."""
    sizes, gap = [], float(radii.min())
    for island in islands:
        low, size = bounds(centres[island], radii[island])
        centres[island] -= low
        sizes.append(size + gap * (1 + 1j))
    width = max(sum(x.real * x.imag for x in sizes) ** 0.5 * 1.2, *(x.real for x in sizes))
    left = top = bottom = 0.0
    for island, size in sorted(zip(islands, sizes, strict=True), key=lambda pair: -pair[1].imag):
        if left + size.real > width:
            left, top = 0.0, bottom
        centres[island] += complex(left, top)
        left, bottom = left + size.real, max(bottom, top + size.imag)


def bounds(centres: Points, radii: Floats) -> tuple[complex, complex]:
    """The least corner of the box around some discs, and its width and height."""
    low = complex((centres.real - radii).min(), (centres.imag - radii).min())
    return low, complex((centres.real + radii).max(), (centres.imag + radii).max()) - low
