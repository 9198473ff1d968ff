"""A check, and the list in which a structure registers its checks."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from importlib import import_module
from typing import Any, ClassVar, Generic, TypeVar

from expander_invariants.framework.findings import Tally
from expander_spec.errors import InputError

Model = TypeVar("Model")


class Check(Generic[Model]):
    """One claim, tested on one run. It reads the auditor's model, and reports to its tally."""

    name: ClassVar[str]
    statement: ClassVar[str]
    """The statement of the paper that it mainly tests."""
    explanation: ClassVar[str]

    def __init__(self, model: Model, tally: Tally) -> None:
        self.model, self.tally = model, tally

    def start(self) -> None:
        """Called once, before the first step."""

    def step(self, seen: Any) -> None:
        """Called with each observation once the model has taken it in, in the registry's order."""

    def finish(self) -> None:
        """Called after the last step, unless the run has failed."""


Checks = Sequence[type[Check[Any]]]


def tallies(checks: Iterable[type[Check[Any]]]) -> dict[str, Tally]:
    return {each.name: Tally(each.name, each.statement, each.explanation) for each in checks}


class Registry(Mapping[str, type[Check[Any]]]):
    """A structure's checks by name, from the modules of a package that define one each.

    They are imported on first use: some load SciPy, for which a sweep's workers should not wait.
    """

    def __init__(self, package: str, *modules: str) -> None:
        self._modules = [f"{package}.{module}" for module in modules]

    @cached_property
    def _checks(self) -> dict[str, type[Check[Any]]]:
        found = {}
        for module in self._modules:
            names = vars(import_module(module)).values()
            classes = (x for x in names if isinstance(x, type) and x.__module__ == module)
            (check,) = (x for x in classes if issubclass(x, Check))
            found[check.name] = check
        return found

    def __getitem__(self, name: str) -> type[Check[Any]]:
        return self._checks[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._checks)

    def __len__(self) -> int:
        return len(self._checks)

    def tallies(self) -> dict[str, Tally]:
        return tallies(self._checks.values())

    def known(self, names: Iterable[str]) -> tuple[str, ...]:
        """The names that a user gave, if each is a check's."""
        given = tuple(names)
        if unknown := [name for name in given if name not in self._checks]:
            raise InputError(f"no check is called {unknown[0]!r}; try {', '.join(self)}")
        return given
