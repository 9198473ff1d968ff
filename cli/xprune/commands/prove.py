"""`xprune prove`: run the evidence behind the paper's statements."""

import sys
from collections import Counter
from collections.abc import Mapping, Sequence
from io import TextIOWrapper
from pathlib import Path
from textwrap import fill
from typing import TYPE_CHECKING, Annotated

import typer

from expander_spec.errors import InputError
from xprune.graph_options import JsonOption
from xprune.terminal import notice, print_json, progress

if TYPE_CHECKING:
    from expander_spec.ledger.records import Evidence, Statement
    from expander_spec.ledger.running import Outcome

    Outcomes = Mapping[Evidence, Outcome]

WIDTH = 100
ONE_SOLVER = "only one solver ran, z3. Install the cvc5 extra to have cvc5 check each lemma too."

StatementArgument = Annotated[
    str | None,
    typer.Argument(
        metavar="STATEMENT",
        help="As in 'Lemma 5.3', 5.3 or 'Algorithm 2', or a counterexample such as X5. "
        "All of them if left out.",
    ),
]
SmtlibOption = Annotated[
    Path | None,
    typer.Option("--smtlib", metavar="DIR", help="Write each query to the solvers as a file."),
]


def prove(
    statement: StatementArgument = None, smtlib: SmtlibOption = None, as_json: JsonOption = False
) -> None:
    """Run the ledger: the lemmas, counterexamples and audits behind each statement of the paper."""
    from expander_spec.ledger import STATEMENTS, find

    rows = STATEMENTS if statement is None else find(statement)
    if smtlib:
        _export(smtlib, {})
    outcomes, solvers = _run(rows)
    if smtlib:
        scripts = {name: text for each in outcomes.values() for name, text in each.scripts.items()}
        _export(smtlib, scripts)
        notice(f"SMT-LIB files written to {smtlib}: {len(scripts)}")
    if len(solvers) == 1:
        notice(ONE_SOLVER)
    ok = all(outcome.ok for outcome in outcomes.values())
    if as_json:
        statements = [_as_json(row, outcomes) for row in rows]
        print_json({"ok": ok, "solvers": solvers, "statements": statements})
    else:
        _show(rows, outcomes, solvers, brief=statement is None)
    raise typer.Exit(0 if ok else 1)


def _run(rows: Sequence["Statement"]) -> tuple["Outcomes", list[str]]:
    """Each piece of evidence, and the solvers that were asked anything."""
    from expander_spec.ledger.running import run
    from expander_spec.lemmas.solvers import installed
    from xprune.checker_evidence import Audits

    evidence = dict.fromkeys(each for row in rows for each in row.evidence)
    outcomes, audits = {}, Audits()
    with installed() as solvers, progress("proving", len(evidence)) as advance:
        for done, each in enumerate(evidence, 1):
            outcomes[each] = run(each, solvers, audits)
            advance(done)
    return outcomes, list(solvers) if any(x.scripts for x in outcomes.values()) else []


def _export(folder: Path, scripts: Mapping[str, str]) -> None:
    """With no scripts, this finds out before the run whether the folder can be written."""
    from tempfile import TemporaryFile

    try:
        folder.mkdir(parents=True, exist_ok=True)
        TemporaryFile(dir=folder).close()
        for name, text in scripts.items():
            (folder / f"{name}.smt2").write_text(text, encoding="utf-8")
    except OSError as error:
        cause = "it is not a directory" if isinstance(error, FileExistsError) else error.strerror
        raise InputError(f"cannot write SMT-LIB files to {folder}: {cause}") from None


def _as_json(row: "Statement", outcomes: "Outcomes") -> dict[str, object]:
    from expander_spec.ledger.records import kind_of, summary_of

    evidence = [
        {
            "kind": kind_of(each),
            "name": each.name,
            "ok": outcomes[each].ok,
            "says": summary_of(each),
            "detail": outcomes[each].detail,
            "counter_model": dict(outcomes[each].counter_model) or None,
        }
        for each in row.evidence
    ]
    words = {key: getattr(row, key) or None for key in ("says", "repair", "remark", "unchecked")}
    return {"id": row.id, "status": row.status, **words, "evidence": evidence, "code": row.code}


def _show(
    rows: Sequence["Statement"], outcomes: "Outcomes", solvers: list[str], brief: bool
) -> None:
    from expander_spec.ledger.records import CAVEAT

    if isinstance(sys.stdout, TextIOWrapper):
        # The statements have Greek letters, and the terminal's encoding may not.
        sys.stdout.reconfigure(errors="backslashreplace")
    failed = [each for each, outcome in outcomes.items() if not outcome.ok]
    for row in rows:
        (_show_line if brief else _show_row)(row, outcomes)
    if brief:
        print()
        for each in failed:
            _show_evidence(each, outcomes[each])
    if failed:
        _say(f"FAILED: {len(failed)} of {len(outcomes)} pieces of evidence contradict the ledger.")
    elif outcomes:
        _say(f"The evidence came out as the ledger says: {len(outcomes)} of {len(outcomes)}.")
    else:
        _say("Nothing was run: there is no mechanical evidence to run.")
    if solvers:
        _say(f"Solvers: {' and '.join(solvers) if len(solvers) > 1 else ONE_SOLVER}")
    _say(CAVEAT)


def _show_line(row: "Statement", outcomes: "Outcomes") -> None:
    from expander_spec.ledger.records import kind_of

    kinds = ", ".join(f"{n} {kind}" for kind, n in Counter(map(kind_of, row.evidence)).items())
    verdict = "ok" if all(outcomes[each].ok for each in row.evidence) else "FAILED"
    partial = " (covers part of it)" if row.unchecked else ""
    evidence = (
        f"{verdict:<8}{kinds}{partial}" if row.evidence else f"{'-':<8}no mechanical evidence"
    )
    print(f"{row.id:<17}{row.status:<18}{evidence}")


def _show_row(row: "Statement", outcomes: "Outcomes") -> None:
    from expander_spec.ledger.records import STATUSES

    _say(f"{row.id}: {row.status}. {STATUSES[row.status]}")
    _say(row.says, indent=2)
    note = row.note and f"proofs_notes/{row.note}"
    parts = {"Repair": row.repair, "Remark": row.remark, row.limit_title: row.unchecked}
    for title, text in (parts | {"Code": ", ".join(row.code), "Note": note}).items():
        if text:
            _say(f"{title}: {text}", indent=2)
    print()
    for each in row.evidence:
        _show_evidence(each, outcomes[each])


def _show_evidence(evidence: "Evidence", outcome: "Outcome") -> None:
    from expander_spec.ledger.records import kind_of, summary_of

    print(f"{'ok' if outcome.ok else 'FAILED':<8}{kind_of(evidence)}: {evidence.name}")
    _say(summary_of(evidence), indent=8)
    _say(f"Result: {outcome.detail}", indent=8)
    if outcome.counter_model:
        values = [f"{name}={x}" for name, x in outcome.counter_model.items() if x]
        others = "; the rest 0 or false" if len(values) < len(outcome.counter_model) else ""
        _say(f"Counter-model: {', '.join(values)}{others}", indent=8)
    print()


def _say(text: str, indent: int = 0) -> None:
    margin = " " * indent
    print(
        fill(text, WIDTH, initial_indent=margin, subsequent_indent=margin, break_on_hyphens=False)
    )
