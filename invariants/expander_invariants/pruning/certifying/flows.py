"""One flow for a remainder, out of whatever the engine shows or the auditor can route.

With a source σ and a load c, a flow proves the expansion min(K, σ·φ − t)/(σ + c) if each pending
vertex sends out K per degree beyond its source, and each core vertex absorbs at most t.
"""

from collections.abc import Mapping
from fractions import Fraction
from itertools import chain
from math import ceil, lcm
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from expander_invariants.pruning.checks.flow_certificate import FlowCertificate
from expander_invariants.pruning.model.audited import Model
from expander_invariants.pruning.model.one_flow import FlowReplay
from expander_invariants.pruning.model.own_flow import OwnFlow
from expander_spec.graph import Edge
from expander_spec.numerics.connectivity import Mask
from expander_spec.numerics.edge_table import Column, EdgeTable

FINENESS = 2**10
"""The core's flow is multiplied by this, so that the stack's gets nearly its best weight."""
GOOD_ENOUGH = Fraction(99, 100)
"""Of the expansion that the best weight would prove. A new weight changes every arc."""


class Flow(NamedTuple):
    source: int
    load: int
    expansion: Fraction
    pending: Mask
    amounts: NDArray[Any]
    """On each row of the table, from its tail to its head."""


class Weights(NamedTuple):
    """What the core's flow and the stack's are multiplied by."""

    core: int
    stack: int


def rows_of(table: EdgeTable, pairs: Mapping[Edge, object] | list[Edge]) -> Column:
    ends = np.fromiter(chain.from_iterable(pairs), np.int64, 2 * len(pairs))
    keys = table.tails * table.size + table.heads
    return keys.searchsorted(ends[::2] * table.size + ends[1::2]).astype(np.int64)


def column(table: EdgeTable, flow: Mapping[Edge, int], load: int) -> NDArray[Any]:
    """In Python's own integers, if an edge of this load could overflow a machine word."""
    kind = np.int64 if load * int(table.copies.max()) < 2**62 else object
    amounts: NDArray[Any] = np.zeros(len(table.tails), kind)
    values: NDArray[Any] = np.array(list(flow.values()), kind)
    carrying = values != 0  # A pair that carries nothing need not be an edge.
    amounts[rows_of(table, flow)[carrying]] = values[carrying]
    return amounts


class LayeredFlow:
    """The core's flow of Lemma 4.1, plus a multiple of the stack's, plus σ on each edge from a
    pending vertex to the core. At the best multiple this proves just what Lemma 5.3 does.
    """

    def __init__(self, model: Model) -> None:
        self._model, constants = model, model.replay.constants
        self._source = model.replay.capacity
        self._spare = self._source * model.phi - constants.final_sink * constants.levels
        self._unit = model.limits.unit if model.state.delay else 1
        self._plain = Weights(FINENESS * self._unit if model.state.delay else 1, 0)
        self._weights = self._plain

    def flow(self, live: Column, least: Fraction) -> Flow:
        """`live` has each row's copies in the remainder. More than `least` need not be proved."""
        model, table = self._model, self._model.graph.table
        removed = np.frombuffer(model.replay.removed, np.bool_)
        pending = removed & ~np.frombuffer(model.graph.published, np.bool_)
        source = load = self._plain.core * self._source
        weights, expansion = self._plain, self._spare / (2 * self._source)
        if pending.any():
            weights = self._weights = self._chosen(least)
            source, load, expansion = self._proved(weights)
        amounts = column(table, model.replay.flow, load) * weights.core
        amounts[removed[table.tails] | removed[table.heads]] = 0
        if weights.stack:
            amounts += column(table, model.stack.net, load) * weights.stack
            outwards = pending[table.tails].astype(np.int64) - pending[table.heads]
            amounts += (outwards * live).astype(amounts.dtype) * source
        return Flow(source, load, expansion, pending, amounts)

    def _chosen(self, least: Fraction) -> Weights:
        """The last weights if they will do, or else rounded ones, or else the best exactly."""
        quality, core = self._model[FlowCertificate].quality, self._plain.core
        ratio = self._spare / (quality.source + quality.sink) / self._unit
        whole = lcm(ratio.denominator, (ratio * self._unit * quality.load).denominator)
        best = Weights(whole, int(whole * ratio))
        enough = min(least, GOOD_ENOUGH * self._proved(best)[2])
        wanted = max(self._model.promise.guarantee, enough)
        tried = self._weights, Weights(core, int(core * ratio))
        return next((each for each in tried if self._proved(each)[2] >= wanted), best)

    def _proved(self, weights: Weights) -> tuple[int, int, Fraction]:
        """The sum's source, load and expansion."""
        quality, stack = self._model[FlowCertificate].quality, weights.stack * self._unit
        source = weights.core * self._source
        load = source + ceil(stack * quality.load)
        kept = min(stack * quality.source, weights.core * self._spare - stack * quality.sink)
        return source, load, kept / (source + load)


class ShownFlow:
    """The elastic engine's flow, which has the checker's form already."""

    def __init__(self, replay: FlowReplay) -> None:
        self._replay = replay

    def flow(self, live: Column, least: Fraction) -> Flow:
        graph, constants = self._replay.graph, self._replay.constants
        pending = np.zeros(graph.size, np.bool_)
        pending[list(self._replay.pending)] = True
        amounts = column(graph.table, self._replay.flow, constants.capacity)
        return Flow(constants.source, constants.capacity, constants.expansion, pending, amounts)


class RoutedFlow:
    """The auditor's own flow, for an engine that shows none. Nothing is pending."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._own = OwnFlow(model.graph, model.phi, model.promise.guarantee)
        self._published = np.zeros(model.graph.size, np.bool_)

    def flow(self, live: Column, least: Fraction) -> Flow | None:
        model, own = self._model, self._own
        published = np.array(model.graph.published, np.bool_)
        since, self._published = np.flatnonzero(published & ~self._published), published
        if not own.route(since.tolist()):
            return None
        expansion = (own.source * model.phi - 1) / (own.source + own.capacity)
        amounts = column(model.graph.table, own.amounts(), own.capacity)
        return Flow(own.source, own.capacity, expansion, np.zeros_like(published), amounts)
