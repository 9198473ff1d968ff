"""A pruner's trace, checked again and shown as `audit` shows a run."""

from dataclasses import dataclass

from expander_invariants.framework.traces.reader import TraceReader
from expander_invariants.framework.traces.verifier import Verification
from expander_invariants.pruning.certifying.certifier import Certifier
from expander_invariants.pruning.traces.subject import Subject
from expander_invariants.pruning.verdict import Run
from xprune.audit.outcome import Outcome
from xprune.audit.run import attach_phi_proof
from xprune.audit.show import show_outcome
from xprune.shared.invariants import Invariants
from xprune.shared.options import Strictness
from xprune.shared.traces import loaded_from
from xprune.verify.lean import certified
from xprune.verify.options import VerifyOptions
from xprune.verify.outcome import Found, print_remarks, trust_json, verified


@dataclass(frozen=True)
class VerifiedPruner:
    outcome: Outcome
    verification: Verification[Subject, Run]

    def status(self, strictness: Strictness) -> int:
        return self.outcome.status(strictness)

    def json(self) -> dict[str, object]:
        result, labels = self.verification, self.verification.subject.labels
        runs = [trust_json(each, labels) | self.outcome.run_json(each.run) for each in result.runs]
        return self.outcome.json() | {"runs": runs, "unreadable": result.unreadable}

    def show(self) -> None:
        show_outcome(self.outcome)
        print_remarks(self.verification, self.verification.subject.labels)


def verify_pruner(reader: TraceReader[Subject], options: VerifyOptions) -> Found:
    subject, invariants = reader.subject, Invariants.load(options.invariant)
    invariants.required(options.strictness)
    certifier = Certifier(wanted=bool(options.lean or options.certificate))
    extra = [*invariants.checks(subject.labels), *certifier.checks]
    loaded, result = loaded_from(subject), verified(reader, extra)
    runs = [(each.engine, each.run) for each in result.runs]
    attach_phi_proof(loaded, runs, options.strictness)
    found = VerifiedPruner(Outcome(loaded, subject.constants, subject.origin, runs), result)
    return certified(found, found.outcome, certifier, options) if certifier.checks else found
