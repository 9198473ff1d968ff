"""The Lean checker on certificates that are written by hand."""

from collections import Counter
from fractions import Fraction
from itertools import combinations
from pathlib import Path
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from expander_invariants.strategies import graphs
from expander_spec.errors import InputError
from expander_spec.numerics.edge_table import EdgeTable
from expander_spec.numerics.expansion_bounds import bound_expansion
from expander_spec.numerics.vertex_classes import Grouping
from expander_spec.verified import direct_proofs
from expander_spec.verified.certificate import decomposition_certificate, pruning_certificate
from expander_spec.verified.checker import ProvedRun, Rejection, Step, Theorem
from support.certificates import CLIQUE, FALSE_CLAIMS, PATH, expands, is_true, written

HAIR = Fraction(1, 10**9)


@pytest.mark.parametrize("name", FALSE_CLAIMS)
def test_each_false_claim_is_rejected_with_its_place(lean, name):
    reason, certificate, place = FALSE_CLAIMS[name]
    answer = lean(certificate)
    assert answer.reason == reason
    assert place.items() <= (vars(answer) | {"vertices": sorted(answer.vertices)}).items()


def test_the_theorem_is_the_files_statement(lean):
    claims = "proof assumed; run a 2/20 3; step 5; proof cuts; step 0 3 1; run b 1/2 0"
    steps = [Step((2, 3), ()), Step((0, 1), (3, 1))]
    runs = [ProvedRun("a", Fraction(1, 10), 3, steps), ProvedRun("b", Fraction(1, 2), 0, [])]
    theorem = Theorem([3, 3, 4, 3], CLIQUE, Fraction(1, 2), True, runs)
    text = written(CLIQUE, "1/2", claims, degrees=[3, 3, 4, 3])
    assert lean(text) == lean(text.replace(b"\n", b" \t# \xc3\xa9 9\r\n\r\n")) == theorem


def test_the_formats_page_has_a_true_example(lean):
    page = (Path(__file__).parents[3] / "docs" / "certificates.md").read_text(encoding="utf-8")
    theorem = lean(page.split("```")[1].removeprefix("text\n").encode())
    assert is_true(theorem) and len(theorem.runs[0].steps) == 3


def test_a_pending_vertex_must_send_out_its_share(lean):
    """Vertex 0 has lost two edges, which as a core vertex it could not make up for."""
    claims = "proof cuts; run mine 1/30 0; step 0; step 1; proof flow 30 36; pending 0; flow 2 {}"
    spread = "; flow 4 -10; flow 5 -10"
    assert lean(written(CLIQUE, "2/3", claims.format(36) + spread)).vertices == [0]
    claims = claims.replace("30 36", "30 37")
    assert is_true(lean(written(CLIQUE, "2/3", claims.format(37) + spread)))
    assert "more than the load" in lean(written(CLIQUE, "2/3", claims.format(38))).reason


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b"certificate 1", b"certificate 2", "line 1: this checker reads only version 1"),
        (b"vertex 2\n", b"vertex -2\n", "line 3: expected a whole number"),
        (b"vertex 2\n", b"vertex 1_0\n", "line 3: expected a whole number"),
        (b"vertex 2\n", b"vertex " + b"9" * 201 + b"\n", "at most 200 digits"),
        (b"edge 2 3 1", b"edge 2 4 1", "line 8: there is no vertex 4"),
        (b"edge 2 3 1", b"edge 2 3", "line 8: expected `edge U V COPIES`"),
        (b"phi 1/3", b"phi 1/0", "line 9: expected a fraction above 0"),
        (b"phi 1/3", b"phi 0.3", "line 9: expected a fraction above 0"),
        (b"proof cuts\nrun", b"run", "line 10: expected `proof cuts`"),
        (b"mine 1/9", b"mine 0", "line 11: expected a fraction above 0"),
        (b"mine", b"\x1b[2J", "line 11: a run's name"),
        (b"step 0", b"step 3", "line 12: there is no edge 3"),
        (b"step 0", b"stop 0", "line 12: expected `end`"),
        (b"step 0 0", b"step 0 0\nproof assumed", "line 13: expected `proof cuts`"),
        (b"end\n", b"", "the file is cut short"),
        (b"end\n", b"end\nstep 1\n", "line 14: nothing may follow"),
        (b"end\n", b"end\xff\n", "not UTF-8"),
        (b"proof cuts\nrun", b"clusters 0 0 0\nrun", "a cluster for each of the 4 vertices"),
        (b"cuts\nrun", b"factor 1 1\nrow 0 %d\nrun" % 2**56, "below 2^56"),
        (b"vertex 1\n", b"vertex 1\n" * 40, "at most 32 vertices"),
    ],
)
def test_a_malformed_file_is_refused_with_its_line(lean, old, new, message):
    text = written(PATH, "1/3", "proof cuts; run mine 1/9 1; step 0 0")
    assert old in text
    with pytest.raises(InputError) as refused:
        lean(text.replace(old, new, 1))
    assert message in str(refused.value)


@settings(max_examples=60)
@given(graphs())
def test_the_cuts_prove_the_exact_expansion_and_no_more(lean, case):
    rows = list(case.table().rows())
    assert isinstance(lean(written(rows, case.phi, "proof cuts")), Theorem)
    side = lean(written(rows, case.phi + HAIR, "proof cuts")).vertices
    graph = case.table().graph()
    assert Fraction(graph.boundary(side), graph.volume(side)) == case.phi


def phi_alone(table, phi):
    return pruning_certificate(table, range(table.size), phi, []).encode()


def ring(size, copies=1):
    return EdgeTable.build(size, range(size), np.roll(range(size), 1), [copies] * size)


def scattered(size, heaviest):
    random = Random(size)
    pairs = random.sample(list(combinations(range(size), 2)), 8 * size)
    copies = [int(heaviest ** random.random()) for _ in pairs]
    return EdgeTable.build(size, *np.array(pairs).T, copies)


@pytest.mark.parametrize(
    "table",
    [
        EdgeTable.build(40, *np.triu_indices(40, 1)),
        EdgeTable.build(60, [0] * 59, range(1, 60)),
        scattered(30, 1),
        scattered(200, 10**6),
        scattered(50, 10**12),
        ring(150, 1000),
    ],
    ids=["clique", "star", "random", "weighted", "heavy", "ring"],
)
def test_a_factor_proves_the_computed_phi_and_not_one_that_a_cut_refutes(lean, table):
    found = bound_expansion(table)
    text = phi_alone(table, found.value)
    assert b"proof factor" in text and lean(text).assumes_phi is False
    bolder = text.replace(
        f"phi {found.value}".encode(), f"phi {found.cut.expansion + HAIR}".encode()
    )
    assert "not diagonally dominant" in lean(bolder).reason


@pytest.mark.parametrize("bits", direct_proofs.PRECISIONS)
def test_every_precision_of_a_factor_is_read_exactly(lean, monkeypatch, bits):
    monkeypatch.setattr(direct_proofs, "PRECISIONS", [bits])
    text = phi_alone(scattered(30, 1), Fraction(1, 5))
    assert b"proof factor" in text and isinstance(lean(text), Theorem)


def test_a_tree_proves_what_being_connected_gives_at_any_size(lean):
    text = phi_alone(ring(3000), Fraction(1, 3000))
    assert b"proof tree" in text and lean(text).assumes_phi is False
    assert lean(phi_alone(ring(3000), Fraction(1, 2999))).assumes_phi is True


def test_a_phi_above_the_spectral_bound_is_proved_only_by_the_cuts(lean):
    assert lean(phi_alone(ring(21), Fraction(1, 10))).assumes_phi is False
    assert lean(phi_alone(ring(40), Fraction(1, 20))).assumes_phi is True


def test_a_decomposition_is_accepted_just_when_it_is_true(lean):
    seen = Counter()

    @settings(max_examples=80)
    @given(graphs(), st.randoms(use_true_random=True), st.integers(1, 200))
    def check(case, random, denominator):
        table, phi = case.table(), Fraction(1, denominator)
        _, group = np.unique(random.choices(range(2), k=table.size), return_inverse=True)
        grouping = Grouping(table, group, group.max() + 1)
        answer = lean(decomposition_certificate(grouping, range(table.size), phi).encode())
        parts = [grouping.members(c).tolist() for c in range(grouping.count)]
        holds = [expands(table.degrees.tolist(), case.edges, part, phi) for part in parts]
        seen[type(answer)] += 1
        if isinstance(answer, Rejection):
            assert answer.cluster == holds.index(False)
        else:
            assert all(holds) and is_true(answer) and not answer.assumes_phi

    check()
    assert min(seen[Theorem], seen[Rejection]) >= 10


def test_a_long_run_on_a_large_graph_does_not_overflow_the_stack(lean):
    size = 60_000
    tree = " ".join(map(str, ["proof tree", *range(size)]))
    claims = [tree, f"run mine 1/{2 * size} 0", tree, *(f"step {i}" for i in range(size))]
    theorem = lean(written(list(ring(size, 2).rows()), f"1/{2 * size}", ";".join(claims)))
    assert len(theorem.runs[0].steps) == size
