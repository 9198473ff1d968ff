"""The auditor's own proof never claims more than the oracle finds."""

from collections import Counter
from itertools import combinations
from random import Random

from expander_invariants.dynamic.embedding import Embedding
from expander_invariants.dynamic.model import table_of
from expander_spec.oracle import sparsest_cut

SIZE = 9


def expansion(vertices, near):
    return sparsest_cut(table_of(sorted(vertices), near).graph()).expansion


def ratios(random, reached):
    """The carried bound over the true expansion, as edges and vertices come and go."""
    near, degree = {v: {} for v in range(SIZE)}, [0] * SIZE

    def change(u, v, step):
        for end, other in (u, v), (v, u):
            near[end][other] = near[end].get(other, 0) + step
            near[end] = {x: n for x, n in near[end].items() if n}
            degree[end] += step

    for pair in combinations(range(SIZE), 2):
        change(*pair, random.choice((0, 1, 1, 3)))
    inside, hub = {v for v in range(SIZE - 2) if degree[v]}, random.randrange(SIZE)
    embedding = Embedding(set(inside), near, degree, expansion(inside, near))
    for _ in range(40):
        u, v = random.sample(range(SIZE), 2)
        u = hub if hub != v and random.random() < 0.5 else u
        change(u, v, -1 if v in near[u] and random.random() < 0.6 else 1)
        moved = set(random.sample(range(SIZE), random.choice((0, 0, 0, 1, 2))))
        before, inside = inside, {x for x in inside ^ moved if degree[x]}
        if len(inside) < 2 or not embedding.follow(before - inside, inside - before, (u, v)):
            return
        reached.update(left=len(before - inside), joined=len(inside - before))
        if embedding.expansion:
            yield embedding.expansion / expansion(inside, near)


def test_the_carried_bound_is_never_above_the_true_expansion_and_is_sometimes_tight():
    reached = Counter()
    found = [ratio for seed in range(150) for ratio in ratios(Random(seed), reached)]
    assert 0.95 < max(found) <= 1 and len(found) > 1000
    assert min(reached["left"], reached["joined"]) > 100
