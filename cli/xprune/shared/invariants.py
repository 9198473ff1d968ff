"""From the names after `--invariant` to the checks that they stand for."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from expander_invariants.framework.check import Check, Checks
from expander_invariants.pruning.checks import CHECKS
from expander_invariants.pruning.claims.checks import checks_of, gathered
from expander_invariants.pruning.claims.invariant import Function, Invariant
from expander_pruning.inputs.labelled_graph import quoted
from expander_spec.errors import InputError
from xprune.shared.options import Strictness
from xprune.shared.users_code import digest_of, files_of, users_module


@dataclass(frozen=True)
class Invariants(Sequence[type[Check[Any]]]):
    """As checks on numbered vertices. It holds only names, so it can be sent to another process."""

    given: tuple[tuple[str, str], ...] = ()
    """Each file or module, with the name of one function, or with "" for all its invariants."""

    @classmethod
    def load(cls, arguments: Sequence[str] | None) -> "Invariants":
        """Refuses at once what cannot be loaded."""
        parts = [_split(argument) for argument in arguments or ()]
        cls(tuple(parts)).claims()
        # A worker may have started in another folder.
        return cls(tuple((str(Path(x).resolve()) if Path(x).is_file() else x, y) for x, y in parts))

    def claims(self) -> tuple[Invariant, ...]:
        return gathered(each for place, name in self.given for each in _found(place, name))

    def checks(self, labels: Sequence[Hashable] | None = None) -> Checks:
        return checks_of(self.claims(), labels)

    def required(self, strictness: Strictness) -> tuple[str, ...]:
        return strictness.required([*CHECKS, *(each.name for each in self.claims())])

    def fingerprint(self) -> str:
        """Their names, and a hash of their source. Empty if there are none."""
        files = [file for place, _ in self.given for file in files_of(place)]
        names = sorted(each.name for each in self.claims())
        return f"{', '.join(names)} ({digest_of(files)})" if names else ""

    def __iter__(self) -> Iterator[type[Check[Any]]]:
        return iter(self.checks())

    def __getitem__(self, position: Any) -> Any:
        return self.checks()[position]

    def __len__(self) -> int:
        return len(self.claims())


def _split(argument: str) -> tuple[str, str]:
    place, _, name = argument.rpartition(":")
    return (place, name) if place and name.isidentifier() else (argument, "")


def _found(place: str, name: str) -> list[Function]:
    names = vars(users_module(place))
    marked = {key: value for key, value in names.items() if isinstance(value, Invariant)}
    if name and not callable(names.get(name)):
        others = f"; try {', '.join(marked)}" * bool(marked)
        raise InputError(f"{place} has no invariant {quoted(name)}{others}")
    if not name and not marked:
        raise InputError(f"{place} has no invariant; put @invariant above a function of a step")
    return [names[name]] if name else list(marked.values())
