"""Measurements, saved as they come, so that a run that is stopped loses only the one under way."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

VERSION = 1


class Measured(NamedTuple):
    figures: Any
    hardware: str


class Store:
    """One file for all suites. It holds each measurement under its experiment and its call."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._experiments: dict[str, dict[str, list[Any]]] = {}
        if path.exists():
            try:
                saved = json.loads(path.read_bytes())
                if saved["version"] != VERSION:
                    raise ValueError
                self._experiments = saved["experiments"]
            except (ValueError, KeyError, TypeError):
                raise ValueError(
                    f"{path} is not a file of measurements of version {VERSION}; move it away"
                ) from None

    def get(self, experiment: str, call: str) -> Measured | None:
        found = self._experiments.get(experiment, {}).get(call)
        return Measured(*found) if found else None

    def add(self, experiment: str, call: str, measured: Measured) -> Measured:
        """Returns the measurement as a resumed run will read it: a tuple becomes a list."""
        plain = self._experiments.setdefault(experiment, {})[call] = json.loads(
            json.dumps(measured)
        )
        self._save()
        return Measured(*plain)

    def forget(self, experiments: Iterable[str]) -> None:
        for experiment in experiments:
            self._experiments.pop(experiment, None)
        self._save()

    def _save(self) -> None:
        write_whole(self._path, json.dumps({"version": VERSION, "experiments": self._experiments}))


def write_whole(path: Path, text: str) -> None:
    """An interruption leaves the old file as it was."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(path.name + ".new")
    draft.write_text(text, encoding="utf-8")
    draft.replace(path)
