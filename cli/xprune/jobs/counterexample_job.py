"""Runs the counterexample of a search or a sweep once more, into a trace."""

import sys
from contextlib import redirect_stdout
from pathlib import Path

from expander_invariants.framework.interrupts import Interrupts
from expander_invariants.framework.traces.writer import Recorder, writing
from expander_invariants.pruning.cases.case import Counterexample
from expander_invariants.pruning.harness import run_audit
from expander_invariants.pruning.sweeps.dispatcher import ENDS_PROCESS
from expander_invariants.pruning.traces.subject import Subject
from expander_pruning.inputs.labelled_graph import counted
from xprune.channels.terminal import notice
from xprune.loading.target import Target
from xprune.results.search_outcome import Covered


def save_counterexample(covered: Covered, path: Path | None, origin: str) -> None:
    """With no counterexample, the file is left alone."""
    if path is None:
        return
    if (found := covered.counterexample) is None:
        notice(f"there is no counterexample, so {path} was not written")
    elif found.violation.claim == ENDS_PROCESS:
        notice(f"{path} was not written: the engine would end this process too")
    else:
        _record(covered.target, found, path, origin)
        notice(f"wrote {path}; `xprune audit --replay {path} --engine ...` runs it again")


def _record(target: Target, found: Counterexample, path: Path, origin: str) -> None:
    case, engine = found.case, target.engine
    subject = Subject(
        "counterexample",
        case.table(),
        range(case.size),
        case.phi,
        "exact" if case.exact else "assumed",
        engine.constants,
        f"{counted(len(case.deletions), 'deletion')} {origin}",
        case.proposals,
    )
    with Interrupts(), writing(path, subject) as writer, redirect_stdout(sys.stderr):
        recorder = Recorder(writer, engine.name)
        run = run_audit(
            engine,
            subject.table,
            case.phi,
            case.deletions,
            step_seconds=target.step_seconds,
            watchers=[recorder],
            quick=not case.exact,
        )
        if run.passed:
            notice("the violation did not recur, so the engine is not deterministic")
            run.violation = found.violation
        recorder.finish(run)
