"""The certificate that a command writes for the Lean checker, or why it has none."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from expander_invariants.pruning.certifying.certifier import Certifier, Unproved
from expander_invariants.pruning.verdict import Run
from expander_spec.verified.certificate import FORMAT, pruning_certificate
from xprune.shared.files import Output
from xprune.shared.graphs import Loaded
from xprune.shared.options import HOLDS, INCONCLUSIVE
from xprune.shared.terminal import notice


def _is_certificate(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(len(FORMAT)) == FORMAT.encode()


CERTIFICATE = Output("certificate", "a certificate", (".cert",), _is_certificate)


class NoCertificate(NamedTuple):
    reason: str


def certificate_of(
    loaded: Loaded, runs: Sequence[tuple[str, Run]], certifier: Certifier
) -> str | NoCertificate:
    """Of all the runs or of none, so that no engine's failure hides behind another's theorem."""
    certified = []
    for name, run in runs:
        if not run.passed:
            return NoCertificate(f"{name} {'failed' if run.violation else 'did not end'} its audit")
        if isinstance(evidence := certifier.evidence(run), Unproved):
            return NoCertificate(
                f"no evidence was found that the remainder of {name} expands as promised after "
                f"step {evidence.step:,}; try fewer --steps, or give the engine a state()"
            )
        certified.append((name, evidence))
    graph = loaded.graph
    return pruning_certificate(graph.table, graph.labels, loaded.phi.value, certified)


def write_certificate(path: Path, certificate: str | NoCertificate) -> int:
    """The status of a command that has found nothing else to report."""
    if isinstance(certificate, NoCertificate):
        kept = " (what is there now is older)" if path.exists() else ""
        notice(f"{path} is not written{kept}, as {certificate.reason}")
        return INCONCLUSIVE
    CERTIFICATE.write(path, certificate)
    return HOLDS
