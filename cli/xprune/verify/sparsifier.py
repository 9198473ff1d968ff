"""A sparsifier's trace, checked again and shown as `sparsify --audit` shows a run."""

from expander_invariants.framework.traces.reader import TraceReader
from expander_invariants.sparsifier.checks import CHECKS
from expander_invariants.sparsifier.traces import SparsifierSubject
from xprune.sparsify.outcome import Sparsified
from xprune.sparsify.show import show_sparsified
from xprune.verify.options import VerifyOptions
from xprune.verify.outcome import OneRun, one_run


def verify_sparsifier(reader: TraceReader[SparsifierSubject], options: VerifyOptions) -> OneRun:
    result, subject = one_run(reader, options, CHECKS, "a sparsifier"), reader.subject
    only, size = result.runs[0], (len(subject.labels), len(subject.edges))
    run, labels = only.run, only.run.labels or subject.labels
    words = subject.origin, only.engine
    outcome = Sparsified(subject.name, size, *words, subject.tolerance, run, labels, run.events)
    return OneRun(outcome, lambda: show_sparsified(outcome, False, False), labels, result)
