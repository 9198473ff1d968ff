import json

import pytest

pytestmark = pytest.mark.usefixtures("kite")


def test_each_line_is_answered_before_the_next_is_read(start):
    with start("prune", "kite.txt", "--deletions", "-") as process:
        answers = []
        for line in ("c b\n", "a [red]tail\x1b[0m\n"):
            process.stdin.write(line)
            process.stdin.flush()
            answers.append(json.loads(process.stdout.readline()))
        process.stdin.close()
    assert process.returncode == 0
    assert answers[0] == {"step": 1, "edge": ["c", "b"], "pruned": [], "exhausted": False}
    assert answers[1]["pruned"] == ["[red]tail\x1b[0m"]


def test_a_bad_line_is_named_after_the_good_ones_are_answered(start):
    process = start("prune", "kite.txt", "--deletions", "-")
    output, errors = process.communicate("a b\na b\n")
    assert process.returncode == 2 and len(output.splitlines()) == 1 and "line 2" in errors


def test_offline_takes_a_file_and_refuses_a_stream(xprune):
    offline = "prune", "kite.txt", "--engine", "offline", "--deletions"
    status, output, _ = xprune(*offline, "snip.txt")
    assert status == 0 and len(json.loads(output.splitlines()[1])["pruned"]) == 1
    assert xprune(*offline, "-")[0] == 2


def test_exhaustion_is_announced(xprune):
    status, output, errors = xprune("prune", "kite.txt", "--deletions", "kite.txt")
    assert status == 0 and errors.count("exhausted at step") == 1
    assert json.loads(output.splitlines()[-1])["exhausted"]


def test_an_engine_that_raises_is_reported(xprune, tmp_path):
    source = "class Mine:\n guarantee = 0\n recourse_bound = None\n def __init__(self, *x): pass\n"
    (tmp_path / "mine.py").write_text(source + " def delete(self, u, v): return 1 / 0\n")
    status, _, errors = xprune("prune", "avalanche:5", "--engine", "mine.py:Mine")
    assert status == 1 and "ZeroDivisionError" in errors and "line 5" in errors


def test_a_closed_pipe_ends_quietly(start):
    with start("prune", "avalanche:2000", "--phi", "0.09") as process:
        process.stdout.readline()
        process.stdout.close()
        errors = process.stderr.read()
    assert process.returncode == 141
    assert "Error" not in errors and "Traceback" not in errors
