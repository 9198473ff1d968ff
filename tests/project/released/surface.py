"""Describes the public surface of whichever version is installed.

Run as a script under a release, it prints the file that the tests hold later versions to.
"""

import inspect
import json
import sys
from contextlib import chdir, redirect_stdout, suppress
from dataclasses import fields, is_dataclass
from fractions import Fraction
from importlib import import_module
from io import StringIO
from itertools import combinations
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

from typer.main import get_command

from expander_invariants import audit, audit_decomposition, audit_sparsifier, falsify, verify_trace
from expander_pruning import Pruner, Sparsifier, avalanche, decompose, read_graph
from xprune.app import app, main

MODULES = [
    "expander_pruning",
    "expander_invariants",
    "expander_invariants.strategies",
    "expander_invariants.machine",
    "expander_invariants.sparsifier.machine",
    "expander_spec",
    "expander_spec.state",
    "expander_spec.oracle",
    "expander_spec.printed",
    "expander_spec.sparsifier.constants",
]
NEVER = """
class Prunes:
    recourse_bound = 0
    def __init__(self, edges, phi): self.guarantee = phi / 4
    def delete(self, u, v): return []
"""
LINES = [
    "info g.txt --json",
    "prune g.txt --deletions g.del",
    "audit g.txt --deletions g.del --trace t.jsonl --json",
    "audit g.txt --deletions g.del --engine never.py:Prunes --trace f.jsonl --json",
    "audit avalanche:9 --engine batched --engine worst-case --max-ratio 0.01 --json",
    "audit missing.txt",
    "verify t.jsonl --json",
    "verify f.jsonl --json",
    "falsify --engine amortised --cases 3 --json",
    "falsify --engine never.py:Prunes --cases 50 --json",
    "sweep --vertices 3 --depth 2 --json",
    "sweep --engine never.py:Prunes --vertices 3 --depth 2 --jobs 1 --json",
    "prove 5.3 --json",
    "audit g.txt --deletions g.del --floor 1/300 --strict --require work --json",
    "decompose g.txt --phi 1/10 --output c.csv --json",
    "decompose g.txt --phi 1/10 --audit --json",
    "decompose g.txt --phi 1/10 --check c.csv --json",
    "decompose g.txt --phi 9/10 --check c.csv --json",
    "sparsify g.txt --adversary churn --steps 20 --json",
    "sparsify g.txt --adversary churn --steps 20 --changes -",
    "sparsify g.txt --adversary cut --steps 5 --audit --strict --json",
    "sparsify g.txt --adversary churn --steps 5 --audit --constants tiny --max-stretch 1 --json",
]


def parameters(function):
    """Each as its name, its kind, and its default: absent, or null if it is no plain value."""
    with suppress(TypeError, ValueError):
        found = inspect.signature(function).parameters.values()
        return [[x.name, x.kind.name, *default(x.default)] for x in found]
    return None


def default(value):
    if value is inspect.Parameter.empty:
        return []
    return [repr(value) if isinstance(value, int | float | str | None) else None]


def members(value):
    """The public attributes that the project defines, with the parameters of the methods."""
    kind = value if inspect.isclass(value) else type(value)
    ours = [base for base in kind.__mro__ if base.__module__.startswith("expander_")]
    names = {x for base in ours for x in (*vars(base), *inspect.get_annotations(base))}
    names |= {x.name for x in fields(kind)} if is_dataclass(kind) else set()
    names |= set() if value is kind else set(getattr(value, "__dict__", ()))
    methods = {name: getattr(kind, name, None) for name in sorted(names) if name[0] != "_"}
    return {x: parameters(y) if inspect.isroutine(y) else None for x, y in methods.items()}


def library():
    found = {}
    for module in map(import_module, MODULES):
        for name in module.__all__:
            value, path = getattr(module, name), f"{module.__name__}.{name}"
            found[path] = parameters(value)
            if inspect.isclass(value):
                found |= {f"{path}.{x}": y for x, y in members(value).items()}
    return found


def results():
    """The objects that the public functions return, by the attributes that the docs name."""
    edges = list(combinations(range(5), 2))
    run = audit(Pruner, edges, Fraction(1, 2), edges[:2])
    verification, graph = verify_trace("t.jsonl"), read_graph("g.txt")
    parts = decompose(edges, "1/10")
    values = {
        "Pruner()": Pruner(edges),
        "avalanche()": avalanche(5),
        "read_graph()": graph,
        "read_graph().source": graph.source,
        "run.promise": run.promise,
        "run.checks[]": run.checks["expansion"],
        "run.history[]": run.history[0],
        "verify_trace()": verification,
        "verify_trace().runs[]": verification.runs[0],
        "falsify()": falsify(Pruner, cases=1),
        "decompose()": parts,
        "Sparsifier()": Sparsifier(edges),
        "audit_decomposition()": audit_decomposition(edges, "1/10", parts.clusters),
        "audit_sparsifier()": audit_sparsifier(Sparsifier, edges, edges[:2]),
    }
    return {f"{name}.{x}": y for name, value in values.items() for x, y in members(value).items()}


def flags():
    return {
        name: sorted(
            flag if flag.startswith("-") else f"argument {place}"
            for place, option in enumerate(
                sorted(command.params, key=lambda x: x.opts[0][0] == "-")
            )
            for flag in (*option.opts, *option.secondary_opts)
        )
        for name, command in get_command(app).commands.items()
    }


def keys(value, path=""):
    """Each place in a JSON value, with the type of what is there."""
    if isinstance(value, dict):
        for key, inner in value.items():
            # A witness's entries, and a counterexample, depend on what was found.
            yield from keys(None if key == "witness" else inner, f"{path}.{key}")
    elif isinstance(value, list):
        yield f"{path}: list"
        for inner in value:
            yield from keys(inner, f"{path}[]")
    else:
        yield (
            path if value is None or path.endswith("margin") else f"{path}: {type(value).__name__}"
        )
    yield path


def answer(line):
    printed = StringIO()
    with patch.object(sys, "argv", ["xprune", *line.split()]), redirect_stdout(printed):
        try:
            main()
        except SystemExit as ended:
            status = ended.code or 0
    objects = map(json.loads, printed.getvalue().splitlines())
    return {"status": status, "keys": sorted({key for each in objects for key in keys(each)})}


def surface():
    with TemporaryDirectory() as folder, chdir(folder), patch.object(sys, "path", list(sys.path)):
        pairs = [*combinations(range(6), 2), (0, 6)]
        Path("g.txt").write_text("".join(f"{u} {v}\n" for u, v in pairs))
        Path("g.del").write_text("1 2\n0 6\n")
        Path("never.py").write_text(NEVER)
        answers = {line: answer(line) for line in LINES}
        return {"names": library() | results(), "flags": flags(), "answers": answers}


if __name__ == "__main__":
    parts = {
        part: ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in rows.items())
        for part, rows in surface().items()
    }
    print("{\n" + ",\n".join(f'"{part}": {{\n{rows}\n}}' for part, rows in parts.items()) + "\n}")
