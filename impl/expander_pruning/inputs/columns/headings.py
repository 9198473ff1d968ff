"""What the columns of a table hold, going by their names."""

import re
from collections.abc import Iterable, Sequence
from itertools import combinations, pairwise

Columns = tuple[int, int]

FIRST_TWO, AROUND_AN_ARROW = (0, 1), (0, 2)
ARROWS = {"-", "--", "->", "-->", "<->", "=>", "→"}
LONGEST_NAME, MOST_NAMES = 80, 40

OPPOSITES = (
    ("source", "target"),
    ("source", "destination"),
    ("source", "dest"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("src", "trg"),
    ("src", "target"),
    ("from", "to"),
    ("tail", "head"),
    ("origin", "destination"),
    ("origin", "dest"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("parent", "child"),
    ("follower", "followee"),
    ("citing", "cited"),
    ("u", "v"),
    ("subject", "object"),
    ("level0", "level1"),
    ("ego", "alter"),
    ("bait", "prey"),
    ("caller", "callee"),
    ("start", "end"),
)
FILLER = re.compile(r"node|vertex|name|label|ids?$|^id|[\W_]")
NUMBERED = re.compile(r"(id|[^\W\d_]{3}\D*?)[\W_]*(?:1|(?<=[\W_])a|(?<=[a-z])A)", re.IGNORECASE)
ID = re.compile(r"[\W_](?i:id)$|[a-z](Id|ID)$")
ROW_NUMBERS = {"", "id", "index", "no", "row", "edge", "edgeid", "unnamed0"}
NOT_ENDS = {"weight", "weights", "timestamp", "capacity"}
"""Never an end, whatever else the table has."""

WEIGHTS = ["weight", "weights", "edgeweight", "w", "wt", "capacity", "combinedscore", "strength"]
WEIGHTS += ["value", "count", "score", "rating", "amount", "length", "distance", "cost"]
"""The likeliest first."""
OPERATIONS = ("op", "operation", "action", "update", "change")
SIGNS = (*OPERATIONS, "sign", "event")
TIMES = ("t", "ts", "time", "timestamp", "date", "datetime", "year", "day", "step", "snapshot")
RELATIONS = {"type", "edgetype", "relation", "relationship", "rel", "predicate", "layer", "key"}
RELATIONS |= {"interaction", "interactiontype"}
ATTRIBUTES = {*WEIGHTS, *SIGNS, *TIMES, *RELATIONS}

WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")
MEANINGS = {
    "name": r"^id\b|^(edge |row )?index$|.number$|\b(([efgu]|uu|gu|osm|pm|tx|edge|link|road|trip"
    r"|object)?id|identifier|idx|key|label|name|code|zip|no|nr|row|unnamed|type|kind|class|category"
    r"|group|cluster|community|colou?r|port|lat|lon|lng|latitude|longitude)$|^(ids|labels)$",
    "weight": rf"\b({'|'.join(sorted({*WEIGHTS} - {'value', 'w'}))}|len|dist|duration|per"
    r"|(travel|flight|driv|walk|transit|transfer|trip|rid|run|wait|lead|flow|response|total|mean"
    r"|average|avg)\w* ?time)\b",
    "time": rf"\b({'|'.join(TIMES)}|elapsed|epoch|unix|unixtime|since|created|when|month)\b"
    r"|^(timestamps|timesteps?|week|hour|minute|quarter|season|period|round|wave|frame|tick)$",
}
"""By the words of a heading such as `road_id` or `length_m`. The first that fits counts."""

AGENTS = {"user", "customer", "author", "actor", "student", "person", "member", "reviewer", "voter"}
THINGS = {"item", "movie", "film", "product", "book", "song", "track", "artist", "paper", "group"}
THINGS |= {"tag", "course", "business", "anime", "game", "article", "venue", "recipe", "post"}


def named_columns(fields: list[str]) -> Columns | None:
    """The columns called source and target, or the like."""
    names = list(map(_stem, fields))
    for one, other in OPPOSITES:
        if one in names and other in names:
            return names.index(one), names.index(other)
    return None


def twin_columns(fields: list[str]) -> Columns | None:
    """Neighbours such as `protein1` and `protein2`, or `Gene A` and `Gene B`."""
    for column, (one, other) in enumerate(pairwise(fields)):
        if _are_twins(one, other):
            return column, column + 1
    return None


def _are_twins(one: str, other: str) -> bool:
    return 0 < len(one) <= LONGEST_NAME and other == _next(one) and bool(NUMBERED.fullmatch(one))


def _next(name: str) -> str:
    return name[:-1] + chr(ord(name[-1]) % 128 + 1)


def known_ends(heading: list[str]) -> Columns | None:
    """For a row that is known to be the heading, in which twins may stand apart.

    `score1` and `score2` are attributes, and `Column1` to `Column3` say nothing.
    """
    if named := named_columns(heading):
        return named
    for (one, first), (other, second) in combinations(enumerate(heading[:MOST_NAMES]), 2):
        if _are_twins(first, second) and not is_attribute(first[:-1]):
            return None if _next(second) in heading else (one, other)
    return None


def has_arrow(fields: list[str]) -> bool:
    return len(fields) > 2 and fields[1] in ARROWS


def column_called(heading: Sequence[str], names: Iterable[str]) -> int | None:
    """The column with the first of these names that the heading has."""
    present = list(map(_bare, heading))
    return next((present.index(name) for name in names if name in present), None)


def column_named(heading: Sequence[str], name: str) -> int | None:
    """The column that a user means. Case matters only where it tells two apart."""
    if name in heading:
        return heading.index(name)
    folded = [each.casefold() for each in heading]
    return folded.index(name.casefold()) if name.casefold() in folded else None


def meaning(name: str) -> str | None:
    """`weight`, `time`, or `name` for what labels or sorts the edges. None if it is unknown."""
    if is_attribute(name) or name in ("", "#"):
        return "weight" if _bare(name) in WEIGHTS else "time" if _bare(name) in TIMES else "name"
    words = " ".join(WORD.findall(name[:LONGEST_NAME])).casefold()
    return next((kind for kind, pattern in MEANINGS.items() if re.search(pattern, words)), None)


def is_attribute(name: str) -> bool:
    return _bare(name) in ATTRIBUTES


def possible_ends(heading: list[str]) -> list[int]:
    """The columns that are called neither a key nor an attribute, such as a time or a weight."""
    bare = (name.rstrip("12") for name in heading)
    columns = [column for column, name in enumerate(bare) if not is_attribute(name)]
    while len(columns) > 2 and _bare(heading[columns[0]]) in ROW_NUMBERS:
        if not (heading[columns[1]] and heading[columns[2]]):
            break
        del columns[0]
    return columns


def are_two_kinds(one: str, other: str) -> bool:
    """Such as `userId` and `movieId`, where the same number means different things."""
    stems = {_stem(one), _stem(other)}
    return bool(stems & AGENTS and stems & THINGS)


def name_different_ids(one: str, other: str) -> bool:
    """Such as `wine_id` and `taster_id`, but also `employee_id` and `manager_id`."""
    ids = all(ID.search(name) for name in (one, other))
    return ids and not (named_columns([one, other]) or twin_columns([one, other]))


def _stem(name: str) -> str:
    return FILLER.sub("", name[:LONGEST_NAME].casefold())


def _bare(name: str) -> str:
    return re.sub(r"[\W_]", "", name[:LONGEST_NAME].casefold())
