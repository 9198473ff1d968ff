"""From the name after `--engine` to something that builds that engine, and which code that is."""

from collections.abc import Callable, Sequence, Set
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from inspect import signature
from pathlib import Path
from typing import Any

import expander_invariants
import expander_pruning
import expander_spec
from expander_pruning.inputs.labelled_graph import quoted
from expander_pruning.inputs.phi import Phi
from expander_pruning.pruning.arguments import default_constants, parse_floor, preset_for
from expander_pruning.pruning.pruner import MACHINES, Pruner
from expander_spec.errors import InputError
from expander_spec.graph import Edge
from expander_spec.numerics.edge_table import EdgeTable
from expander_spec.printed import PrintedEngine
from expander_spec.protocol import Engine, EngineClass
from expander_spec.reference import ReferenceEngine
from xprune.shared.invariants import Invariants
from xprune.shared.options import Tuning
from xprune.shared.users_code import digest_of, files_of, users_module

BUILT_IN = (*MACHINES, "reference", "printed")


@dataclass(frozen=True)
class EngineChoice:
    """A `Build` that can be sent to another process. Make it with `choose`."""

    name: str
    constants: str = "default"
    floor: str | None = None
    patient: bool = True
    pace: int | None = None
    quota: int | None = None

    @property
    def is_users(self) -> bool:
        return self.name not in BUILT_IN

    def time_limit(self, seconds: float) -> float | None:
        """The baseline's slowest step grows with the graph, so only users' engines are timed."""
        return seconds if self.is_users and seconds else None

    def __call__(self, table: EdgeTable, phi: Fraction, deletions: Sequence[Edge] | None) -> Engine:
        if self.is_users:
            build: Callable[..., Engine] = users_class(self.name)
            options = self._options(phi)
            engine = build(table.pairs(), phi, **options)
            if "floor" in options and float(engine.guarantee) < float(options["floor"]):
                raise InputError(f"it takes floor=, and yet promises only {engine.guarantee}")
            return engine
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
            pace=self.pace,
            quota=self.quota,
        )

    def takes(self, option: str) -> bool:
        """Whether the engine can be given `constants`, `floor`, `patient`, `pace` or `quota`."""
        if self.is_users:
            return option in _keywords(users_class(self.name))
        return self.name == "elastic" if option in ("pace", "quota") else self.name in MACHINES

    def _options(self, phi: Fraction) -> dict[str, Any]:
        """For a user's class: what was asked for, as far as its constructor takes it."""
        asked = {
            "constants": None if self.constants == "default" else self.constants,
            "floor": None if self.floor is None else parse_floor(self.floor, phi),
            "patient": None if self.patient else False,
            "pace": self.pace,
            "quota": self.quota,
        }
        return {name: x for name, x in asked.items() if x is not None and self.takes(name)}

    def check_floor(self, table: EdgeTable, phi: Fraction) -> None:
        """So that a floor that cannot be kept is refused before any engine has run."""
        if self.floor is not None and not self.is_users:
            self(table, phi, ())


def _keywords(engine: EngineClass) -> Set[str]:
    try:
        parameters = signature(engine).parameters
    except ValueError:
        return set()
    takes_any = any(each.kind is each.VAR_KEYWORD for each in parameters.values())
    return {"constants", "floor", "patient", "pace", "quota"} if takes_any else parameters.keys()


def choose_all(names: Sequence[str], tuning: Tuning) -> list[EngineChoice]:
    """The floor and the windows go to the engines that take them, of which there must be one."""
    choices = [choose(name, tuning.constants) for name in names]
    for flag, option, is_given in (
        ("--floor", "floor", tuning.floor is not None),
        ("--paper-windows", "patient", tuning.paper_windows),
    ):
        if is_given and not any(each.takes(option) for each in choices):
            raise InputError(
                f"{flag} applies to the library's engines alone, or to a class of yours whose "
                f"constructor takes {option}="
            )
    choices = _with_allowances(choices, tuning.pace, tuning.quota)
    return [
        replace(
            each,
            floor=tuning.floor if each.takes("floor") else None,
            patient=not (tuning.paper_windows and each.takes("patient")),
        )
        for each in choices
    ]


def _with_allowances(
    choices: Sequence[EngineChoice], pace: int | None, quota: int | None
) -> list[EngineChoice]:
    """Likewise for the pace and the quota."""
    for option, value in ("pace", pace), ("quota", quota):
        if value is not None and not any(each.takes(option) for each in choices):
            raise InputError(
                f"--{option} applies to the elastic engine alone, or to a class of yours whose "
                f"constructor takes {option}="
            )
    return [
        replace(
            each,
            pace=pace if each.takes("pace") else None,
            quota=quota if each.takes("quota") else None,
        )
        for each in choices
    ]


def constants_of(choices: Sequence[EngineChoice]) -> str:
    """The name of the engines' constants, or "default" if each has its own."""
    names = {each.constants for each in choices}
    return names.pop() if len(names) == 1 else "default"


def choose(name: str, constants: str = "default") -> EngineChoice:
    """Refuses at once a name that is unknown, or a class that cannot be loaded."""
    choice = EngineChoice(name, constants)
    if constants != "default":
        preset_for(constants)
    if choice.is_users:
        users_class(name)
    elif constants == "default":
        return replace(choice, constants=default_constants(name))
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
        files += files_of(engine.name.rpartition(":")[0])
    return digest_of(files)


@dataclass(frozen=True)
class SameCode:
    """A sweep's `prepare`: a worker must run the code that the command itself sees."""

    engine: EngineChoice
    invariants: Invariants
    expected: tuple[str, str]
    """The fingerprints of both."""

    def __call__(self) -> None:
        if (fingerprint(self.engine), self.invariants.fingerprint()) != self.expected:
            raise InputError(
                "a worker has another version of the engine, an invariant or expander-pruning; "
                "give it the same files, and restart it"
            )
