"""Changing a lemma where it stands, and running `prove` on a ledger of a few rows."""

import json
from contextlib import contextmanager
from dataclasses import replace
from functools import wraps
from unittest.mock import patch

from expander_spec import ledger
from expander_spec.ledger import scope
from expander_spec.ledger.statement import Statement
from expander_spec.smt import solvers
from xprune.prove import run


@contextmanager
def changed(lemma, change):
    """`change` makes another claim of the lemma's own, and its symbols."""
    build = lemma.build
    with patch.dict(vars(lemma), build=wraps(build)(lambda x: change(build(x), x))):
        vars(lemma).pop("_outline", None)
        yield


def rejoined(lemma, hypothesis, **fields):
    """Each field of the join is a function of its old value."""

    def change(claim, x):
        join = claim.joins[hypothesis]
        join = replace(join, **{name: new(getattr(join, name)) for name, new in fields.items()})
        return replace(claim, hypotheses={**claim.hypotheses, hypothesis: join})

    return changed(lemma, change)


def row(*evidence, number=1, **fields):
    return Statement(f"Claim 9.{number}", "holds", "A toy.", evidence=evidence, **fields)


@contextmanager
def ledger_of(*rows):
    """With z3 alone, which is quicker."""
    with (
        patch.object(ledger, "STATEMENTS", rows),
        patch.object(scope, "STATEMENTS", rows),
        patch.object(run, "STATEMENTS", rows),
        patch.object(solvers, "find_spec", lambda name: None),
    ):
        yield


def failures(output):
    rows = json.loads(output)["statements"]
    return {each["name"]: each for row in rows for each in row["evidence"] if not each["ok"]}


def failure_of(xprune, lemma):
    """What `prove` says as it fails on a row with this lemma."""
    with ledger_of(row(lemma)):
        status, output, _ = xprune("prove", "--json")
    assert status == 1
    return failures(output)[lemma.name]["detail"]
