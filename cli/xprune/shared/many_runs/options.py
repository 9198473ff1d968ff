"""The options of commands that make several runs."""

from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

from expander_spec.errors import InputError
from xprune.shared.options import option

MEASURES = "recourse", "work", "volume", "expansion"
LONGEST_RATIO = 30


@dataclass(frozen=True)
class WorkerOptions:
    jobs: int | None = option("N", "Local processes. By default, one a core.", min=1, max=1024)
    scheduler: str | None = option("ADDRESS", "Run on this Dask cluster instead.")

    def __post_init__(self) -> None:
        if self.scheduler is not None and (self.jobs or not self.scheduler.strip()):
            raise InputError("give either --jobs N or --scheduler ADDRESS")


@dataclass(frozen=True)
class Ratio:
    """How much worse than the first engine a later one may be."""

    max_ratio: str | None = option(
        "R", "Fail if a later engine is over R times worse than the first."
    )
    compare: list[str] | None = option(
        "MEASURE", "Apply --max-ratio only to recourse, work, volume or expansion. Repeatable."
    )

    def check(self, engines: int, *further_measures: str) -> None:
        if self.compare and self.max_ratio is None:
            raise InputError("--compare needs --max-ratio")
        if self.ratio and engines < 2:
            raise InputError("--max-ratio compares engines, so give --engine at least twice")
        for name in self.compare or ():
            if name not in (known := (*MEASURES, *further_measures)):
                raise InputError(f"no measure is called {name[:60]!r}; try {', '.join(known)}")

    @property
    def ratio(self) -> Fraction | None:
        if (text := self.max_ratio) is None:
            return None
        with suppress(ValueError, ZeroDivisionError):
            if len(text) <= LONGEST_RATIO and "e" not in text.lower() and Fraction(text) > 0:
                return Fraction(text)
        raise InputError(f"--max-ratio is a positive number such as 1.5, not {text[:60]!r}")
