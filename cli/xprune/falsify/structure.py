"""What `falsify` needs of a structure, besides what a sweep does."""

from abc import abstractmethod
from collections.abc import Callable, Iterable
from typing import Any, ClassVar, Self

from expander_invariants.framework.search import Budget, Search
from xprune.falsify.options import FalsifyOptions
from xprune.shared.search.target import Target


class Searchable(Target):
    seconds: ClassVar[float] = Budget.seconds
    """How long a search takes by default."""

    @classmethod
    @abstractmethod
    def load(cls, options: FalsifyOptions) -> Self:
        """Refuses the options that do not apply to it, and a trace that cannot be written."""

    @abstractmethod
    def search(
        self, options: FalsifyOptions, budget: Budget, tick: Callable[[], None]
    ) -> Search[Any]: ...

    def caveats(self, result: Search[Any]) -> Iterable[str]:
        """What a search that found nothing has rested on."""
        return ()
