"""Puts a certificate to the Lean checker: one from a file, or one that is made of a trace."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from expander_invariants.pruning.certifying.certifier import Certifier
from expander_invariants.pruning.verdict import Run
from expander_pruning.inputs.labelled_graph import LabelledGraph
from expander_pruning.inputs.phi import refutation
from expander_spec.errors import InputError
from expander_spec.numerics.connectivity import induced
from expander_spec.numerics.edge_table import LARGEST_VOLUME, EdgeTable
from expander_spec.numerics.expansion_bounds import bound_expansion
from expander_spec.verified.building import built_checker
from expander_spec.verified.checker import Rejection, Step, Theorem, check_certificate
from xprune.audit.outcome import Outcome
from xprune.shared.certificates import NoCertificate, certificate_of, write_certificate
from xprune.shared.graphs import Loaded
from xprune.shared.options import HOLDS, INCONCLUSIVE, VIOLATION, Strictness
from xprune.shared.terminal import notice, plain
from xprune.verify.options import VerifyOptions
from xprune.verify.outcome import Found
from xprune.verify.theorem import Answer, Labels, answer_json, doubts_about, show_answer


@dataclass(frozen=True)
class CheckedCertificate:
    answer: Theorem | Rejection

    @property
    def doubts(self) -> list[str]:
        return list(doubts_about(self.answer)) if isinstance(self.answer, Theorem) else []

    def status(self, strictness: Strictness) -> int:
        rejected = isinstance(self.answer, Rejection)
        return strictness.status(violated=rejected, partial=False, conclusive=not self.doubts)

    def json(self) -> dict[str, object]:
        accepted = isinstance(self.answer, Theorem)
        return {
            "verdict": "pass" if accepted else "fail",
            "conclusive": accepted and not self.doubts,
            "doubts": self.doubts,
            "lean": answer_json(self.answer, None),
        }

    def show(self) -> None:
        show_answer(self.answer, None)
        for doubt in self.doubts:
            print(plain(f"inconclusive: {doubt}"))


def verify_certificate(content: bytes, options: VerifyOptions) -> CheckedCertificate:
    if options.certificate or options.strictness.require or options.invariant:
        raise InputError("a certificate takes no --certificate, --require or --invariant")
    answer = check_certificate(built_checker(notice), content)
    if isinstance(answer, Theorem) and answer.assumes_phi and answer.clusters is None:
        _try_to_refute_phi(answer)
    return CheckedCertificate(answer)


def _try_to_refute_phi(theorem: Theorem) -> None:
    """A theorem whose hypothesis is false says nothing. As in an audit, that is bad input."""
    if sum(theorem.degrees) >= LARGEST_VOLUME:
        return
    rows = np.array([(u, v, n) for u, v, n in theorem.edges if u != v and n], np.int64)
    degrees = np.array(theorem.degrees, np.int64)
    whole = replace(EdgeTable.build(len(degrees), *rows.reshape(-1, 3).T), degrees=degrees)
    table = induced(whole, degrees > 0)
    if table.size > 1 and (cut := bound_expansion(table, theorem.phi).cut).expansion < theorem.phi:
        graph = LabelledGraph.of(table, np.flatnonzero(degrees).tolist())
        raise InputError(f"the certificate's assumed {refutation(graph, theorem.phi, cut)}")


@dataclass(frozen=True)
class CertifiedTrace:
    """A trace's own verdict, and then Lean's if it was asked for."""

    audited: Found
    answer: Answer | None
    labels: Labels
    own_status: int

    def status(self, strictness: Strictness) -> int:
        if self.own_status == VIOLATION:
            return VIOLATION
        return self.audited.status(strictness) or self.own_status

    def json(self) -> dict[str, object]:
        lean = {"lean": answer_json(self.answer, self.labels)} if self.answer else {}
        return self.audited.json() | lean

    def show(self) -> None:
        self.audited.show()
        if self.answer:
            show_answer(self.answer, self.labels)


def certified(
    audited: Found, outcome: Outcome, certifier: Certifier, options: VerifyOptions
) -> CertifiedTrace:
    certificate, answer = certificate_of(outcome.loaded, outcome.runs, certifier), None
    status = write_certificate(options.certificate, certificate) if options.certificate else HOLDS
    if options.lean:
        answer = _answer(certificate, outcome)
        status = {Theorem: HOLDS, Rejection: VIOLATION, NoCertificate: INCONCLUSIVE}[type(answer)]
    return CertifiedTrace(audited, answer, outcome.loaded.graph.labels, status)


def _answer(certificate: str | NoCertificate, outcome: Outcome) -> Answer:
    if isinstance(certificate, NoCertificate):
        return certificate
    answer = check_certificate(built_checker(notice), certificate.encode())
    if isinstance(answer, Theorem) and not _is_about(answer, outcome.loaded, outcome.runs):
        raise RuntimeError("Lean accepted a statement that is not about this trace")
    return answer


def _is_about(theorem: Theorem, loaded: Loaded, runs: Sequence[tuple[str, Run]]) -> bool:
    """What Lean read is compared with the trace, so the certificate's writer needs no trust."""
    table = loaded.graph.table
    steps = [
        [Step(pair, each.pruned) for pair, each in zip(run.deletions, run.history, strict=True)]
        for _, run in runs
    ]
    return (
        (theorem.degrees, theorem.edges) == (table.degrees.tolist(), list(table.rows()))
        and (theorem.phi, theorem.clusters) == (loaded.phi.value, None)
        and [run.steps for run in theorem.runs] == steps
    )
