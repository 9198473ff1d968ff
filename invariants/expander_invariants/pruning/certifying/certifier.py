"""Follows an audit, and writes down evidence just before each step that prunes and at the end."""

from collections.abc import Iterator
from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np

from expander_invariants.framework.check import Checks
from expander_invariants.pruning.certifying.flows import (
    Flow,
    LayeredFlow,
    RoutedFlow,
    ShownFlow,
    rows_of,
)
from expander_invariants.pruning.checks.expansion import Expansion
from expander_invariants.pruning.model.audited import PruningCheck
from expander_invariants.pruning.observation import Observation
from expander_invariants.pruning.verdict import Run
from expander_spec.numerics.connectivity import induced
from expander_spec.numerics.edge_table import Column, EdgeTable
from expander_spec.numerics.expansion_bounds import FACTOR_SIZE, simplified
from expander_spec.verified.certificate import RunEvidence
from expander_spec.verified.direct_proofs import direct_proof, line

MOST_FACTORED = 4 * FACTOR_SIZE**2
"""A run's remainders get factors until the squares of their sizes add up to this."""


class Unproved(NamedTuple):
    """No evidence was found for the remainder after this step."""

    step: int


class Certifier:
    """Give `checks` to the auditor, and then ask for the evidence of each run that passed."""

    def __init__(self, wanted: bool = True) -> None:
        self._recorders: list[_Recorder] = []
        recorder = type("Recorder", (_Recorder,), {"started": self._recorders})
        self.checks: Checks = [recorder] if wanted else []

    def evidence(self, run: Run) -> RunEvidence | Unproved:
        (recorder,) = (each for each in self._recorders if each.model.run is run)
        return recorder.evidence()


class _Recorder(PruningCheck):
    name = statement = explanation = "--certificate"
    started: ClassVar[list["_Recorder"]]

    def start(self) -> None:
        model, table = self.model, self.model.graph.table
        del model.run.checks[self.name]  # It judges nothing, so it has no row among the checks.
        self.started.append(self)
        model[Expansion].examiners.append(self._examine)
        self._copies = table.copies.copy()
        self._lines: list[str] = []
        self._pruned: list[tuple[int, ...]] = []
        """By each step that is not written yet."""
        self._least = max(model.phi, model.promise.guarantee)
        self._unproved: Unproved | None = None
        self._factored = 0
        nothing = np.zeros(table.size, np.bool_), np.zeros_like(self._copies)
        self._written = self._initial = Flow(1, 0, model.phi, *nothing)
        self._method = "proof flow 1 0"

    def step(self, seen: Observation) -> None:
        self._pruned.append(seen.pruned)

    def _examine(self) -> None:
        if self._unproved:
            return
        graph, table = self.model.graph, self.model.graph.table
        rows = rows_of(table, graph.deletions[graph.step - len(self._pruned) :])
        np.subtract.at(self._copies, rows, 1)
        steps = zip(rows.tolist(), self._pruned, strict=True)
        self._lines += (line("step", row, *pruned) for row, pruned in steps)
        self._pruned = []
        kept = ~np.frombuffer(graph.published, np.bool_)
        live = self._copies * (kept[table.tails] & kept[table.heads])
        promised = self.model.promise.guarantee
        if (flow := self._flow(live)) and flow.expansion >= promised:
            self._lines += self._changes(flow)
            self._written, self._least = flow, min(self._least, flow.expansion)
        elif direct := self._direct(live):
            self._lines += direct
            self._method, self._least = direct[0], promised
        else:
            self._unproved = Unproved(graph.step)

    def evidence(self) -> RunEvidence | Unproved:
        """It claims the least that a flow proves, in small numbers, but at least the promise."""
        expansion = max(self.model.promise.guarantee, simplified(self._least))
        return self._unproved or RunEvidence(expansion, self.model.run.worst_recourse, self._lines)

    def _flow(self, live: Column) -> Flow | None:
        if not self.model.graph.step:
            return self._initial
        return self._source.flow(live, self._least) if self._source else None

    @cached_property
    def _source(self) -> ShownFlow | LayeredFlow | RoutedFlow | None:
        model = self.model
        if model.one_flow:
            return ShownFlow(model.one_flow)
        if model.state.core:
            return LayeredFlow(model)
        return RoutedFlow(model) if model.promise.guarantee < model.phi else None

    def _changes(self, flow: Flow) -> Iterator[str]:
        if (method := line("proof flow", flow.source, flow.load)) != self._method:
            self._method = method
            yield method
        before = self._written
        for keyword, now in ("pending", flow.pending), ("core", ~flow.pending):
            if len(moved := np.flatnonzero(now & (flow.pending != before.pending))):
                yield line(keyword, *moved.tolist())
        rows = np.flatnonzero(flow.amounts != before.amounts)
        for row, amount in zip(rows.tolist(), flow.amounts[rows].tolist(), strict=True):
            yield f"flow {row} {amount}"

    def _direct(self, live: Column) -> list[str] | None:
        graph, table = self.model.graph, self.model.graph.table
        if self._factored > MOST_FACTORED:
            return None
        kept, rows = ~np.frombuffer(graph.published, np.bool_), live > 0
        whole = EdgeTable(table.tails[rows], table.heads[rows], live[rows], table.degrees)
        proof = direct_proof(induced(whole, kept), self.model.promise.guarantee, kept.nonzero()[0])
        self._factored += (len(proof) - 1) ** 2 if proof else 0
        return proof
