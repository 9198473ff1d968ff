import json
import socket
import subprocess
import sys
from collections import Counter
from itertools import permutations
from pathlib import Path

import pytest

from expander_invariants.framework.workers import dask_pool
from expander_invariants.framework.workers.pools import InProcess, Processes
from expander_invariants.pruning.sweeps import units
from expander_invariants.pruning.sweeps.dispatcher import sweep
from expander_invariants.pruning.sweeps.journal import Journal
from expander_invariants.pruning.sweeps.units import Job, Unit, units_of
from xprune.shared.engines import choose

SMALL = "--vertices", 4, "--depth", 2, "--json"
ORDERS = 1 + 2 + 3 * 6 + 2 * 12 + 20 + 30
"""On the nine connected graphs, which have 1, 2, 3, 3, 3, 4, 4, 5 and 6 edges."""


def totals(ended):
    assert ended.status == 0, ended.err
    return {k: v for k, v in ended.json.items() if k not in ("engine", "resumed", "lost_workers")}


@pytest.fixture
def expected(xprune):
    return totals(xprune("sweep", *SMALL, "--engine", "faulty.py:Opaque", "--jobs", 1))


@pytest.mark.parametrize("depth", [1, 4, 9])
def test_the_units_hold_every_order_once(monkeypatch, depth):
    monkeypatch.setattr(units, "MOST_ORDERS", 5)
    edges = {(0, 1): 3, (0, 2): 1, (1, 2): 2}
    parts = list(units_of([edges], depth))
    every = set(permutations(Counter(edges).elements(), min(depth, 6)))
    assert sorted(order for unit in parts for order in unit.orders()) == sorted(every)
    assert all(unit.size == len(list(unit.orders())) <= 5 for unit in parts)
    assert [unit.ends_graph for unit in parts] == [False] * (len(parts) - 1) + [True]
    assert len({unit.key for unit in parts}) == len(parts)


def test_the_default_engine_passes_and_exhausted_runs_are_counted_apart(xprune):
    found = totals(xprune("sweep", *SMALL))
    assert (found["graphs"], found["runs"], found["steps"]) == (9, ORDERS, 2 * ORDERS - 1)
    assert found["checks"]["expansion"]["runs"] == found["steps"]
    assert 0 < found["exhausted_runs"] <= ORDERS and "flow-certificate" in found["only_vacuous"]


def test_multiplied_edges_leave_vertices_pending():
    unit = Unit({(0, 1): 100, (1, 2): 4, (2, 3): 4}, 7, ((0, 1),) * 3)
    result = sweep(Job(choose("worst-case", "tight")), [unit], InProcess())
    assert result.counterexample is None and result.coverage.runs == 3**4
    assert result.coverage.pending_steps > 0 and result.coverage.checks["flow-certificate"].tested


def test_each_edge_is_heavy_in_turn(xprune):
    options = "--vertices", 3, "--edges", 2, "--multiply", 2, "--heavy", 50, "--depth", 3, "--json"
    found = totals(xprune("sweep", *options))
    assert (found["graphs"], found["runs"], found["most_edges"]) == (3, 1 + 2 * 7, 52)
    assert found["skipped"] == {"too many edges": 1}


def test_a_list_comes_from_a_file_or_a_pipe(xprune):
    Path("list.g6").write_text(">>graph6<<C~\nC`\n@\nBw\nBw\n")
    found = totals(xprune("sweep", "--graphs", "list.g6", "--depth", 1, "--json"))
    assert (found["graphs"], found["runs"]) == (3, 12)
    assert found["skipped"] == {"not connected": 1, "no edges": 1}
    command = [sys.executable, "-c", "from xprune.app import main; main()", "sweep", "--json"]
    with open("list.g6") as pipe:
        options = ["--graphs", "-", "--depth", "1", "--jobs", "1"]
        piped = subprocess.run(command + options, stdin=pipe, capture_output=True, check=True)
    assert found.items() <= json.loads(piped.stdout).items()


def test_a_violation_is_the_same_on_any_pool_and_comes_with_its_trace(xprune):
    engine = "--engine", "faulty.py:Raises", "--vertices", 4, "--json"
    alone = xprune("sweep", *engine, "--jobs", 1, "--results", "r")
    spread = xprune("sweep", *engine, "--jobs", 2, "--trace", "t.jsonl")
    assert alone.status == spread.status == 1 and alone.json == spread.json
    assert xprune("verify", "t.jsonl", "--json").json["runs"][0]["violation"]["step"] == 3
    resumed = xprune("sweep", *engine, "--jobs", 1, "--results", "r")
    assert resumed.status == 1 and resumed.json["resumed"] > 0


def test_an_interrupted_sweep_resumes_with_nothing_lost_or_counted_twice(xprune, expected):
    command = "sweep", *SMALL, "--engine", "faulty.py:Interrupted", "--jobs", 1, "--results", "r"
    first = xprune(*command)
    assert first.status == 130 and first.json["verdict"] == "partial"
    assert 0 < first.json["runs"] < ORDERS
    lines = Path("r").read_text().splitlines(keepends=True)
    Path("r").write_text("".join([*lines, lines[-1], lines[-1][:40]]))
    second, third = xprune(*command), xprune(*command)
    assert totals(second) == totals(third) == expected
    assert (second.json["resumed"], third.json["resumed"]) == (first.json["runs"], ORDERS)


def test_a_lost_local_worker_changes_no_total(xprune, expected):
    ended = xprune("sweep", *SMALL, "--engine", "faulty.py:Unlucky", "--jobs", 2)
    assert totals(ended) == expected and ended.json["lost_workers"] == 1


def test_an_engine_that_ends_its_process_is_a_violation(xprune):
    ended = xprune("sweep", "--vertices", 3, "--engine", "faulty.py:Crashes", "--json")
    assert ended.status == 1 and "end its process" in ended.json["violation"]["claim"]
    assert len(ended.json["counterexample"]["edges"]) == 3


def cluster(workers, **options):
    loopback = "127.0.0.1"
    return pytest.importorskip("distributed").LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host=loopback,
        dashboard_address=f"{loopback}:0",
        worker_dashboard_address=f"{loopback}:0",
        silence_logs=50,
        **options,
    )


def test_a_dask_cluster_gives_the_same_totals_though_it_loses_a_worker(xprune, expected):
    with cluster(2) as local:
        options = "--engine", "faulty.py:Unlucky", "--scheduler", local.scheduler_address
        assert totals(xprune("sweep", *SMALL, *options)) == expected
    assert Path("lost").exists()


def test_a_sweep_ends_when_every_dask_worker_has_left(xprune, expected, monkeypatch):
    monkeypatch.setattr(dask_pool, "RETURN_SECONDS", 0.5)
    monkeypatch.setattr(dask_pool, "POLLING_SECONDS", 0.2)
    command, add = ("sweep", *SMALL, "--engine", "faulty.py:Opaque", "--results", "r"), Journal.add

    def add_and_leave(*arguments):
        add(*arguments)
        local.scale(0)
        local.sync(local._correct_state)

    with cluster(1) as local, monkeypatch.context() as patched:
        patched.setattr(Journal, "add", add_and_leave)
        first = xprune(*command, "--scheduler", local.scheduler_address)
    assert first.status == 2 and "every worker has left" in first.err
    assert first.json["verdict"] == "partial" and not first.json["conclusive"]
    second = xprune(*command, "--jobs", 1)
    assert totals(second) == expected and second.json["resumed"] == first.json["runs"] > 0


@pytest.mark.parametrize("name", ["Hangs", "Oversleeps"])
def test_an_engine_that_sleeps_on_a_dask_worker_is_a_violation(xprune, name):
    options = "--engine", f"faulty.py:{name}", "--step-seconds", 1, "--results", "r", "--json"
    with cluster(1, processes=False, protocol="tcp") as local:
        ended = xprune("sweep", "--vertices", 3, *options, "--scheduler", local.scheduler_address)
    assert ended.status == 1 and "time limit" in ended.json["violation"]["claim"]
    assert len(Path("r").read_text().splitlines()) == 1 + ended.json["graphs"] > 1


def test_windows_gets_no_more_workers_than_it_can_wait_on(monkeypatch):
    assert Processes(100).workers == (61 if sys.platform == "win32" else 100)
    monkeypatch.setattr(sys, "platform", "win32")
    assert (Processes(100).workers, Processes(8).workers) == (61, 8)


def test_a_scheduler_that_does_not_answer_is_bad_input(xprune, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(dask_pool, "CONNECTING_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = "tcp://{}:{}".format(*deaf.getsockname())
        ended = xprune("sweep", *SMALL, "--scheduler", address, "--results", "r")
    assert ended.status == 2 and "no Dask scheduler answers" in ended.err
    assert not Path("r").exists()


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("faulty.py", "recourse_bound = None", "recourse_bound = 0", "change of source code"),
        ("r", '"version":1', '"version":2', "has version 2"),
        ("r", '"pending_steps":0', '"pending_steps":9', "line 2: this line is damaged"),
        ("r", "xprune-sweep", "notes", "not the results file"),
    ],
)
def test_results_that_do_not_apply_are_refused_and_kept(xprune, file, old, new, message):
    from xprune.shared.engines import fingerprint

    command = "sweep", "--vertices", 3, "--engine", "faulty.py:Opaque", "--jobs", 1, "--resume", "r"
    assert xprune(*command).status == 0
    Path(file).write_text(Path(file).read_text().replace(old, new))
    fingerprint.cache_clear()
    before, ended = Path("r").read_bytes(), xprune(*command)
    assert ended.status == 2 and message in ended.err and Path("r").read_bytes() == before


@pytest.mark.parametrize(
    ("lines", "arguments", "message"),
    [
        ("", ["--vertices", 8], "geng -c 8"),
        ("", ["--depth", 30, "--multiply", 30], "over 10^12 orders"),
        ("", ["--jobs", 2, "--scheduler", "here"], "either"),
        ("", ["--graphs", "list.g6"], "list.g6"),
        ("C`\n", ["--graphs", "list.g6"], "no graph is connected"),
        ("Bw\nB!\n", ["--graphs", "list.g6"], "line 2"),
        ("[" + "~" * 63 + "\n", ["--graphs", "list.g6"], "the oracle takes 26"),
        ("Bw\n", ["--graphs", "list.g6", "--trace", "list.g6"], "for something else"),
    ],
)
def test_bad_input_is_refused_before_any_work(xprune, lines, arguments, message):
    Path("list.g6").write_text(lines)
    ended = xprune("sweep", *arguments, "--results", "r")
    assert ended.status == 2 and message in ended.err and not Path("r").exists()
