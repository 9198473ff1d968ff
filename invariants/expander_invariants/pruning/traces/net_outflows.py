"""Each list of flows is stored with what it adds up to at each vertex.

A hash shows that a line was changed, but not where. A changed flow upsets the totals at its two
ends and nowhere else, even if it is a flow that the checks accept.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from expander_invariants.pruning.model.stack_totals import absorbed_by
from expander_spec.state import Arc

Row = Sequence[int]


def net_outflows(flows: Iterable[Row]) -> list[tuple[int, int]]:
    """Each vertex whose outflow less inflow is not 0, with that amount, from (tail, head, flow)."""
    return [(vertex, -amount) for vertex, amount in sorted(absorbed_by(flows).items()) if amount]


def revised_arcs(arcs: Sequence[Arc], flows: Iterable[Row]) -> Iterator[Row]:
    """A revision's (position, flow) as (tail, head, flow). A stray position is the checks'."""
    return ((*arcs[at][:2], flow) for at, flow in flows if 0 <= at < len(arcs))


def discrepancy(
    flows: Iterable[Row], recorded: Iterable[tuple[int, int]]
) -> dict[str, object] | None:
    """Where flows and their recorded totals disagree, as a violation's witness."""
    gap = Counter(dict(net_outflows(flows)))
    gap.subtract(dict(recorded))
    match sorted(vertex for vertex, amount in gap.items() if amount):
        case []:
            return None
        case [vertex]:
            return {"vertex": vertex, "changed_by": abs(gap[vertex])}
        case [u, v] if gap[u] == -gap[v]:
            return {"edge": [u, v], "changed_by": abs(gap[u])}
        case vertices:
            return {"vertices": vertices}
