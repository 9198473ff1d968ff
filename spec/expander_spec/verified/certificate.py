"""Writes a certificate: a graph, and then its runs or its clusters."""

import json
import re
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from expander_spec.numerics.connectivity import induced
from expander_spec.numerics.edge_table import EdgeTable
from expander_spec.numerics.vertex_classes import Grouping
from expander_spec.verified.direct_proofs import direct_proof, line

FORMAT, VERSION = "expander-certificate", 1
ASSUMED = ["proof assumed"]


@dataclass(frozen=True)
class RunEvidence:
    """What is claimed of a run, and its steps with the evidence between them."""

    expansion: Fraction
    recourse: int
    lines: Sequence[str]


def pruning_certificate(
    table: EdgeTable,
    labels: Sequence[Hashable],
    phi: Fraction,
    runs: Iterable[tuple[str, RunEvidence]],
) -> str:
    """Phi is assumed if no proof of it is found. An edge's number is its row in the table."""
    lines = direct_proof(table, phi, np.arange(table.size)) or [*ASSUMED]
    for name, run in runs:
        word = re.sub(r"[^A-Za-z0-9._:/+-]", "_", name) or "_"
        lines += line("run", word, run.expansion, run.recourse), *run.lines
    return _whole(table, labels, phi, lines)


def decomposition_certificate(grouping: Grouping, labels: Sequence[Hashable], phi: Fraction) -> str:
    """A cluster is assumed to expand if no proof of that is found."""
    lines = [line("clusters", grouping.cut_count, *grouping.group.tolist())]
    for number in range(grouping.count):
        table, members = grouping.table(number), grouping.members(number)
        # A vertex with no edge has no volume, and the checker asks nothing of it.
        present = table.degrees > 0
        lines += direct_proof(induced(table, present), phi, members[present]) or ASSUMED
    return _whole(grouping.whole, labels, phi, lines)


def _whole(table: EdgeTable, labels: Sequence[Hashable], phi: Fraction, claims: list[str]) -> str:
    return "\n".join(
        [line(FORMAT, VERSION), *_graph(table, labels), f"phi {phi}", *claims, "end\n"]
    )


def _graph(table: EdgeTable, labels: Sequence[Hashable]) -> Iterator[str]:
    for number, (degree, label) in enumerate(zip(table.degrees.tolist(), labels, strict=True)):
        yield f"vertex {degree}  # {number} is {json.dumps(str(label))}"
    yield from (f"edge {u} {v} {copies}" for u, v, copies in table.rows())
