"""The soundness lemma has every claim of the two checkers, and needs each."""

import ast
import inspect
from dataclasses import replace

import pytest

from expander_invariants.pruning.checks import core_flow, flow_certificate
from expander_spec.lemmas.soundness import audited_step_leaves_an_expander as lemma
from expander_spec.smt.joins import is_closed
from spec.ledger.tampering import changed, failure_of

CHECKERS = {"core-flow": core_flow, "flow-certificate": flow_certificate}
CLAIM_POSITIONS = {"fail": 0, "hold": 3}
CLAUSES = [name for name in lemma.assumptions if name.split(":")[0] in CHECKERS]


def assignments(nodes):
    """Each target with its value, also where one statement assigns several."""
    for node in (x for x in nodes if isinstance(x, ast.Assign)):
        target, value = node.targets[0], node.value
        several = isinstance(target, ast.Tuple) and isinstance(value, ast.Tuple)
        yield from zip(target.elts, value.elts, strict=True) if several else [(target, value)]


def claims(module):
    """What is given to `fail` or `hold` as the claim, as it stands or through a variable."""
    nodes = list(ast.walk(ast.parse(inspect.getsource(module))))
    calls = [(x, getattr(x.func, "attr", "")) for x in nodes if isinstance(x, ast.Call)]
    given = [x.args[CLAIM_POSITIONS[method]] for x, method in calls if method in CLAIM_POSITIONS]
    variables = {x.id for x in given if isinstance(x, ast.Name)}
    assigned = [value for target, value in assignments(nodes) if ast.unparse(target) in variables]
    return {ast.literal_eval(x) for x in assigned + given if not isinstance(x, ast.Name)}


def test_its_clauses_are_the_claims_of_the_checkers():
    found = {f"{name}: {claim}" for name, module in CHECKERS.items() for claim in claims(module)}
    assert set(CLAUSES) == found


def test_its_joins_take_nothing_for_granted():
    assert lemma.joins and all(map(is_closed, lemma.joins.values()))


@pytest.mark.parametrize("clause", [*CLAUSES, "the graph is a phi-expander"])
def test_prove_fails_without_any_one_clause(xprune, clause):
    def dropped(claim, x):
        kept = {name: term for name, term in claim.hypotheses.items() if name != clause}
        return replace(claim, hypotheses=kept)

    with changed(lemma, dropped):
        assert "(z3 says sat" in failure_of(xprune, lemma)
