"""A trace that was checked again, or the totals of a sweep's results, and how each is shown."""

from collections.abc import Iterator
from dataclasses import dataclass

from expander_invariants.framework.traces.verifier import Verification, Verified
from expander_invariants.pruning.sweeps.journal import Stored
from expander_invariants.pruning.traces.subject import Subject
from expander_invariants.pruning.verdict import Run
from expander_pruning.inputs.labelled_graph import counted
from xprune.audit.outcome import Outcome
from xprune.audit.show import show_outcome
from xprune.shared import phrases
from xprune.shared.options import Strictness
from xprune.shared.search.show import print_doubts, print_totals
from xprune.shared.tables import say
from xprune.shared.terminal import plain, print_json, results

WHOSE = {
    True: "this installation's",
    False: "not this installation's",
    None: "which includes the engine's own files",
}


@dataclass(frozen=True)
class VerifiedTrace:
    outcome: Outcome
    verification: Verification[Subject, Run]

    def status(self, strictness: Strictness) -> int:
        return self.outcome.status(strictness)

    def json(self) -> dict[str, object]:
        runs = list(map(self._run_json, self.verification.runs))
        return self.outcome.json() | {"runs": runs, "unreadable": self.verification.unreadable}

    def _run_json(self, verified: Verified[Run]) -> dict[str, object]:
        labels = self.verification.subject.labels
        return {
            "engine": verified.engine,
            **verified.run.json(labels),
            "edit": verified.edit and verified.edit.json(labels),
            "on_trust": verified.on_trust,
        }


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
            **self.stored.coverage.json(),
        }


def show_stored(found: VerifiedTrace | StoredSweep, as_json: bool) -> None:
    if as_json:
        print_json(found.json())
    elif isinstance(found, StoredSweep):
        _print_sweep(found)
    else:
        show_outcome(found.outcome)
        for line in _remarks(found.verification):
            print(plain(line))


def _print_sweep(sweep: StoredSweep) -> None:
    console, stored = results(), sweep.stored
    lines = [
        f"{sweep.name}: the results of a sweep, with {counted(stored.units, 'unit')} that passed",
        f"engine {sweep.setting('engine')}, {sweep.setting('constants')} constants, "
        f"source code {sweep.setting('source code')} ({WHOSE[sweep.same_code]})",
        *["the last line is unfinished, and was left out"] * stored.cut_short,
    ]
    say(console, *lines)
    print_totals(console, stored.coverage)
    print_doubts(console, sweep.doubts)


def _remarks(result: Verification[Subject, Run]) -> Iterator[str]:
    for each in result.runs:
        if each.edit and each.edit is not each.run.violation:
            title, *details = phrases.violation_lines(each.edit, result.subject.labels)
            yield f"{each.engine}: besides, {title}"
            yield from (f"  {line}" for line in details)
        if each.on_trust:
            yield f"{each.engine}: the audit recorded this; the evidence alone cannot show it"
    if result.unreadable:
        yield f"the rest of the trace cannot be read: {result.unreadable}"
