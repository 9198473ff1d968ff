"""What a comparison came to, for the terminal, JSON, the tables and the report alike."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from statistics import fmean, median

from expander_invariants.pruning.comparison.draws import SECONDS, StepFigures, Trial
from expander_invariants.pruning.comparison.measures import MEASURES, is_worse
from expander_invariants.pruning.comparison.significance import LEVEL, p_value, relabellings_for
from expander_invariants.pruning.verdict import name_of_constants
from xprune.shared.engines import EngineChoice
from xprune.shared.graphs import Loaded
from xprune.shared.many_runs.options import Ratio

ALL_MEASURES = (*MEASURES, SECONDS)
LARGEST = 10**300
"""An engine may report any integer as its work, but a mean needs a float."""


@dataclass(frozen=True)
class Spread:
    """One figure of one engine over the seeds."""

    values: Sequence[float]
    ratio: float | None = None
    """Its mean over the first engine's."""
    p: float | None = None
    difference: str | None = None
    """better, worse, same, within relabelling, or too few seeds."""

    def json(self) -> dict[str, object]:
        ends = {"least": min(self.values), "median": median(self.values), "most": max(self.values)}
        return ends | {"ratio": self.ratio, "p": self.p, "difference": self.difference}


@dataclass(frozen=True)
class Setting:
    """A graph under an adversary. Each draw has a trial for each engine, and then the controls."""

    loaded: Loaded
    adversary: str
    engines: Sequence[EngineChoice]
    draws: Sequence[Sequence[Trial]]

    @property
    def title(self) -> str:
        return f"{self.loaded.name}, {self.adversary}"

    def runs(self) -> Iterator[tuple[EngineChoice, Trial]]:
        for draw in self.draws:
            for position, trial in enumerate(draw):
                yield self.engines[0 if trial.relabelling else position], trial

    @cached_property
    def passed(self) -> list[Sequence[Trial]]:
        """The figures of a run that failed are those of a wrong engine, or of only some steps."""
        return [draw for draw in self.draws if not any(trial.violation for trial in draw)]

    def values(self, position: int, measure: str) -> list[float] | None:
        """None unless the engine shows the figure in every draw."""
        figures = [draw[position].figures[measure] for draw in self.passed]
        shown = [float(min(figure, LARGEST)) for figure in figures if figure is not None]
        return shown if shown and len(shown) == len(figures) else None

    def controls(self, measure: str) -> list[list[float]]:
        """The first engine's figure under each further numbering, by seed."""
        positions = range(len(self.engines), len(self.passed[0])) if self.passed else ()
        return [values for at in positions if (values := self.values(at, measure))]

    def spread(self, position: int, measure: str) -> Spread | None:
        ours, theirs = self.values(position, measure), self.values(0, measure)
        if not (ours and theirs and position):
            return Spread(ours) if ours else None
        controls = self.controls(measure)
        p, enough = (
            p_value(ours, [*zip(theirs, *controls, strict=True)]),
            relabellings_for(len(ours)),
        )
        if ours == theirs:
            difference = "same"
        elif p <= LEVEL:
            difference = "worse" if is_worse(measure, fmean(ours), fmean(theirs)) else "better"
        else:
            difference = (
                "within relabelling" if enough and enough <= len(controls) else "too few seeds"
            )
        return Spread(ours, fmean(ours) / fmean(theirs) if any(theirs) else None, p, difference)

    def marks(self, position: int) -> dict[str, int]:
        """How many of an engine's runs have each mark."""
        marks = [mark for draw in self.passed for mark in draw[position].marks]
        return {mark: marks.count(mark) for mark in marks}

    def constants(self, position: int) -> str:
        names = (used(self.engines[position], draw[position]) for draw in self.passed)
        return ", ".join(dict.fromkeys(names))

    def doubts(self) -> Iterator[str]:
        for position, engine in enumerate(self.engines):
            trials, where = [draw[position] for draw in self.passed], f"{self.title}: {engine.name}"
            if trials and all(trial.marks for trial in trials):
                yield (
                    f"{where} may never have reached the code in which the engines differ "
                    f"({', '.join(self.marks(position))}); try --adversary cut, or more --steps."
                )
            elif doubted := [trial for trial in trials if trial.doubts]:
                yield f"{where} is inconclusive with seed {doubted[0].seed}. {doubted[0].doubts[0]}"

    def regressions(self, ratio: Fraction, measures: Sequence[str]) -> Iterator[str]:
        """A measure that was asked for by name, and that an engine does not show, is one too."""
        first = self.engines[0].name
        for position, engine in enumerate(self.engines[1:] if self.passed else (), 1):
            for measure in measures or MEASURES:
                ours, theirs = self.spread(position, measure), self.values(0, measure)
                if ours is None or theirs is None:
                    if measures:
                        silent = first if theirs is None else engine.name
                        yield f"{self.title}, {measure}: {silent} does not show it"
                elif is_worse(measure, mean := fmean(ours.values), fmean(theirs), ratio):
                    yield (
                        f"{self.title}, {measure}: {engine.name} has {mean:.4g} on average and "
                        f"{first} has {fmean(theirs):.4g}, which is worse by more than a factor of "
                        f"{ratio}" + f" ({ours.difference})" * (ours.difference != "worse")
                    )

    def json(self) -> dict[str, object]:
        engines = [
            {
                "engine": engine.name,
                "constants": self.constants(position),
                "marks": self.marks(position),
                "figures": {x: (s := self.spread(position, x)) and s.json() for x in ALL_MEASURES},
            }
            for position, engine in enumerate(self.engines)
        ]
        about = {"name": self.loaded.name, "graph": self.loaded.info(), "adversary": self.adversary}
        return about | {"engines": engines}


def used(engine: EngineChoice, trial: Trial) -> str:
    return name_of_constants(trial.presets, engine.constants)


@dataclass(frozen=True)
class Comparison:
    settings: Sequence[Setting]
    limit: Ratio
    seeds: int
    partial: bool

    def runs(self) -> Iterator[tuple[Setting, EngineChoice, Trial]]:
        return ((each, engine, trial) for each in self.settings for engine, trial in each.runs())

    @cached_property
    def regressions(self) -> list[str]:
        ratio, measures = self.limit.ratio, self.limit.compare or ()
        return [x for each in self.settings if ratio for x in each.regressions(ratio, measures)]

    @property
    def failed(self) -> bool:
        return bool(self.regressions) or any(trial.violation for *_, trial in self.runs())

    @cached_property
    def doubts(self) -> list[str]:
        doubts = ["The comparison was interrupted; let it finish."] * self.partial
        if relabellings_for(self.seeds) is None:
            doubts.append("One seed cannot tell a difference from relabelling; try --seeds 5.")
        return doubts + [doubt for each in self.settings for doubt in each.doubts()]

    def json(self) -> dict[str, object]:
        runs = [
            _row(setting, engine, trial)
            | {
                "marks": trial.marks,
                "reached": trial.reached,
                "violation": trial.violation and trial.violation.json(setting.loaded.graph.labels),
            }
            for setting, engine, trial in self.runs()
        ]
        settings = [each.json() for each in self.settings]
        return {"settings": settings, "runs": runs, "regressions": self.regressions}

    def rows(self) -> Iterator[dict[str, object]]:
        return (_row(*run) for run in self.runs())

    def series(self) -> Iterator[dict[str, object]]:
        for setting, engine, trial in self.runs():
            which = _which(setting, engine, trial)
            for number, step in enumerate(trial.steps, 1):
                yield which | {"step": number} | dict(zip(StepFigures._fields, step, strict=True))


def _which(setting: Setting, engine: EngineChoice, trial: Trial) -> dict[str, object]:
    where = {"graph": setting.loaded.name, "adversary": setting.adversary, "seed": trial.seed}
    return where | {"engine": engine.name, "relabelling": trial.relabelling}


def _row(setting: Setting, engine: EngineChoice, trial: Trial) -> dict[str, object]:
    figures, steps = trial.figures, trial.steps
    return _which(setting, engine, trial) | {
        "constants": used(engine, trial),
        "verdict": "fail" if trial.violation else "pass",
        "conclusive": not trial.doubts,
        "steps": len(steps),
        "pending_steps": sum(step.pending > 0 for step in steps),
        "pruned": sum(step.pruned for step in steps),
        "pruned_volume": figures["volume"],
        "worst_recourse": figures["recourse"],
        "worst_work": figures["work"],
        "least_certified": figures["expansion"],
        "worst_seconds": figures[SECONDS],
        "mean_seconds": fmean(step.seconds for step in steps) if steps else None,
        "marks": "; ".join(trial.marks),
        "reached": "; ".join(trial.reached),
    }
