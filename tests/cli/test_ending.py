"""How the program ends when its input is bad, or its output has nowhere to go."""

import os
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import pytest

from xprune.app import COMMANDS

PROGRAM = [sys.executable, "-c", "from xprune.app import main; main()"]
WRONG = Path(__file__).parents[2] / "examples" / "local_threshold.py:LocalThreshold"
needs_full = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")


def test_the_version(xprune):
    assert xprune("--version")[:2] == (0, f"xprune {version('expander-pruning')}\n")


@pytest.mark.parametrize("command", COMMANDS)
def test_bad_usage_is_an_object(xprune, command):
    ended = xprune(command, "--no-such-thing", "--json")
    assert ended.status == 2 and list(ended.json) == ["error"]
    assert "No such option" in ended.json["error"] and ended.json["error"] in ended.err


def test_bad_input_and_a_crash_are_objects(xprune, monkeypatch):
    ended = xprune("audit", "absent.txt", "--json")
    assert ended.status == 2 and ended.err == f"error: {ended.json['error']}\n"
    monkeypatch.setattr("xprune.info.run.run", lambda options: 1 // 0)
    ended = xprune("info", "avalanche:5", "--json")
    assert ended.status == 70 and "fault in xprune" in ended.json["error"]


def test_a_late_error_joins_the_result(xprune, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("xprune.shared.files.replace_file", full)
    ended = xprune("audit", "avalanche:5", "--json", "--report", "page.html")
    assert ended.status == 2 and "No space left" in ended.json["error"]
    assert ended.json["runs"][0]["verdict"] == "pass"


def test_a_trace_is_written_though_the_reader_has_gone(xprune):
    reading, writing = os.pipe()
    os.close(reading)
    command = [*PROGRAM, "falsify", "--engine", WRONG, "--trace", "found.jsonl"]
    status = subprocess.run(command, stdout=writing, stderr=writing, check=False).returncode
    os.close(writing)
    assert status == 141
    assert xprune("verify", "found.jsonl", "--json").json["runs"][0]["verdict"] == "fail"


@needs_full
@pytest.mark.parametrize("arguments", ["--help", "prune avalanche:5", "info avalanche:5 --json"])
def test_a_full_disk_exits_2(arguments):
    with open("/dev/full", "w") as full:
        ended = subprocess.run([*PROGRAM, *arguments.split()], stdout=full, stderr=subprocess.PIPE)
    assert ended.returncode == 2
    assert ended.stderr.endswith(b"error: cannot write the output: No space left on device\n")


@needs_full
def test_so_it_does_if_the_error_cannot_be_written_either():
    with open("/dev/full", "w") as full:
        assert subprocess.run([*PROGRAM, "audit", "--no"], stdout=full, stderr=full).returncode == 2
