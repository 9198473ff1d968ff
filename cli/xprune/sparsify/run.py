"""Updates through a sparsifier, each answered as it comes, and checked on request."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from expander_invariants.framework.interrupts import Interrupts
from expander_invariants.sparsifier.adversaries import Attack
from expander_invariants.sparsifier.harness import Audited, Driven, Mirrored
from expander_invariants.sparsifier.model.graphs import Triple
from expander_invariants.sparsifier.subject import Names
from expander_invariants.sparsifier.verdict import History, SparsifierRun
from expander_pruning.inputs.labelled_graph import LabelledGraph
from expander_pruning.sparsifier.sparsifier import Sparsifier
from expander_spec.errors import InputError
from xprune.shared.files import REPORT, check_outputs, has_heading, write_table
from xprune.shared.options import STANDARD
from xprune.shared.terminal import notice, progress
from xprune.shared.updates import LocatedUpdate, WriteChanges, writing_changes
from xprune.sparsify.options import SparsifyOptions
from xprune.sparsify.outcome import Sparsified
from xprune.sparsify.plan import SparsifyPlan, plan_sparsify
from xprune.sparsify.show import show_sparsified


def run(options: SparsifyOptions) -> int:
    inputs = options.graph, options.stream.updates
    check_outputs(inputs, options.output, options.report, options.changes)
    outcome = run_updates(plan_sparsify(options), options)
    write_last(options.output, outcome)
    show_sparsified(outcome, options.json, aside=options.changes == STANDARD)
    if options.report:
        from xprune.sparsify.page import render_sparsified

        REPORT.write(options.report, render_sparsified(outcome))
    return outcome.status(options.strictness)


def run_updates(plan: SparsifyPlan, options: SparsifyOptions) -> Sparsified:
    """Ctrl-C takes effect between two updates, and makes the run partial."""
    choices = options.samples, options.seed, options.engine
    sparse = Sparsifier(plan.graph, *choices, constants=plan.constants)
    run = SparsifierRun(required=plan.required, history=History() if options.report else None)
    driven, updates = _driven(sparse, plan, run)
    steps = plan.updates.steps if isinstance(plan.updates, Attack) else None
    with Interrupts() as interrupts, writing_changes(options.changes) as answer:
        try:
            _follow(driven, updates, answer, interrupts, steps)
        except KeyboardInterrupt:
            run.partial = True
        driven.finish()
    labels = driven.names.labels if isinstance(driven, Mirrored) else sparse.labels
    return Sparsified(plan, options, sparse, run, labels)


def _driven(
    sparse: Sparsifier, plan: SparsifyPlan, run: SparsifierRun
) -> tuple[Driven, Iterator[LocatedUpdate]]:
    graph, updates = plan.graph, plan.updates
    if tolerance := plan.tolerance:
        driven: Mirrored = Audited(sparse, Names(graph.labels), _triples(graph), run, tolerance)
    elif isinstance(updates, Attack):
        driven = Mirrored(sparse, Names(graph.labels), _triples(graph), run)
    else:
        return Driven(sparse, sparse.edge_count, run), iter(updates)
    if isinstance(updates, Attack):
        updates = (("", request) for request in driven.attacked_by(updates))
    return driven, iter(updates)


def _triples(graph: LabelledGraph) -> Iterable[Triple]:
    assert graph.weights is not None
    columns = graph.table.tails.tolist(), graph.table.heads.tolist(), graph.weights.tolist()
    return zip(*columns, strict=True)


def _follow(
    driven: Driven,
    updates: Iterator[LocatedUpdate],
    answer: WriteChanges,
    interrupts: Interrupts,
    steps: int | None,
) -> None:
    run = driven.run
    with progress("updates", steps) as show:
        while run.violation is None:
            with interrupts.allowed():
                if (located := next(updates, None)) is None:
                    return
            place, request = located
            answered = run.updates
            try:
                changes = driven.update(*request)
            except InputError as error:
                raise InputError(f"{place}{error}") from None
            if run.updates > answered:
                answer(run.updates, request, changes)
                show(run.updates)


def write_last(path: Path | None, outcome: Sparsified) -> None:
    """An H that failed, or that is not the last, must not pass for the result."""
    if path is None:
        return
    if not outcome.run.passed:
        why = "a check failed" if outcome.run.violation else "the run was interrupted"
        notice(f"{path} is not written, as {why}")
        return
    sparse, width = outcome.sparse, 4 if has_heading(path) else 3
    rows = ((u, v, weight, sparse.length(u, v))[:width] for (u, v), weight in sparse.edges.items())
    write_table(path, ("source", "target", "weight", "length"), rows)
