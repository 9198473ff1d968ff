"""The ledger's evidence of the kind `checker`: short audits of real engines."""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from itertools import combinations

from expander_invariants.framework.loop import uninterrupted
from expander_invariants.pruning.harness import Build, from_class, run_audit
from expander_invariants.pruning.verdict import Run
from expander_invariants.sparsifier.adversaries import Attack
from expander_invariants.sparsifier.entry import audit_sparsifier
from expander_invariants.sparsifier.verdict import SparsifierRun
from expander_pruning import Sparsifier
from expander_pruning.inputs.avalanche import avalanche
from expander_pruning.inputs.phi import settle_phi
from expander_spec.counterexamples import batching, hand_off
from expander_spec.graph import Edge, Graph
from expander_spec.ledger.application import FAIR_DRAWS, FAIR_REFRESH
from expander_spec.ledger.delay_layer import FOREST
from expander_spec.ledger.evidence import Outcome, outcome_of
from expander_spec.ledger.statement import SPARSIFIER, Audit, Trial
from expander_spec.numerics.edge_table import EdgeTable
from expander_spec.sparsifier.constants import SparsifierConstants
from xprune.evidence.forest import forest_trial
from xprune.evidence.sample import refresh_trial, sample_trial
from xprune.shared.engines import EngineChoice

BLOB, CORE = 250, 2_500
"""Large enough that the blob stays pending for several steps."""

CLIQUE, SAMPLES, ATTACKS = 32, 4, 200
SMALL = SparsifierConstants(split=5, wear=Fraction(1), crossing=Fraction(0))
"""With these the clique has spills, renewals and merges."""

ALGORITHM_2 = {
    "algorithm-2": from_class(hand_off.FixedSets),
    "algorithm-2-repaired": from_class(partial(hand_off.FixedSets, repaired=True)),
}
TRIALS = {FOREST: forest_trial, FAIR_DRAWS: sample_trial, FAIR_REFRESH: refresh_trial}


class Audits:
    """Runs each engine on each instance once, however many checkers are asked about it."""

    def __init__(self) -> None:
        self._runs: dict[tuple[str, str], Run | SparsifierRun] = {}

    def __call__(self, audit: Audit | Trial) -> Outcome:
        if isinstance(audit, Trial):
            return outcome_of(TRIALS[audit]())
        key = audit.engine, audit.instance
        if key not in self._runs:
            self._runs[key] = attacked_clique() if audit.engine == SPARSIFIER else _pruned(*key)
        return judge(audit, self._runs[key])


def _pruned(engine: str, instance: str) -> Run:
    build: Build = ALGORITHM_2.get(engine) or EngineChoice(engine)
    return uninterrupted(run_audit(build, *_instance(instance)))


def attacked_clique() -> SparsifierRun:
    build = partial(Sparsifier, samples=SAMPLES, constants=SMALL)
    return audit_sparsifier(build, combinations(range(CLIQUE), 2), Attack("adaptive", ATTACKS))


def judge(audit: Audit, run: Run | SparsifierRun) -> Outcome:
    """A pass needs runs of the checker that could have failed, and no violation of any other."""
    if run.violation:
        return Outcome(audit.rejects and run.violation.check == audit.checker, str(run.violation))
    if audit.rejects:
        return Outcome(False, "no violation was found")
    if isinstance(run, SparsifierRun) and run.doubts:
        return Outcome(False, f"it is inconclusive. {run.doubts[0]}")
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
