"""From the name after `--engine` to something that builds that engine, and which code that is."""

import re
import sys
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from hashlib import sha256
from pathlib import Path

import expander_invariants
import expander_pruning
import expander_spec
from expander_pruning.inputs.labelled_graph import quoted
from expander_pruning.inputs.phi import Phi
from expander_pruning.pruning.arguments import default_constants, preset_for
from expander_pruning.pruning.pruner import MACHINES, Pruner
from expander_spec.errors import InputError
from expander_spec.graph import Edge
from expander_spec.numerics.edge_table import EdgeTable
from expander_spec.printed import PrintedEngine
from expander_spec.protocol import Engine, EngineClass
from expander_spec.reference import ReferenceEngine
from xprune.shared.options import Tuning
from xprune.shared.users_code import users_module

BUILT_IN = (*MACHINES, "reference", "printed")

IMPORT = re.compile(rb"(?m)^[ \t]*(?:from|import)[ \t].*")


@dataclass(frozen=True)
class EngineChoice:
    """A `Build` that can be sent to another process. Make it with `choose`."""

    name: str
    constants: str = "default"
    floor: str | None = None
    patient: bool = True

    @property
    def is_users(self) -> bool:
        return self.name not in BUILT_IN

    def time_limit(self, seconds: float) -> float | None:
        """The baseline's slowest step grows with the graph, so only users' engines are timed."""
        return seconds if self.is_users and seconds else None

    def __call__(self, table: EdgeTable, phi: Fraction, deletions: Sequence[Edge] | None) -> Engine:
        if self.is_users:
            return users_class(self.name)(table.pairs(), phi)
        if self.name == "reference":
            return ReferenceEngine(table.graph(), phi, preset_for(self.constants))
        if self.name == "printed":
            return PrintedEngine(table, phi)
        foreseen = deletions if self.name == "offline" else None
        settled = Phi(phi, Fraction(1), "assumed")
        return Pruner(
            table,
            settled,
            self.name,
            self.constants,
            deletions=foreseen,
            floor=self.floor,
            patient=self.patient,
        )

    def check_floor(self, table: EdgeTable, phi: Fraction) -> None:
        """A floor that cannot be kept is bad input. Within a run it would be the engine's fault."""
        if self.floor is not None:
            self(table, phi, ())


def choose_all(names: Sequence[str], tuning: Tuning) -> list[EngineChoice]:
    """The floor and the windows go to the library's engines, of which there must then be one."""
    if (tuning.floor is not None or tuning.paper_windows) and MACHINES.keys().isdisjoint(names):
        raise InputError("--floor and --paper-windows apply to the library's engines alone")
    choices = [choose(name, tuning.constants) for name in names]
    return [
        replace(each, floor=tuning.floor, patient=not tuning.paper_windows)
        if each.name in MACHINES
        else each
        for each in choices
    ]


def constants_of(choices: Sequence[EngineChoice]) -> str:
    """The name of the engines' constants, or "default" if each has its own."""
    names = {each.constants for each in choices}
    return names.pop() if len(names) == 1 else "default"


def choose(name: str, constants: str = "default") -> EngineChoice:
    """Refuses at once a name that is unknown, or a class that cannot be loaded."""
    if constants == "default":
        constants = default_constants(name)
    preset_for(constants)
    choice = EngineChoice(name, constants)
    if choice.is_users:
        users_class(name)
    return choice


@cache
def users_class(name: str) -> EngineClass:
    place, _, attribute = name.rpartition(":")
    if not place or not attribute:
        raise InputError(
            f"no engine is called {quoted(name)}; try {', '.join(BUILT_IN)}, or file.py:Name"
        )
    found: EngineClass | None = getattr(users_module(place), attribute, None)
    if not callable(found):
        raise InputError(f"{place} has no class {quoted(attribute)}")
    return found


def portable(engine: EngineChoice) -> EngineChoice:
    """With the whole path of its file, since a worker may have started in another folder."""
    place, _, attribute = engine.name.rpartition(":")
    if engine.is_users and Path(place).is_file():
        return replace(engine, name=f"{Path(place).resolve()}:{attribute}")
    return engine


@cache
def fingerprint(engine: EngineChoice) -> str:
    """Of the library, the checkers, and a user's engine with the modules that it has beside it.

    It is cached as the modules are, and so describes the code that this process runs.
    """
    packages = expander_spec, expander_pruning, expander_invariants
    files = [file for each in packages for file in Path(each.__path__[0]).rglob("*.py")]
    if engine.is_users:
        files += _users_files(engine.name)
    digests = sorted({sha256(file.read_bytes()).digest() for file in files})
    return sha256(b"".join(digests)).hexdigest()[:16]


def _users_files(name: str) -> list[Path]:
    """The engine's file and those beside it that it imports by name, directly or not."""
    users_class(name)
    place = name.rpartition(":")[0]
    source = place if Path(place).is_file() else getattr(sys.modules.get(place), "__file__", None)
    files = [Path(source)] if source else []
    for file in files:
        statements = b" ".join(IMPORT.findall(file.read_bytes())).decode(errors="replace")
        for word in set(re.findall(r"\w+", statements)):
            beside = [file.with_name(f"{word}.py"), *file.with_name(word).glob("*.py")]
            files += [each for each in beside if each.is_file() and each not in files]
    return files


@dataclass(frozen=True)
class SameCode:
    """A sweep's `prepare`: a worker must run the code that the command itself sees."""

    engine: EngineChoice
    expected: str

    def __call__(self) -> None:
        if fingerprint(self.engine) != self.expected:
            raise InputError(
                "a worker has another version of the engine or of expander-pruning; "
                "give it the same files, and restart it"
            )
