"""The first clusters, and the parts of each repair, were phi-expanders when they were proved."""

from collections import ChainMap, Counter

from expander_invariants.dynamic.model import DynamicCheck, Rows
from expander_invariants.dynamic.proving import Claim
from expander_invariants.dynamic.subject import Observation
from expander_spec.dynamic import Repaired

CLAIM = "every cut of a repaired part expands by phi, in the degrees of its step"


class Repair(DynamicCheck):
    """A run is one part. One that is not proved counts as vacuous."""

    name = "repair"
    explanation = "Each cluster was a phi-expander at the start, or at the step of its repair."

    def start(self) -> None:
        self._updates: list[tuple[int, int, int]] = []
        """Those since the last step at which no repair was under way."""

    def step(self, seen: Observation) -> None:
        model, state = self.model, seen.state
        if not seen.update:
            for number, members in model.members.items():
                self._prove(members, model.near, number)
        elif state:
            self._updates.append((model.ends[0], model.ends[1], model.change))
            for repaired in state.repaired:
                self._check(repaired, is_last=repaired is state.repaired[-1])
            if not state.under_way:
                self._updates.clear()

    def _check(self, repaired: Repaired, is_last: bool) -> None:
        model, since = self.model, self.model.step - repaired.step
        if not 0 <= since <= len(self._updates):
            self.tally.fail("a repair has been under way since its step", began=repaired.step)
        earlier: dict[int, dict[int, int]] = {}
        for u, v, change in self._updates[len(self._updates) - since :]:
            for end, other in (u, v), (v, u):
                if end not in earlier:
                    earlier[end] = dict(model.near[end])
                earlier[end][other] = earlier[end].get(other, 0) - change
        earlier = {end: {x: n for x, n in row.items() if n} for end, row in earlier.items()}
        near = ChainMap(earlier, model.near)
        for part in repaired.parts:
            vertices = set(map(model.number, part))
            self._prove(vertices, near, None)
            if is_last and vertices.isdisjoint(earlier):
                self._check_taken_over(vertices)

    def _prove(self, members: set[int], near: Rows, cluster: int | None) -> None:
        if len(vertices := {vertex for vertex in members if near[vertex]}) > 1:
            claim = Claim(vertices, near, self.model.phi, self.tally, CLAIM, cluster)
            is_proved = claim.follows_from_connection() or claim.proved(boldly=False) is not None
            self.tally.count(vacuous=not is_proved)
            self.model.run.unproved_parts += not is_proved

    def _check_taken_over(self, vertices: set[int]) -> None:
        """Not all of it need have: a vertex that joins it in the same step may cost it another."""
        volumes: Counter[int] = Counter()
        for vertex in vertices:
            volumes[self.model.id_of[vertex]] += self.model.degree[vertex]
        if 2 * max(volumes.values(), default=0) <= volumes.total() > 0:
            claim = "a repaired part that no update has touched becomes a cluster"
            self.tally.fail(claim, vertices=sorted(vertices))
