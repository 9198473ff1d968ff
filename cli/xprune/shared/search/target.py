"""The engine that a search or a sweep tests, and the result: a counterexample, or what was run."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from expander_invariants.framework.counterexample import Counterexample
from expander_invariants.pruning.cases.case import Case
from expander_invariants.pruning.checks import CHECKS
from expander_invariants.pruning.coverage import Coverage
from xprune.shared.engines import EngineChoice, choose
from xprune.shared.options import BAD_INPUT, Strictness, TargetOptions
from xprune.shared.traces import TRACE


@dataclass(frozen=True)
class Target:
    engine: EngineChoice
    step_seconds: float | None
    """The graphs are small, so the library's own engines are timed too."""
    required: Sequence[str]


def load_target(options: TargetOptions, inputs: Sequence[str | Path | None] = ()) -> Target:
    """Refuses a trace that would replace one of `inputs`."""
    required = options.strictness.required(CHECKS)
    engine = choose(options.engine, options.constants)
    TRACE.check(options.trace, inputs)
    return Target(engine, options.step_seconds or None, required)


@dataclass(frozen=True)
class SearchOutcome:
    target: Target
    coverage: Coverage
    counterexample: Counterexample[Case] | None
    partial: bool
    scope: Sequence[str]
    """How the cases were chosen, in words."""
    facts: Mapping[str, object]
    """The same, for JSON."""
    failure: str | None = None
    """Why it could not go on, if that was not Ctrl-C."""

    @property
    def verdict(self) -> str:
        return "fail" if self.counterexample else "partial" if self.partial else "pass"

    @property
    def doubts(self) -> list[str]:
        """A counterexample leaves none."""
        if self.counterexample:
            return []
        return ["it was stopped early; run it to its end"] * self.partial + self.coverage.doubts

    @property
    def conclusive(self) -> bool:
        return self.verdict == "pass" and not self.doubts

    def status(self, strictness: Strictness) -> int:
        if self.failure:
            return BAD_INPUT
        violated = self.counterexample is not None
        return strictness.status(
            violated=violated, partial=self.partial, conclusive=self.conclusive
        )

    def json(self) -> dict[str, object]:
        found, coverage, engine = self.counterexample, self.coverage, self.target.engine
        return {
            "engine": engine.name,
            "constants": engine.constants,
            "verdict": self.verdict,
            "conclusive": self.conclusive,
            "doubts": self.doubts,
            "partial": self.partial,
            **coverage.json(),
            "violation": found and found.violation.json(range(found.case.size)),
            "counterexample": found and _case_json(found.case),
            **self.facts,
        }


def _case_json(case: Case) -> dict[str, object]:
    return {
        "vertices": case.size,
        "edges": [[u, v, copies] for (u, v), copies in case.edges.items()],
        "phi": case.phi,
        "deletions": list(case.deletions),
        "proposals": case.proposals,
    }
