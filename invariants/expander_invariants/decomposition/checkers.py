"""A partition, its cut edges and its clusters' expansions, each worked out afresh.

Nothing of a cluster's own proof is taken over but the number that it claims.
"""

from collections import Counter
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from expander_invariants.decomposition.verdict import STATEMENT, DecompositionRun, Proved
from expander_invariants.framework.findings import Broken, Tally
from expander_spec.graph import edge
from expander_spec.numerics.connectivity import induced
from expander_spec.numerics.edge_table import Column, EdgeTable
from expander_spec.numerics.expansion_bounds import bound_expansion
from expander_spec.numerics.vertex_classes import Grouping

Numbers = Mapping[Hashable, int]
Pair = tuple[Hashable, Hashable]


@dataclass(frozen=True)
class Claim:
    """A decomposition in labels. A cluster that has a `phi` of its own is held to that too."""

    phi: Fraction
    clusters: Sequence[Collection[Hashable]]
    cut_edges: Iterable[Pair] | None = None


def check_claim(
    table: EdgeTable,
    labels: Sequence[Hashable],
    claim: Claim,
    progress: Callable[[int], None] = lambda vertices: None,
) -> DecompositionRun:
    """A witness has vertex numbers. `progress` is told how many vertices are done."""
    run, numbers, done = DecompositionRun(), {x: i for i, x in enumerate(labels)}, 0
    try:
        group = _partition(numbers, claim.clusters, run.checks["partition"])
        run.grouping = grouping = Grouping(table, group, len(claim.clusters))
        if claim.cut_edges is not None:
            _cut_edges(table, group, numbers, claim.cut_edges, run.checks["cut-edges"])
        for number, cluster in enumerate(claim.clusters):
            own = getattr(cluster, "phi", None)
            run.proved.append(_expansion(grouping, number, claim.phi, own, run.checks["expansion"]))
            progress(done := done + len(cluster))
    except Broken as broken:
        run.violation = broken.violation
    return run


def _partition(numbers: Numbers, clusters: Sequence[Collection[Hashable]], tally: Tally) -> Column:
    tally.count(vacuous=not numbers and not clusters)
    group = [-1] * len(numbers)
    for number, cluster in enumerate(clusters):
        if not len(cluster):
            tally.fail("no cluster is empty", None, STATEMENT, cluster=number)
        for label in cluster:
            if (vertex := numbers.get(label)) is None:
                claim = "a cluster holds only vertices of the graph"
                tally.fail(claim, None, STATEMENT, cluster=number, label=label)
            if group[vertex] >= 0:
                both = [group[vertex], number]
                tally.fail("no vertex comes twice", None, STATEMENT, vertex=vertex, clusters=both)
            group[vertex] = number
    if missing := [vertex for vertex, number in enumerate(group) if number < 0]:
        tally.fail("every vertex is in a cluster", None, STATEMENT, vertices=missing)
    return np.array(group, np.int64)


def _cut_edges(
    table: EdgeTable, group: Column, numbers: Numbers, listed: Iterable[Pair], tally: Tally
) -> None:
    tally.count()
    claimed: Counter[tuple[int, int]] = Counter()
    for u, v in listed:
        if u not in numbers or v not in numbers:
            tally.fail("a cut edge joins vertices of the graph", None, STATEMENT, labels=[u, v])
        claimed[edge(numbers[u], numbers[v])] += 1
    cluster = group.tolist()
    found = Counter({(u, v): n for u, v, n in table.rows() if cluster[u] != cluster[v]})
    if pair := min((claimed - found) + (found - claimed), default=None):
        claim = "a pair is listed once for each edge that it has between clusters"
        tally.fail(claim, (claimed[pair], "=", found[pair]), STATEMENT, edge=list(pair))


def _expansion(
    grouping: Grouping, number: int, phi: Fraction, own: Fraction | None, tally: Tally
) -> Proved | None:
    """By the oracle up to `EXACT_SIZE` vertices, and beyond by the proofs of a pruner's phi."""
    if own is not None and own < phi:
        tally.count()
        tally.fail("a cluster claims at least phi", (own, ">=", phi), STATEMENT, cluster=number)
    members = grouping.members(number)
    # A vertex with no edge has no volume, and so is in no cut.
    present = grouping.whole.degrees[members] > 0
    tally.count(vacuous := int(present.sum()) < 2)
    if vacuous:
        return Proved(Fraction(1), "exact")
    table, needed = induced(grouping.table(number), present), own or phi
    found = bound_expansion(table, own)
    if own is None and found.cut.expansion >= phi and not (found.proof and found.value >= phi):
        found = bound_expansion(table, phi)
    if (cut := found.cut).expansion < needed:
        tally.fail(
            "every cut of a cluster expands as claimed, in the whole graph's degrees",
            (cut.expansion, ">=", needed),
            STATEMENT,
            cluster=number,
            cut=members[present][sorted(cut.side)].tolist(),
            edges=cut.edges,
            volume=cut.volume,
        )
    if found.proof is None:
        return None
    tally.at_least(found.value, phi)
    return Proved(found.value, found.proof)
