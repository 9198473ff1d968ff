"""Real graphs meet every lemma's hypotheses, and on them its terms are the definitions."""

from fractions import Fraction
from importlib import import_module
from itertools import chain, islice
from pathlib import Path
from random import Random

import pytest
import z3

from expander_spec.smt.solvers import value_of
from expander_spec.smt.terms import constant
from spec.ledger.inventory import LEMMAS
from spec.ledger.ties import TIES

INSTANCES = 25

for module in sorted((Path(__file__).parent / "ties").glob("[a-z]*.py")):
    import_module(f"spec.ledger.ties.{module.stem}")


def evaluator(symbols, values):
    """Fails on a variable that the tie gives no value."""
    model = z3.Model()
    for name, variable in symbols.variables.items():
        value = Fraction(values[name]) if z3.is_real(variable) else values[name]
        model.update_value(variable, constant(value))
    return lambda term: value_of(model.eval(term))


def check(lemma, formula, values):
    symbols, claim = formula
    evaluate = evaluator(symbols, values)
    for name, term in (symbols.ranges | claim.terms).items():
        assert evaluate(term) is True, f"not true of a real instance: {name}"
    for name, term in symbols.named.items():
        expected, found = values[name], evaluate(term)
        assert expected(found) if callable(expected) else found == expected, f"{name} is {found}"
    assert not lemma.holds or evaluate(claim.conclusion) is True


def instances(lemma):
    return islice(chain.from_iterable(TIES[lemma](Random(seed)) for seed in range(800)), INSTANCES)


@pytest.mark.parametrize("lemma", LEMMAS, ids=lambda lemma: lemma.name)
def test_real_instances_meet_the_lemma(lemma):
    found, formula = list(instances(lemma)), lemma.formula()
    assert len(found) == INSTANCES
    for values in found:
        check(lemma, formula, values)


def test_a_term_that_differs_from_its_definition_is_noticed():
    lemma = next(each for each in LEMMAS if each.name == "bottlenecks_add_up")
    values = next(instances(lemma))
    with pytest.raises(AssertionError, match="both is"):
        check(lemma, lemma.formula(), values | {"both": values["both"] + 1})
