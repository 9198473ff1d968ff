"""Putting the page on disk: all of it or none."""

import os
import secrets
import shutil
from contextlib import suppress
from pathlib import Path

from expander_spec.errors import InputError

SUFFIXES = (".html", ".htm")
OPENING = b"<!doctype html>"


def check_writable(path: Path) -> None:
    """Refuses a path before a long audit rather than after it. Creates and changes nothing."""
    try:
        obstacle = _obstacle(_target(path))
    except (OSError, ValueError) as error:
        raise _refusal(path, _cause(error)) from None
    if obstacle:
        raise _refusal(path, obstacle)


def save(path: Path, page: str) -> None:
    check_writable(path)
    try:
        _replace(_target(path), page.encode())
    except OSError as error:
        raise _refusal(path, _cause(error)) from None


def _target(path: Path) -> Path:
    """A symbolic link is written through, not replaced."""
    return Path(os.path.realpath(path))


def _obstacle(target: Path) -> str | None:
    if not target.parent.is_dir():
        return "its folder does not exist"
    if not os.access(target.parent, os.W_OK | os.X_OK):
        return "its folder is not writable"
    try:
        size = target.stat().st_size
    except FileNotFoundError:
        return None
    if not target.is_file():
        return "it is a folder" if target.is_dir() else "it is not a regular file"
    if not os.access(target, os.W_OK):
        return "it is not writable"
    # `xprune audit --report graph.txt`, with the page's name forgotten, must not cost the graph.
    if size and not _is_page(target):
        return "it exists and is not an HTML page"
    return None


def _is_page(target: Path) -> bool:
    if target.suffix.lower() in SUFFIXES:
        return True
    with target.open("rb") as file:
        return file.read(len(OPENING)).lower() == OPENING


def _replace(target: Path, content: bytes) -> None:
    draft = target.with_name(f".report-{secrets.token_hex(8)}")
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        with suppress(FileNotFoundError):
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _cause(error: Exception) -> str:
    return (error.strerror if isinstance(error, OSError) else None) or str(error)


def _refusal(path: Path, cause: str) -> InputError:
    return InputError(f"cannot write the report to {path}: {cause}")
