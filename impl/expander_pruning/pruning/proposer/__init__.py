"""Section 4: which vertices the core gives up."""

from collections.abc import Iterable
from typing import Protocol

from expander_spec.state import Core


class Proposer(Protocol):
    def propose(self, step: int, /) -> Iterable[int]:
        """The vertices that a step gives up. Some may have been given up before."""

    def core(self) -> Core | None:
        """The evidence that what is left expands."""
