"""A decomposition with a progress bar, its check, and its file."""

from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from expander_invariants.decomposition.checks import CHECKS
from expander_invariants.decomposition.model import Claim, check_claim
from expander_invariants.decomposition.verdict import DecompositionRun, Proved
from expander_pruning.decomposition.decompose import Decomposition
from expander_pruning.inputs.phi import parse_phi
from expander_pruning.reading.text.byte_source import name_of
from expander_spec.numerics.vertex_classes import Grouping
from expander_spec.verified.certificate import decomposition_certificate
from xprune.decompose.cluster_file import HEADING, read_clusters
from xprune.decompose.dynamic.run import run_with_updates
from xprune.decompose.options import DecomposeOptions
from xprune.decompose.outcome import Decomposed
from xprune.decompose.show import show_decomposed
from xprune.shared.certificates import CERTIFICATE, NoCertificate, write_certificate
from xprune.shared.files import REPORT, check_outputs, write_table
from xprune.shared.graphs import Opened, open_graph, partition_with_bar
from xprune.shared.terminal import notice, progress


def run(options: DecomposeOptions) -> int:
    if options.has_updates:
        return run_with_updates(options)
    inputs = options.graph, options.check
    check_outputs(inputs, options.output, options.report)
    CERTIFICATE.check(options.certificate, [*inputs, options.output, options.report])
    outcome = decomposed(options)
    if options.output:
        write_clusters(options.output, outcome)
    if options.certificate:
        write_certificate(options.certificate, _certificate(outcome))
    show_decomposed(outcome, options.json)
    if options.report:
        from xprune.decompose.page import render_decomposed

        REPORT.write(options.report, render_decomposed(outcome))
    return outcome.status(options.strictness)


def decomposed(options: DecomposeOptions) -> Decomposed:
    assert options.phi is not None and options.graph is not None
    phi, required = parse_phi(options.phi), options.strictness.required(CHECKS)
    opened = open_graph(options.graph, options.reading, whole=True)
    if options.check is not None:
        return _given(opened, phi, options.check, required)
    partition = partition_with_bar(opened.graph, phi)
    grouping = Grouping(opened.graph.table, partition.cluster, partition.count)
    proofs, names = partition.proofs, partition.names.tolist()
    proved = [Proved(proofs.of(name).value, proofs.kind(name)) for name in names]
    outcome = Decomposed(opened, phi, range(partition.count), grouping, proved)
    if not options.audit:
        return outcome
    parts = Decomposition(opened.graph, partition)
    claim = Claim(phi, parts.clusters, parts.cut_edges)
    return replace(outcome, run=_checked(opened, claim, required))


def _given(opened: Opened, phi: Fraction, path: str, required: tuple[str, ...]) -> Decomposed:
    clusters = read_clusters(path, opened.graph)
    run = _checked(opened, Claim(phi, list(clusters.values())), required)
    proved = run.proved + [None] * (len(clusters) - len(run.proved))
    return Decomposed(opened, phi, list(clusters), run.grouping, proved, run, name_of(path))


def _checked(opened: Opened, claim: Claim, required: tuple[str, ...]) -> DecompositionRun:
    with progress("checking", opened.graph.table.size) as show:
        run = check_claim(opened.graph.table, opened.graph.labels, claim, show)
    return replace(run, required=required)


def _certificate(outcome: Decomposed) -> str | NoCertificate:
    if outcome.grouping is None or outcome.violation:
        return NoCertificate("a check failed")
    return decomposition_certificate(outcome.grouping, outcome.opened.graph.labels, outcome.phi)


def write_clusters(path: Path, outcome: Decomposed) -> None:
    """Clusters that failed their check must not pass for the result."""
    if outcome.grouping is None or outcome.violation:
        notice(f"{path} is not written, as a check failed")
        return
    labels, clusters = outcome.opened.graph.labels, outcome.grouping.group.tolist()
    write_table(path, HEADING, zip(labels, clusters, strict=True))
