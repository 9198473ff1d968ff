"""Importing a user's Python file or module, and naming the line of it that raised an error."""

import re
import sys
import traceback
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, redirect_stdout
from functools import cache
from hashlib import sha256
from importlib import import_module
from importlib.machinery import SourceFileLoader
from importlib.util import module_from_spec, spec_from_loader
from pathlib import Path
from types import ModuleType

from expander_spec.errors import InputError

IMPORT = re.compile(rb"(?m)^[ \t]*(?:from|import)[ \t].*")


def users_module(place: str) -> ModuleType:
    """`place` is a file, or a module's name."""
    is_file = place.endswith(".py") or Path(place).name != place
    if is_file and not Path(place).is_file():
        raise InputError(f"{place}: no such file")
    # As `python file.py` and `python -m` do, so that it finds the modules beside it.
    folder = str(Path(place).resolve().parent if is_file else Path.cwd())
    if folder not in sys.path:
        sys.path.append(folder)
    with running_code_of(place):
        return _from_file(Path(place).resolve()) if is_file else import_module(place)


@contextmanager
def running_code_of(place: str) -> Iterator[None]:
    """What the code prints goes to standard error, and what it raises becomes an `InputError`."""
    try:
        with redirect_stdout(sys.stderr):
            yield
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [frame.lineno for frame in frames if frame.filename == str(Path(place).resolve())]
        where = f"line {lines[-1]}: " if lines else ""
        raise InputError(f"{place}: {where}{type(error).__name__}: {error}") from None


@cache
def _from_file(path: Path) -> ModuleType:
    loader = SourceFileLoader(f"engine_{sha256(bytes(path)).hexdigest()[:12]}", str(path))
    spec = spec_from_loader(loader.name, loader)
    assert spec is not None
    sys.modules[loader.name] = module = module_from_spec(spec)
    loader.exec_module(module)
    return module


def files_of(place: str) -> list[Path]:
    """A user's file, and those beside it that it imports by name, directly or not."""
    source = getattr(users_module(place), "__file__", None)
    files = [Path(source)] if source else []
    for file in files:
        statements = b" ".join(IMPORT.findall(file.read_bytes())).decode(errors="replace")
        for word in set(re.findall(r"\w+", statements)):
            beside = [file.with_name(f"{word}.py"), *file.with_name(word).glob("*.py")]
            files += [each for each in beside if each.is_file() and each not in files]
    return files


def digest_of(files: Iterable[Path]) -> str:
    """Of their contents, wherever they lie."""
    digests = sorted({sha256(file.read_bytes()).digest() for file in files})
    return sha256(b"".join(digests)).hexdigest()[:16]
