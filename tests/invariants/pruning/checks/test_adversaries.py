from collections import Counter

import pytest

from expander_invariants import Adversary
from expander_invariants.pruning.adversaries import ADVERSARIES
from expander_invariants.pruning.auditor import Auditor
from expander_spec.errors import InputError
from support.cases import Case, avalanche_case, everything
from support.recording import recorded


def against(case, name, steps, engine="worst-case", seed=0):
    return Case(case.table, case.phi, Adversary(name, steps, seed)).audit(engine)


@pytest.mark.parametrize("name", ADVERSARIES)
def test_an_adversary_can_delete_every_edge_and_then_stops(name):
    for case in map(everything, range(6)):
        run = against(case, name, 10**6)
        assert run.passed
        assert Counter(run.deletions) == case.table.graph().copies


@pytest.mark.parametrize("name", ADVERSARIES)
def test_a_seed_fixes_the_deletions(name):
    one, same, other = (against(avalanche_case(20), name, 30, seed=s).deletions for s in (1, 1, 2))
    assert one == same != other


def test_isolate_strips_one_vertex_before_the_next():
    case = avalanche_case(20)
    deletions = Adversary("isolate", 10).planned(case.table)
    (vertex,) = set.intersection(*map(set, deletions))
    assert case.table.degrees[vertex] == 10


def test_cut_finds_the_avalanche_by_itself():
    case = avalanche_case(50)
    assert sorted(Adversary("cut", 100).planned(case.table)) == sorted(case.deletions)


def test_adaptive_deletes_the_most_loaded_edge_of_a_certificate():
    case = avalanche_case(100)
    promise, steps = recorded(case, "resting")
    auditor = Auditor(case.table, case.phi, promise)
    for seen in steps:
        auditor.observe(seen)
        if auditor.run.history[-1].pending:
            break
    net = auditor.stack.net
    load = {pair: abs(x) / auditor.graph.copies(pair) for pair, x in net.items() if x}
    assert load[next(Adversary("adaptive", 1).watching(auditor))] == max(load.values())


@pytest.mark.parametrize("arguments", [("worst", 5), ("random", 0)])
def test_a_bad_adversary_is_refused(arguments):
    with pytest.raises(InputError, match="adversary"):
        Adversary(*arguments)
