"""A small graph as it stood at a violation, and the part of it that the witness names."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from expander_invariants.findings import VERTEX_KEYS
from expander_invariants.run import Run
from expander_spec.graph import Edge, edge
from expander_spec.table import EdgeTable

MOST_VERTICES = 40


@dataclass(frozen=True)
class Scene:
    size: int
    copies: Mapping[Edge, int]
    """Before any deletion."""
    deleted: Counter[Edge]
    last_deleted: Edge | None
    pruned: frozenset[int]
    named: frozenset[int]
    is_cut: bool
    named_edge: Edge | None

    def left(self, pair: Edge) -> int:
        return self.copies[pair] - self.deleted[pair]

    def blamed(self, pair: Edge) -> bool:
        """Whether this is the witness's edge, or a live edge across its cut."""
        crosses = (pair[0] in self.named) != (pair[1] in self.named)
        live = self.left(pair) > 0 and self.pruned.isdisjoint(pair)
        return pair == self.named_edge or (self.is_cut and crosses and live)


def scene_of(table: EdgeTable, run: Run) -> Scene | None:
    """None if there is no violation, if it came before any step, or if the graph is too large."""
    if not run.violation or not run.deletions or table.size > MOST_VERTICES:
        return None
    witness = {key: _vertices(run.violation.witness.get(key), table.size) for key in VERTEX_KEYS}
    pruned = frozenset(vertex for vertex, gone in enumerate(run.published) if gone)
    return Scene(
        size=table.size,
        copies=table.graph().copies,
        deleted=Counter(run.deletions),
        last_deleted=run.deletions[-1],
        pruned=pruned,
        named=frozenset(vertex for vertices in witness.values() for vertex in vertices),
        is_cut=bool(witness["cut"]),
        named_edge=edge(*witness["edge"]) if len(witness["edge"]) == 2 else None,
    )


def _vertices(entry: object, size: int) -> list[int]:
    """A witness may be the very thing that is not a vertex."""
    values = entry if isinstance(entry, list | tuple) else [entry]
    return [value for value in values if type(value) is int and 0 <= value < size]
