"""What a structure tells the framework, so that its runs can be written and checked again."""

from typing import Any, ClassVar, Protocol, Self, TypeVar

from expander_invariants.framework.auditor import Auditor
from expander_invariants.framework.check import Checks
from expander_invariants.framework.traces.fields import Fields
from expander_invariants.framework.verdict import Verdict

Record = dict[str, object]
DEFAULT_STRUCTURE = "pruning"
"""That of a trace whose header names none."""


class Codec(Protocol):
    """Writes or reads one run, so it may leave out what has not changed since the step before.

    `first` is the session's, and reads as None if the engine did not start. An answer is all of an
    observation but its `update`.
    """

    verdict: ClassVar[type[Verdict]]
    discrepancy: Record | None = None
    """The first place where what was read disagrees with its recorded totals, as a witness."""

    def write_first(self, first: Any) -> Record: ...
    def read_first(self, fields: Fields) -> Any: ...
    def write_update(self, update: Any) -> Record: ...
    def read_update(self, fields: Fields) -> Any: ...
    def write_answer(self, seen: Any) -> Record: ...
    def read_answer(self, update: Any, fields: Fields) -> Any: ...
    def auditor(self, first: Any, extra: Checks) -> Auditor[Any]: ...
    def apply(self, update: Any) -> None:
        """For a replay: raise `InputError` if the update is impossible after the earlier ones."""


class Traced(Protocol):
    """What a trace is about: the input that its runs share. This is its second record."""

    structure: ClassVar[str]

    @classmethod
    def read(cls, fields: Fields, /) -> Self: ...
    def record(self) -> Record: ...
    def codec(self) -> Codec: ...


S = TypeVar("S", bound=Traced)
