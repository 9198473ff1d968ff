"""A dynamic decomposition's trace, checked again and shown as `decompose --audit` shows a run."""

from expander_invariants.dynamic.checks import CHECKS
from expander_invariants.dynamic.traces import DynamicSubject
from expander_invariants.framework.traces.reader import TraceReader
from xprune.decompose.dynamic.outcome import Maintained
from xprune.verify.options import VerifyOptions
from xprune.verify.outcome import OneRun, one_run


def verify_dynamic(reader: TraceReader[DynamicSubject], options: VerifyOptions) -> OneRun:
    result = one_run(reader, options, CHECKS, "a decomposition")
    outcome = Maintained(reader.subject, result.runs[0].run, is_checked=True)
    return OneRun(outcome, outcome.show, outcome.run.labels, result)
