"""The search for a dynamic decomposition's counterexample, and how one is shown and saved."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, Self

from expander_invariants.dynamic.cases import DynamicCase
from expander_invariants.dynamic.checks import CHECKS
from expander_invariants.dynamic.entry import numbered
from expander_invariants.dynamic.search import DynamicSpace
from expander_invariants.dynamic.traces import DynamicSubject
from expander_invariants.framework.counterexample import Counterexample
from expander_invariants.framework.coverage import Covered
from expander_invariants.framework.interrupts import Interrupts
from expander_invariants.framework.search import Budget, Search
from expander_invariants.framework.traces.writer import Recorder, writing
from expander_pruning.dynamic.dynamic_decomposition import DynamicDecomposition
from expander_pruning.inputs.labelled_graph import counted
from expander_spec.errors import InputError
from xprune.falsify.options import FalsifyOptions
from xprune.falsify.structure import Searchable
from xprune.shared import phrases
from xprune.shared.engines import EngineChoice, users_class
from xprune.shared.options import DEFAULT_ENGINE
from xprune.shared.terminal import notice
from xprune.shared.traces import TRACE

OURS = "DynamicDecomposition"


class DynamicSearch(Searchable):
    @classmethod
    def load(cls, options: FalsifyOptions) -> Self:
        target = options.target
        if not options.hostile or target.invariant or target.constants != "default":
            raise InputError(
                "--no-hostile, --invariant and --constants are not for a decomposition"
            )
        if options.vertices is not None and not 3 <= options.vertices <= 26:
            raise InputError("--vertices must be from 3 to 26")
        if ":" not in target.engine and target.engine != DEFAULT_ENGINE:
            raise InputError("with --decomposition, --engine is your own file.py:Name, or left out")
        TRACE.check(target.trace)
        engine = EngineChoice(target.engine if ":" in target.engine else OURS)
        return cls(engine, target.step_seconds or None, target.strictness.required(CHECKS))

    def search(
        self, options: FalsifyOptions, budget: Budget, tick: Callable[[], None]
    ) -> Search[DynamicCase]:
        return Search(self._space(options.vertices), budget, tick).run()

    def size_of(self, case: DynamicCase) -> str:
        return f"{phrases.size(case.size, len(case.edges))}, {counted(len(case.updates), 'update')}"

    def described(self, case: DynamicCase) -> Iterator[str]:
        options = "".join(f", {name} = {value}" for name, value in case.options.items())
        yield f"counterexample: {self.size_of(case)}, phi = {case.phi}{options}"
        yield f"  edges: {', '.join(f'{u}-{v}' for u, v in case.edges) or 'none'}"
        yield f"  updates: {', '.join(f'{sign} {u} {v}' for sign, u, v in case.updates) or 'none'}"

    def case_json(self, case: DynamicCase) -> dict[str, object]:
        graph = {"vertices": case.size, "edges": case.edges, "phi": case.phi}
        return {**graph, "updates": case.updates, **case.options}

    def extent(self, coverage: Covered) -> Iterator[str]:
        yield f"{counted(coverage.runs, 'run')} and {counted(coverage.steps, 'step')}"
        if paths := ", ".join(f"{path} {count:,}" for path, count in coverage.rare_paths.items()):
            yield f"events reached: {paths}"

    def save(self, found: Counterexample[DynamicCase], path: Path, origin: str) -> None:
        case = found.case
        origin = f"{counted(len(case.updates), 'update')} {origin}"
        subject = DynamicSubject("counterexample", *numbered(case.edges), case.phi, origin)
        with Interrupts(), writing(path, subject) as writer:
            recorder = Recorder(writer, self.engine.name)
            recorder.finish(run := self._space(None).run(case, lambda: False, [recorder]))
        again = "checks it again" if run.violation else "will pass, as the fault did not recur"
        notice(f"wrote {path}; `xprune verify {path}` {again}")

    def _space(self, vertices: int | None) -> DynamicSpace:
        name = self.engine.name
        engine: Any = DynamicDecomposition if name == OURS else users_class(name)
        return DynamicSpace(engine, vertices, self.step_seconds)
