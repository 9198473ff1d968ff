"""Puts a trace's steps to the auditor again. No engine runs."""

from collections.abc import Callable
from dataclasses import dataclass, field

from expander_invariants.framework.findings import Violation, engine_fault
from expander_invariants.framework.traces.hash_chain import on_line
from expander_invariants.framework.traces.reader import End, Start, Step, TraceReader, check_intact
from expander_invariants.pruning.auditor import Auditor
from expander_invariants.pruning.observation import Observation
from expander_invariants.pruning.traces.decoder import Decoder
from expander_invariants.pruning.traces.subject import Subject
from expander_invariants.pruning.verdict import Run
from expander_spec.errors import InputError

TRACE = "trace"
"""The name of the violation when a step is not as it was written."""


@dataclass
class Verified:
    """One engine's run."""

    engine: str
    run: Run
    edit: Violation | None = None
    """The first step that was edited. It is the run's violation unless a checker has one."""
    on_trust: bool = False
    """Whether the violation is the trace's word, as it must be for an engine that raised."""


@dataclass
class Verification:
    subject: Subject
    runs: list[Verified] = field(default_factory=list)
    unreadable: str | None = None
    """What is wrong with the trace past a violation. With no violation, that is raised."""

    @property
    def passed(self) -> bool:
        return all(each.run.passed for each in self.runs)

    @property
    def conclusive(self) -> bool:
        return not self.doubts

    @property
    def doubts(self) -> list[str]:
        return [doubt for each in self.runs for doubt in each.run.doubts]


def verify(
    reader: TraceReader, phi_proof: str | None, tick: Callable[[], None] = lambda: None
) -> Verification:
    """`tick` is called after each step. The trace has no say in how hard the auditor looks."""
    result = Verification(reader.subject)
    try:
        for start in reader.starts():
            check = _Recheck(reader.subject, start)
            check.verified.run.phi_proof = phi_proof
            result.runs.append(check.verified)
            for step in reader.steps():
                check.step(step)
                tick()
            check.end(reader.end())
    except InputError as error:
        if not any(each.run.violation for each in result.runs):
            raise
        result.runs[-1].run.partial = True
        result.unreadable = str(error)
    return result


class _Recheck:
    def __init__(self, subject: Subject, start: Start) -> None:
        self._auditor, self._decoder, self._unanswered = None, Decoder(), False
        if start.promise:
            self._auditor = Auditor(subject.table, subject.phi, start.promise)
        self.verified = Verified(start.engine, self._auditor.run if self._auditor else Run())

    def step(self, step: Step) -> None:
        auditor, verified = self._auditor, self.verified
        if verified.run.violation:
            check_intact(step.line)
            return
        with on_line(step.line.number):
            if auditor is None:
                raise InputError("an engine that promised nothing has no steps")
            self._observe(auditor, step)
        verified.edit = self._edit(step, step.line.fields.integer("step"))
        if verified.edit and not verified.run.violation:
            verified.run.violation = verified.edit
        if verified.run.violation:
            auditor.finish()

    def end(self, end: End) -> None:
        run = self.verified.run
        run.partial = end.partial
        if self._auditor:
            self._auditor.finish()
        elif not end.partial and not end.violation:
            raise InputError("a run with no promise must end in a violation or an interrupt")
        if end.violation and (self._unanswered or not run.violation):
            run.violation, self.verified.on_trust = end.violation, True
            del run.history[max(0, end.violation.step - 1) :]

    def _observe(self, auditor: Auditor, step: Step) -> None:
        fields = step.line.fields
        if "missing" in fields:
            auditor.graph.delete(step.edge)
            auditor.reject(engine_fault("a step shows its evidence", found=fields.text("missing")))
            self._unanswered = True
            return
        pruned, work = tuple(fields.integers("pruned")), fields.count("work")
        exhausted, volume = fields.flag("exhausted"), fields.count("volume_bound")
        state = self._decoder.state(fields)
        auditor.observe(Observation(step.edge, pruned, work, exhausted, volume, state))

    def _edit(self, step: Step, number: int) -> Violation | None:
        witness, claim = self._decoder.discrepancy, "flows add up to the totals written with them"
        if witness is None:
            if step.line.intact:
                return None
            witness, claim = {}, "a step is as it was written, and so fits its hash"
        witness = witness | {"line": step.line.number}
        return Violation(number, TRACE, "the trace was edited", claim, None, witness)
