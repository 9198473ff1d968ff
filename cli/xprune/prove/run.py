"""Runs the evidence of the ledger's rows, or a user's lemmas."""

import sys
from collections.abc import Callable, Collection, Mapping
from contextlib import redirect_stdout
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryFile
from typing import TypeVar

from expander_spec.errors import InputError
from expander_spec.ledger import STATEMENTS, evidence, find
from expander_spec.ledger.scope import all_evidence
from expander_spec.ledger.statement import LeanTheorem
from expander_spec.proving.decision import Result, prove
from expander_spec.proving.statement import UsersLemma
from expander_spec.smt.solvers import Solver, installed
from expander_spec.verified.building import built_checker, has_lean
from xprune.evidence.audits import Audits
from xprune.prove.options import ProveOptions
from xprune.prove.show import ONE_SOLVER, show_ledger
from xprune.prove.users_lemmas import lemmas_in, names_a_file, show_lemmas
from xprune.shared.options import HOLDS, VIOLATION
from xprune.shared.terminal import notice, progress

T = TypeVar("T")
R = TypeVar("R", evidence.Outcome, Result)


def run(options: ProveOptions) -> int:
    if options.statement is not None and names_a_file(options.statement):
        return _run_lemmas(lemmas_in(options.statement), options)
    rows = STATEMENTS if options.statement is None else find(options.statement)
    not_run = [each for row in rows for each in row.evidence if isinstance(each, LeanTheorem)]
    if not_run and has_lean():
        not_run = []
        built_checker(notice)
    rows = tuple(
        replace(x, evidence=tuple(e for e in x.evidence if e not in not_run)) for x in rows
    )
    # Each piece of evidence runs once, and so do the lemmas that it rests on.
    pieces = dict.fromkeys(each for row in rows for each in all_evidence(row))
    outcomes, solvers = _solve(pieces, partial(evidence.run, library=Audits()), options.smtlib)
    show_ledger(rows, outcomes, solvers, not_run, options.statement is None, options.json)
    return HOLDS if all(outcome.ok for outcome in outcomes.values()) else VIOLATION


def _run_lemmas(lemmas: list[UsersLemma], options: ProveOptions) -> int:
    found, solvers = _solve(lemmas, prove, options.smtlib)
    show_lemmas(found, solvers, options.json)
    return HOLDS if all(found.values()) else VIOLATION


def _solve(
    pieces: Collection[T], decide: Callable[[T, Mapping[str, Solver]], R], smtlib: Path | None
) -> tuple[dict[T, R], list[str]]:
    """What came of each piece, and the names of the solvers that were asked."""
    if smtlib:
        _export(smtlib, {})
    outcomes = {}
    with installed() as solvers, progress("proving", len(pieces)) as advance:
        for done, each in enumerate(pieces, 1):
            with redirect_stdout(sys.stderr):
                outcomes[each] = decide(each, solvers)
            advance(done)
    scripts = {name: text for each in outcomes.values() for name, text in each.scripts.items()}
    if smtlib:
        _export(smtlib, scripts)
        notice(f"SMT-LIB files written to {smtlib}: {len(scripts)}")
    if scripts and len(solvers) == 1:
        notice(ONE_SOLVER)
    return outcomes, list(solvers) if scripts else []


def _export(folder: Path, scripts: Mapping[str, str]) -> None:
    """With no scripts, this finds out before the run whether the folder can be written."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        TemporaryFile(dir=folder).close()
        for name, text in scripts.items():
            (folder / f"{name}.smt2").write_text(text, encoding="utf-8")
    except OSError as error:
        cause = "it is not a directory" if isinstance(error, FileExistsError) else error.strerror
        raise InputError(f"cannot write SMT-LIB files to {folder}: {cause}") from None
