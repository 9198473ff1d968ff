"""Runs the evidence of the ledger's rows."""

from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryFile

from expander_spec.errors import InputError
from expander_spec.ledger import STATEMENTS, evidence, find
from expander_spec.ledger.scope import all_evidence
from expander_spec.smt.solvers import installed
from xprune.evidence.audits import Audits
from xprune.prove.options import ProveOptions
from xprune.prove.show import show_ledger
from xprune.shared.options import HOLDS, VIOLATION
from xprune.shared.terminal import notice, progress


def run(options: ProveOptions) -> int:
    """Each piece of evidence runs once, and so do the lemmas that it rests on."""
    rows = STATEMENTS if options.statement is None else find(options.statement)
    if smtlib := options.smtlib:
        _export(smtlib, {})
    pieces = dict.fromkeys(each for row in rows for each in all_evidence(row))
    outcomes, audits = {}, Audits()
    with installed() as solvers, progress("proving", len(pieces)) as advance:
        for done, each in enumerate(pieces, 1):
            outcomes[each] = evidence.run(each, solvers, audits)
            advance(done)
    scripts = {name: text for each in outcomes.values() for name, text in each.scripts.items()}
    if smtlib:
        _export(smtlib, scripts)
        notice(f"SMT-LIB files written to {smtlib}: {len(scripts)}")
    used = list(solvers) if scripts else []
    show_ledger(rows, outcomes, used, options.statement is None, options.json)
    return HOLDS if all(outcome.ok for outcome in outcomes.values()) else VIOLATION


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
