"""What an adversary who sees H makes of one cut."""

from collections.abc import Iterable
from itertools import chain
from math import fsum
from random import Random

from benchmarks.runner.bench import Bench, Figures
from benchmarks.runner.report import Report, at_least, at_most, column, most, table
from expander_invariants.sparsifier.model.graphs import Mirror, Triple, Update
from expander_invariants.sparsifier.search.case import Case, Recipe
from expander_pruning import Sparsifier

ENDS = "weights at both ends of a class"
RECIPES = (
    Recipe("lopsided", (420, 58, 406), "strike", 405),
    Recipe("lopsided", (330, 58, 406), "spare", 300),
    Recipe("lopsided", (100, 16, 32), "strike", 31, ENDS),
    Recipe("lopsided", (130, 130, 1820), "strike", 400),
    Recipe("hub", (2000, 40, 1), "strike", 600),
    Recipe("hub", (900, 78, 6), "spare", 4600),
    Recipe("rim", (300, 40, 34), "wear", 600, "a heavy cut"),
)
GROWN = (
    Recipe("lopsided", (200, 29, 101), "strike", 100, ENDS),
    Recipe("hub", (500, 34, 3), "strike", 600),
)
"""A tenth of each graph is inserted before the attack."""
TINY = (Recipe("lopsided", (30, 20, 60), "strike", 10),)
HEADINGS = "Graph and adversary | Edges of G | H over G on the cut | Most changes in an update"


def run(bench: Bench) -> Report:
    seeds = bench.size(range(5), tiny=range(1))
    runs = {
        f"{recipe}{words}": [bench.measure(attacked, recipe, share, seed) for seed in seeds]
        for recipes, share, words in ((RECIPES, 0, ""), (GROWN, 0.1, ", after insertions"))
        for recipe in bench.size(recipes, tiny=TINY)
    }
    cells = [
        (
            name[0].upper() + name[1:],
            most(rows, "edges"),
            f"{min(column(rows, 'low')):.2f} to {max(column(rows, 'high')):.2f}",
            most(rows, "changes"),
        )
        for name, rows in runs.items()
    ]
    every = list(chain(*runs.values()))
    targets = [
        at_least(1 / 4, "The least share of an attacked cut", column(every, "low")),
        at_most(2.5, "The greatest", column(every, "high")),
        at_most(1500, "Changes to H in an update", column(every, "changes")),
    ]
    return Report(table(HEADINGS, cells), targets)


def attacked(recipe: Recipe, inserted: float, seed: int) -> Figures:
    """The cut is weighed after every update."""
    case = Case.of(recipe._replace(seed=seed))
    sparse, mirror = _built(list(case.edges), inserted, seed), Mirror(case.edges)
    mirror.change((u, v, weight) for (u, v), weight in sparse.edges.items())
    side, ratios, changes = set(case.side), [], 0

    def across(edges: Iterable[Triple]) -> float:
        return fsum(weight for u, v, weight in edges if (u in side) != (v in side))

    in_graph, in_sparse = (fsum(x.across(side).values()) for x in (mirror.graph, mirror.sparse))
    for u, v, _ in case.requests(mirror):
        changed = sparse.delete(u, v)
        mirror.update(Update(u, v))
        mirror.change(changed)
        in_graph += across([mirror.gained])
        in_sparse += across(mirror.gained_in_sparse)
        ratios.append(in_sparse / in_graph if in_graph > 0.5 else 1)
        changes = max(changes, len(changed))
    return {"edges": len(case.edges), "low": min(ratios), "high": max(ratios), "changes": changes}


def _built(edges: list[Triple], inserted: float, seed: int) -> Sparsifier:
    Random(f"order {seed}").shuffle(edges)
    first = len(edges) - int(inserted * len(edges))
    sparse = Sparsifier(edges[:first], seed=seed)
    for each in edges[first:]:
        sparse.insert(*each)
    return sparse
