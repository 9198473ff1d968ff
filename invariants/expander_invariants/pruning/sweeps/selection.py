"""The graphs of a sweep: those of the atlas or of a list that are connected and small enough."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from expander_spec.errors import InputError
from expander_spec.graph import Edge
from expander_spec.numerics.connectivity import components
from expander_spec.numerics.edge_table import EdgeTable
from expander_spec.oracle import ORACLE_LIMIT

ATLAS_LIMIT = 7


def atlas(vertices: int) -> Iterator[EdgeTable]:
    """Every connected graph on 2 to so many vertices, up to isomorphism."""
    from networkx import graph_atlas_g, is_connected

    if vertices > ATLAS_LIMIT:
        raise InputError(
            f"the atlas ends at {ATLAS_LIMIT} vertices; for more, give a graph6 list, "
            f"as in `geng -c {vertices} | xprune sweep --graphs -`"
        )
    for graph in graph_atlas_g():
        if 2 <= len(graph) <= vertices and is_connected(graph):
            tails, heads = zip(*graph.edges, strict=True)
            yield EdgeTable.build(len(graph), tails, heads)


@dataclass
class Selection:
    """Keeps count of the graphs that it leaves out."""

    vertices: int | None = None
    edges: int | None = None
    """The most edges, before they are multiplied."""
    multiply: int = 1
    heavy: int | None = None
    """If given, a graph is taken once for each of its edges, with so many copies of that one."""
    skipped: Counter[str] = field(default_factory=Counter, init=False)

    def of(self, tables: Iterable[EdgeTable]) -> Iterator[dict[Edge, int]]:
        for position, table in enumerate(tables, 1):
            if reason := self._reason_to_skip(table):
                self.skipped[reason] += 1
            elif table.size > ORACLE_LIMIT:
                raise InputError(
                    f"graph {position:,} of the list has {table.size:,} vertices, and the oracle "
                    f"takes {ORACLE_LIMIT}; --vertices leaves larger graphs out"
                )
            else:
                yield from self._multiplied(table)

    def _multiplied(self, table: EdgeTable) -> Iterator[dict[Edge, int]]:
        edges = {(u, v): copies * self.multiply for u, v, copies in table.rows()}
        if self.heavy is None:
            yield edges
        else:
            yield from (edges | {pair: self.heavy} for pair in edges)

    def _reason_to_skip(self, table: EdgeTable) -> str | None:
        if self.vertices is not None and table.size > self.vertices:
            return "too many vertices"
        if self.edges is not None and table.edge_count > self.edges:
            return "too many edges"
        if not table.edge_count:
            return "no edges"
        return "not connected" if components(table).any() else None
