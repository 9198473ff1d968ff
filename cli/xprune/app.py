"""The `xprune` program and its commands.

A command is a folder, named in `COMMANDS`. The folder's docstring is the command's help. Its
`options.py` has a dataclass such as `AuditOptions`, with a field for each argument or group of
arguments. Its `run.py` has `run(options)`, which returns the exit status. Only the command that is
chosen has its `run.py` imported, so that help starts fast. A file to write is an option of the
type `Path`: a command that is given one goes on even if standard output fails.
"""

import sys
from collections.abc import Callable, Iterator
from dataclasses import fields, is_dataclass
from functools import partial
from importlib import import_module
from inspect import Parameter, Signature, getattr_static
from pathlib import Path
from typing import Any

import typer

from xprune.ending import CLOSED_PIPE, exit_status, outlive_the_reader
from xprune.shared.terminal import spell_out_the_unwritable

COMMANDS = (
    "audit",
    "prune",
    "decompose",
    "sparsify",
    "info",
    "prove",
    "falsify",
    "sweep",
    "compare",
    "verify",
    "explain",
)

app = typer.Typer(
    help="Prune expanders with worst-case guarantees, and check every step.",
    epilog="Exit status: 0 all holds, 1 a violation, 2 bad input or usage, "
    "3 inconclusive under --strict, 70 a fault in xprune, 130 interrupted.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


def _command(name: str) -> Callable[..., None]:
    """A function with one parameter for each argument, as Typer takes no dataclass apart."""
    options = getattr(import_module(f"xprune.{name}.options"), f"{name.title()}Options")

    def command(**values: object) -> None:
        given = _assembled(options, values)
        if any(isinstance(value, Path) for value in values.values()):
            outlive_the_reader()
        try:
            status = import_module(f"xprune.{name}.run").run(given)
        except BrokenPipeError:
            status = CLOSED_PIPE  # Of a named pipe. Typer would exit with status 1.
        raise typer.Exit(status)

    parameters = list(_parameters(options))
    command.__annotations__ = {each.name: each.annotation for each in parameters}
    command.__dict__["__signature__"] = Signature(parameters)
    return command


def _parameters(options: Any) -> Iterator[Parameter]:
    for x in fields(options):
        if is_dataclass(x.type):
            yield from _parameters(x.type)
        else:
            default = getattr_static(options, x.name).parameter(x.name.replace("_", "-"))
            yield Parameter(x.name, Parameter.KEYWORD_ONLY, default=default, annotation=x.type)


def _assembled(options: Any, values: dict[str, object]) -> object:
    groups = {x.name: _assembled(x.type, values) for x in fields(options) if is_dataclass(x.type)}
    return options(*((values | groups)[x.name] for x in fields(options)))


for name in COMMANDS:
    app.command(name, help=import_module(f"xprune.{name}").__doc__)(_command(name))


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"xprune {version('expander-pruning')}")
        raise typer.Exit


@app.callback()
def _program(
    version: bool = typer.Option(
        False, "--version", help="Show the version and exit.", callback=_show_version, is_eager=True
    ),
) -> None:
    pass


def main() -> None:
    spell_out_the_unwritable()
    program = partial(app, prog_name="xprune", standalone_mode=False)
    sys.exit(exit_status(program, as_json="--json" in sys.argv))
