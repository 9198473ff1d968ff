"""Certificates that are written by hand, and what is true of any statement by the oracle."""

from collections import Counter
from itertools import combinations
from typing import NamedTuple

from expander_spec.graph import Graph, edge
from expander_spec.oracle import sparsest_cut


def written(edges, phi, claims, degrees=None):
    """`edges` are rows of two vertices and their copies. A semicolon ends a line of `claims`."""
    degrees = degrees or Graph.of({(u, v): n for u, v, n in edges}).degree.values()
    lines = [f"vertex {d}" for d in degrees] + [f"edge {u} {v} {n}" for u, v, n in edges]
    lines = ["expander-certificate 1", *lines, f"phi {phi}", *claims.split(";"), "end"]
    return "".join(f"{line.strip()}\n" for line in lines).encode()


def expands(degrees, copies, vertices, phi):
    kept = {v: degrees[v] for v in vertices if degrees[v]}
    inside = {(u, v): n for (u, v), n in copies.items() if u in kept and v in kept and u != v}
    cut = sparsest_cut(Graph(kept, inside))
    return cut is None or cut.expansion >= phi


def is_true(theorem):
    """`Statement.Holds`, by looking at every cut."""
    degrees, everyone, copies = theorem.degrees, range(len(theorem.degrees)), Counter()
    for u, v, n in theorem.edges:
        copies[edge(u, v)] += n
    if any(ends > degrees[v] for v, ends in Graph.of(+copies).degree.items()):
        return False
    if (cluster := theorem.clusters) is not None:
        cut = sum(n for (u, v), n in copies.items() if cluster[u] != cluster[v])
        parts = ([v for v in everyone if cluster[v] == c] for c in {*cluster} - {*theorem.assumed})
        return cut == theorem.cut_edges and all(
            expands(degrees, copies, part, theorem.phi) for part in parts
        )
    if not expands(degrees, copies, everyone, theorem.phi):
        return theorem.assumes_phi
    return all(first_false_step(degrees, copies, run) is None for run in theorem.runs)


def first_false_step(degrees, copies, run):
    left, copies = set(range(len(degrees))), Counter(copies)
    if not expands(degrees, copies, left, run.expansion):
        return 0
    for number, (pair, pruned) in enumerate(run.steps, 1):
        copies[edge(*pair)] -= 1
        is_allowed = copies[edge(*pair)] >= 0 and len(left & {*pruned}) == len(pruned)
        left -= {*pruned}
        if not is_allowed or len(pruned) > run.recourse:
            return number
        if not expands(degrees, copies, left, run.expansion):
            return number
    return None


PATH = [(0, 1, 1), (1, 2, 1), (2, 3, 1)]
"""Its expansion is 1/3."""
APART = [(0, 1, 1), (2, 3, 1)]
CLIQUE = [(u, v, 1) for u, v in combinations(range(4), 2)]
"""Its expansion is 2/3. Its first three edges are those of vertex 0."""
STRIPPED = "proof cuts; run mine 1/10 0; step 0; step 1; step 2"
OVERFLOWING = [f"row {v} {'0 ' * 9 * v}{f'{2**56 - 2**26} ' * 9}" for v in range(4)]
"""Each row's square is negative in a machine word."""


class FalseClaim(NamedTuple):
    reason: str
    certificate: bytes
    place: dict


FALSE_CLAIMS = {
    "degree": FalseClaim(
        "a vertex has more edges than its degree",
        written(PATH, "1/2", "proof cuts", degrees=[1, 1, 1, 1]),
        {"vertices": [1]},
    ),
    "cut": FalseClaim(
        "a cut is sparser than the claimed expansion",
        written(PATH, "1/2", "proof cuts"),
        {"vertices": [0, 1]},
    ),
    "beyond-connected": FalseClaim(
        "being connected gives less than the claimed expansion",
        written(PATH, "1/2", "proof tree 0 1 2 3"),
        {},
    ),
    "disconnected": FalseClaim(
        "a vertex has no edge to an earlier one of the tree",
        written(APART, "1/2", "proof tree 0 1 2 3"),
        {"vertices": [2]},
    ),
    "no-scale": FalseClaim("the factor's scale is 0", written(APART, 1, "proof factor 0 0"), {}),
    "overflow": FalseClaim(
        "a row of the factor has too large numbers",
        written(APART, 1, ";".join(["proof factor 1 0", *OVERFLOWING])),
        {"vertices": [0]},
    ),
    "dominance": FalseClaim(
        "the factor leaves a row that is not diagonally dominant",
        written(APART, 1, "proof factor 1 0"),
        {"vertices": [0]},
    ),
    "no-source": FalseClaim(
        "the flow's source and load are both 0",
        written(CLIQUE, "2/3", f"{STRIPPED}; proof flow 0 0"),
        {"step": 3},
    ),
    "load": FalseClaim(
        "an edge that is gone carries flow",
        written(CLIQUE, "2/3", f"{STRIPPED}; proof flow 10 0; flow 0 5; flow 1 5; flow 2 5"),
        {"step": 3, "edge": 0, "vertices": [0, 1]},
    ),
    "sent": FalseClaim(
        "a core vertex sends out too little",
        written(CLIQUE, "2/3", STRIPPED),
        {"step": 3, "run": "mine", "vertices": [0]},
    ),
    "deleted-twice": FalseClaim(
        "the deleted edge has no copy left",
        written(CLIQUE, "2/3", "proof cuts; run mine 1/10 0; step 5; step 5"),
        {"step": 2, "edge": 5, "vertices": [2, 3]},
    ),
    "recourse": FalseClaim(
        "the step prunes more than the claimed recourse",
        written(CLIQUE, "2/3", "proof cuts; run mine 1/10 1; step 0 0 1; proof cuts"),
        {"step": 1, "vertices": [0, 1]},
    ),
    "listed-twice": FalseClaim(
        "the step lists a vertex twice",
        written(CLIQUE, "2/3", "proof cuts; run mine 1/10 2; proof cuts; step 0 3 3"),
        {"step": 1, "vertices": [3]},
    ),
    "pruned-twice": FalseClaim(
        "a vertex is pruned again",
        written(CLIQUE, "2/3", "proof cuts; run mine 1/10 1; proof cuts; step 5 3; step 4 3"),
        {"step": 2, "vertices": [3]},
    ),
    "cut-edges": FalseClaim(
        "the number of edges between clusters is 1",
        written(PATH, "1/2", "clusters 0 0 0 1 1; proof cuts; proof cuts"),
        {},
    ),
}
"""For each test of the checker, a false claim that passes all the others."""
