"""The largest graph that is read or generated. Pruning one of this size takes tens of gigabytes."""

from expander_spec.errors import InputError

MOST_VERTICES = 100_000_000
MOST_EDGES = 100_000_000


def check_size(vertices: int = 0, edges: int = 0) -> None:
    if vertices > MOST_VERTICES:
        raise InputError(f"{vertices:,} vertices are past the limit of {MOST_VERTICES:,}")
    if edges > MOST_EDGES:
        raise InputError(f"{edges:,} edges are past the limit of {MOST_EDGES:,}")
