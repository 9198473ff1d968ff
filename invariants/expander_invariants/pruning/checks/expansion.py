"""The remainder meets the bound that is promised, and the one that the flows certify."""

from collections.abc import Callable, Collection, Iterable
from fractions import Fraction
from functools import cached_property
from typing import NoReturn

from expander_invariants.framework.findings import Broken, Violation
from expander_invariants.pruning.model.audited import PruningCheck
from expander_invariants.pruning.model.black_box import BlackBox
from expander_invariants.pruning.model.past import Past
from expander_invariants.pruning.observation import Observation
from expander_spec.numerics.eigensolver import Vector
from expander_spec.numerics.expansion_bounds import connected_expansion
from expander_spec.numerics.spectral import second_eigenpair, sweep_cut
from expander_spec.oracle import ORACLE_LIMIT, Cut, sparsest_cut

QUICK_ORACLE = 16
"""Above this size the oracle is asked again only when its last answer no longer settles a step."""

EDGES_PER_STEP = 200
"""A sweep takes linear time, so there is one step between sweeps for so many edges of the graph."""
FIRST_ITERATIONS, LATER_ITERATIONS = 30, 10

AS_PROMISED = "the remainder expands as promised"


class Expansion(PruningCheck):
    """A small remainder has every cut looked at. A large one needs a proof: the engine's flows, or
    else the auditor's own. Spectral sweeps for a sparse cut go on beside either.
    """

    name, statement = "expansion", "Definition 3.1"
    explanation = "No cut of the remainder is sparser than what is promised or certified."

    def start(self) -> None:
        self._graph = graph = self.model.graph
        self._promised, self._quick = self.model.promise.guarantee, self.model.quick
        self._sweep_every = self.model.hunt_every or len(graph.table.tails) // EDGES_PER_STEP
        self._needed, self._claim = self._promised, AS_PROMISED
        self.past = Past(graph.table, graph.deletions)
        self._checked = self._swept_at = 0
        self._vector: Vector | None = None
        self._known: tuple[int, int, Fraction] | None = None
        """The oracle's last step, number of vertices and answer."""
        self._unexamined: int | None = None
        """The first of the steps that are waiting for the auditor's own proof."""
        self._published: list[int] = []
        """Since the last examination."""
        self.examiners: list[Callable[[], None]] = []
        """Others who look at the remainder just before each step that prunes, and at the end."""

    def promised(self, first: Observation) -> bool:
        return True

    def step(self, seen: Observation) -> None:
        self.model.sparsest = self._check(self.model.certified, seen.pruned)

    def _check(self, certified: Fraction | None, published: Collection[int]) -> Fraction | None:
        """Returns the expansion of the sparsest cut, if this step looked at the whole remainder."""
        graph, run = self._graph, self.model.run
        self.past.note(published)
        self._published += published
        self._checked = graph.step
        if certified is not None and certified > self._promised:
            self._needed, self._claim = certified, "the remainder expands as its flows certify"
        else:
            self._needed, self._claim = self._promised, AS_PROMISED
        self.tally.count(vacuous=graph.remaining < 2)
        if graph.remaining < 2:
            self._swept_at = graph.step
            run.merely_connected.append(graph.step)
            return None
        if graph.remaining <= (QUICK_ORACLE if self._quick else ORACLE_LIMIT):
            self._swept_at = graph.step
            return self._ask_oracle()
        run.exhaustive = False
        if (self._needed if run.core_proved else self._promised) <= self._connected():
            run.merely_connected.append(graph.step)
        elif not run.core_proved:
            self._unexamined = self._unexamined or graph.step
        self._probe(graph.deletions[-1])
        for vertex in published:
            self._probe(graph.neighbours[vertex])
        if self._quick:
            self._swept_at = self._swept_at if certified is None else graph.step
        elif graph.step - self._swept_at >= self._sweep_every:
            return self._sweep()
        return None

    def examine(self, last: bool = False) -> None:
        """Settle the steps that wait for a proof. Call before a step that prunes is begun."""
        for examiner in self.examiners:
            examiner()
        graph, first = self._graph, self._unexamined
        if first is None:
            return
        found: bool | Cut = False
        if not self._quick:
            found = self._black_box.examine(self._published, last)
        elif self._swept_at < graph.step:
            self._sweep()
        if isinstance(found, Cut):
            self._fail(found, self._promised, AS_PROMISED)
        if not found:
            self.model.run.unproved += range(first, graph.step + 1)
        self._unexamined, self._published = None, []

    def finish(self) -> None:
        """The last remainder is always examined and swept."""
        if not (run := self.model.run).partial:
            self.examine(last=True)
            if self._swept_at < self._graph.step:
                run.history[-1] = run.history[-1]._replace(sparsest=self._sweep())

    def check_connected(self, last: int) -> None:
        """Of every step up to `last`, exactly, whatever else was or was not proved."""
        last = min(last, self._checked)
        if self.model.run.exhaustive or last < 1:
            return
        if step := self.past.first_disconnected(last):
            cut = sweep_cut(self.past.remainder(step))
            assert cut is not None and not cut.edges
            raise Broken(sparse_cut(cut, self._promised, AS_PROMISED, step))

    def _connected(self) -> Fraction:
        return connected_expansion(self._graph.remaining_volume)

    @cached_property
    def _black_box(self) -> BlackBox:
        return BlackBox(self._graph, self.past, self.model.phi, self._promised)

    def _ask_oracle(self) -> Fraction | None:
        graph = self._graph
        if graph.remaining > QUICK_ORACLE and self._known and self._known[1] == graph.remaining:
            step, _, expansion = self._known
            least = expansion - Fraction(graph.step - step, min(graph.degree))
            if least >= self._needed and least > self._connected():
                return None
        expansion = self._judge(sparsest_cut(graph.remainder()))
        self._known = graph.step, graph.remaining, expansion
        if expansion <= self._connected():
            self.model.run.merely_connected.append(graph.step)
        return expansion

    def _probe(self, vertices: Iterable[int]) -> None:
        """Try the cuts around single vertices."""
        graph, above, below = self._graph, self._needed.numerator, self._needed.denominator
        for vertex in vertices:
            if not graph.published[vertex]:
                degree, ends = graph.degree[vertex], graph.inner_ends[vertex]
                volume = min(degree, graph.remaining_volume - degree)
                if not self.tally.within(above * volume, below * ends):
                    self._judge(self.past.cut([vertex], graph.step))

    def _sweep(self) -> Fraction:
        table = self.past.remainder(self._graph.step)
        iterations = FIRST_ITERATIONS if self._vector is None else LATER_ITERATIONS
        pair = second_eigenpair(table, iterations=iterations, start=self._vector)
        self._vector, self._swept_at = pair.vector, self._graph.step
        self.model.run.hunts += 1
        return self._judge(sweep_cut(table, pair))

    def _judge(self, cut: Cut | None) -> Fraction:
        assert cut is not None, "a remainder of two vertices has a cut"
        if not self.tally.at_least(cut.expansion, self._needed):
            self._fail(cut, self._needed, self._claim)
        return cut.expansion

    def _fail(self, cut: Cut, needed: Fraction, claim: str) -> NoReturn:
        step = self._graph.step
        if self._unexamined and cut.expansion < self._promised:
            cut, step = self._black_box.backdated(cut, self._unexamined, step)
            needed, claim = self._promised, AS_PROMISED
        raise Broken(sparse_cut(cut, needed, claim, step))


def sparse_cut(cut: Cut, needed: Fraction, claim: str, step: int) -> Violation:
    witness = {"cut": sorted(cut.side), "edges": cut.edges, "volume": cut.volume}
    sides = cut.expansion, ">=", needed
    return Violation(step, Expansion.name, Expansion.statement, claim, sides, witness)
