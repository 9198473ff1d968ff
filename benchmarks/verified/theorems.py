"""What it costs to turn a pass into a theorem."""

import json
import os
import subprocess
import sys
from tempfile import TemporaryDirectory

from benchmarks.runner.bench import Bench
from benchmarks.runner.report import Report, at_most, table
from expander_spec.verified.building import built_checker

PROGRAM = sys.executable, "-c", "from xprune.app import main; main()"
BOTH = "--engine worst-case --engine amortised --trace"
REAL = (
    ("PTBR_edges.csv", f"audit --adversary cut --steps 1000 {BOTH}"),
    ("fe_4elt2.graph", "decompose --phi 1/100 --certificate"),
    ("fe_4elt2.graph", "decompose --phi 1/20 --certificate"),
)


def run(bench: Bench) -> Report:
    built_checker()
    demo, graphs = bench.size("avalanche:1000", tiny="avalanche:5"), bench.graphs()
    cases = [(demo, demo, f"audit {BOTH}", 30)]
    cases += [(name, graphs[name], command, 120) for name, command in REAL if name in graphs]
    cells, targets = [], []
    for name, graph, command, most in cases:
        making, checking, assumes_phi = bench.measure(seconds_to_a_theorem, graph, command)
        title, phi = f"`{name}` | `{command} FILE`", "assumed" if assumes_phi else "proved"
        cells.append((title, phi, f"{making:.0f}", f"{checking:.0f}"))
        targets.append(at_most(most, f"Seconds to verify {name}: {command}", [checking]))
    heading = "Graph | Command | φ | Its seconds | Seconds of `verify --lean`"
    return Report(table(heading, cells), targets)


def seconds_to_a_theorem(graph: str, command: str) -> tuple[float, float, bool]:
    """The command ends in the option that writes the file to verify."""
    with TemporaryDirectory() as folder:
        making, _ = _timed(*command.split(), file := os.path.join(folder, "run"), graph)
        checking, printed = _timed("verify", file, "--lean", "--json")
    return making, checking, json.loads(printed)["lean"]["assumes_phi"]


def _timed(*arguments: str) -> tuple[float, str]:
    before = sum(os.times()[2:4])
    ended = subprocess.run([*PROGRAM, *arguments], capture_output=True, text=True, check=True)
    return sum(os.times()[2:4]) - before, ended.stdout
