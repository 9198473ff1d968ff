"""A comparison from the command line: its inputs, its workers, its progress and its files."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import redirect_stdout
from fractions import Fraction
from functools import partial
from itertools import chain
from pathlib import Path
from typing import TypeVar

from expander_invariants.framework.findings import PHI
from expander_invariants.framework.workers.pools import Pool, PoolLost, results_in_order
from expander_invariants.pruning.adversaries import Adversary
from expander_invariants.pruning.checks import CHECKS
from expander_invariants.pruning.comparison.draws import Draw, Entrant, Trial
from expander_invariants.pruning.comparison.significance import relabellings_for
from expander_invariants.pruning.harness import DEFAULT_ADVERSARY
from expander_spec.errors import InputError
from expander_spec.graph import Edge, edge
from xprune.compare.growth import SERIES, EngineGrowth, Growth, instances
from xprune.compare.options import (
    DEFAULT_ENGINES,
    DEFAULT_GRAPH,
    DEFAULT_SEEDS,
    LARGEST_BLOB,
    RUN_SECONDS,
    CompareOptions,
)
from xprune.compare.outcome import Comparison, Setting
from xprune.compare.show import show
from xprune.shared.deletions import check_choices
from xprune.shared.engines import EngineChoice, SameCode, choose_all, fingerprint, portable
from xprune.shared.files import REPORT, check_outputs, has_heading, write_table
from xprune.shared.graphs import Loaded, load, with_degrees_for
from xprune.shared.invariants import Invariants
from xprune.shared.many_runs.workers import pool_for, progress_with_notices

T = TypeVar("T")


def run(options: CompareOptions) -> int:
    for path, other in (options.output, options.series), (options.series, options.output):
        if path and not has_heading(path):
            raise InputError(f"cannot write the table to {path}: its name must end in .csv or .tsv")
        check_outputs([*(options.graphs or ()), other], path, options.report)
    default = DEFAULT_ENGINES[: 1 if options.growth else None]
    engines = choose_all(options.engine or default, options.tuning)
    with pool_for(options.workers, in_process=False) as pool, redirect_stdout(sys.stderr):
        workers = _Workers(pool, engines, options.step_seconds)
        outcome = _growth(options, workers) if options.growth else _comparison(options, workers)
    show(outcome, options.json)
    _write(options.output, outcome.rows())
    _write(options.series, outcome.series())
    if options.report:
        from xprune.compare.page import render

        REPORT.write(options.report, render(outcome))
    if workers.failure:
        raise InputError(workers.failure)
    conclusive = not outcome.doubts
    return options.strictness.status(
        violated=outcome.failed, partial=outcome.partial, conclusive=conclusive
    )


class _Workers:
    """Runs calls until Ctrl-C or the loss of the pool, so that what is done can still be shown."""

    def __init__(self, pool: Pool, engines: Sequence[EngineChoice], step_seconds: float) -> None:
        self._pool, self.engines = pool, engines
        self._guards = [
            SameCode(each, Invariants(), (fingerprint(each), "")) for each in map(portable, engines)
        ]
        self.entrants = [Entrant(x.name, portable(x), x.time_limit(step_seconds)) for x in engines]
        self.stopped = False
        self.failure: str | None = None

    def results(self, title: str, calls: Sequence[Callable[[], T]]) -> list[T]:
        done: list[T] = []
        guarded = [partial(_after, self._guards, call) for call in calls if not self.stopped]
        try:
            with progress_with_notices(title, len(calls)) as advance:
                for result in results_in_order(self._pool, guarded):
                    done.append(result)
                    advance(len(done))
        except (KeyboardInterrupt, PoolLost) as stop:
            self.stopped, self.failure = True, str(stop) or None
        return done


def _after(guards: Sequence[SameCode], call: Callable[[], T]) -> T:
    for guard in guards:
        guard()
    return call()


def _comparison(options: CompareOptions, workers: _Workers) -> Comparison:
    engines, seeds = workers.engines, options.seeds or DEFAULT_SEEDS
    shared = workers.entrants, relabellings_for(seeds) or 1, options.strictness.required(CHECKS)
    plans = list(_plans(options, engines))
    draws = [
        Draw(loaded.graph.table, loaded.phi.value, loaded.phi.proof, deletions, seed, *shared)
        for loaded, _, deletions in plans
        for seed in range(seeds)
    ]
    done = workers.results("draws", draws)
    settings = [
        Setting(loaded, adversary, engines, done[position * seeds : (position + 1) * seeds])
        for position, (loaded, adversary, _) in enumerate(plans)
    ]
    for setting in settings:
        _refuse_a_refuted_phi(setting.loaded, chain.from_iterable(setting.draws))
    return Comparison([x for x in settings if x.draws], options.limit, seeds, workers.stopped)


def _plans(
    options: CompareOptions, engines: Sequence[EngineChoice]
) -> Iterator[tuple[Loaded, str, Sequence[Edge] | Adversary]]:
    """Each graph with each adversary. Under none, an avalanche brings its own deletions."""
    adversaries = list(dict.fromkeys(options.adversary or ()))
    for name in adversaries:
        check_choices("", None, name, engines)
    for graph in dict.fromkeys(options.graphs or [DEFAULT_GRAPH]):
        loaded = with_degrees_for(engines, load(graph, options.given))
        for engine in engines:
            engine.check_floor(loaded.graph.table, loaded.phi.value)
        if loaded.deletions is not None and not adversaries:
            yield loaded, "blob", [edge(*pair) for pair in loaded.deletions[: options.steps]]
            continue
        for name in adversaries or [DEFAULT_ADVERSARY.name]:
            yield loaded, name, Adversary(name, options.steps or DEFAULT_ADVERSARY.steps)


def _refuse_a_refuted_phi(loaded: Loaded, trials: Iterable[Trial]) -> None:
    for trial in trials:
        if trial.violation and trial.violation.check == PHI:
            raise InputError(
                f"{loaded.name} is no {loaded.phi.value}-expander, as step "
                f"{trial.violation.step:,} with seed {trial.seed} showed; give a smaller --phi"
            )


def _growth(options: CompareOptions, workers: _Workers) -> Growth:
    seconds = RUN_SECONDS if options.seconds is None else options.seconds
    extent = options.largest or LARGEST_BLOB, options.seeds or 1, seconds
    found = [EngineGrowth(entrant.name) for entrant in workers.entrants]
    for entrant, growth in zip(workers.entrants, found, strict=True):
        for series in SERIES:
            # An engine that scans the graph at every step would take hours over the large cuts.
            growth.skipped = any(growth.failures(options.max_growth))
            if not growth.skipped:
                sizes = list(instances(series, entrant, *extent))
                growth.points += workers.results(f"sizes of the {series}", sizes)
    return Growth(found, options.max_growth, workers.stopped)


def _write(path: Path | None, rows: Iterator[dict[str, object]]) -> None:
    if path and (first := next(rows, None)):
        cells = ([_cell(value) for value in row.values()] for row in chain([first], rows))
        write_table(path, list(first), cells)


def _cell(value: object) -> object:
    """A spreadsheet would take a fraction such as 1/12 for a date."""
    return "" if value is None else float(value) if isinstance(value, Fraction) else value
