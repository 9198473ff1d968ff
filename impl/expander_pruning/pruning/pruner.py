"""`Pruner`: any of the engines, in the caller's own labels."""

from array import array
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence, Set
from dataclasses import asdict
from fractions import Fraction
from functools import cached_property, partial
from typing import Any, cast

import numpy as np

from expander_pruning.inputs.labelled_graph import chosen, quoted
from expander_pruning.inputs.objects import as_graph
from expander_pruning.inputs.phi import SMALLEST_PHI, Basis, Phi, settle_phi
from expander_pruning.inputs.subgraph import Subgraph
from expander_pruning.machinery.adjacency import Adjacency
from expander_pruning.machinery.meter import Meter
from expander_pruning.machinery.timeline import Timeline
from expander_pruning.pruning import arguments
from expander_pruning.pruning.delay.routing import Routing
from expander_pruning.pruning.delay.stack import last_pending
from expander_pruning.pruning.delay.users_routing import Router, UsersRouting
from expander_pruning.pruning.engines.elastic import Elastic
from expander_pruning.pruning.engines.hostile import hostile_floor, install_hostile_proposer
from expander_pruning.pruning.engines.immediate import amortised, batched
from expander_pruning.pruning.engines.low_recourse import Resting, low_recourse
from expander_pruning.pruning.engines.offline import Offline
from expander_pruning.pruning.engines.parts import Machine, Parts
from expander_pruning.pruning.engines.resumed import Resumed
from expander_pruning.pruning.engines.worst_case import WorstCase
from expander_pruning.pruning.proposer.baseline import Baseline
from expander_pruning.pruning.renumbering import Renumbering
from expander_pruning.pruning.views import LabelledSequence, PrunedSet
from expander_pruning.pruning.wear import Wear
from expander_pruning.saving.stored import Stored
from expander_pruning.saving.values import Form, column, graph_form, graph_of_form
from expander_spec.constants import Constants, Preset, unbatched
from expander_spec.errors import InputError
from expander_spec.numerics.expansion_bounds import Proof
from expander_spec.protocol import EngineClass, Proposal
from expander_spec.state import State

MACHINES: dict[str, Callable[[Parts], Machine]] = {
    "worst-case": WorstCase,
    "low-recourse": low_recourse,
    "batched": batched,
    "amortised": amortised,
    "resting": Resting,
    "offline": Offline,
    "elastic": Elastic,
}


class Pruner(Stored, kind="pruner"):
    """Keeps the unpruned part of a graph an expander while its edges are deleted.

    >>> pruner = Pruner([(u, v) for u in range(9) for v in range(u)] + [("leaf", 0)])
    >>> pruner.delete("leaf", 0)
    ('leaf',)

    Args:
        graph: pairs, a networkx graph, a SciPy sparse matrix, what `read_graph` returns, or a
            cluster of `decompose`, which brings its degrees and its phi.
        phi: the graph's expansion, or a lower bound. It is computed if left out.
        engine: worst-case, elastic, low-recourse, batched, amortised, resting or offline.
        constants: lean, tight, exact, paper, or a function from phi, n and m to `Constants`. The
            default is lean for worst-case and low-recourse with their own proposer, or else tight.
        deletions: the whole sequence, which `offline` needs and no other engine takes.
        degrees: larger degrees to measure volumes in, for any of the vertices.
        proposer: an engine's class, to stand in for the proposer of `low-recourse`.
        drain_order: picks the next vertex to work towards, from those pending in a generation.
        routing: finds the flow of a generation, given a `RoutingProblem`.
        floor: the expansion to guarantee, at most the core's. See `bursts`.
        patient: False for the paper's windows, which publish a large cut faster.
        pace: the work that `elastic` may do in a step. The default is 400/phi.
        quota: the vertices that `elastic` may prune in a step. The default is 1/(3·phi), or 2.

    Bad input raises `InputError`, a `ValueError`.
    """

    def __init__(
        self,
        graph: object,
        phi: Fraction | str | float | Phi | None = None,
        engine: str = "worst-case",
        constants: str | Preset = "default",
        *,
        deletions: Iterable[tuple[Any, Any]] | None = None,
        degrees: Mapping[Any, int] | None = None,
        proposer: EngineClass | None = None,
        drain_order: Callable[[Sequence[Any]], Hashable] | None = None,
        routing: Router | None = None,
        floor: Fraction | str | float | None = None,
        patient: bool = True,
        pace: int | None = None,
        quota: int | None = None,
    ) -> None:
        _check_choices(engine, deletions is not None, proposer is not None, drain_order, routing)
        allowances = arguments.allowances(engine, pace, quota)
        if constants == "default":
            constants = "tight" if proposer else arguments.default_constants(engine)
        labelled = arguments.as_the_auditor_numbers(as_graph(graph))
        self._graph = labelled = arguments.with_degrees(labelled, degrees)
        if phi is None and degrees is None and isinstance(graph, Subgraph):
            phi = graph.phi
        self._phi = phi if isinstance(phi, Phi) else settle_phi(labelled, phi)
        self._adjacency = adjacency = Adjacency(labelled.table)
        self._timeline, self._meter = Timeline(adjacency), Meter()
        self._foreseen = (
            None if deletions is None else arguments.edges_of(labelled, adjacency, deletions)
        )
        parts = Parts(
            self._timeline,
            self._meter,
            arguments.constants_for(constants, self._phi.value, adjacency),
            arguments.numbered_order(drain_order, labelled, self._timeline)
            if drain_order
            else last_pending,
            proposer(labelled.table.pairs(), self._phi.value) if proposer else None,
            self._foreseen or (),
            None if floor is None else arguments.parse_floor(floor, self._phi.value),
            patient,
            routing=partial(UsersRouting, routing, labelled) if routing else Routing,
            **allowances,
        )
        self._machine = MACHINES[engine](parts)
        self._pruned = PrunedSet(labelled, self._timeline)
        options = {"engine": engine, "patient": bool(patient), **allowances}
        code = {"proposer": proposer, "drain_order": drain_order, "routing": routing}
        self._to_replay: Form = {
            "constants": asdict(parts.constants),
            "options": options | {name: each for name, each in code.items() if each},
            "proposals": None,
            "resumed": [],
        }
        """The part of the plain form that the engine does not keep. `options` are arguments."""

    def delete(self, u: Hashable, v: Hashable) -> tuple[Any, ...]:
        """Remove one copy of an edge, and return the vertices that this prunes.

        An edge with a pruned end may be deleted. One that is not there raises and changes nothing.
        """
        timeline = self._timeline
        arc, step = arguments.find_arc(self._graph, self._adjacency, u, v), timeline.step
        if not timeline.copies(arc, step):
            raise arguments.already_deleted(u, v)
        foreseen = self._foreseen
        if foreseen is not None and self._adjacency.edge(arc) not in foreseen[step : step + 1]:
            raise InputError(
                f"the offline engine was not told that deletion {step + 1} "
                f"is the edge between {quoted(u)} and {quoted(v)}"
            )
        pruned = self._machine.delete(arc)
        return tuple(map(self._graph.labels.__getitem__, pruned)) if pruned else ()

    @property
    def pruned(self) -> Set[Any]:
        """All vertices pruned so far: a read-only view, not a copy."""
        return self._pruned

    @property
    def phi(self) -> Fraction:
        return self._phi.value

    @property
    def phi_basis(self) -> Basis:
        """Why the graph is taken to be a phi-expander: exact, spectral or assumed."""
        return self._phi.basis

    @property
    def phi_proof(self) -> Proof | None:
        """How phi was proved: exact, certificate or randomised. None if it has no proof."""
        return self._phi.proof

    @property
    def guarantee(self) -> Fraction:
        """The expansion that the remainder always has, with volumes in the original degrees."""
        return self._machine.guarantee

    @property
    def recourse_bound(self) -> int | None:
        """The most vertices that a deletion prunes until `exhausted`, if there is a promise.

        A deletion that adds to `bursts` is exempt.
        """
        return self._machine.recourse_bound

    @property
    def budget(self) -> int:
        """The deletions within which the pruner provably is not exhausted."""
        return self._machine.budget

    @property
    def exhausted(self) -> bool:
        """Whether the bounds on recourse and work have lapsed. The guarantee never does."""
        return self._machine.exhausted

    @property
    def bursts(self) -> int:
        """How many generations were published at once, to keep the guarantee.

        For `elastic`, how many steps went past the quota or the pace.
        """
        return self._machine.bursts

    @property
    def wear(self) -> float:
        """From 0 to 1: how near the engine is to giving up its core, which can go in one step.

        It is the share of the engine's sinks that the remainder's lost edges have used up. Reading
        it costs as much as the deletions and the pruned volume since it was last read.
        """
        return 1.0 if self.exhausted else self._wear.measure()

    @property
    def work(self) -> int:
        """Edge scans and tree-node visits so far."""
        return self._meter.work

    def volume_bound(self, deletions: int) -> int:
        """The most volume that so many deletions prune."""
        return self._machine.volume_bound(deletions)

    def state(self) -> State:
        """The evidence that the checkers read.

        If the labels are the integers 0..n-1 it speaks of those. Otherwise it numbers the vertices
        in the order of `labels`.
        """
        state = self._machine.state()
        return self._renumbering.state(state) if self._renumbering else state

    def replace_proposer(self, proposals: Iterable[Proposal]) -> Fraction | None:
        """For `falsify`, before the first deletion: give up these vertices and no others.

        They must leave the core a phi-expander at every step. Returns the guarantee, which is the
        one promise that still holds, or None if the engine has no stack and keeps its proposer.
        """
        numbered = [(step, period, self._graph.number(v)) for step, period, v in proposals]
        if (floor := hostile_floor(self._machine, self._phi.value)) is None:
            return None
        if floor != self.guarantee:
            # The floor goes the way that a user's goes, so that the search tests that way too.
            constants, options = self._machine.constants, self._to_replay["options"]
            Pruner.__init__(
                self, self._graph, self._phi, constants=lambda *_: constants, floor=floor, **options
            )
        install_hostile_proposer(self._machine, numbered)
        self._to_replay["proposals"] = numbered
        return floor

    @property
    def labels(self) -> Sequence[Any]:
        """Every vertex, pruned or not."""
        return LabelledSequence(range(self._adjacency.size), self._graph.labels)

    def __repr__(self) -> str:
        return (
            f"<{type(self).__name__}: {self._to_replay['options']['engine']}, phi {self.phi}, "
            f"deletions {self._timeline.step:,}, pruned {len(self.pruned):,} of "
            f"{self._adjacency.size:,}{', exhausted' * self.exhausted}>"
        )

    def _plain_form(self) -> Form:
        """A paused background job cannot be written down, but the deletions lead to it again."""

        def ends(edges: Sequence[int]) -> Form:
            arcs, head = np.array(edges, np.int64), np.asarray(self._adjacency.head)
            return {"tails": head[np.asarray(self._adjacency.twin)[arcs]], "heads": head[arcs]}

        return {
            **self._to_replay,
            "graph": graph_form(self._graph),
            "phi": asdict(self._phi),
            "guarantee": self.guarantee,
            "foreseen": None if self._foreseen is None else ends(self._foreseen),
            "deleted": ends(self._timeline.deleted),
            "pruned": self._timeline.publication_order,
        }

    @staticmethod
    def _from_plain_form(form: Form) -> "Pruner":
        graph = graph_of_form(form["graph"])
        labels, size = graph.labels, graph.table.size

        def pairs(edges: Form) -> list[tuple[Any, Any]]:
            ends = (chosen(labels, column(edges[name], size)) for name in ("tails", "heads"))
            return list(zip(*ends, strict=True))

        deleted, pruned = pairs(form["deleted"]), column(form["pruned"], size).tolist()
        if len(set(pruned)) < len(pruned):
            raise ValueError("a vertex is pruned twice")
        pruner = Pruner(
            graph,
            Phi(**form["phi"]),
            constants=lambda *_: Constants(**form["constants"]),
            deletions=form["foreseen"] and pairs(form["foreseen"]),
            floor=form["guarantee"] if form["guarantee"] >= SMALLEST_PHI else None,
            **form["options"],
        )
        if form["proposals"] is not None:
            pruner.replace_proposer((*when, labels[v]) for *when, v in form["proposals"])
        for step, count in [*form["resumed"], [len(deleted), len(pruned)]]:
            for u, v in deleted[pruner._timeline.step : step]:
                pruner.delete(u, v)
            pruner._resume_from(pruned[:count])
        return pruner

    def _resume_from(self, pruned: list[int]) -> None:
        """Make this the pruned set. Another release, or a user's part, may have given another."""
        engine, timeline = self._machine, self._timeline
        if set(timeline.publication_order) == set(pruned):
            timeline.publication_order[:] = array("i", pruned)
            return
        if isinstance(engine, Offline):  # It can take no deletion that it has not foreseen.
            constants = Constants(**self._to_replay["constants"])
            engine = amortised(
                Parts(Timeline(self._adjacency), self._meter, constants, floor=self.guarantee)
            )
            for edge in timeline.deleted:
                engine.delete(edge)
        self._machine = Resumed(engine, pruned)
        self._timeline = self._machine.timeline
        self._pruned = PrunedSet(self._graph, self._timeline)
        self._to_replay["resumed"].append([self._timeline.step, len(pruned)])

    @cached_property
    def _wear(self) -> Wear:
        return Wear(self._timeline, self._machine.constants)

    @cached_property
    def _renumbering(self) -> Renumbering | None:
        labels, numbers = self._graph.labels, range(self._adjacency.size)
        if labels == numbers or set(labels) != set(numbers):
            return None
        return Renumbering([int(label) for label in cast(Sequence[int], labels)])


def prune_batch(
    graph: object,
    deletions: Iterable[tuple[Any, Any]],
    phi: Fraction | str | float | None = None,
) -> frozenset[Any]:
    """The vertices to give up when some edges are deleted at once (Definition 2.1).

    What is left has expansion at least phi/4, and each deletion costs at most 2·ceil(2/phi) of
    volume.
    """
    labelled = as_graph(graph)
    adjacency = Adjacency(labelled.table)
    edges = arguments.edges_of(labelled, adjacency, deletions)
    constants = arguments.constants_for("tight", settle_phi(labelled, phi).value, adjacency)
    cut = Baseline(Timeline(adjacency), Meter(), unbatched(constants)).prune(edges)
    return frozenset(labelled.labels[vertex] for vertex in cut)


def _check_choices(
    engine: str, deletions: bool, proposer: bool, drain_order: object, routing: object
) -> None:
    if not isinstance(engine, str) or engine not in MACHINES:
        raise InputError(f"no engine is called {quoted(engine)}; try {', '.join(MACHINES)}")
    if deletions != (engine == "offline"):
        raise InputError("the offline engine needs deletions=, and no other engine takes it")
    if proposer and engine != "low-recourse":
        raise InputError("proposer= needs engine='low-recourse'")
    for name, part in {"drain_order": drain_order, "routing": routing}.items():
        if part is not None and not callable(part):
            raise InputError(f"{name}= must be a function, not {quoted(part)}")
        if part and engine not in ("worst-case", "low-recourse", "resting"):
            raise InputError(f"the {engine} engine has no drain, so it takes no {name}=")
