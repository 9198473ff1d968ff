"""A sparsifier's trace, checked again and shown as `sparsify --audit` shows a run."""

from dataclasses import dataclass

from expander_invariants.framework.traces.reader import TraceReader
from expander_invariants.framework.traces.verifier import Verification
from expander_invariants.sparsifier.checks import CHECKS
from expander_invariants.sparsifier.traces import SparsifierSubject
from expander_invariants.sparsifier.verdict import SparsifierRun
from expander_spec.errors import InputError
from xprune.shared.options import Strictness
from xprune.sparsify.outcome import Sparsified
from xprune.sparsify.show import show_sparsified
from xprune.verify.options import VerifyOptions
from xprune.verify.outcome import print_remarks, trust_json, verified


@dataclass(frozen=True)
class VerifiedSparsifier:
    outcome: Sparsified
    verification: Verification[SparsifierSubject, SparsifierRun]

    def status(self, strictness: Strictness) -> int:
        return self.outcome.status(strictness)

    def json(self) -> dict[str, object]:
        trust = trust_json(self.verification.runs[0], self.outcome.labels)
        return self.outcome.json() | trust | {"unreadable": self.verification.unreadable}

    def show(self) -> None:
        show_sparsified(self.outcome, as_json=False, aside=False)
        print_remarks(self.verification, self.outcome.labels)


def verify_sparsifier(
    reader: TraceReader[SparsifierSubject], options: VerifyOptions
) -> VerifiedSparsifier:
    if options.invariant:
        raise InputError("--invariant is about a pruner's steps, and this is a sparsifier's trace")
    required, subject = options.strictness.required(CHECKS), reader.subject
    only, *others = (result := verified(reader)).runs
    if others:
        raise InputError("a sparsifier's trace has one run")
    run, size = only.run, (len(subject.labels), len(subject.edges))
    run.required, labels = required, run.labels or subject.labels
    words = subject.origin, only.engine
    outcome = Sparsified(subject.name, size, *words, subject.tolerance, run, labels, run.events)
    return VerifiedSparsifier(outcome, result)
