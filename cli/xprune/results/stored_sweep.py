"""A sweep's results file, and the code that it is about."""

from dataclasses import dataclass

from expander_invariants.pruning.sweeps.journal import Stored
from xprune.options.result_options import Strictness
from xprune.results.search_outcome import totals_json


@dataclass(frozen=True)
class StoredSweep:
    name: str
    stored: Stored
    same_code: bool | None
    """None for a user's engine, which the file names without its place."""

    def setting(self, name: str) -> str:
        return self.stored.settings.get(name, "unknown")

    @property
    def doubts(self) -> list[str]:
        """Never empty: the file holds totals of the units that passed, and no evidence."""
        if self.same_code is False:
            whose = "these results are about other code, and say nothing of this installation"
            first = f"{whose}; sweep again into another file"
        else:
            first = (
                "the file does not say whether the sweep ended, or how; "
                "run the same sweep on it for a verdict"
            )
        return [first, *self.stored.coverage.doubts]

    def status(self, strictness: Strictness) -> int:
        return strictness.status(violated=False, partial=False, conclusive=False)

    def json(self) -> dict[str, object]:
        return {
            "engine": self.setting("engine"),
            "constants": self.setting("constants"),
            "source_code": self.setting("source code"),
            "same_code": self.same_code,
            "units": self.stored.units,
            "cut_short": self.stored.cut_short,
            "conclusive": False,
            "doubts": self.doubts,
            **totals_json(self.stored.coverage),
        }
