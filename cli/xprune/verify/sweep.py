"""The totals of a sweep's results. The file holds no evidence, so nothing is checked again."""

from dataclasses import dataclass

from expander_invariants.pruning.sweeps.journal import Stored
from expander_invariants.pruning.verdict import name_of_constants
from expander_pruning.inputs.labelled_graph import counted
from xprune.shared.engines import EngineChoice, fingerprint
from xprune.shared.options import Strictness
from xprune.shared.search.pruner import extent_of
from xprune.shared.search.show import print_doubts, print_totals
from xprune.shared.tables import say
from xprune.shared.terminal import results

WHOSE = {
    True: "this installation's",
    False: "not this installation's",
    None: "which includes the engine's own files",
}


@dataclass(frozen=True)
class StoredSweep:
    name: str
    stored: Stored

    @property
    def same_code(self) -> bool | None:
        """None for a user's engine, which the file names without its place."""
        engine = EngineChoice(self.setting("engine"))
        return None if engine.is_users else self.setting("source code") == fingerprint(engine)

    @property
    def constants(self) -> str:
        """A file that does not say which were used says which were asked for."""
        asked, presets = self.setting("constants"), self.stored.coverage.presets
        return asked if presets is None else name_of_constants(presets, asked)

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
            "constants": self.constants,
            "source_code": self.setting("source code"),
            "same_code": self.same_code,
            "units": self.stored.units,
            "cut_short": self.stored.cut_short,
            "conclusive": False,
            "doubts": self.doubts,
            **self.stored.coverage.json(),
        }

    def show(self) -> None:
        console, stored = results(), self.stored
        lines = [
            f"{self.name}: the results of a sweep, with "
            f"{counted(stored.units, 'unit')} that passed",
            f"engine {self.setting('engine')}, {self.constants} constants, "
            f"source code {self.setting('source code')} ({WHOSE[self.same_code]})",
            *["the last line is unfinished, and was left out"] * stored.cut_short,
        ]
        say(console, *lines)
        print_totals(console, stored.coverage, extent_of(stored.coverage))
        print_doubts(console, self.doubts)
