"""Runs `xprune falsify` on one mutant, in a process of its own. No file is changed."""

import io
import json
import multiprocessing
import resource
import sys
from collections.abc import Sequence
from contextlib import redirect_stderr, redirect_stdout
from importlib.machinery import ModuleSpec, SourceFileLoader
from importlib.util import spec_from_file_location
from multiprocessing.connection import Connection
from types import CodeType
from typing import NamedTuple

from mutants.draw import LIBRARY, Mutant

DEFAULT = "worst-case"
OTHERS = (
    "low-recourse",
    "amortised",
    "batched",
    "resting",
    "offline",
    "mutants.variants:DelayedBaseline",
)
GLANCE = 12
"""The cases for each engine, before the default one gets its full search."""
STEP_SECONDS, MOST_CPU_SECONDS, MOST_BYTES = 5, 120, 3 << 30
PRELOADED = [
    "mutants.trial",
    "expander_invariants.pruning.search.explorer",
    "typer",
    "rich.progress",
]
"""None of these imports the library."""


class Verdict(NamedTuple):
    caught: bool
    how: str


SURVIVED = Verdict(False, "survived")


def judge(mutant: Mutant | None, cases: int, seed: int) -> Verdict:
    """With no mutant, the library is searched as it is."""
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(PRELOADED)
    answers, end = context.Pipe(duplex=False)
    child = context.Process(target=_search, args=(mutant, cases, seed, end))
    child.start()
    end.close()
    try:
        verdict: Verdict = answers.recv()
    except EOFError:
        verdict = Verdict(False, "the search gave no verdict")
    child.join()
    return verdict


def _search(mutant: Mutant | None, cases: int, seed: int, answers: Connection) -> None:
    resource.setrlimit(resource.RLIMIT_CPU, (MOST_CPU_SECONDS, MOST_CPU_SECONDS))
    resource.setrlimit(resource.RLIMIT_DATA, (MOST_BYTES, MOST_BYTES))
    if mutant:
        assert mutant.module not in sys.modules
        sys.meta_path.insert(0, _Importer(mutant))
    for engine, count in [*((name, GLANCE) for name in (DEFAULT, *OTHERS)), (DEFAULT, cases)]:
        status, output = _falsify(["--engine", engine, "--cases", str(count), "--seed", str(seed)])
        if status == 1:
            found = json.loads(output)
            check, claim = found["violation"]["check"], found["violation"]["claim"]
            how = f"{claim if check == 'engine' else check}, {engine}, case {found['runs']}"
            return answers.send(Verdict(True, how))
        if status:
            return answers.send(Verdict(False, f"the search exits {status}"))
    return answers.send(SURVIVED)


def _falsify(options: Sequence[str]) -> tuple[object, str]:
    from xprune.app import main

    limits = "--seconds", "1e6", "--step-seconds", str(STEP_SECONDS)
    sys.argv = ["xprune", "falsify", *options, *limits, "--no-shrink", "--json"]
    with redirect_stdout(io.StringIO()) as output, redirect_stderr(io.StringIO()):
        try:
            main()
        except SystemExit as ended:
            return ended.code, output.getvalue()
    raise AssertionError("the program always exits")


class _Importer(SourceFileLoader):
    """Finds the mutant's module, and loads it from the changed source."""

    def __init__(self, mutant: Mutant) -> None:
        super().__init__(mutant.module, str(LIBRARY / mutant.file))
        self._source = mutant.source

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        return spec_from_file_location(name, self.path, loader=self) if name == self.name else None

    def get_code(self, fullname: str) -> CodeType:
        return compile(self._source, self.path, "exec")
