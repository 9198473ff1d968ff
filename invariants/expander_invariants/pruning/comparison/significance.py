"""Whether two engines differ by more than one engine does when the vertices are numbered anew.

For each seed there is one figure of the engine in question, and several of the first engine, each
under another numbering. If the engine in question is only the first one under yet another
numbering, its figure is equally likely to have any rank among those. So the sum of its ranks over
the seeds has a distribution that can be computed exactly, with no assumption about the noise.
"""

from collections.abc import Sequence

import numpy as np

from expander_invariants.pruning.comparison.measures import Figure

LEVEL = 0.05
"""A difference counts if relabelling alone would give one as extreme at most this often."""
MOST_RELABELLINGS = 5


def relabellings_for(seeds: int) -> int | None:
    """The fewest further runs of the first engine, for each seed, that let a difference count."""
    choices = range(1, MOST_RELABELLINGS + 1)
    return next((runs for runs in choices if 2 / (runs + 2) ** seeds <= LEVEL), None)


def p_value(ours: Sequence[Figure], theirs: Sequence[Sequence[Figure]]) -> float:
    """Two-sided. Both sequences have an entry for each seed."""
    distribution, observed = np.ones(1), 0
    for own, others in zip(ours, theirs, strict=True):
        values = [own, *others]
        # Twice the rank from 0, so that ties share a whole number.
        ranks = [
            sum(x < value for x in values) + sum(x <= value for x in values) for value in values
        ]
        distribution = np.convolve(distribution, np.bincount(ranks) / len(values))
        observed += ranks[0]
    tail = min(distribution[: observed + 1].sum(), distribution[observed:].sum())
    return min(1.0, 2 * float(tail))
