"""How a folder becomes a command."""

import subprocess
import sys

import pytest
import typer
from typer.testing import CliRunner

import xprune
from xprune.app import COMMANDS, _command

OPTIONS = """
from dataclasses import dataclass
from xprune.shared.options import GRAPH, Strictness, flag, option

@dataclass(frozen=True)
class GreetOptions:
    strictness: Strictness
    graph: str = GRAPH
    how_often: int = option("N", "Times.", default=1, min=1)
    politely: bool = flag("Say please.", default=True)
"""
RUN = """
def run(options):
    print(options.graph, options.how_often, options.politely)
    return options.strictness.status(violated=False, partial=False, conclusive=False)
"""


@pytest.fixture
def greet(tmp_path, monkeypatch):
    (folder := tmp_path / "greet").mkdir()
    for name, text in {"__init__": '"""Greet."""', "options": OPTIONS, "run": RUN}.items():
        (folder / f"{name}.py").write_text(text)
    monkeypatch.setattr(xprune, "__path__", [*xprune.__path__, str(tmp_path)])
    (app := typer.Typer()).command()(_command("greet"))
    yield lambda *arguments: CliRunner().invoke(app, arguments)
    for name in [name for name in sys.modules if name.startswith("xprune.greet")]:
        del sys.modules[name]


def test_a_new_command_needs_only_its_folder(greet):
    plain, given = greet("g"), greet("g", "--how-often", "2", "--no-politely", "--strict")
    assert (plain.exit_code, plain.output) == (0, "g 1 True\n")
    assert (given.exit_code, given.output) == (3, "g 2 False\n")
    assert greet().exit_code == greet("g", "--how-often", "0").exit_code == 2


def test_help_imports_the_options_and_no_command():
    program = "import sys, xprune.app; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", program], text=True).split())
    assert {f"xprune.{name}.options" for name in COMMANDS} <= loaded
    assert not loaded & {"numpy", "expander_pruning", *(f"xprune.{name}.run" for name in COMMANDS)}
