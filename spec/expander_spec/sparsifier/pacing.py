"""How a job is spread over updates.

No near-linear bound is known for the decomposition's work, so these figures are tested, not proved.
"""

from fractions import Fraction
from math import floor

from expander_spec.constants import ceil_log2
from expander_spec.sparsifier import bounds

EXPECTED_PER_EDGE = 24
"""The expected work of making pieces, per edge."""
ACCELERATION = 24
"""Past its estimate, a job's rate grows by a factor of about e this many times in its window."""
GRAIN = 8192
"""The most work between two chances to pause, if no pruner takes a step."""


def building_work(size: int, credit: int, done: int, least: int) -> int:
    """The work that some credit buys a job that is building, and has `done` so much before.

    The estimate is spread over a third of the window. Then the rate grows geometrically.
    """
    expected = EXPECTED_PER_EDGE * size
    return least + credit * (3 * expected + ACCELERATION * max(0, done - expected)) // max(size, 1)


def must_be_built(size: int, credited: int) -> bool:
    """Whether a job with this much credit, this update's included, must finish building now."""
    return credited >= bounds.building_credit(Fraction(size))


def most_building_work(size: int) -> int:
    """The most work of building in a whole job, not counting its pruners' steps."""
    return 16 * GRAIN + 2 * EXPECTED_PER_EDGE * size * ceil_log2(size + 2)


def most_handed(credit: int) -> int:
    return floor(bounds.handed_edges(Fraction(credit)))


def freeing_work(building: int, least: int) -> int:
    """The work of freeing in an update that built so much. A piece is cheaper freed than built."""
    return least + building // 4
