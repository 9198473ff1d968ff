"""Puts a trace's steps to the auditor again. No engine runs."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Generic

from expander_invariants.framework.auditor import Auditor, V
from expander_invariants.framework.check import Checks
from expander_invariants.framework.findings import InvariantError, Violation, engine_fault
from expander_invariants.framework.traces.codec import Codec, S
from expander_invariants.framework.traces.hash_chain import on_line
from expander_invariants.framework.traces.reader import End, Step, TraceReader, check_intact
from expander_spec.errors import InputError

TRACE = "trace"
"""The name of the violation when a step is not as it was written."""


@dataclass
class Verified(Generic[V]):
    """One engine's run."""

    engine: str
    run: V
    edit: Violation | None = None
    """The first step that was edited. It is the run's violation unless a check has one."""
    on_trust: bool = False
    """Whether the violation is the trace's word, as it must be for an engine that raised."""
    seen: list[Any] = field(default_factory=list, repr=False)
    """The observations, if they were to be kept."""


@dataclass
class Verification(Generic[S, V]):
    subject: S
    runs: list[Verified[V]] = field(default_factory=list)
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
    reader: TraceReader[S],
    tick: Callable[[], None] = lambda: None,
    extra: Checks = (),
    keep: bool = False,
) -> Verification[S, Any]:
    """`tick` is called after each step. The trace has no say in how hard the auditor looks."""
    result = Verification[S, Any](reader.subject)
    try:
        for engine, first in reader.starts():
            check = _Recheck(reader.codec, engine, first, extra, keep)
            result.runs.append(check.verified)
            for step in reader.steps():
                check.step(step)
                tick()
            check.end(reader.end())
    except InputError as error:
        if isinstance(error, InvariantError) or not any(x.run.violation for x in result.runs):
            raise
        result.runs[-1].run.partial = True
        result.unreadable = str(error)
    return result


class _Recheck:
    def __init__(self, codec: Codec, engine: str, first: Any, extra: Checks, keep: bool) -> None:
        self._codec, self._keep = codec, keep
        self._auditor = codec.auditor(first, extra) if first else None
        run = self._auditor.run if self._auditor else codec.verdict()
        self.verified = Verified(engine, run)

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
        found = end.violation
        if found and found.check in run.checks and run.checks[found.check].is_invariant:
            return  # An invariant of that name has just been checked, and may have been mended.
        if found and (run.unanswered is not None or not run.violation):
            run.fail(found)
            self.verified.on_trust = True

    def _observe(self, auditor: Auditor[Any], step: Step) -> None:
        if "missing" in (fields := step.line.fields):
            fault = engine_fault("a step shows its evidence", found=fields.text("missing"))
            if self._keep and "salvaged" in fields:
                fault.salvaged = self._codec.read_answer(step.update, fields.part("salvaged"))
            auditor.unanswered(step.update, fault)
        else:
            auditor.observe(seen := self._codec.read_answer(step.update, fields))
            self.verified.seen += [seen] * self._keep

    def _edit(self, step: Step, number: int) -> Violation | None:
        witness, claim = self._codec.discrepancy, "flows add up to the totals written with them"
        if witness is None:
            if step.line.intact:
                return None
            witness, claim = {}, "a step is as it was written, and so fits its hash"
        witness = witness | {"line": step.line.number}
        return Violation(number, TRACE, "the trace was edited", claim, None, witness)
