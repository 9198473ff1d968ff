"""The `xprune` program: its commands, and how it ends.

A command is a folder, named in `COMMANDS`. The folder's docstring is the command's help. Its
`options.py` has a dataclass such as `AuditOptions`, with a field for each argument or group of
arguments. Its `run.py` has `run(options)`, which returns the exit status. Only the command that is
chosen has its `run.py` imported, so that help starts fast.
"""

import os
import sys
import traceback
from collections.abc import Callable, Iterator
from dataclasses import fields, is_dataclass
from importlib import import_module
from inspect import Parameter, Signature
from typing import Any

import typer

from expander_spec.errors import InputError
from xprune.shared.options import BAD_INPUT
from xprune.shared.terminal import notice, spell_out_the_unwritable

COMMANDS = (
    "audit",
    "prune",
    "decompose",
    "sparsify",
    "info",
    "prove",
    "falsify",
    "sweep",
    "verify",
)

CRASHED = 70
CLOSED_PIPE = 141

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
        try:
            status = import_module(f"xprune.{name}.run").run(given)
            sys.stdout.flush()
        except BrokenPipeError:
            # Typer would exit with status 1, which here means a violation. The pipe is replaced
            # because Python flushes standard output once more as it exits.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            status = CLOSED_PIPE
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
            default = vars(options)[x.name].parameter(x.name.replace("_", "-"))
            yield Parameter(x.name, Parameter.KEYWORD_ONLY, default=default, annotation=x.type)


def _assembled(options: Any, values: dict[str, object]) -> object:
    groups = {x.name: _assembled(x.type, values) for x in fields(options) if is_dataclass(x.type)}
    return options(*((values | groups)[x.name] for x in fields(options)))


for name in COMMANDS:
    app.command(name, help=import_module(f"xprune.{name}").__doc__)(_command(name))


def main() -> None:
    spell_out_the_unwritable()
    try:
        app(prog_name="xprune")
    except (InputError, MemoryError, OSError) as error:
        cause = "there is not enough memory" if isinstance(error, MemoryError) else error
        notice(f"error: {cause}")
        sys.exit(BAD_INPUT)
    except Exception:
        # Python would exit with status 1, which here means a violation.
        for line in traceback.format_exc().splitlines():
            notice(line)
        notice("error: this is a fault in xprune, and no verdict on any engine")
        sys.exit(CRASHED)
