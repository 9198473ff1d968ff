"""Checks a trace again, keeping its steps, and explains one of them."""

from collections.abc import Sequence
from dataclasses import replace

from expander_invariants.framework.traces.reader import TraceReader
from expander_invariants.framework.traces.verifier import Verified
from expander_invariants.pruning.traces.subject import Subject
from expander_invariants.pruning.verdict import Run
from expander_invariants.trace_files import SUBJECTS
from expander_pruning.inputs.labelled_graph import quoted
from expander_pruning.reading.text.byte_source import opened
from expander_spec.errors import InputError
from expander_spec.numerics.expansion_bounds import proof_of
from xprune.explain.options import ExplainOptions
from xprune.explain.outcome import Explained, events
from xprune.shared.files import REPORT
from xprune.shared.invariants import Invariants
from xprune.shared.options import HOLDS, VIOLATION
from xprune.shared.terminal import notice, print_json
from xprune.shared.traces import lines_of
from xprune.verify.outcome import remarks, verified


def run(options: ExplainOptions) -> int:
    REPORT.check(options.report, [options.trace])
    outcome = _explained(options)
    if options.json:
        print_json(outcome.json())
    else:
        outcome.show()
    if options.report:
        from xprune.explain.page import render

        REPORT.write(options.report, render(outcome))
    return VIOLATION if outcome.run.violation else HOLDS


def _explained(options: ExplainOptions) -> Explained:
    invariants = Invariants.load(options.invariant)
    with opened(options.trace) as chunks:
        reader = TraceReader(lines_of(chunks), *SUBJECTS)
        if not isinstance(subject := reader.subject, Subject):
            raise InputError(f"this is a {subject.structure}'s trace, and explain takes a pruner's")
        result = verified(reader, invariants.checks(subject.labels), keep=True)
    chosen = _chosen(result.runs, options.engine)
    found = chosen.run
    found.labels, found.phi_proof = subject.labels, proof_of(subject.table, subject.phi)
    found.keep(subject.table, subject.phi, chosen.seen)
    number = options.step
    if number is None and found.violation:
        number = min(found.violation.step, found.steps)
    elif number is None:
        number = next((at for at, _ in events(found)), found.steps)
    about_it = list(remarks(replace(result, runs=[chosen]), subject.labels))
    return Explained(subject.name, chosen.engine, found, found.step(number), about_it)


def _chosen(runs: Sequence[Verified[Run]], engine: str | None) -> Verified[Run]:
    names = ", ".join(each.engine for each in runs)
    if engine is None:
        if len(runs) > 1:
            notice(f"the trace has runs of {names}; --engine chooses one")
        return next((each for each in runs if each.run.violation), runs[0])
    if not (matching := [each for each in runs if each.engine == engine]):
        raise InputError(f"the trace has no run of {quoted(engine)}; try {names}")
    return matching[0]
