"""The sparsifier's bounds, each for Fractions and z3 terms alike. Callers do the rounding.

`samples` is k. An edge is **moved** when it comes, goes or changes its rates.
"""

from expander_spec.bounds import N

# Pieces.


def spills_owed(pruned: N) -> N:
    """The copies of a vertex that have spilled, once so many are pruned, unless all have."""
    return 2 * pruned


def spilled_edges(pruned: N, split: N) -> N:
    """The most edges that so many pruned copies make loose."""
    return spills_owed(pruned) * split


def guests(degree: N) -> N:
    """The new edges that a piece may rate at a vertex, besides the `degree` that it began with."""
    return degree / 4


def allowance(phi: N, edges: N, wear: N) -> N:
    """The deletions within which a piece is replaced."""
    return wear * phi * edges


def renewal_start(allowed: N) -> N:
    """The earliest. A renewal starts later if half of a merge's pace then still suffices."""
    return 3 * allowed / 5


def catch_up_limit(allowed: N) -> N:
    """A new piece that has been told of more deletions than this is given no edges."""
    return allowed / 2


def needed_samples(phi: N, crossing: N) -> N:
    """The k at which a vertex's draws cross the sparsest cut `crossing` times, on average."""
    return crossing / phi


# Jobs. A job of some size ends by the time that it has had that much credit.


def merge_credit(pace: N, outrun: N, loosened: N) -> N:
    """What one update gives to each merge of its class."""
    return pace + outrun * loosened


def merge_inflow(size: N, outrun: N) -> N:
    """More than the edges that become loose during a merge, before the update that ends it."""
    return size / outrun


def renewal_credit(size: N, deletions: N) -> N:
    """What each deletion in a piece gives to its renewal, which has so many to end in."""
    return size / deletions


def building_credit(size: N) -> N:
    """The credit within which a job has its pieces ready."""
    return 2 * size / 3


def handed_edges(credit: N) -> N:
    """The most that a job hands over for some credit: all of its edges in the last third."""
    return 3 * credit


# The size of H.


def gathered_edges(samples: N, vertices: N) -> N:
    """Fresh edges become a group when there are so many."""
    return samples * vertices


def set_aside_edges(samples: N, vertices: N) -> N:
    """The most that a group keeps loose: a vertex is set aside with fewer than 2k edges."""
    return 2 * samples * vertices


def loose_edges(samples: N, vertices: N, idle: N, merging: N) -> N:
    """The loose edges of a class. A merge has those of both its groups, and its own."""
    groups = idle + 3 * merging
    return gathered_edges(samples, vertices) + groups * set_aside_edges(samples, vertices)


def drawn_ends(samples: N, vertices: N) -> N:
    """The ends drawn for a piece at vertices with this k: a degree is below 2k/p, and the guests
    add their share. One more is for rounding."""
    return (2 * samples + guests(2 * samples) + 1) * vertices


def pieces_at_vertex(rounds: N, idle: N, merging: N) -> N:
    """The pieces that own edges at a vertex: one for each round of a group, and its successor."""
    return 2 * rounds * (idle + 3 * merging)


# One update.


def redraws(doublings: N, walk: N) -> N:
    """The buckets drawn again: two for their losses, two for a hit at each distance, and one for
    each step of the two walks."""
    return 2 + 2 * (doublings + 1) + 2 * walk


def recourse(moved: N, draws: N) -> N:
    """Changes to H, where the buckets drawn again and the offers make `draws` in all.

    An end disturbs two others as it leaves a bucket, and one as it joins one.
    """
    return 7 * moved + 2 * draws


def upkeep(moved: N, handed: N, draws: N) -> N:
    """An update's work outside the pruners, the building of pieces and their freeing."""
    return 512 + 24 * moved + 2 * handed + 4 * draws
