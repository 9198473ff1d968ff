"""A graph with its updates, or with an adversary who chooses them: what a search runs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from random import Random
from typing import NamedTuple

from expander_invariants.sparsifier.model.graphs import Mirror, Triple
from expander_invariants.sparsifier.search.attacks import ATTACKS
from expander_invariants.sparsifier.search.shapes import SHAPES, WEIGHTS
from expander_invariants.sparsifier.subject import Observation, Request
from expander_invariants.sparsifier.verdict import SparsifierRun


class Recipe(NamedTuple):
    """The names are keys of SHAPES, ATTACKS and WEIGHTS."""

    shape: str
    sizes: tuple[int, ...]
    attack: str
    steps: int
    weights: str = "equal weights"
    seed: int = 0

    def __str__(self) -> str:
        shape = SHAPES[self.shape].words.format(*self.sizes)
        return f"{shape}; {self.weights}; the adversary {self.attack}"


@dataclass
class WatchedRun(SparsifierRun):
    """It keeps what it saw, as a random sparsifier may never do the same again."""

    observations: list[Observation] = field(default_factory=list, repr=False)
    """From the first H on. Empty if the sparsifier did not start."""

    def start(self, first: Observation | None) -> None:
        self.observations += [first] if first else []

    def step(self, seen: Observation) -> None:
        self.observations.append(seen._replace(edges=None))


@dataclass(frozen=True)
class Case:
    recipe: Recipe
    edges: Sequence[Triple]
    side: Sequence[int]
    """Of the cut that is attacked."""
    updates: Sequence[Request] | None = None
    """None as long as the recipe's adversary is to choose them."""
    edited: bool = False
    """Whether shrinking has left something that the recipe no longer describes."""
    run: WatchedRun | None = field(default=None, compare=False)
    """The run in which it failed."""

    @classmethod
    def of(cls, recipe: Recipe) -> "Case":
        random, weigh = Random(f"graph {recipe.seed}"), WEIGHTS[recipe.weights]
        pairs, side = SHAPES[recipe.shape].layout(random, *recipe.sizes)
        pairs.add((0, 1))
        edges = [(u, v, weigh((u in side) != (v in side), random)) for u, v in sorted(pairs)]
        return cls(recipe, edges, side)

    @property
    def family(self) -> str:
        return self.recipe.shape

    @property
    def size(self) -> int:
        return 1 + max((max(x[:2]) for x in (*self.edges, *(self.updates or ()))), default=0)

    def requests(self, mirror: Mirror) -> Iterable[Request]:
        if self.updates is not None:
            mirror.aim(self.side)
            return self.updates
        # The sparsifier has the same seed, and its coins must not be the adversary's.
        recipe, random = self.recipe, Random(f"adversary {self.recipe.seed}")
        return islice(ATTACKS[recipe.attack](mirror, self.side, recipe.steps, random), recipe.steps)

    def cut_to(self, run: WatchedRun) -> "Case":
        seen = run.observations
        updates = [*(x.update for x in seen), run.unanswered]
        side = next((x.aim for x in reversed(seen) if x.aim), ())
        return replace(self, side=side, updates=[x[:3] for x in updates if x], run=run)

    def as_call(self) -> str:
        return f"audit_sparsifier(build, {self.edges}, {self.updates})"
