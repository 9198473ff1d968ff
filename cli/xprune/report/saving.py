"""Putting the page on disk: all of it or none."""

import os
import secrets
import shutil
from contextlib import suppress
from pathlib import Path

from xprune.destinations import Output, target_of

OPENING = b"<!doctype html>"


def _is_page(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(len(OPENING)).lower() == OPENING


REPORT = Output("report", "an HTML page", (".html", ".htm"), _is_page, renamed=True)


def save(path: Path, page: str) -> None:
    REPORT.check(path)
    try:
        _replace(target_of(path), page.encode())
    except OSError as error:
        raise REPORT.refusal(path, error) from None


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
