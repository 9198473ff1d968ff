"""Runs the checker on a certificate. Every figure here is read from what the program prints."""

import json
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from expander_spec.errors import InputError
from expander_spec.graph import Edge

Row = tuple[int, int, int]
"""Two vertices, and the number of edges between them."""


class Step(NamedTuple):
    edge: Edge
    pruned: tuple[int, ...]


@dataclass(frozen=True)
class ProvedRun:
    name: str
    expansion: Fraction
    recourse: int
    steps: Sequence[Step]


@dataclass(frozen=True)
class Theorem:
    """A `Statement` of Definitions.lean that holds."""

    degrees: Sequence[int]
    edges: Sequence[Row]
    phi: Fraction
    assumes_phi: bool
    """Of the graph, or in a decomposition of the clusters in `assumed`."""
    runs: Sequence[ProvedRun] = ()
    clusters: Sequence[int] | None = None
    """The cluster of each vertex, if the theorem is about a decomposition."""
    cut_edges: int = 0
    assumed: Sequence[int] = ()


@dataclass(frozen=True)
class Rejection:
    reason: str
    vertices: Sequence[int]
    """With an `edge`, its ends."""
    edge: int | None
    step: int | None
    """0 is before the first."""
    run: str | None
    cluster: int | None


def check_certificate(program: Path, certificate: bytes) -> Theorem | Rejection:
    """A malformed certificate raises `InputError`."""
    with TemporaryDirectory() as folder:
        (file := Path(folder) / "certificate").write_bytes(certificate)
        ended = subprocess.run([program, file], capture_output=True, stdin=subprocess.DEVNULL)
    if ended.returncode not in (0, 1, 2) or not ended.stdout:
        said = ended.stderr.decode(errors="replace").strip()[-300:] or "it may have lacked memory"
        raise InputError(f"the Lean checker gave no verdict (status {ended.returncode}): {said}")
    answer = json.loads(ended.stdout)
    if "malformed" in answer:
        raise InputError(answer["malformed"])
    if ended.returncode == 0:
        return _theorem(answer["theorem"], answer["names"])
    fault = answer["rejection"]
    run = None if fault["run"] is None else answer["names"][fault["run"]]
    return Rejection(**fault | {"run": run})


def _theorem(proved: dict[str, Any], names: list[str]) -> Theorem:
    edges = [(u, v, copies) for u, v, copies in proved["edges"]]
    graph = proved["degrees"], edges, Fraction(proved["phi"])
    if "clusters" in proved:
        assumed = proved["assumed"]
        return Theorem(*graph, bool(assumed), (), proved["clusters"], proved["cut_edges"], assumed)
    runs = [
        ProvedRun(
            name,
            Fraction(run["expansion"]),
            run["recourse"],
            [Step(edges[number][:2], tuple(pruned)) for number, *pruned in run["steps"]],
        )
        for name, run in zip(names, proved["runs"], strict=True)
    ]
    return Theorem(*graph, proved["assumes_phi"], runs)
