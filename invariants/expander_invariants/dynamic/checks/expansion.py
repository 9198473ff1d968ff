"""Every cluster has the guarantee after every step. The structure's own evidence is not used."""

from collections import defaultdict
from fractions import Fraction

from expander_invariants.dynamic.embedding import Embedding
from expander_invariants.dynamic.model import DynamicCheck
from expander_invariants.dynamic.proving import Claim
from expander_invariants.dynamic.subject import Observation

CLAIM = "every cut of a cluster has the guarantee, in the graph's current degrees"


class Expansion(DynamicCheck):
    """A run is a cluster that the step has changed. One that is not proved counts as vacuous."""

    name = "expansion"
    explanation = "Each cluster has the guarantee, in the graph's current degrees."

    def start(self) -> None:
        self._embeddings: dict[int, Embedding] = {}

    def step(self, seen: Observation) -> None:
        model = self.model
        if not 0 < seen.guarantee == model.run.guarantee:
            self.tally.fail(
                "the guarantee is above 0, and never changes", found=str(seen.guarantee)
            )
        changed: defaultdict[int | None, set[int]] = defaultdict(set)
        for vertex, had, new in model.moved:
            changed[had].add(vertex)
            changed[new].add(vertex)
        for end in model.ends:
            changed[model.id_of[end]].add(end)
        for number, vertices in changed.items():
            if number is not None:
                way = self._prove(number, vertices, seen.guarantee)
                if number in model.members:
                    self.tally.count(vacuous=way in (None, "unproved"))
                if way:
                    model.run.proofs[way] += 1

    def _prove(self, number: int, changed: set[int], guarantee: Fraction) -> str | None:
        """Returns how it was proved, or None if the cluster has no cut."""
        model = self.model
        members = model.members.get(number, set())
        if (embedding := self._embeddings.pop(number, None)) and 8 * len(changed) < 16 + len(
            members
        ):
            # A vertex with no edge has no volume, and so is in no cut.
            inside = {vertex for vertex in changed & members if model.degree[vertex]}
            known = {vertex for vertex in changed if vertex in embedding.mass}
            follows = embedding.follow(known - inside, inside - known, model.ends)
            if follows and embedding.expansion >= guarantee:
                self._embeddings[number] = embedding
                return "embedding"
        if len(vertices := {vertex for vertex in members if model.degree[vertex]}) < 2:
            return None
        claim = Claim(vertices, model.near, guarantee, self.tally, CLAIM, number)
        if claim.follows_from_connection():
            return "connected"
        if (proved := claim.proved(boldly=True)) is None:
            return "unproved"
        self.tally.at_least(proved, guarantee)
        self._embeddings[number] = Embedding(vertices, model.near, model.degree, proved)
        return "afresh"
