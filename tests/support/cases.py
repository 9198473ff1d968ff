"""Seeded inputs that reach hard states, and a way to audit the library's engines on them."""

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import combinations
from random import Random
from unittest.mock import patch

from expander_invariants.pruning.checks import expansion
from expander_invariants.pruning.harness import run_audit
from expander_pruning import Pruner, avalanche
from expander_pruning.inputs.phi import Phi, settle_phi
from expander_spec.graph import Graph, edge
from expander_spec.numerics.edge_table import EdgeTable
from expander_spec.oracle import sparsest_cut

ONLINE = ["worst-case", "low-recourse", "batched", "amortised", "resting"]
ENGINES = [*ONLINE, "offline"]


@dataclass(frozen=True)
class Case:
    table: EdgeTable
    phi: Fraction
    deletions: list

    @classmethod
    def of(cls, copies, deletions):
        graph = Graph.of(copies)
        return cls(EdgeTable.of(graph), sparsest_cut(graph).expansion, deletions)

    def pruner(self, engine="worst-case", constants="tight", **options):
        foreseen = self.deletions if engine == "offline" else None
        phi = Phi(self.phi, Fraction(1), "assumed")
        return Pruner(self.table, phi, engine, constants, deletions=foreseen, **options)

    def audit(self, engine, **options):
        """`engine` is a name or an engine that has not been used."""
        built = self.pruner(engine) if isinstance(engine, str) else engine
        # The oracle's last ten vertices cost a factor of a thousand, and tests take many steps.
        with patch.object(expansion, "ORACLE_LIMIT", expansion.QUICK_ORACLE):
            return run_audit(lambda *_: built, self.table, self.phi, self.deletions, **options)


def events(pruner):
    return pruner._machine.delay.events


@cache
def avalanche_case(blob, blobs=1):
    instance = avalanche(blob, blobs=blobs)
    deletions = [edge(*pair) for pair in instance.deletions]
    return Case(instance.graph.table, settle_phi(instance.graph).value, deletions)


def multigraph(seed, hub=3000):
    """A few vertices, tied to each other and to a heavy edge, and stripped one after another."""
    random = Random(seed)
    size = random.randint(5, 11)
    copies = Counter({(0, 1): hub})
    for v in range(2, size):
        copies[random.randrange(v), v] += random.randint(1, 30)
        copies[random.randrange(2), v] += random.randint(0, 12)
    for pair in combinations(range(2, size), 2):
        copies[pair] += random.choice([0, 0, 1, 8, 20])
    copies = +copies
    ties = [pair for pair in copies.elements() if pair[0] < 2 <= pair[1]]
    inner = [pair for pair in copies.elements() if pair[0] >= 2]
    deletions = ties + random.sample(inner, len(inner) // 4) + [(0, 1)] * min(hub, 20)
    random.shuffle(deletions)
    return Case.of(copies, deletions)


def everything(seed):
    """A small multigraph, with every edge deleted."""
    random = Random(seed)
    size = random.randint(2, 9)
    pairs = [(random.randrange(v), v) for v in range(1, size)]
    pairs += random.choices(list(combinations(range(size), 2)), k=random.randint(0, 60))
    return Case.of(pairs, random.sample(pairs, len(pairs)))
