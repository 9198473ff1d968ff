"""A pruner as the target of a search or a sweep: its cases in words, in JSON and as a trace."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import redirect_stdout
from itertools import groupby
from pathlib import Path
from typing import Self

from expander_invariants.framework.counterexample import Counterexample
from expander_invariants.framework.interrupts import Interrupts
from expander_invariants.framework.traces.writer import Recorder, writing
from expander_invariants.pruning.cases.case import Case
from expander_invariants.pruning.coverage import Coverage
from expander_invariants.pruning.harness import run_audit
from expander_invariants.pruning.sweeps.dispatcher import ENDS_PROCESS
from expander_invariants.pruning.traces.subject import Subject
from expander_invariants.pruning.verdict import name_of_constants
from expander_pruning.inputs.labelled_graph import counted
from expander_spec.graph import Edge
from expander_spec.protocol import Proposal
from xprune.shared import phrases
from xprune.shared.engines import choose
from xprune.shared.invariants import Invariants
from xprune.shared.options import TargetOptions
from xprune.shared.search.target import Target
from xprune.shared.terminal import notice
from xprune.shared.traces import TRACE


class PrunerTarget(Target):
    @classmethod
    def chosen_by(cls, options: TargetOptions, inputs: Sequence[str | Path | None] = ()) -> Self:
        """Refuses a trace that would replace one of `inputs`."""
        invariants = Invariants.load(options.invariant)
        required = invariants.required(options.strictness)
        engine = choose(options.engine, options.constants)
        TRACE.check(options.trace, inputs)
        return cls(engine, options.step_seconds or None, required, invariants=invariants)

    def constants(self, coverage: Coverage) -> str:
        return name_of_constants(coverage.presets, self.engine.constants)

    def size_of(self, case: Case) -> str:
        deletions = counted(len(case.deletions), "deletion")
        return f"{phrases.size(case.size, case.edge_count)}, {deletions}"

    def described(self, case: Case) -> Iterator[str]:
        basis = "exact" if case.exact else "a lower bound that a flow proves"
        yield f"counterexample: {self.size_of(case)}, phi = {case.phi} ({basis})"
        yield f"  edges: {_bundles(case.edges.items())}"
        runs = [(pair, len(list(repeats))) for pair, repeats in groupby(case.deletions)]
        yield f"  deletions: {_bundles(runs) or 'none'}"
        if case.proposals:
            yield f"  the hostile proposer gives up: {'; '.join(_cuts(case.proposals))}"

    def case_json(self, case: Case) -> dict[str, object]:
        return {
            "vertices": case.size,
            "edges": [[u, v, copies] for (u, v), copies in case.edges.items()],
            "phi": case.phi,
            "deletions": list(case.deletions),
            "proposals": case.proposals,
        }

    def extent(self, coverage: Coverage) -> Iterator[str]:
        return extent_of(coverage)

    def save(self, found: Counterexample[Case], path: Path, origin: str) -> None:
        if found.violation.claim == ENDS_PROCESS:
            notice(f"{path} was not written: the engine would end this process too")
        else:
            self._record(found, path, origin)
            given = "--engine ..." + " --invariant ..." * bool(self.invariants)
            given += f" --floor {self.engine.floor}" * (self.engine.floor is not None)
            given += " --paper-windows" * (not self.engine.patient)
            allowances = {"pace": self.engine.pace, "quota": self.engine.quota}
            given += "".join(f" --{name} {value}" for name, value in allowances.items() if value)
            notice(f"wrote {path}; `xprune audit --replay {path} {given}` runs it again")

    def _record(self, found: Counterexample[Case], path: Path, origin: str) -> None:
        case, engine = found.case, self.engine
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
                step_seconds=self.step_seconds,
                watchers=[recorder],
                quick=not case.exact,
                extra=self.invariants,
            )
            if run.passed:
                notice("the violation did not recur, so the engine is not deterministic")
                run.violation = found.violation
            recorder.finish(run)


def extent_of(coverage: Coverage) -> Iterator[str]:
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


def _bundles(bundles: Iterable[tuple[Edge, int]]) -> str:
    return ", ".join(f"{u}-{v}" + f" x{copies}" * (copies > 1) for (u, v), copies in bundles)


def _cuts(proposals: Iterable[Proposal]) -> Iterator[str]:
    for (step, period), rows in groupby(sorted(proposals), key=lambda row: row[:2]):
        yield f"{', '.join(str(row[2]) for row in rows)} at step {step}, period {period}"
