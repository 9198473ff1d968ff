"""The ledger on the terminal and as JSON."""

from collections import Counter
from collections.abc import Mapping, Sequence
from textwrap import wrap

from expander_spec.ledger.evidence import Outcome
from expander_spec.ledger.scope import SCOPES, all_evidence, lemmas_under, rows_under, scope_of
from expander_spec.ledger.statement import (
    CAVEAT,
    STATUSES,
    Evidence,
    Statement,
    is_arithmetic,
    join_in_words,
    joins_of,
    kind_of,
    label_of,
    summary_of,
)
from expander_spec.smt.terms import text_of
from expander_spec.verified.building import HOW_TO_INSTALL
from xprune.shared.terminal import print_json

Outcomes = Mapping[Evidence, Outcome]

WIDTH = 100
ONE_SOLVER = "only one solver ran, z3. Install the cvc5 extra to have cvc5 check each lemma too."


def show_ledger(
    rows: Sequence[Statement],
    outcomes: Outcomes,
    solvers: list[str],
    not_run: Sequence[Evidence],
    brief: bool,
    as_json: bool,
) -> None:
    names = [each.name for each in not_run]
    if as_json:
        ok = all(outcome.ok for outcome in outcomes.values())
        statements = [_as_json(row, outcomes) for row in rows]
        print_json({"ok": ok, "solvers": solvers, "not_run": names, "statements": statements})
    else:
        _show(rows, outcomes, solvers, brief)
        if names:
            _say(f"Not run: {', '.join(names)}. {HOW_TO_INSTALL}.")


def _holds(row: Statement, outcomes: Outcomes) -> bool:
    return all(outcomes[each].ok for each in all_evidence(row))


def _as_json(row: Statement, outcomes: Outcomes) -> dict[str, object]:
    words = {key: getattr(row, key) or None for key in ("says", "repair", "remark", "unchecked")}
    under = {
        "statements": [{"id": each.id, "scope": scope_of(each)} for each in rows_under(row)],
        "lemmas": [{"name": each.name, "ok": outcomes[each].ok} for each in lemmas_under(row)],
    }
    return {
        "id": row.id,
        "status": row.status,
        "scope": scope_of(row),
        "ok": _holds(row, outcomes),
        **words,
        "evidence": [_evidence_as_json(each, outcomes[each]) for each in row.evidence],
        "rests_on": under,
        "code": row.code,
    }


def _evidence_as_json(evidence: Evidence, outcome: Outcome) -> dict[str, object]:
    joins = [
        {
            "hypothesis": hypothesis,
            "lemma": join.lemma.name,
            "substitution": {name: text_of(term) for name, term in join.substitution.items()},
            "given": join.given,
        }
        for hypothesis, join in joins_of(evidence).items()
    ]
    return {
        "kind": kind_of(evidence),
        "name": evidence.name,
        "ok": outcome.ok,
        "says": summary_of(evidence),
        "detail": outcome.detail,
        "counter_model": dict(outcome.counter_model) or None,
        "arithmetic": is_arithmetic(evidence),
        "joins": joins,
    }


def _show(rows: Sequence[Statement], outcomes: Outcomes, solvers: list[str], brief: bool) -> None:
    failed = [each for each, outcome in outcomes.items() if not outcome.ok]
    for row in rows:
        (_show_line if brief else _show_row)(row, outcomes)
    if brief:
        print()
        for scope, meaning in SCOPES.items():
            print(f"{scope:<12}{meaning}")
        print()
    for each in failed:
        if brief or not any(each in row.evidence for row in rows):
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


def _show_line(row: Statement, outcomes: Outcomes) -> None:
    kinds = ", ".join(f"{n} {kind}" for kind, n in Counter(map(kind_of, row.evidence)).items())
    verdict = ("ok" if _holds(row, outcomes) else "FAILED") if row.evidence else "-"
    scope = "-" if row.status == "definition" else scope_of(row)
    print(f"{row.id:<17}{row.status:<18}{verdict:<8}{scope:<12}{kinds or 'no mechanical evidence'}")


def _show_row(row: Statement, outcomes: Outcomes) -> None:
    _say(f"{row.id}: {row.status}. {STATUSES[row.status]}")
    _say(row.says, indent=2)
    note, scope = row.note and f"proofs_notes/{row.note}", scope_of(row)
    under = [f"{each.id} ({scope_of(each)})" for each in rows_under(row)]
    if lemmas := lemmas_under(row):
        under.append(f"other lemmas: {sum(outcomes[x].ok for x in lemmas)} of {len(lemmas)} ok")
    parts = {
        "Scope": "" if row.status == "definition" else f"{scope}. {SCOPES[scope]}",
        "Rests on": "; ".join(under),
        "Repair": row.repair,
        "Remark": row.remark,
        row.limit_title: row.unchecked,
    }
    for title, text in (parts | {"Code": ", ".join(row.code), "Note": note}).items():
        if text:
            _say(f"{title}: {text}", indent=2)
    print()
    for each in row.evidence:
        _show_evidence(each, outcomes[each])


def _show_evidence(evidence: Evidence, outcome: Outcome) -> None:
    print(f"{'ok' if outcome.ok else 'FAILED':<8}{label_of(evidence)}: {evidence.name}")
    _say(summary_of(evidence), indent=8)
    for hypothesis, join in joins_of(evidence).items():
        _say(f"Join: {join_in_words(hypothesis, join, join.lemma.name)}", indent=8)
    _say(f"Result: {outcome.detail}", indent=8)
    if outcome.counter_model:
        values = [f"{name}={x}" for name, x in outcome.counter_model.items() if x]
        others = "; the rest 0 or false" if len(values) < len(outcome.counter_model) else ""
        _say(f"Counter-model: {', '.join(values)}{others}", indent=8)
    print()


def _say(text: str, indent: int = 0) -> None:
    lines = wrap(text, WIDTH - indent, break_on_hyphens=False)
    print("\n".join(" " * indent + line for line in lines))
