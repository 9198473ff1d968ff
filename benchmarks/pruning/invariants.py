"""What a cheap invariant adds to an audit."""

import gc
from time import process_time

from benchmarks.runner.bench import Bench
from benchmarks.runner.report import Report, at_most
from expander_invariants import Step, audit, invariant
from expander_invariants.pruning.claims.invariant import Invariant
from expander_pruning import Pruner, avalanche


@invariant
def pending_is_light(step: Step) -> tuple[int, object]:
    return step.volume(step.pending), 4 * step.number / step.phi


def run(bench: Bench) -> Report:
    blob = bench.size(1000, tiny=20)
    ratios = bench.for_each_seed(cost, blob)
    target = at_most(1.2, "An audit with a cheap invariant, over one without", ratios)
    text = (
        f"With the bound on the pending volume, an audit of `avalanche:{blob}` takes "
        f"{target.worst:.2f} times the processor time that it takes with no invariant.\n"
        f"That is the worst over the seeds, of which there were {len(ratios)}."
    )
    return Report(text, [target])


def cost(blob: int, seed: int) -> float:
    """The runs take turns, so that a machine that slows down favours neither."""
    made = avalanche(blob, seed=seed)

    def seconds(*invariants: Invariant) -> float:
        gc.collect()
        start = process_time()
        found = audit(Pruner, made.graph, deletions=made.deletions, invariants=invariants)
        if not found.passed:
            raise SystemExit(f"the audit failed: {found.violation}")
        return process_time() - start

    before, checked, after = seconds(), seconds(pending_is_light), seconds()
    return 2 * checked / (before + after)
