"""Lines of a certificate that prove one graph's expansion: a tree, its cuts, or a factor."""

from collections.abc import Iterable
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from expander_spec.numerics.connectivity import true_degrees
from expander_spec.numerics.edge_table import Column, EdgeTable
from expander_spec.numerics.expansion_bounds import EXACT_SIZE, FACTOR_SIZE, connected_expansion
from expander_spec.oracle import ORACLE_LIMIT, sparsest_cut

Matrix = NDArray[np.float64]

PRECISIONS = 16, 23, 30, 40, 50
"""The bits of a factor's entries. The fewest that suffice make the shortest file."""


def line(*words: object) -> str:
    return " ".join(map(str, words))


def direct_proof(table: EdgeTable, phi: Fraction, names: Column) -> list[str] | None:
    """None if no proof is found. `names` has each vertex's number in the certificate.

    The cuts of a small graph are not looked at here: the caller has settled its expansion.
    """
    if table.size > 1 and phi <= connected_expansion(table.volume) and (order := _spanned(table)):
        return [line("proof tree", *names[order].tolist())]
    if table.size <= EXACT_SIZE:
        return ["proof cuts"]
    if table.size <= FACTOR_SIZE:
        for bits in PRECISIONS:
            if factor := _factor(table, phi, bits, names.tolist()):
                return factor
    cut = sparsest_cut(table.graph()) if table.size <= ORACLE_LIMIT else None
    return ["proof cuts"] if cut and cut.expansion >= phi else None


def _spanned(table: EdgeTable) -> list[int] | None:
    """An order in which each vertex but the first has an earlier neighbour, if there is one."""
    import networkx as nx

    graph: nx.Graph[int] = nx.Graph(zip(table.tails.tolist(), table.heads.tolist(), strict=True))
    order = [0, *(v for _, v in nx.bfs_edges(graph, 0))] if 0 in graph else []
    return order if len(order) == table.size else None


def _factor(table: EdgeTable, phi: Fraction, bits: int, names: Iterable[int]) -> list[str] | None:
    """Whole numbers s, r and R that leave s·(L − 2φ·D) + r·d·dᵀ − R·Rᵀ diagonally dominant.

    R is the rounded Cholesky factor of that matrix, less a diagonal that covers the rounding.
    """
    if not (scale := 4**bits // int(table.degrees.max())):
        return None
    lift, degrees = 3 * scale // table.volume + 1, table.degrees.astype(np.float64)
    matrix = float(lift) * np.outer(degrees, degrees)
    matrix[table.tails, table.heads] -= float(scale) * table.copies
    matrix[table.heads, table.tails] -= float(scale) * table.copies
    own = true_degrees(table) - float(2 * phi) * degrees
    matrix[np.diag_indices(table.size)] += float(scale) * own
    lengths = np.sqrt(np.abs(matrix.diagonal()))
    of_doubles = 2.0**-46 * lengths * lengths.sum()
    of_rounding = (table.size * (lengths + 2) + lengths.sum()) / 2
    try:
        root = np.rint(np.linalg.cholesky(matrix - np.diag(of_rounding + 2 * of_doubles)))
    except np.linalg.LinAlgError:
        return None
    if (_dominance(matrix - root @ root.T) < of_doubles).any() or lengths.max() > 2.0**54:
        return None
    whole = root.astype(np.int64)
    rows = (line("row", name, *whole[i, : i + 1].tolist()) for i, name in enumerate(names))
    return [line("proof factor", scale, lift), *rows]


def _dominance(matrix: Matrix) -> Matrix:
    """By how much each diagonal entry exceeds the absolute sum of the rest of its row."""
    diagonal = matrix.diagonal()
    margins: Matrix = diagonal + np.abs(diagonal) - np.abs(matrix).sum(axis=1)
    return margins
