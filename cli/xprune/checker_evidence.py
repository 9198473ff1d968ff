"""The ledger's evidence of kind `checker`: short audits of real engines."""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial

from expander_invariants.run import Run
from expander_invariants.running import Build, from_class, run_audit, uninterrupted
from expander_pruning.avalanche import avalanche
from expander_pruning.phi import settle_phi
from expander_spec.counterexamples import batching, hand_off
from expander_spec.graph import Edge, Graph
from expander_spec.ledger.records import Audit
from expander_spec.ledger.running import Outcome
from expander_spec.table import EdgeTable
from xprune.engines import EngineChoice

BLOB, CORE = 250, 2_500
"""Large enough that the blob stays pending for several steps."""

ALGORITHM_2 = {
    "algorithm-2": from_class(hand_off.FixedSets),
    "algorithm-2-repaired": from_class(partial(hand_off.FixedSets, repaired=True)),
}


class Audits:
    """Runs each engine on each instance once, however many checkers are asked about it."""

    def __init__(self) -> None:
        self._runs: dict[tuple[str, str], Run] = {}

    def __call__(self, audit: Audit) -> Outcome:
        key = audit.engine, audit.instance
        if key not in self._runs:
            build: Build = ALGORITHM_2.get(audit.engine) or EngineChoice(audit.engine)
            self._runs[key] = uninterrupted(run_audit(build, *_instance(audit.instance)))
        return judge(audit, self._runs[key])


def judge(audit: Audit, run: Run) -> Outcome:
    """A pass needs runs of the checker that could have failed, and no violation of any other."""
    if run.violation:
        return Outcome(audit.rejects and run.violation.check == audit.checker, str(run.violation))
    if audit.rejects:
        return Outcome(False, f"no violation was found in {run.steps} steps")
    tally = run.checks[audit.checker]
    if not tally.tested:
        return Outcome(False, f"it is vacuous: none of {tally.runs} runs could have failed")
    return Outcome(True, f"passed {tally.runs - tally.vacuous:,} runs that were not vacuous")


def _instance(name: str) -> tuple[EdgeTable, Fraction, Sequence[Edge]]:
    if name == "X5":
        # X5 leaves 26 vertices, on which the oracle would spend seconds and a gigabyte.
        edges = [*hand_off.X5_EDGES, *((v, 30) for v in range(6, 30))]
        return EdgeTable.of(Graph.of(edges)), hand_off.X5_PHI, hand_off.X5_DELETIONS
    if name == "X6":
        return EdgeTable.of(Graph.of(batching.X6_EDGES)), batching.PHI, batching.X6_DELETIONS
    built = avalanche(BLOB, CORE)
    return built.graph.table, settle_phi(built.graph, None).value, built.deletions
