import csv
import json
import subprocess
import sys
from fractions import Fraction

import pytest
from typer.testing import CliRunner

from expander_spec.errors import InputError
from xprune.app import app
from xprune.shared import graphs as given_graph
from xprune.shared.options import GraphOptions, ReadOptions


def load(argument, core=None, phi=None, **reading):
    return given_graph.load(argument, GraphOptions(ReadOptions(**reading), core, phi))


@pytest.fixture
def saved(tmp_path):
    def save(text, name="graph"):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return save


BARBELL = "1 2\n1 3\n2 3\n3 4\n4 5\n4 6\n5 6\n"


def info(*arguments, input=None):
    return CliRunner().invoke(app, ["info", *map(str, arguments)], input, catch_exceptions=False)


def facts(folder):
    with open(folder / "facts.tsv", encoding="utf-8") as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    assert rows
    return [(row, json.loads(info(folder / row["file"], "--json").stdout)) for row in rows]


def test_published_graphs_have_their_known_sizes_and_gaps(published):
    for row, found in facts(published):
        for key in ("vertices", "edges", "self_loops_dropped", "components"):
            assert found[key] == int(row[key]), (row["file"], key)
        assert found["used"] == {
            "vertices": int(row["lcc_vertices"]),
            "edges": int(row["lcc_edges"]),
        }
        if found["phi_basis"] == "spectral":
            phi, connected = Fraction(found["phi"]), Fraction(1, found["used"]["edges"])
            assert 0.93 < phi / (float(row["lambda2_lcc"]) / 2) < 1.0001 or phi == connected
            assert phi > 0.93 * float(row["lambda2_lcc"]) / 2
        assert found["phi_proof"] or not found["edges"], row["file"]


def test_json_is_one_object_and_notices_go_to_standard_error(saved):
    result = info(saved(BARBELL + "1 1\n8 9\n", "g.txt"), "--json")
    assert json.loads(result.stdout) == {
        "vertices": 8,
        "edges": 8,
        "self_loops_dropped": 1,
        "components": 2,
        "used": {"vertices": 6, "edges": 7},
        "phi": "1/7",
        "phi_upper": "1/7",
        "phi_basis": "exact",
        "phi_proof": "exact",
        "budget": {"lean": 0, "tight": 0, "exact": 0, "paper": 0},
    }
    assert "g.txt: dropped 1 self-loop" in result.stderr


def test_the_summary_gives_the_basis_and_the_budgets():
    budget = json.loads(info("avalanche:50", "--json").stdout)["budget"]
    assert budget["exact"] >= budget["tight"] > budget["paper"] == 0
    summary = info("avalanche:50").stdout
    assert "proved by a certificate" in summary
    assert f"tight {budget['tight']}, exact {budget['exact']}, paper 0" in summary


def test_a_graph_may_come_from_standard_input():
    assert "6 vertices, 7 edges" in info("-", input=BARBELL).stdout


def test_a_name_cannot_drive_the_terminal(saved):
    result = info(saved(BARBELL + "1 1\n", "\x1b[2J.txt"))
    assert "\\x1b[2J.txt" in result.stdout
    assert "\x1b" not in result.stdout + result.stderr


def test_a_graph_without_edges_is_described_but_cannot_be_pruned(saved):
    assert json.loads(info(saved("G?????\n"), "--json").stdout)["phi"] is None
    with pytest.raises(InputError, match="no edges"):
        load(str(saved("G?????\n")))


def test_only_the_avalanche_brings_deletions(saved):
    assert len(load("avalanche:5").deletions) == 10
    assert load(str(saved(BARBELL))).deletions is None


def test_phi_is_not_rounded_below_the_core(saved):
    cube = saved("".join(f"{v} {v ^ 1 << bit}\n" for v in range(64) for bit in range(6)))
    bound = Fraction("0.16666")
    assert load(str(cube)).phi.value < bound
    loaded = load(str(cube), core=str(bound))
    assert (loaded.phi.value, loaded.graph.table.size) == (bound, 64)


def test_one_edge_for_half_of_the_volume_is_used_where_it_is_better(saved):
    path = saved("".join(f"{v} {v + 1}\n" for v in range(99)))
    assert load(str(path)).phi.value == Fraction(1, 99)


def test_a_solver_that_gives_up_says_so(saved, monkeypatch):
    for name in "FIRST", "PLAIN", "MORE":
        monkeypatch.setattr(f"expander_spec.numerics.eigensolver.{name}_ITERATIONS", 1)
    cycle = saved("".join(f"{v} {(v + step) % 999}\n" for v in range(999) for step in (1, 2)))
    assert "did not converge" in info(cycle).stderr


@pytest.mark.parametrize(
    ("argument", "options", "message"),
    [
        ("avalanche:many", {}, "whole number"),
        (f"avalanche:{10**12}", {}, "past the limit"),
        ("avalanche:5", {"core": "0.1"}, "apply to files"),
        ("avalanche:5", {"phi": "1e-30"}, "below the limit"),
        ("avalanche:5", {"phi": "0.9"}, "refuted"),
    ],
)
def test_bad_arguments_are_refused(argument, options, message):
    with pytest.raises(InputError, match=message):
        load(argument, **options)


def test_imports_stay_light():
    code = """
import sys, xprune.app
assert "numpy" not in sys.modules
import expander_pruning.reading
print([name for name in ("scipy", "networkx", "z3", "matplotlib") if name in sys.modules])
"""
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
