"""The cases of a sparsifier's search: a fixed opening, and then a climb towards the worst cut.

A sample only goes wrong on thousands of edges, so a run takes seconds. The climb keeps the
recipes under which H understated and overstated a cut most, for each shape, and varies them.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import cycle
from random import Random

from expander_invariants.framework.loop import guarded, run_session
from expander_invariants.framework.search import Space
from expander_invariants.sparsifier.auditor import Auditor
from expander_invariants.sparsifier.harness import WHOLE, Audited
from expander_invariants.sparsifier.model.graphs import Triple
from expander_invariants.sparsifier.search.attacks import ATTACKS
from expander_invariants.sparsifier.search.case import Case, Recipe, WatchedRun
from expander_invariants.sparsifier.search.coverage import SparsifierCoverage
from expander_invariants.sparsifier.search.reductions import REDUCTIONS
from expander_invariants.sparsifier.search.shapes import SHAPES, WEIGHTS
from expander_invariants.sparsifier.subject import Request, Sparsifying, VertexNumbers
from expander_invariants.sparsifier.tolerance import Tolerance

Build = Callable[[list[Triple], int], Sparsifying]
"""From the edges, and a seed that it may ignore."""

OPENING = (
    Recipe("dense", (10, 80, 3), "churn", 12, "weights of several scales"),
    Recipe("dense", (40, 90, 8), "strip", 120, "weights at both ends of a class"),
    Recipe("lopsided", (40, 36, 2), "refill", 120),
    Recipe("dense", (36, 100, 1), "grow", 900),
    Recipe("hub", (600, 18, 1), "strike", 360),
    Recipe("lopsided", (270, 36, 144), "strike", 100),
    Recipe("lopsided", (330, 58, 406), "strike", 250),
    Recipe("rim", (300, 40, 34), "wear", 200, "a heavy cut"),
    Recipe("scales", (140, 3, 3), "worst", 120, "weights on both sides of 2"),
    Recipe("lopsided", (330, 58, 406), "strike", 250, "a light cut"),
    Recipe("hub", (900, 78, 6), "spare", 4600),
)
"""Small cases come first, as what they find is the quickest to shrink. The last is long, as a
sample that never renews a hub's neighbours' draws shows it only once the piece has been renewed.
"""
STEPS = 40, 500
FRESH = 1 / 3
"""The share of the later cases that are drawn afresh, and not varied from the worst so far."""


class Explorer(Space[Case]):
    coverage: SparsifierCoverage
    reductions = REDUCTIONS

    def __init__(self, build: Build, tolerance: Tolerance, step_seconds: float | None) -> None:
        self._build, self._tolerance, self._seconds = build, tolerance, step_seconds
        self.coverage = SparsifierCoverage(waiting=len(OPENING))
        self._worst: dict[tuple[str, int], tuple[float, Recipe]] = {}
        """By shape and by end of the range: how far from 1 the cut was taken, and by what."""
        self._cut_short = False

    def chosen(self, random: Random) -> Iterator[Case]:
        for recipe in OPENING:
            yield Case.of(recipe._replace(seed=random.getrandbits(30)))
        for shape in cycle(SHAPES):
            if random.random() < FRESH:
                yield Case.of(_drawn(shape, random))
            else:
                worst = sorted(self._worst.values(), reverse=True)
                distance, recipe = worst[int(len(worst) * random.random() ** 3)]
                # The worse a case was, the likelier it is that other draws alone will break it.
                again = recipe._replace(seed=random.getrandbits(30))
                yield Case.of(again if random.random() < distance else _varied(recipe, random))

    def run(self, case: Case, until: Callable[[], bool]) -> WatchedRun:
        run, self._cut_short = WatchedRun(), False

        def start() -> tuple[Audited, Iterable[Request]]:
            limit = self._seconds and WHOLE * self._seconds
            sparse = guarded(lambda: self._build(list(case.edges), case.recipe.seed), limit)
            auditor = Auditor(VertexNumbers(range(case.size)), case.edges, run, self._tolerance)
            return Audited(sparse, auditor, self._seconds), case.requests(auditor.mirror)

        def is_late() -> bool:
            self._cut_short = until()
            return self._cut_short

        run_session(start, lambda: run, [run], is_late)
        return run

    def count(self, case: Case, run: WatchedRun) -> bool:
        self.coverage.add(run, len(case.edges))
        if self.coverage.waiting and not self._cut_short:
            self.coverage.waiting -= 1
        low, high = run.attacked
        for end, distance in enumerate((1 - low, 1 - 1 / high)):
            found = distance, case.recipe
            self._worst[case.family, end] = max(found, self._worst.get((case.family, end), found))
        return True

    def case_of(self, draft: Case | Recipe, original: Case) -> Case:
        return Case.of(draft) if isinstance(draft, Recipe) else draft


def _drawn(shape: str, random: Random) -> Recipe:
    """Its sizes are above a fifth of the greatest, as a small graph is hardly sampled."""
    ranges = zip(SHAPES[shape].least, SHAPES[shape].most, strict=True)
    sizes = tuple(random.randint(max(least, most // 5), most) for least, most in ranges)
    attack, weights = random.choice(list(ATTACKS)), random.choice(list(WEIGHTS))
    steps, seed = random.randint(*STEPS), random.getrandbits(30)
    return Recipe(shape, sizes, attack, steps, weights, seed)


def _varied(recipe: Recipe, random: Random) -> Recipe:
    def near(size: int, least: int, most: int) -> int:
        return min(most, max(least, round(size * random.lognormvariate(0, 0.25))))

    shape, other = SHAPES[recipe.shape], _drawn(recipe.shape, random)
    sizes = tuple(map(near, recipe.sizes, shape.least, shape.most))
    attack = other.attack if random.random() < 1 / 5 else recipe.attack
    weights = other.weights if random.random() < 1 / 3 else recipe.weights
    steps = near(recipe.steps * 5 // 4, *STEPS)
    return Recipe(recipe.shape, sizes, attack, steps, weights, other.seed)
