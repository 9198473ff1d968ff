"""The graphs and deletions that are measured."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from random import Random

import numpy as np

from expander_invariants.framework.loop import uninterrupted
from expander_invariants.pruning.adversaries import Adversary
from expander_invariants.pruning.harness import run_audit
from expander_invariants.pruning.verdict import Run
from expander_pruning import Pruner, avalanche, read_graph
from expander_pruning.inputs.labelled_graph import LabelledGraph
from expander_pruning.inputs.phi import Phi, settle_phi
from expander_spec.graph import Edge, edge
from expander_spec.numerics.edge_table import EdgeTable
from xprune.shared.engines import EngineChoice

NESTING, SHRINKING = 3, 4


@dataclass(frozen=True)
class Instance:
    table: EdgeTable
    phi: Phi
    deletions: Sequence[Edge]
    seed: int

    @classmethod
    def of(cls, table: EdgeTable, deletions: Sequence[Edge], seed: int) -> "Instance":
        phi = settle_phi(LabelledGraph.of(table))
        return cls(table, phi, [edge(*pair) for pair in deletions], seed)

    def weakened(self, factor: Fraction) -> "Instance":
        return replace(self, phi=replace(self.phi, value=self.phi.value * factor))

    def pruner(self, engine: str, constants: str = "default", patient: bool = True) -> Pruner:
        return Pruner(self.table, self.phi, engine, constants, patient=patient)

    def audit(
        self, engine: str, adversary: Adversary | None = None, floor: str | None = None
    ) -> Run:
        choice = EngineChoice(engine, floor=floor)
        run = run_audit(choice, self.table, self.phi.value, adversary or self.deletions)
        if uninterrupted(run).violation:
            raise SystemExit(f"{engine} fails its audit: {run.violation}")
        return run


def of_avalanche(blob: int, blobs: int = 1, *, seed: int) -> Instance:
    made = avalanche(blob, seed=seed, blobs=blobs)
    return Instance.of(made.graph.table, made.deletions, seed)


def thin_avalanche(blob: int, links: int, *, seed: int) -> Instance:
    """An avalanche that hangs by only so many edges, so that phi falls as the blob grows."""
    made = avalanche(blob, seed=seed)
    table, kept = made.graph.table, made.deletions[:links]
    within = (table.tails < blob) == (table.heads < blob)
    tails = np.concatenate([table.tails[within], [u for u, _ in kept]])
    heads = np.concatenate([table.heads[within], [v for _, v in kept]])
    copies = np.concatenate([table.copies[within], [1] * len(kept)])
    return Instance.of(EdgeTable.build(table.size, tails, heads, copies), kept, seed)


def nested_avalanche(blob: int, *, seed: int) -> Instance:
    """Each blob has a smaller one hanging from it, and all their links go in one random order."""
    made = avalanche(blob, seed=seed)
    pairs, deletions = list(made.graph.table.pairs()), list(made.deletions)
    parent, size = range(blob), made.graph.table.size
    for _ in range(NESTING - 1):
        own = range(size, size + max(2, len(parent) // SHRINKING))
        inner, name = avalanche(len(own), len(parent), seed), [*own, *parent]
        pairs += [(name[u], name[v]) for u, v in inner.graph.table.pairs() if u < len(own)]
        deletions += [(name[u], name[v]) for u, v in inner.deletions]
        parent, size = own, own.stop
    Random(seed).shuffle(deletions)
    tails, heads = np.array(pairs).T
    return Instance.of(EdgeTable.build(size, tails, heads), deletions, seed)


def of_file(path: str, *, seed: int) -> Instance:
    return Instance.of(read_graph(path).table, [], seed)
