"""A sweep from the command line: its graphs, its workers, its results file and its progress."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, redirect_stdout
from dataclasses import dataclass, replace
from pathlib import Path

from expander_invariants.pruning.sweeps.dispatcher import Sweep, sweep
from expander_invariants.pruning.sweeps.journal import journal_at
from expander_invariants.pruning.sweeps.selection import Selection, atlas
from expander_invariants.pruning.sweeps.units import Job, units_of, whole
from expander_pruning.inputs.labelled_graph import counted
from expander_pruning.reading import read_graph_list
from expander_pruning.reading.text.byte_source import STANDARD_INPUT, name_of
from expander_spec.errors import InputError
from expander_spec.numerics.edge_table import EdgeTable
from xprune.shared.engines import SameCode, fingerprint, portable
from xprune.shared.many_runs.options import WorkerOptions
from xprune.shared.many_runs.workers import pool_for, progress_with_notices
from xprune.shared.search.pruner import PrunerTarget
from xprune.shared.search.show import report_search
from xprune.shared.search.target import SearchOutcome, Target
from xprune.shared.terminal import notice
from xprune.sweep.options import ATLAS_VERTICES, SweepOptions

MOST_ORDERS = 10**12
"""A century of work for one core."""
FEW_ORDERS = 500
"""Up to here the work takes less time than starting other processes."""


@dataclass(frozen=True)
class Scope:
    path: str | None
    """Of a list of graphs. None is the atlas."""
    selection: Selection
    depth: int

    def tables(self) -> Iterable[EdgeTable]:
        if self.path is None:
            return atlas(self.selection.vertices or 0)
        return (table for _, table in read_graph_list(self.path))

    def count_orders(self) -> int | None:
        """A list that can be read twice is read now, so a bad line is met before any work."""
        if self.path == STANDARD_INPUT or (self.path and Path(self.path).is_fifo()):
            return None
        graphs = replace(self.selection).of(self.tables())
        sizes = [whole(edges, self.depth).size for edges in graphs]
        if not sizes:
            raise self.nothing_to_do()
        if sum(sizes) > MOST_ORDERS:
            raise InputError("that is over 10^12 orders; lower --depth, --vertices or --edges")
        notice(f"sweeping {counted(sum(sizes), 'order')} on {counted(len(sizes), 'graph')}")
        return sum(sizes)

    def nothing_to_do(self) -> InputError:
        return InputError(f"{self._source()}: no graph is connected and within the limits")

    def lines(self, result: Sweep) -> Iterator[str]:
        selection = self.selection
        limits = [(selection.vertices, "vertices"), (selection.edges, "edges")]
        within = " and ".join(f"{limit} {what}" for limit, what in limits if limit)
        yield (
            f"every order of {counted(self.depth, 'deletion')} on "
            f"{counted(result.graphs, 'connected graph')} from {self._source()}"
            + f", with up to {within}" * bool(within)
            + f", each edge taken {selection.multiply} times" * (selection.multiply > 1)
            + f", one edge at a time {selection.heavy} times" * bool(selection.heavy)
            + ", and then it stopped" * bool(result.partial or result.counterexample)
            + "; every cut of every remainder was checked"
        )
        if skipped := ", ".join(f"{count:,} {why}" for why, count in selection.skipped.items()):
            yield f"graphs left out: {skipped}"
        if result.resumed:
            yield f"{counted(result.resumed, 'run')} came from the results file"
        if result.lost_workers:
            yield f"a worker was lost {counted(result.lost_workers, 'time')}; its work was redone"

    def _source(self) -> str:
        return "the atlas" if self.path is None else name_of(self.path)


def run(options: SweepOptions) -> int:
    target = PrunerTarget.chosen_by(options.target, [options.graphs, options.results])
    vertices = options.vertices or (ATLAS_VERTICES if options.graphs is None else None)
    selection = Selection(vertices, options.edges, options.multiply, options.heavy)
    scope, kept = Scope(options.graphs, selection, options.depth), options.results
    result = _sweep(target, scope, options.workers, kept)
    if result.partial:
        notice("run it again to resume" if kept else "with --results FILE a sweep can resume")
    facts = {
        "depth": options.depth,
        "multiply": options.multiply,
        "heavy": options.heavy,
        "graphs": result.graphs,
        "skipped": selection.skipped,
        "resumed": result.resumed,
        "lost_workers": result.lost_workers,
    }
    coverage, lines = replace(result.coverage, required=target.required), list(scope.lines(result))
    found = result.counterexample
    outcome = SearchOutcome(target, coverage, found, result.partial, lines, facts, result.failure)
    return report_search(outcome, options.target, "found by sweep")


def _sweep(target: Target, scope: Scope, workers: WorkerOptions, results: Path | None) -> Sweep:
    total, engine = scope.count_orders(), portable(target.engine)
    code, limit = fingerprint(engine), target.step_seconds
    settings = {
        "engine": engine.name.rpartition(":")[2],
        "constants": engine.constants,
        "source code": code,
        "time limit": str(limit),
    }
    if claims := target.invariants.fingerprint():
        settings["invariants"] = claims
    units = units_of(scope.selection.of(scope.tables()), scope.depth)
    # A user's engine may crash its process, so it stays in this one only on request.
    is_brief = total is not None and total <= FEW_ORDERS and not engine.is_users
    with ExitStack() as stack:
        pool = stack.enter_context(pool_for(workers, in_process=is_brief))
        journal = stack.enter_context(journal_at(results, settings)) if results else None
        advance = stack.enter_context(progress_with_notices("orders", total))
        stack.enter_context(redirect_stdout(sys.stderr))
        job = Job(
            engine, limit, SameCode(engine, target.invariants, (code, claims)), target.invariants
        )
        result = sweep(job, units, pool, journal, lambda so_far: advance(so_far.coverage.runs))
    if not (result.coverage.runs or result.partial or result.counterexample):
        raise scope.nothing_to_do()
    return result
