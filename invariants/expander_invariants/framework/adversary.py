"""An adversary as a caller asks for one: by its name, with a number of steps and a seed."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import ClassVar

from expander_spec.errors import InputError


@dataclass(frozen=True)
class NamedAdversary:
    name: str
    steps: int
    seed: int = 0
    names: ClassVar[Collection[str]]
    """Those that the structure has."""

    def __post_init__(self) -> None:
        if self.name not in self.names:
            known = ", ".join(self.names)
            raise InputError(f"no adversary is called {self.name[:60]!r}; try {known}")
        if self.steps < 1:
            raise InputError("an adversary takes at least 1 step")
