"""What an audit came to, in the user's labels, for the terminal, JSON and the report alike."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from expander_invariants.pruning.comparison.measures import MEASURES, is_worse
from expander_invariants.pruning.verdict import Run, name_of_constants
from xprune.shared.graphs import Loaded
from xprune.shared.options import Strictness


@dataclass(frozen=True)
class Outcome:
    loaded: Loaded
    constants: str
    """The name of those that the engines were offered. `used` has those that they took."""
    origin: str
    """Where the deletions came from, in words."""
    runs: Sequence[tuple[str, Run]]
    """By engine. An engine that an interrupt kept from starting has a partial run of no steps."""
    regressions: Sequence[str] = ()
    """The ways in which a later engine is worse than the first by more than the user allows."""

    def used(self, run: Run) -> str:
        return name_of_constants(run.presets, self.constants)

    @property
    def shared_constants(self) -> str | None:
        """The name of the constants, if every engine showed the same."""
        names = {self.used(run) for _, run in self.runs}
        return names.pop() if len(names) == 1 else None

    def status(self, strictness: Strictness) -> int:
        return strictness.status(
            violated=bool(self.regressions) or any(run.violation for _, run in self.runs),
            partial=any(run.partial for _, run in self.runs),
            conclusive=all(run.conclusive for _, run in self.runs),
        )

    def run_json(self, run: Run) -> dict[str, object]:
        return run.json(self.loaded.graph.labels) | {"constants": self.used(run)}

    def json(self) -> dict[str, object]:
        return {
            "graph": self.loaded.info(),
            "constants": self.shared_constants or "default",
            "runs": [{"engine": name} | self.run_json(run) for name, run in self.runs],
            "regressions": list(self.regressions),
        }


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
            elif is_worse(measure, ours, theirs, ratio):
                yield (
                    f"{measure}: {name} has {ours} and {first} has {theirs}, "
                    f"which is worse by more than a factor of {ratio}"
                )
