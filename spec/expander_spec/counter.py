"""The batching of Section 4.3 in closed form: a counter in bijective base 2.

A level of period w holds 0, w or 2w deletions. Steps are numbered from 1.
"""


def window(step: int) -> int:
    """The period of the first level that a step rebuilds. It rebuilds all later ones too."""
    lowest_bit = (step + 1) & -(step + 1)
    return min(lowest_bit, (step + 1) // 2)


def periods_in_use(step: int) -> int:
    """How many levels hold deletions after a step."""
    return (step + 1).bit_length() - 1


def batch(period: int, step: int) -> range:
    """The steps whose deletions the level of this period holds after a step. It must hold some."""
    last = (step + 1) // period * period - period
    size = period if (step + 1) // period % 2 == 0 else 2 * period
    return range(last - size + 1, last + 1)
