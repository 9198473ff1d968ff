"""Deletions through one engine, with no checks, each answered as it comes."""

import sys
from collections.abc import Iterable
from contextlib import redirect_stdout
from dataclasses import replace

from expander_invariants.framework.findings import Broken
from expander_invariants.pruning.guard import Guarded
from expander_spec.errors import InputError
from expander_spec.graph import Edge, edge
from xprune.prune.options import PruneOptions
from xprune.shared import phrases
from xprune.shared.deletions import check_choices, checked_deletions
from xprune.shared.engines import choose_all
from xprune.shared.graphs import AVALANCHE, load, with_degrees_for
from xprune.shared.options import HOLDS, VIOLATION
from xprune.shared.terminal import notice, print_json
from xprune.shared.wear import WearWatch


def run(options: PruneOptions) -> int:
    graph, deletions = options.graph, options.deletions
    [choice] = choose_all([options.engine], options.tuning)
    check_choices(graph, deletions, None, [choice])
    if deletions is None and (options.given.cluster is not None or not graph.startswith(AVALANCHE)):
        raise InputError("give the deletions with --deletions FILE, or - for standard input")
    loaded = with_degrees_for([choice], load(graph, options.given))
    table, labels = loaded.graph.table, loaded.graph.labels
    choice.check_floor(table, loaded.phi.value)
    notice(f"phi = {loaded.phi.value} ({phrases.evidence_for_phi(loaded.phi)})")
    pairs: Iterable[Edge] = loaded.deletions or ()
    if deletions is not None:
        pairs = checked_deletions(deletions, loaded.graph)
    foreseen = None
    if choice.name == "offline":
        pairs = foreseen = list(pairs)

    step, bursts, exhausted, limit = 0, 0, False, choice.time_limit(options.step_seconds)
    watch = WearWatch(choice)
    try:
        with redirect_stdout(sys.stderr):
            running = Guarded(lambda: watch(table, loaded.phi.value, foreseen), table.size, limit)
        for step, (u, v) in enumerate(pairs, 1):
            with redirect_stdout(sys.stderr):
                pruned = [labels[vertex] for vertex in running.prune(edge(u, v))]
            watch.step()
            if running.exhausted and not exhausted:
                exhausted = True
                notice(f"exhausted at step {step:,}, where the recourse and work bounds lapse")
            if running.bursts > bursts:
                bursts = running.bursts
                notice(f"a burst at step {step:,} keeps the guarantee; its recourse is unbounded")
            line = {"step": step, "edge": [labels[u], labels[v]], "pruned": pruned}
            print_json(line | {"exhausted": exhausted})
    except Broken as broken:
        notice("; ".join(phrases.violation_lines(replace(broken.violation, step=step), labels)))
        return VIOLATION
    return HOLDS
