"""The result of a search or a sweep on the terminal, and its counterexample as a trace."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import redirect_stdout
from itertools import groupby
from pathlib import Path

from rich.box import SIMPLE_HEAD
from rich.console import Console
from rich.table import Table

from expander_invariants.framework.counterexample import Counterexample
from expander_invariants.framework.interrupts import Interrupts
from expander_invariants.framework.traces.writer import Recorder, writing
from expander_invariants.pruning.cases.case import Case
from expander_invariants.pruning.coverage import Coverage
from expander_invariants.pruning.harness import run_audit
from expander_invariants.pruning.sweeps.dispatcher import ENDS_PROCESS
from expander_invariants.pruning.traces.subject import Subject
from expander_pruning.inputs.labelled_graph import counted
from expander_spec.graph import Edge
from expander_spec.protocol import Proposal
from xprune.shared import phrases
from xprune.shared.options import TargetOptions
from xprune.shared.search.target import SearchOutcome, Target
from xprune.shared.tables import LEGEND, STYLES, say, styled_word
from xprune.shared.terminal import notice, print_json, results


def report_search(outcome: SearchOutcome, options: TargetOptions, origin: str) -> int:
    """Shows the result, saves its counterexample on request, and returns the exit status."""
    if options.json:
        print_json(outcome.json())
    else:
        console, found = results(), outcome.counterexample
        title, style = _heading(outcome)
        say(console, f"{outcome.target.engine.name}: {title}", style=style)
        say(console, *outcome.scope, *(_shown(found) if found else ()))
        if not found:
            print_totals(console, outcome.coverage)
        print_doubts(console, outcome.doubts)
    if outcome.failure:
        notice(f"error: {outcome.failure}")
    if options.trace:
        _save_counterexample(outcome, options.trace, origin)
    return outcome.status(options.strictness)


def print_totals(console: Console, coverage: Coverage) -> None:
    say(console, *_extent(coverage))
    if coverage.runs:
        console.print(_checks(coverage))
        say(console, LEGEND, style="dim")
    say(console, *_gaps(coverage), style=STYLES["VACUOUS"])


def print_doubts(console: Console, doubts: Iterable[str]) -> None:
    say(console, *(f"inconclusive: {doubt}" for doubt in doubts), style=STYLES["inconclusive"])


def _heading(outcome: SearchOutcome) -> tuple[str, str]:
    if outcome.counterexample:
        return "FAIL", STYLES["FAIL"]
    if outcome.partial:
        return "interrupted, with no violation so far", STYLES["partial"]
    if not outcome.conclusive:
        return "inconclusive, though no violation was found", STYLES["VACUOUS"]
    return "no violation found", STYLES["pass"]


def size_of(case: Case) -> str:
    return f"{phrases.size(case.size, case.edge_count)}, {counted(len(case.deletions), 'deletion')}"


def _shown(found: Counterexample[Case]) -> Iterator[str]:
    case = found.case
    basis = "exact" if case.exact else "a lower bound that a flow proves"
    yield f"counterexample: {size_of(case)}, phi = {case.phi} ({basis})"
    yield f"  edges: {_bundles(case.edges.items())}"
    runs = [(pair, len(list(repeats))) for pair, repeats in groupby(case.deletions)]
    yield f"  deletions: {_bundles(runs) or 'none'}"
    if case.proposals:
        yield f"  the hostile proposer gives up: {'; '.join(_cuts(case.proposals))}"
    title, *details = phrases.violation_lines(found.violation, range(case.size))
    yield title
    yield from (f"  {line}" for line in details)


def _bundles(bundles: Iterable[tuple[Edge, int]]) -> str:
    return ", ".join(f"{u}-{v}" + f" x{copies}" * (copies > 1) for (u, v), copies in bundles)


def _cuts(proposals: Iterable[Proposal]) -> Iterator[str]:
    for (step, period), rows in groupby(sorted(proposals), key=lambda row: row[:2]):
        yield f"{', '.join(str(row[2]) for row in rows)} at step {step}, period {period}"


def _extent(coverage: Coverage) -> Iterator[str]:
    yield (
        f"{counted(coverage.runs, 'run')} and {counted(coverage.steps, 'step')}, with up to "
        f"{coverage.most_vertices} vertices, {counted(coverage.most_edges, 'edge')} and "
        f"{counted(coverage.most_steps, 'deletion')}"
    )
    yield (
        f"runs that pruned: {coverage.pruning_runs:,}; worst recourse: {coverage.worst_recourse}; "
        f"steps with pending vertices: {coverage.pending_steps:,}; "
        f"most generations at once: {coverage.deepest_stack}"
    )
    yield (
        f"runs never exhausted: {coverage.runs - coverage.exhausted_runs:,}; "
        f"exhausted: {coverage.exhausted_runs:,}, with "
        f"{counted(coverage.exhausted_steps, 'step')} at which recourse and work were not bounded"
    )
    if paths := ", ".join(f"{path} {steps:,}" for path, steps in coverage.rare_paths.items()):
        yield f"steps that took a rare path: {paths}"


def _checks(coverage: Coverage) -> Table:
    table = Table("check", "statement", box=SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for title in ("runs", "vacuous", "margin"):
        table.add_column(title, justify="right")
    for name, total in coverage.checks.items():
        if total.runs:
            margin = phrases.margin(total)
            counts = map(phrases.figure, (total.runs, total.vacuous))
            table.add_row(name, total.statement, *counts, styled_word(margin))
    return table


def _gaps(coverage: Coverage) -> Iterator[str]:
    if coverage.only_vacuous:
        yield f"only ever vacuous, so not passed: {', '.join(coverage.only_vacuous)}"
    if coverage.never_ran:
        yield f"not run, as the engine shows no evidence for them: {', '.join(coverage.never_ran)}"


def _save_counterexample(outcome: SearchOutcome, path: Path, origin: str) -> None:
    """With no counterexample, the file is left alone."""
    if (found := outcome.counterexample) is None:
        notice(f"there is no counterexample, so {path} was not written")
    elif found.violation.claim == ENDS_PROCESS:
        notice(f"{path} was not written: the engine would end this process too")
    else:
        _record(outcome.target, found, path, origin)
        notice(f"wrote {path}; `xprune audit --replay {path} --engine ...` runs it again")


def _record(target: Target, found: Counterexample[Case], path: Path, origin: str) -> None:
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
