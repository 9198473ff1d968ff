"""Opening a stored object."""

import gzip
import json
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from expander_pruning.inputs.labelled_graph import quoted
from expander_pruning.saving.stored import class_of, opened
from expander_pruning.saving.unpickling import unpickled
from expander_spec.errors import InputError

GZIP = b"\x1f\x8b"


def load(path: str | os.PathLike[str], *, allow: Iterable[Any] = ()) -> Any:
    """Open what `save` wrote, or a pickle that this or an earlier release made.

    Args:
        path: the file. Nothing that it names is imported or run.
        allow: your own classes and functions that a pickle may use all the same, such as the class
            of its labels, a subclass of `Pruner`, or a proposer.

    A file that is damaged, or is in a later version of the format, raises `InputError`.
    """
    try:
        content = Path(path).read_bytes()
    except (OSError, TypeError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot load {path}: {cause}") from None
    try:
        if content.startswith(GZIP):
            content = gzip.decompress(content)
        if not content.lstrip().startswith(b"{"):
            return unpickled(content, allow)
        form = opened(json.loads(content))
        return class_of(form["kind"])._from_plain_form(form)
    except InputError as error:
        raise InputError(f"cannot load {path}: {error}") from None
    except Exception as error:  # Damaged data can fail in any way, at any depth.
        raise InputError(
            f"cannot load {path}: it is damaged or cut short, or is not a stored object "
            f"({quoted(error)})"
        ) from error
