"""Every bound that a lemma speaks of, written once.

Each function takes Fractions, from the library and the checkers, or z3 terms, from the lemmas.
Flow is measured in degrees. Callers do the rounding.
"""

from typing import Protocol, Self, TypeVar


class Field(Protocol):
    """Exact arithmetic. `int` does not qualify, because its quotients are floats."""

    def __add__(self, other: Self | int, /) -> Self: ...
    def __sub__(self, other: Self | int, /) -> Self: ...
    def __mul__(self, other: Self | int, /) -> Self: ...
    def __truediv__(self, other: Self | int, /) -> Self: ...
    def __radd__(self, other: int, /) -> Self: ...
    def __rmul__(self, other: int, /) -> Self: ...
    def __rtruediv__(self, other: int, /) -> Self: ...


N = TypeVar("N", bound=Field)


def _one(like: N) -> N:
    """1, as a Fraction or as a term."""
    return like * 0 + 1


# The proposer (Section 4).


def tight_source(phi: N) -> N:
    """σ before it is rounded up: the source per lost edge end, and the capacity of an edge."""
    return 2 / phi


def lean_source(phi: N) -> N:
    """A smaller σ, which trades half of the core's expansion for twice as much spare sink."""
    return 4 / (3 * phi)


def tight_slack(source: N, levels: N) -> N:
    """A level's tolerance, per step of its period."""
    return source / (4 * levels)


def core_expansion(phi: N, source: N, sink: N, capacity: N) -> N:
    """Expansion of a core that routes its source (Lemma 4.1, for any constants)."""
    return (source * phi - sink) / (source + capacity)


def carried_total(own: N, later: N) -> N:
    """What a level's carried set can have gathered, of a quantity that doubles level by level.

    `own` bounds the quantity for the level's own cut, and `later` levels follow it. This gives
    both the bottleneck and the volume of the carried set (Invariant 4.12, repaired).
    """
    return (2 * later + 1) * own


def entering_excess(source: N, batch: N, tolerance: N, later: N) -> N:
    """Excess that meets a level: from the one before it, its deletions and its carried set."""
    return 2 * tolerance + 2 * source * batch + carried_total(tolerance, later)


def cut_volume(levels: N, excess: N) -> N:
    """Volume of a level's cut, whose vertices have each filled their fresh sink (Claim 4.3)."""
    return levels * excess


def proposed_volume(source: N, slack: N, levels: N, first: N, deletions: N) -> N:
    """Volume of all proposals, when no level before `first` holds a deletion (Claim 4.6)."""
    return (2 * source * deletions + levels * slack * (deletions + 1)) * levels / first


# The delay layer (Sections 5 and 6).


def certified_expansion(core: N, source: N, sink: N, load: N) -> N:
    """Expansion of core plus pending, given a flow certificate (Lemma 5.3, repaired)."""
    return core * source / (source + sink + core * load)


def reserve(older: N, repaired: N) -> N:
    """What a joining vertex sends beyond what it absorbs. `repaired` is 1 or 0.

    One degree to keep, one for the links of its own and of each older generation, and one for
    what repair routings may leave on it.
    """
    return 2 + older + repaired


def generation_sink(routings: N) -> N:
    """What a vertex absorbs from one generation: a degree a routing, and one more through links."""
    return routings + 1


def joining_source(older: N, routings: N, repaired: N) -> N:
    """The most that a joining vertex has to send, per degree."""
    return reserve(older, repaired) + older * generation_sink(routings) + repaired * routings


def routing_capacity(core: N, source: N) -> N:
    """A capacity at which the core routes `source` ≥ 1 per degree (Claim 5.8)."""
    return source / core


def stack_load(core: N, source: N, depth: N, routings: N) -> N:
    """The most that an edge carries. A routing may double its capacity once past what it needs."""
    return depth * routings * 2 * routing_capacity(core, source)


def guarantee(core: N, source: N, depth: N, routings: N) -> N:
    """Expansion of the remainder at every step (Theorems 5.1 and 6.4)."""
    sink, load = depth * generation_sink(routings), stack_load(core, source, depth, routings)
    return certified_expansion(core, _one(core), sink, load)


def vertex_quota(vertices: N, window: N) -> N:
    """A step's drain stops at this many of a generation's own vertices, rounded up."""
    return 2 * vertices / window


def effort_quota(total: N, window: N) -> N:
    """Likewise for units taken off older arcs, and for operations."""
    return 4 * total / window


def recourse(load: N, arcs: N, rate: N, depth: N) -> N:
    """Vertices published in a step: the deleted edge's flow, and each generation's three quotas.

    An edge carries `load` whole units on at most `arcs` arcs, and a proposal has at most `rate` of
    volume per step of its window. Each quota may be rounded up by 1.
    """
    step = _one(rate)
    efforts = effort_quota(rate * load, step) + effort_quota(rate * (load + arcs), step)
    return load + depth * (vertex_quota(rate, step) + efforts + 3)


def volume_needed(source: N, proposed: N) -> N:
    """A graph of this volume keeps enough sink for every proposed vertex to send `source`."""
    return (source + 1) * proposed


# Patient generations and the floor.


def patient_window(phi: N, volume: N) -> N:
    """A patient generation's window, before it is rounded up, unless its period is longer."""
    return phi * volume


def patient_depth(periods: N, places: N) -> N:
    """The most generations on a stack whose lowest `places` may be patient."""
    return periods + places


def kept_source(repaired: N, routings: N, unit: N) -> N:
    """What every member of a generation goes on sending, per degree.

    Of its reserve, the links of each routing can cost it 1/`unit`, and so can each later routing.
    """
    return reserve(repaired * 0, repaired) - (2 * routings - 1) / unit


def stacked_source(older: N, absorbed: N, routings: N, repaired: N) -> N:
    """`joining_source`, when the older generations' sinks add up to `absorbed`."""
    return reserve(older, repaired) + absorbed + repaired * routings


# The elastic engine.


def one_flow_expansion(source: N, keep: N, capacity: N) -> N:
    """Expansion of core plus pending, given one flow in which a pending vertex sends `keep` per
    degree. It needs keep + sink ≤ source·φ."""
    return keep / (source + capacity)


def elastic_volume(source: N, deletions: N) -> N:
    """Volume of all that is pruned or pending: no more than the source that the deletions add."""
    return 2 * source * deletions


# The overview (Section 2).


def offline_expansion(phi: N) -> N:
    """Claim 2.2."""
    return phi / 12


def offline_capacity(phi: N) -> N:
    """Claim 2.2's edge capacity and recourse, before it is rounded up."""
    return 1 / phi


# The constants as printed. `log_size` stands for log2 n.


def paper_source(phi: N) -> N:
    return 8 / phi


def paper_slack(phi: N) -> N:
    """γ_i = 2^(k-i)/φ, per step of the level's period."""
    return 2 / phi


def paper_core_expansion(phi: N) -> N:
    """Lemma 4.14."""
    return phi / 10


def paper_carried_total(tolerance: N, later: N) -> N:
    """Invariant 4.12, item 1, with the factor that its proof has."""
    return 4 * (later + 1) * tolerance


def paper_entering_excess(tolerance: N, log_size: N) -> N:
    """Invariant 4.12, item 2."""
    return 6400 * log_size * tolerance


def paper_budget(phi: N, first_batch: N, log_size: N) -> N:
    """Section 4.3's limit on deletions. `first_batch` is 2^(k-1)."""
    cube = log_size * log_size * log_size
    return phi * first_batch / (10**7 * cube * cube)


def paper_ball_sparsity(phi: N, levels: N, log_size: N) -> N:
    """Algorithm 1 stops growing a ball at this many residual edges per volume and excess."""
    return phi / (10**6 * levels * log_size)


def paper_certified_expansion(load: N, ratio: N) -> N:
    """Lemma 5.3 as printed. `ratio` is δ."""
    return 1 / (3 * (load + ratio))


def paper_certificate_source(level: N, k: N) -> N:
    """What Algorithm 2 sends from a vertex of S_i, per degree."""
    return 10 * level * k + level + 1


def paper_certificate_sink(k: N) -> N:
    return 10 * k - 1


def paper_certificate_capacity(phi: N, k: N) -> N:
    return 8000 * k * k * k / phi


def paper_backtracking_capacity(phi: N, theta: N) -> N:
    """Algorithm 4's edge capacity."""
    return 400 * theta / phi


def paper_rerun_volume(phi: N, theta: N, k: N, batch: N) -> N:
    """Lemma 6.3 as printed. `batch` is 2^(k-i)."""
    return paper_backtracking_capacity(phi, theta) * k * 132 * batch
