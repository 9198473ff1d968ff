"""The result of a search or a sweep on the terminal, and its counterexample as a trace."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import redirect_stdout
from itertools import groupby
from pathlib import Path

from rich.box import SIMPLE_HEAD
from rich.console import Console
from rich.table import Table

from expander_invariants.framework.findings import STATEMENTS
from expander_invariants.framework.interrupts import Interrupts
from expander_invariants.framework.traces.writer import Recorder, writing
from expander_invariants.pruning.cases.case import Case, Counterexample
from expander_invariants.pruning.coverage import Coverage
from expander_invariants.pruning.harness import run_audit
from expander_invariants.pruning.sweeps.dispatcher import ENDS_PROCESS
from expander_invariants.pruning.traces.subject import Subject
from expander_pruning.inputs.labelled_graph import counted
from expander_spec.graph import Edge
from expander_spec.protocol import Proposal
from xprune.shared import phrases
from xprune.shared.options import TargetOptions
from xprune.shared.search.target import Covered, Target
from xprune.shared.tables import LEGEND, STYLES, styled_word
from xprune.shared.terminal import notice, plain, print_json, results


def report_search(covered: Covered, options: TargetOptions, origin: str) -> int:
    """Shows the result, saves its counterexample on request, and returns the exit status."""
    show_covered(covered, options.json)
    save_counterexample(covered, options.trace, origin)
    return covered.status(options.strictness)


def show_covered(covered: Covered, as_json: bool) -> None:
    if as_json:
        print_json(covered.json())
    else:
        _print(covered)
    if covered.failure:
        notice(f"error: {covered.failure}")


def _print(covered: Covered) -> None:
    console, found = results(), covered.counterexample
    title, style = _heading(covered)
    console.print(plain(f"{covered.target.engine.name}: {title}"), style=style, soft_wrap=True)
    for line in (*covered.scope, *(_shown(found) if found else ())):
        console.print(plain(line), soft_wrap=True)
    if not found:
        print_totals(console, covered.coverage)
    for doubt in covered.doubts:
        console.print(plain(f"inconclusive: {doubt}"), style=STYLES["VACUOUS"], soft_wrap=True)


def print_totals(console: Console, coverage: Coverage) -> None:
    for line in _extent(coverage):
        console.print(plain(line), soft_wrap=True)
    if coverage.runs:
        console.print(_checks(coverage))
        console.print(LEGEND, style="dim", soft_wrap=True)
    for line in _gaps(coverage):
        console.print(plain(line), style=STYLES["VACUOUS"], soft_wrap=True)


def _heading(covered: Covered) -> tuple[str, str]:
    if covered.counterexample:
        return "FAIL", STYLES["FAIL"]
    if covered.partial:
        return "interrupted, with no violation so far", STYLES["partial"]
    if not covered.conclusive:
        return "inconclusive, though no violation was found", STYLES["VACUOUS"]
    return "no violation found", STYLES["pass"]


def size_of(case: Case) -> str:
    vertices, edges = counted(case.size, "vertex", "vertices"), counted(case.edge_count, "edge")
    return f"{vertices}, {edges}, {counted(len(case.deletions), 'deletion')}"


def _shown(found: Counterexample) -> Iterator[str]:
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
            margin = phrases.margin(total.as_tally(name))
            counts = map(phrases.figure, (total.runs, total.vacuous))
            table.add_row(name, STATEMENTS[name], *counts, styled_word(margin))
    return table


def _gaps(coverage: Coverage) -> Iterator[str]:
    if coverage.only_vacuous:
        yield f"only ever vacuous, so not passed: {', '.join(coverage.only_vacuous)}"
    if coverage.never_ran:
        yield f"not run, as the engine shows no evidence for them: {', '.join(coverage.never_ran)}"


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
