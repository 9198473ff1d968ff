"""What a search or a sweep puts to the test."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from expander_invariants.framework.findings import STATEMENTS
from xprune.loading.engine_choice import EngineChoice, choose
from xprune.loading.trace_files import TRACE
from xprune.options.search_options import TargetOptions


@dataclass(frozen=True)
class Target:
    engine: EngineChoice
    step_seconds: float | None
    """The graphs are small, so the library's own engines are timed too."""
    required: Sequence[str]


def load_target(options: TargetOptions, inputs: Sequence[str | Path | None] = ()) -> Target:
    """Refuses a trace that would replace one of `inputs`."""
    required = options.strictness.required(STATEMENTS)
    engine = choose(options.engine, options.constants)
    TRACE.check(options.trace, inputs)
    return Target(engine, options.step_seconds or None, required)
