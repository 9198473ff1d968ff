from functools import cache
from pathlib import Path
from random import Random

import pytest

from expander_invariants.pruning.cases import hostile_families as hostile
from expander_invariants.pruning.cases.deep_families import landslide, narrow_necks
from expander_invariants.pruning.checks import CHECKS
from support.cases import Case, avalanche_case, multigraph
from support.elastic_faults import FAULTS as ELASTIC_FAULTS
from support.hostile import Script
from support.pruning_faults import FAULTS

script = cache(Script)
FAMILIES = {
    "narrow necks": [narrow_necks],
    "shells and bands": [hostile.hostile_shells, hostile.hostile_bands],
    "latecomers": [hostile.hostile_latecomers],
}


class BlackBox:
    def __init__(self, pruner):
        self.guarantee, self.recourse_bound = pruner.guarantee, pruner.recourse_bound
        self.delete = pruner.delete


def runs(engine, inputs):
    if inputs == "hostile":
        return ((script(seed).case, script(seed).pruner(engine)) for seed in range(60))
    if inputs == "multigraphs":
        return ((case, case.pruner(engine)) for case in map(multigraph, range(10)))
    if inputs in FAMILIES:
        drawn = (family(Random(seed)) for seed in range(12) for family in FAMILIES[inputs])
        cases = (Case(each.table(), each.phi, each.deletions) for each in drawn)
        return ((case, case.pruner(engine)) for case in cases)
    if inputs == "landslide":
        drawn = landslide(Random(0))
        case = Case(drawn.table(), drawn.phi, drawn.deletions)
        return [(case, case.pruner(engine))]
    case = avalanche_case(1000 if inputs.startswith("large") else 200)
    pruner = case.pruner(engine)
    return [(case, BlackBox(pruner) if inputs.endswith("black box") else pruner)]


def first_violation(engine, inputs):
    limit = 3 if inputs == "hostile" else None
    audits = (
        case.audit(built, step_seconds=limit, hunt_every=50) for case, built in runs(engine, inputs)
    )
    return next((run.violation for run in audits if run.violation), None)


@pytest.mark.parametrize("mutant", FAULTS, ids=lambda mutant: mutant.title)
def test_a_mutant_is_caught_by_the_expected_checker(mutant):
    with mutant.applied():
        violation = first_violation(mutant.engine, mutant.inputs)
    assert violation is not None
    assert violation.check == mutant.check, str(violation)[:300]


@pytest.mark.parametrize(("engine", "inputs"), sorted({(m.engine, m.inputs) for m in FAULTS}))
def test_the_same_inputs_pass_with_no_mutation(engine, inputs):
    assert first_violation(engine, inputs) is None


def test_every_checker_has_a_mutant_of_its_own():
    assert len(FAULTS) >= 20
    assert {mutant.check for mutant in (*FAULTS, *ELASTIC_FAULTS)} >= set(CHECKS)


def test_the_matrix_in_the_docs_is_current():
    rows = [f"| {m.title} | `{m.engine}` | {m.inputs} | `{m.check}` |" for m in FAULTS]
    page = (Path(__file__).parents[4] / "docs" / "checks.md").read_text(encoding="utf-8")
    assert "|---|\n" + "\n".join(rows) + "\n\n" in page
