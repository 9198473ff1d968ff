import json
import shutil
import sys
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import pytest

from xprune.app import main


@dataclass
class Ended:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def xprune(monkeypatch, capsys, tmp_path):
    """Runs the program in this process, in a folder that holds `faulty.py`."""
    shutil.copy(Path(__file__).with_name("faulty.py"), tmp_path)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["xprune", *map(str, arguments)])
        capsys.readouterr()
        with pytest.raises(SystemExit) as ended:
            main()
        return Ended(ended.value.code or 0, *capsys.readouterr())

    yield run
    # Engines are cached by name, and the next test's `faulty.py` is another file.
    for name, function in ("engines", "users_class"), ("fingerprints", "fingerprint"):
        if module := sys.modules.get(f"xprune.{name}"):
            getattr(module, function).cache_clear()


@pytest.fixture
def chain(tmp_path):
    """Arguments for a chain of nine named vertices on a heavy hub, which is left pending."""
    names = ["α", "b\x1b[31m", *"cdefghi"]
    edges = [("hub", "anchor")] * 1500 + list(pairwise(names)) + [("hub", x) for x in names]
    idle = [("hub", "anchor")]
    deletions = [("hub", x) for x in names[::2]] + idle * 9
    for name in "d", names[1], "h":
        deletions += [("hub", name), *idle * 7]
    for file, pairs in ("chain.txt", edges), ("deletions.txt", deletions):
        (tmp_path / file).write_text("".join(f"{u} {v}\n" for u, v in pairs), encoding="utf-8")
    return ["chain.txt", "--multigraph", "--deletions", "deletions.txt"]
