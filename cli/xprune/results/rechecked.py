"""What a trace came to when it was checked again."""

from dataclasses import dataclass

from expander_invariants.framework.traces.verifier import Verification, Verified
from xprune.options.result_options import Strictness
from xprune.results.outcome import Outcome, run_json, violation_json


@dataclass(frozen=True)
class Rechecked:
    outcome: Outcome
    verification: Verification

    def status(self, strictness: Strictness) -> int:
        return self.outcome.status(strictness)

    def json(self) -> dict[str, object]:
        runs = list(map(self._run_json, self.verification.runs))
        return self.outcome.json() | {"runs": runs, "unreadable": self.verification.unreadable}

    def _run_json(self, verified: Verified) -> dict[str, object]:
        labels = self.verification.subject.labels
        return run_json(verified.engine, verified.run, labels) | {
            "edit": verified.edit and violation_json(verified.edit, labels),
            "on_trust": verified.on_trust,
        }
