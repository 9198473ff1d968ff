"""Updates through a sparsifier, each answered as it comes, and checked on request."""

from collections.abc import Iterable
from pathlib import Path

from expander_invariants.sparsifier.adversaries import Attack
from expander_invariants.sparsifier.auditor import Auditor
from expander_invariants.sparsifier.harness import Audited, Unaudited, requests_of
from expander_invariants.sparsifier.model.graphs import Mirror, Triple
from expander_invariants.sparsifier.subject import VertexNumbers
from expander_invariants.sparsifier.tolerance import Tolerance
from expander_invariants.sparsifier.traces import SparsifierSubject
from expander_invariants.sparsifier.verdict import History, SparsifierRun
from expander_pruning.inputs.labelled_graph import LabelledGraph, counted
from expander_pruning.sparsifier.sparsifier import Sparsifier
from xprune.shared.files import REPORT, check_outputs, has_heading, write_table
from xprune.shared.options import STANDARD
from xprune.shared.traces import TRACE
from xprune.shared.updates import feed_updates, is_worth_writing, recording
from xprune.sparsify.options import SparsifyOptions
from xprune.sparsify.outcome import Sparsified
from xprune.sparsify.plan import SparsifyPlan, plan_sparsify
from xprune.sparsify.show import show_sparsified


def run(options: SparsifyOptions) -> int:
    inputs = options.graph, options.stream.updates
    check_outputs(inputs, options.output, options.report, options.changes)
    TRACE.check(options.trace, [*inputs, options.output, options.report, options.changes])
    plan, choices = plan_sparsify(options), (options.samples, options.seed, options.engine)
    sparse = Sparsifier(plan.graph, *choices, constants=plan.constants)
    outcome = run_updates(sparse, plan, options)
    write_last(options.output, sparse, outcome.run)
    show_sparsified(outcome, options.json, aside=options.changes == STANDARD)
    if options.report:
        from xprune.sparsify.page import render_sparsified

        REPORT.write(options.report, render_sparsified(outcome, plan.graph.source.notes))
    return outcome.status(options.strictness)


def run_updates(sparse: Sparsifier, plan: SparsifyPlan, options: SparsifyOptions) -> Sparsified:
    """Ctrl-C takes effect between two updates, and makes the run partial."""
    run = SparsifierRun(required=plan.required, history=History() if options.report else None)
    updates, attack = plan.updates, plan.updates if isinstance(plan.updates, Attack) else None
    names = VertexNumbers(plan.graph.labels if plan.tolerance or attack else ())
    mirror = Mirror(_triples(plan.graph)) if attack and not plan.tolerance else None
    shorter = _shorter(plan.graph)
    session: Audited | Unaudited
    if plan.tolerance:
        auditor = Auditor(names, _triples(plan.graph), run, plan.tolerance, (), shorter)
        session = Audited(sparse, auditor)
        session.interruptible, mirror = False, session.auditor.mirror
    else:
        run.edges = sparse.edge_count
        session = Unaudited(sparse, run, names, mirror)
    if isinstance(updates, Attack):
        assert mirror
        updates = (("", request) for request in requests_of(updates, names, mirror))
    steps = attack.steps if attack else None
    graph = plan.graph.labels, list(_triples(plan.graph)) if options.trace else []
    subject = SparsifierSubject(
        plan.name, *graph, plan.tolerance or Tolerance(), plan.origin, shorter
    )
    with recording(options.trace, subject, _engine(options), run) as recorders:
        feed_updates(session, updates, steps, options.changes, recorders)
    size = plan.graph.table.size, len(plan.graph.table.tails)
    counts = run.events if plan.tolerance else sparse.events
    labels, words = names.labels or sparse.labels, (plan.origin, _engine(options))
    return Sparsified(plan.name, size, *words, plan.tolerance, run, labels, counts)


def _engine(options: SparsifyOptions) -> str:
    choices = f"{counted(options.samples, 'sample')}, seed {options.seed}, {options.engine} pruners"
    return choices + ", tiny constants" * (options.constants == "tiny")


def _triples(graph: LabelledGraph) -> Iterable[Triple]:
    assert graph.weights is not None
    columns = graph.table.tails.tolist(), graph.table.heads.tolist(), graph.weights.tolist()
    return zip(*columns, strict=True)


def _shorter(graph: LabelledGraph) -> list[Triple]:
    """The edges that stand for parallel ones, each with its length."""
    if graph.lengths is None:
        return []
    rows = zip(_triples(graph), graph.lengths.tolist(), strict=True)
    return [(u, v, length) for (u, v, weight), length in rows if length < weight]


def write_last(path: Path | None, sparse: Sparsifier, run: SparsifierRun) -> None:
    if path is None or not is_worth_writing(path, run):
        return
    width = 4 if has_heading(path) else 3
    rows = ((u, v, weight, sparse.length(u, v))[:width] for (u, v), weight in sparse.edges.items())
    write_table(path, ("source", "target", "weight", "length"), rows)
