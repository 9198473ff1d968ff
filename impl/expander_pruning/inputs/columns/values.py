"""What a column's values are like, and which two columns hold an edge's ends, going by them.

The first two are presumed to. Another pair takes their place only if it shares its values as ends
do, and what it passes over is recognisably something else: a relation, a time or a row's number.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, pairwise
from math import comb

from expander_pruning.inputs.columns.cells import Rows, is_number, usual_width
from expander_pruning.inputs.columns.headings import Columns
from expander_pruning.inputs.columns.signs import DATE_OR_TIME, DAY, SECONDS, YEAR

MOST_COLUMNS = 8
FEW, HANDFUL = 6, 12
TYPED_ROWS = 300
"""So many values show what kind a column is."""

CLEAR_SHARE = 0.3
"""Numbers of any meaning have a few values in common, so it takes this share to show anything."""
DENSE = 1.4
MOST_LOOPS = 0.25
TELLING_LOOPS = 2.5
"""Where chance would give so many rows equal ends, it is telling that none has."""
TELLING_FAULTS = 5
"""Likewise for loops and repeated rows together."""
EPOCH = 6e8, 4e9
"""Seconds since 1970, in the years that data comes from."""


def ticks_in_a_second(time: float) -> int | None:
    """If this is a time since 1970: 1 for seconds, 1,000 for milliseconds, and so on."""
    return next((n for n in (1, 10**3, 10**6, 10**9) if EPOCH[0] < time / n < EPOCH[1]), None)


class Values:
    def __init__(self, rows: Rows, column: int) -> None:
        self.column, self.cells = column, [row[column] for row in rows if len(row) > column]
        self.uses = Counter(self.cells)

    @cached_property
    def numbers(self) -> list[float]:
        """Empty unless all are numbers."""
        return list(map(float, self.cells)) if all(map(is_number, self.uses)) else []

    @cached_property
    def is_dated(self) -> bool:
        return all(map(DATE_OR_TIME.fullmatch, self.cells[:TYPED_ROWS]))

    @cached_property
    def is_measure(self) -> bool:
        """Dates, or numbers that are not whole."""
        return self.is_dated or not all(number.is_integer() for number in self.numbers)

    @cached_property
    def is_ordered(self) -> bool:
        return len(self.uses) > 1 and sorted(self.numbers) in (self.numbers, self.numbers[::-1])

    @property
    def is_key(self) -> bool:
        return len(self.uses) == len(self.cells)

    @property
    def matches(self) -> int:
        """The pairs of rows that agree here."""
        return sum(comb(uses, 2) for uses in self.uses.values())

    @cached_property
    def is_consecutive(self) -> bool:
        return {later - earlier for earlier, later in pairwise(self.numbers)} == {1}

    @property
    def counts_rows(self) -> bool:
        return self.numbers[:1] in ([0], [1]) and (self.is_consecutive or len(self.cells) == 1)

    @cached_property
    def is_timestamp(self) -> bool:
        low, high = min(self.numbers, default=0), max(self.numbers, default=0)
        return low < high and (ticks_in_a_second(low) or 0) == ticks_in_a_second(high)

    @property
    def is_rising(self) -> bool:
        return self.is_ordered and bool(self.numbers) and self.numbers[0] < self.numbers[-1]

    @property
    def is_clock(self) -> bool:
        """Dates, or times since 1970. A few of those lie close together, unlike capacities."""
        if self.is_dated or all(map(DAY.fullmatch, self.uses)):
            return True
        if len(self.uses) == 1:
            return bool(SECONDS.fullmatch(self.cells[0])) and self.cells[0].rstrip("0") != "1"
        varied = len(self.uses) > FEW
        return self.is_timestamp and (varied or max(self.numbers) < 1.01 * min(self.numbers))

    @property
    def is_calendar_or_counter(self) -> bool:
        """Years, numbers that rise from 0, or more than a few whole numbers that rise by 1."""
        if self.is_rising and self.numbers[0] == 0:
            return len(self.cells) > 2
        counts = self.is_consecutive and not self.is_measure and len(self.uses) > FEW
        return counts or (len(self.uses) > 1 and all(map(YEAR.fullmatch, self.uses)))


@dataclass(frozen=True)
class Pair:
    one: Values
    other: Values

    @property
    def columns(self) -> Columns:
        return self.one.column, self.other.column

    @cached_property
    def labels(self) -> int:
        return len(self.one.uses.keys() | self.other.uses.keys())

    @cached_property
    def share(self) -> float:
        """Of the labels, those that are in both columns."""
        return (len(self.one.uses) + len(self.other.uses)) / self.labels - 1

    @cached_property
    def loops(self) -> int:
        return sum(map(str.__eq__, self.one.cells, self.other.cells))

    @cached_property
    def chance_loops(self) -> float:
        """As many as there would be if the columns had nothing to do with each other."""
        meetings = sum(uses * self.other.uses[cell] for cell, uses in self.one.uses.items())
        return meetings / len(self.one.cells)

    @cached_property
    def repeats(self) -> int:
        return len(self.one.cells) - len(set(zip(self.one.cells, self.other.cells, strict=True)))

    @property
    def chance_repeats(self) -> float:
        return self.one.matches * self.other.matches / max(1, comb(len(self.one.cells), 2))

    @property
    def is_simple(self) -> bool:
        return not self.loops and not self.repeats

    @property
    def is_period(self) -> bool:
        """Two timestamps, of which the second is never the earlier."""
        ordered = all(map(float.__le__, self.one.numbers, self.other.numbers))
        return self.one.is_timestamp and self.other.is_timestamp and ordered

    @property
    def is_numeric(self) -> bool:
        return bool(self.one.numbers and self.other.numbers)

    @property
    def has_one_range(self) -> bool:
        """The start of a large graph shows too few of its vertices to share many."""
        if not self.is_numeric:
            return False
        low, high = (sorted(map(end, (self.one.numbers, self.other.numbers))) for end in (min, max))
        return high[0] - low[1] > 0.8 * (high[1] - low[0]) and self.labels > TYPED_ROWS

    @property
    def is_sorted_list(self) -> bool:
        """One end rises in runs, and the other roams over the same numbers."""
        one, other = self.one, self.other
        if not self.is_numeric or not one.is_ordered or one.is_key or other.is_ordered:
            return False
        low, high = min(one.numbers), max(one.numbers)
        overlap = min(high, max(other.numbers)) - max(low, min(other.numbers))
        varied = min(len(one.uses), len(other.uses)) > HANDFUL
        return varied and overlap > 0.8 * (high - low) and self.is_simple

    @property
    def is_small_graph(self) -> bool:
        """The edges meet, or are between words, or between the first few numbers.

        The neighbours of one vertex and the times of its contacts seldom look so.
        """
        rows, highest = len(self.one.cells), max(self.other.numbers, default=0)
        from_one = "1" in self.one.uses and highest <= 2 * rows
        meet = self.labels <= rows + 1 or from_one or not self.other.numbers
        return meet and self.is_simple and self.could_be_ends()

    def could_be_ends(self) -> bool:
        measured = self.one.is_measure or self.other.is_measure
        gaps = "" in self.one.uses and "" in self.other.uses
        few_loops = self.loops <= MOST_LOOPS * len(self.one.cells)
        return few_loops and not measured and not gaps

    def more_varied_than(self, values: Values) -> bool:
        """Whether a column has a handful of values beside these."""
        count = len(values.uses)
        return 2 * count <= min(self.labels, len(values.cells)) and (
            count <= HANDFUL or 10 * count <= self.labels
        )

    def is_below(self, values: Values) -> bool:
        highest = max(self.one.numbers + self.other.numbers, default=0)
        return bool(values.numbers) and min(values.numbers) > highest


def ends_among(rows: Rows, columns: list[int]) -> tuple[Columns, Columns | None]:
    """The ends, and another pair that the values speak for, though not clearly enough."""
    usual = usual_width(rows)
    present = [column for column in columns[:MOST_COLUMNS] if column < usual]
    if len(present) < 3:
        return (columns[0], columns[1]), None
    rows = [row for row in rows if len(row) > present[-1]]
    values = [Values(rows, column) for column in present]
    first = Pair(*values[:2])
    others = list(_other_pairs(values))
    if winners := [pair for pair, passed in others if _displaces(pair, passed, first)]:
        return max(winners, key=_score).columns, None
    doubts = [pair for pair, (one, *more) in others if not more and _is_plausible(pair, one, first)]
    if first.one.is_dated and not first.other.is_dated:
        doubts.append(Pair(*values[1:3]))
    return first.columns, max(doubts, key=_score).columns if doubts else None


def _score(pair: Pair) -> tuple[bool, bool, bool]:
    return not pair.one.counts_rows, pair.share > CLEAR_SHARE, pair.is_simple


def _is_plausible(pair: Pair, passed: Values, first: Pair) -> bool:
    """Trees and two-sided graphs have ends that share little, so this only raises a doubt."""
    if _shares_more(pair, first) or passed.counts_rows:
        return True
    if passed.numbers and not pair.one.numbers and not pair.other.numbers:
        return not pair.more_varied_than(pair.other)
    simpler = pair.is_simple and not first.is_simple and _may_be_vertices(pair.other)
    if simpler and (
        pair.share >= CLEAR_SHARE or pair.more_varied_than(passed) or _counts_steps(passed, pair)
    ):
        return True
    alike = bool(pair.one.numbers) == bool(pair.other.numbers) and not pair.other.is_timestamp
    varied = len(pair.other.uses) > min(HANDFUL, len(pair.other.cells) // 2)
    return alike and varied and not first.share and _has_another_use(passed, pair)


def _may_be_vertices(values: Values) -> bool:
    return not values.is_timestamp and not (values.numbers and values.is_ordered)


def _other_pairs(values: list[Values]) -> Iterator[tuple[Pair, list[Values]]]:
    """Each other pair that could be the ends, with the columns that it passes over."""
    for one, other in combinations(range(len(values)), 2):
        if other > 1 and (pair := Pair(values[one], values[other])).could_be_ends():
            yield pair, values[:one] + values[one + 1 : other]


def _displaces(pair: Pair, passed: list[Values], first: Pair) -> bool:
    if not first.share and _needs_no_sharing(pair, passed):
        return True
    if pair.has_one_range and all(each.counts_rows or _is_time_step(each, pair) for each in passed):
        return first.share < 1 / 2 or _shares_more(pair, first)
    if pair.is_sorted_list and all(_is_a_prefix(each, pair, first) for each in passed):
        return True
    if pair.one.counts_rows and any(each.numbers and not each.is_measure for each in passed):
        return False
    if len(passed) == 1 and (_alone_avoids_loops(pair, first) or _outnumbers(passed[0], pair)):
        return True
    if len(passed) == 1 and _alone_is_simple(pair, first):
        return True
    clocked = all(_is_time_step(each, pair) for each in passed) and _may_be_vertices(pair.other)
    if clocked and pair.share and pair.is_simple and 4 * first.repeats > len(first.one.cells):
        return True
    if not _shares_more(pair, first):
        return False
    if not pair.is_numeric:
        # Words are not shared by accident.
        return len(passed) == 1 or all(_has_another_use(each, pair) for each in passed)
    return all(
        _has_another_use(each, pair) and not _may_be_an_end(each, pair, first) for each in passed
    )


def _shares_more(pair: Pair, first: Pair) -> bool:
    if not pair.is_numeric:
        return pair.share > 2 * first.share
    clear = pair.share >= CLEAR_SHARE and pair.share * pair.labels > 2.5
    return clear and pair.share >= min(2 * first.share, first.share + CLEAR_SHARE)


def _needs_no_sharing(pair: Pair, passed: list[Values]) -> bool:
    """As in `time user item` and `drug treats disease`, whose ends are of two kinds."""
    if pair.one.is_timestamp or pair.other.is_timestamp or len(pair.other.uses) < 2:
        return False
    between = [each for each in passed if each.column > pair.one.column]
    alike = bool(pair.one.numbers) == bool(pair.other.numbers)
    related = all(
        alike and (each.is_measure or (not each.numbers and pair.more_varied_than(each)))
        for each in between
    )
    before = [each for each in passed if each not in between]
    timed = all(each.is_measure or (each.is_timestamp and each.is_ordered) for each in before)
    kinds = sum(min(len(each.uses), HANDFUL) for each in between)
    return related and timed and len(pair.other.uses) > kinds


def _alone_avoids_loops(pair: Pair, first: Pair) -> bool:
    """Few graphs have loops, but two columns that overlap by accident do."""
    accidental = first.loops >= max(2, first.chance_loops / 3)
    avoids = not pair.loops and pair.chance_loops >= TELLING_LOOPS
    return accidental and avoids and pair.share >= max(first.share, 1 / 2)


def _alone_is_simple(pair: Pair, first: Pair) -> bool:
    """Columns that have nothing to do with each other would repeat a row, or make a loop."""
    telling = pair.chance_loops + pair.chance_repeats >= TELLING_FAULTS
    unlike_a_graph = bool(first.loops and first.repeats) or not first.share
    return telling and unlike_a_graph and pair.is_simple and pair.share >= 1 / 2


def _is_a_prefix(values: Values, pair: Pair, first: Pair) -> bool:
    """What stands before the column that a list is sorted by: a row's number, a time or a kind."""
    if values.column > pair.one.column:
        return len(values.uses) == 1
    rises = values.is_ordered and (values.is_key or not first.is_simple or not first.share)
    return rises or pair.more_varied_than(values)


def _outnumbers(values: Values, pair: Pair) -> bool:
    """Row numbers run on well past the vertices, in any graph that is denser than a tree."""
    dense = len(values.cells) >= DENSE * pair.labels
    return values.counts_rows and dense and pair.is_simple and pair.share >= 1 / 2


def _has_another_use(values: Values, pair: Pair) -> bool:
    row_key = values.is_key and values.column == 0
    counter = row_key or _counts_steps(values, pair)
    return values.is_measure or values.is_timestamp or pair.more_varied_than(values) or counter


def _may_be_an_end(values: Values, pair: Pair, first: Pair) -> bool:
    """A sorted list starts with a few vertices in order, and its weights may look like vertices."""
    if values.is_measure or values.is_timestamp or _is_time_step(values, pair):
        return False
    if not values.numbers and values.column > pair.one.column:
        return False
    accidental = pair.loops >= max(2, pair.chance_loops / 2) and not first.loops
    return accidental or (first.is_numeric and first.is_simple and not values.is_key)


def _is_time_step(values: Values, pair: Pair) -> bool:
    return _counts_steps(values, pair) and pair.is_below(values)


def _counts_steps(values: Values, pair: Pair) -> bool:
    return values.column < pair.one.column and bool(values.numbers) and values.is_ordered
