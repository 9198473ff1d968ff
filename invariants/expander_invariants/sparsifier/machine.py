"""A Hypothesis state machine that puts a sparsifier through updates of a small, dense graph.

The graph is small enough for the auditor to weigh every cut, in fractions, after each update.
"""

from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from itertools import combinations
from math import inf, nan
from random import Random

from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule

from expander_invariants.sparsifier.adversaries import ATTACKS, Attack
from expander_invariants.sparsifier.auditor import Auditor
from expander_invariants.sparsifier.harness import Audited, requests_of
from expander_invariants.sparsifier.measuring import EXACT_SIZE
from expander_invariants.sparsifier.model.graphs import Triple
from expander_invariants.sparsifier.subject import Sparsifying, VertexNumbers
from expander_invariants.sparsifier.tolerance import Tolerance
from expander_invariants.sparsifier.verdict import SparsifierRun
from expander_spec.errors import InputError

__all__ = ["sparsifier_machine"]

WEIGHTS = 1.0, 1.0, 1.0, 1.5, 0.25
"""Most fall in one class, so that it is dense enough to have pieces."""
RUN = 12
"""The most updates of one rule."""

SEEDS = st.integers(0, 999)


def sparsifier_machine(
    build: Callable[[list[Triple]], Sparsifying],
    *,
    vertices: int = 12,
    tolerance: Tolerance | None = None,
    seen: Counter[str] | None = None,
) -> type[RuleBasedStateMachine]:
    """`seen` gathers the events of all runs, and the steps at which H was exactly measured."""
    if not 2 <= vertices <= EXACT_SIZE:
        raise InputError(f"every cut is weighed on 2 to {EXACT_SIZE} vertices, not {vertices}")
    pairs = list(combinations(range(vertices), 2))
    any_pair, any_vertex = st.sampled_from(pairs), st.integers(0, vertices - 1)

    class SparsifierMachine(RuleBasedStateMachine):
        @initialize(density=st.sampled_from([1.0, 0.8, 0.0]), seed=SEEDS)
        def start(self, density: float, seed: int) -> None:
            random, names = Random(seed), VertexNumbers(range(vertices))
            edges = [(u, v, 1.0) for u, v in pairs if random.random() < density]
            self.auditor = Auditor(names, edges, SparsifierRun(), tolerance or Tolerance())
            self.audited = Audited(build(list(edges)), self.auditor)
            self._graph = self.auditor.mirror.graph.weights
            self._judge()

        @rule(pair=any_pair, weight=st.sampled_from(WEIGHTS))
        def flip(self, pair: tuple[int, int], weight: float) -> None:
            self._update(*pair, None if pair in self._graph else weight)

        @rule(seed=SEEDS)
        def fill(self, seed: int) -> None:
            missing, random = [pair for pair in pairs if pair not in self._graph], Random(seed)
            for pair in random.sample(missing, min(len(missing), 3 * RUN)):
                self._update(*pair, random.choice(WEIGHTS[:-1]))

        @rule(vertex=any_vertex)
        def strip(self, vertex: int) -> None:
            for pair in [pair for pair in self._graph if vertex in pair]:
                self._update(*pair, None)

        @rule(name=st.sampled_from(list(ATTACKS)), steps=st.integers(2, RUN), seed=SEEDS)
        def attack(self, name: str, steps: int, seed: int) -> None:
            attack = Attack(name, steps, seed)
            for request in requests_of(attack, self.auditor.names, self.auditor.mirror):
                self._update(*request)

        @rule(pair=any_pair, weight=st.sampled_from([0.0, -1.0, inf, nan]))
        def ask_the_impossible(self, pair: tuple[int, int], weight: float) -> None:
            """The next update's evidence shows whether a refusal changed anything inside."""
            sparse, (u, v) = self.audited.sparse, pair
            before = dict(sparse.edges)
            wrong_way = u, v, 1.0 if pair in self._graph else None
            for request in wrong_way, (u, u, 1.0), (u, v, weight):
                with suppress(InputError):
                    self._update(*request)
            assert dict(sparse.edges) == before, "a refused update changes nothing"

        def teardown(self) -> None:
            if hasattr(self, "audited") and not self.auditor.run.violation:
                run = self.audited.finish()
                if seen is not None:
                    seen.update(run.events, exact=run.exact, updates=run.updates)
                self._judge()

        def _update(self, u: int, v: int, weight: float | None) -> None:
            self.audited.step((u, v, weight))
            self._judge()

        def _judge(self) -> None:
            if violation := self.auditor.run.violation:
                raise AssertionError(str(violation))

    return SparsifierMachine
