import os
import shutil
import subprocess
import sys
from itertools import combinations

import pytest

from cli.browser import Browser

PROGRAM = [sys.executable, "-c", "from xprune.app import main; main()"]
BROWSERS = ("chromium", "chromium-browser", "google-chrome")


@pytest.fixture
def start(tmp_path):
    def start(*arguments):
        pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
        command = [*PROGRAM, *map(str, arguments)]
        return subprocess.Popen(command, cwd=tmp_path, encoding="utf-8", **pipes)

    return start


@pytest.fixture
def kite(tmp_path):
    pairs = [*combinations("abcdefghi", 2), ("a", "[red]tail\x1b[0m")]
    (tmp_path / "kite.txt").write_text("".join(f"{u} {v}\n" for u, v in pairs))
    (tmp_path / "snip.txt").write_text("b c\na [red]tail\x1b[0m\n")


@pytest.fixture
def barbell(tmp_path):
    """Cliques of 9 and 5 with an edge between them, and apart from them one more edge."""
    pairs = [*combinations("abcdefghi", 2), *combinations("vwxyz", 2), "az", "pq"]
    (tmp_path / "barbell.txt").write_text("".join(f"{u} {v}\n" for u, v in pairs))


@pytest.fixture(scope="session")
def browser(tmp_path_factory):
    program = next(filter(None, map(shutil.which, BROWSERS)), None)
    if program is None or os.name != "posix":
        pytest.skip(f"needs a POSIX system with one of {', '.join(BROWSERS)} on PATH")
    running = Browser(program, tmp_path_factory.mktemp("profile"))
    yield running
    running.close()
