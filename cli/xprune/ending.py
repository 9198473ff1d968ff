"""How every command ends: its exit status, its error in words or as JSON, and output that fails.

Python and Typer would exit with status 1, which here means a violation, or with 120.
"""

import io
import json
import os
import sys
import traceback
from collections.abc import Callable
from contextlib import nullcontext, redirect_stdout, suppress
from typing import Any

from expander_spec.errors import InputError
from xprune.shared.options import BAD_INPUT, INTERRUPTED
from xprune.shared.terminal import notice

CRASHED, CLOSED_PIPE = 70, 141


class _OutputLost(BaseException):
    """Ends a command that has nothing left to do but print. No library catches it."""


class _Stream(io.FileIO):
    """Standard output or error. Once a write has failed, the rest is dropped."""

    failure: OSError | None = None
    ends_command = False

    def write(self, data: Any, /) -> int:
        if self.failure is None:
            try:
                return super().write(data)
            except OSError as error:
                self.failure = error
                if self.ends_command:
                    raise _OutputLost from None
        return memoryview(data).nbytes


def outlive_the_reader() -> None:
    """The command has files to write, so it goes on even if standard output fails."""
    if isinstance(raw := getattr(getattr(sys.stdout, "buffer", None), "raw", None), _Stream):
        raw.ends_command = False


def exit_status(program: Callable[[], int], as_json: bool) -> int:
    """With `as_json` the result is held back to the end, so that an error can join its object."""
    output, errors = _watched("stdout"), _watched("stderr")
    held = io.StringIO()
    if output:
        output.ends_command = True
    with redirect_stdout(held) if as_json else nullcontext():
        status, error = _outcome(program)
    outlive_the_reader()
    print(_with_error(held.getvalue(), error, status) if as_json else "", end="", flush=True)
    for stream in output, errors:
        if stream and stream.failure and not isinstance(stream.failure, BrokenPipeError):
            notice(f"error: cannot write the output: {stream.failure.strerror}")
            return BAD_INPUT
    return CLOSED_PIPE if output and output.failure and error is None else status


def _outcome(program: Callable[[], int]) -> tuple[int, str | None]:
    """The status, and the error that was reported on standard error."""
    try:
        return program(), None
    except _OutputLost:
        return CLOSED_PIPE, None
    except (InputError, MemoryError, OSError) as error:
        status = BAD_INPUT
        cause = "there is not enough memory" if isinstance(error, MemoryError) else str(error)
    except Exception as error:
        # Typer's errors of usage are click's, or those of a private copy of click.
        if hasattr(error, "format_message") and hasattr(error, "show"):
            error.show()
            return BAD_INPUT, error.format_message()
        for line in traceback.format_exc().splitlines():
            notice(line)
        status, cause = CRASHED, "this is a fault in xprune, and no verdict on any engine"
    notice(f"error: {cause}")
    return status, cause


def _with_error(printed: str, error: str | None, status: int) -> str:
    if error is None and (printed or status != INTERRUPTED):
        return printed
    result = {}
    with suppress(ValueError):
        result = json.loads(printed)
    return json.dumps({**result, "error": error or "interrupted"}) + "\n"


def _watched(name: str) -> _Stream | None:
    """Put a stream of `sys` on a `_Stream`, if it is the process's own and no terminal."""
    stream = getattr(sys, name)
    if stream is None:
        setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115
    if stream is None or stream is not getattr(sys, f"__{name}__") or stream.isatty():
        return None
    stream.flush()
    raw = _Stream(stream.fileno(), "w", closefd=False)
    settings = {"errors": stream.errors, "line_buffering": name == "stderr"}
    setattr(sys, name, io.TextIOWrapper(io.BufferedWriter(raw), stream.encoding, **settings))
    return raw
