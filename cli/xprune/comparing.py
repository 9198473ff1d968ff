"""Whether a later engine is worse than the first by more than a ratio."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction

from expander_invariants.run import Run
from expander_pruning.labelled import quoted
from expander_spec.errors import InputError

Figure = int | Fraction | None

MEASURES: dict[str, Callable[[Run], Figure]] = {
    "recourse": lambda run: run.worst_recourse,
    "work": lambda run: run.worst_work,
    "volume": lambda run: run.pruned_volume,
    "expansion": lambda run: run.least_certified,
}
LONGEST_RATIO = 30


def parse_ratio(text: str | None, measures: Sequence[str], engines: int) -> Fraction | None:
    if text is None:
        if measures:
            raise InputError("--compare needs --max-ratio")
        return None
    if engines < 2:
        raise InputError("--max-ratio compares engines, so give --engine at least twice")
    for name in measures:
        if name not in MEASURES:
            raise InputError(f"no measure is called {quoted(name)}; try {', '.join(MEASURES)}")
    try:
        if len(text) <= LONGEST_RATIO and "e" not in text.lower() and Fraction(text) > 0:
            return Fraction(text)
    except (ValueError, ZeroDivisionError):
        pass
    raise InputError(f"--max-ratio is a positive number such as 1.5, not {quoted(text)}")


def regressions(
    runs: Sequence[tuple[str, Run]], ratio: Fraction, measures: Sequence[str]
) -> Iterator[str]:
    """A measure that was asked for by name, and that an engine does not show, is a regression."""
    (first, reference), *later = runs
    for name, run in later:
        for measure in measures or MEASURES:
            theirs, ours = MEASURES[measure](reference), MEASURES[measure](run)
            if theirs is None or ours is None:
                if measures:
                    yield f"{measure}: {first if theirs is None else name} does not show it"
            elif theirs > ratio * ours if measure == "expansion" else ours > ratio * theirs:
                yield (
                    f"{measure}: {name} has {ours} and {first} has {theirs}, "
                    f"which is worse by more than a factor of {ratio}"
                )
