"""The `xprune` program: its commands, and how it ends."""

import os
import sys
from importlib import import_module
from importlib.util import find_spec

import typer

from expander_spec.errors import InputError
from xprune.terminal import notice

COMMANDS = ("audit", "prune", "info", "prove", "falsify", "sweep", "verify")

BAD_INPUT = 2
CLOSED_PIPE = 141

app = typer.Typer(
    help="Prune expanders with worst-case guarantees, and check every step.",
    epilog="Exit status: 0 all holds, 1 a violation, 2 bad input or usage, 130 interrupted.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


@app.callback()
def _options() -> None:
    pass


for name in COMMANDS:
    if find_spec(f"xprune.commands.{name}"):
        app.command()(getattr(import_module(f"xprune.commands.{name}"), name))


def main() -> None:
    try:
        app(prog_name="xprune")
    except InputError as error:
        notice(f"error: {error}")
        sys.exit(BAD_INPUT)
    except BrokenPipeError:
        # Python flushes standard output once more as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(CLOSED_PIPE)
