"""Updates through a dynamic decomposition, each answered as it comes, and checked on request."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from expander_invariants.dynamic.adversaries import DynamicAttack
from expander_invariants.dynamic.checks import CHECKS
from expander_invariants.dynamic.harness import Decomposer
from expander_invariants.dynamic.model import Model
from expander_invariants.dynamic.traces import DynamicSubject
from expander_invariants.dynamic.verdict import DynamicRun, History
from expander_pruning.dynamic.dynamic_decomposition import DynamicDecomposition
from expander_pruning.inputs.labelled_graph import quoted
from expander_pruning.inputs.phi import parse_phi
from expander_spec.errors import InputError
from xprune.decompose.cluster_file import HEADING
from xprune.decompose.dynamic.outcome import Maintained
from xprune.decompose.options import DecomposeOptions
from xprune.shared.files import REPORT, check_outputs, write_table
from xprune.shared.options import ADVERSARY_STEPS, STANDARD
from xprune.shared.traces import TRACE
from xprune.shared.updates import (
    LocatedUpdate,
    feed_updates,
    given_updates,
    is_worth_writing,
    open_start,
    recording,
)

ENGINE = "DynamicDecomposition"


def run_with_updates(options: DecomposeOptions) -> int:
    assert options.phi is not None
    reading, inputs = options.reading, (options.graph, options.stream.updates)
    outputs = options.output, options.report, options.changes
    check_outputs(inputs, *outputs)
    TRACE.check(options.trace, [*inputs, *outputs])
    phi, required = parse_phi(options.phi), options.strictness.required(CHECKS)
    stream = replace(options.stream, unweighted=reading.weight is None)
    steps = stream.steps or ADVERSARY_STEPS
    attack = (
        None
        if stream.adversary is None
        else DynamicAttack(stream.adversary, steps, options.seed or 0)
    )
    if options.graph is None:
        reading = replace(reading, multigraph=False)
    opened = open_start(options.graph, reading, stream)
    updates: Iterable[LocatedUpdate]
    if attack:
        updates, origin = (), f"the {attack.name} adversary, seed {attack.seed}"
    else:
        updates, origin = given_updates(stream, opened if options.graph else None, reading)
    graph = opened.graph
    subject = DynamicSubject(opened.name, graph.labels, list(graph.table.rows()), phi, origin)
    run = DynamicRun(required=required, history=History() if options.report else None)
    model = subject.model(run, list(CHECKS.values()) if options.audit else ())
    if attack:
        updates = (("", request) for request in attack.requests(model))
    elif not options.reading.multigraph:
        updates = _without_parallels(updates, model)
    session = Decomposer(live := DynamicDecomposition(graph, phi), model)
    session.interruptible = False
    with recording(options.trace, subject, ENGINE, run) as recorders:
        feed_updates(session, updates, steps if attack else None, options.changes, recorders)
    _write_clusters(options.output, live, run)
    outcome = Maintained(subject, run, options.audit)
    outcome.show(options.json, aside=options.changes == STANDARD)
    if options.report:
        from xprune.decompose.dynamic.page import render_maintained

        REPORT.write(options.report, render_maintained(outcome, graph.source.notes))
    return outcome.status(options.strictness)


def _without_parallels(updates: Iterable[LocatedUpdate], model: Model) -> Iterator[LocatedUpdate]:
    for place, (u, v, weight) in updates:
        if weight is not None and model.copies((u, v, weight)):
            raise InputError(
                f"{place}the graph already has an edge between {quoted(u)} and {quoted(v)}; "
                "with --multigraph this is a parallel edge"
            )
        yield place, (u, v, weight)


def _write_clusters(path: Path | None, live: DynamicDecomposition, run: DynamicRun) -> None:
    if path and is_worth_writing(path, run):
        write_table(path, HEADING, ((label, live.cluster_of(label)) for label in run.labels))
