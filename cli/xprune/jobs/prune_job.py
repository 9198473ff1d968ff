"""Deletions through one engine, with no checks, each answered as it comes."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import redirect_stdout
from dataclasses import replace

import typer

from expander_invariants.framework.findings import Broken
from expander_invariants.pruning.guard import Guarded
from expander_spec.graph import Edge, edge
from xprune.channels.terminal import notice
from xprune.loading.engine_choice import EngineChoice
from xprune.loading.given_deletions import checked_deletions
from xprune.loading.given_graph import Loaded
from xprune.options.result_options import VIOLATION
from xprune.wording import phrases


def answers(
    choice: EngineChoice, loaded: Loaded, deletions: str | None, step_seconds: float
) -> Iterator[dict[str, object]]:
    table, labels = loaded.graph.table, loaded.graph.labels
    choice.check_floor(table, loaded.phi.value)
    notice(f"phi = {loaded.phi.value} ({phrases.standing(loaded.phi)})")
    pairs: Iterable[Edge] = loaded.deletions or ()
    if deletions is not None:
        pairs = checked_deletions(deletions, loaded.graph)
    foreseen = None
    if choice.name == "offline":
        pairs = foreseen = list(pairs)

    step, bursts, exhausted, limit = 0, 0, False, choice.time_limit(step_seconds)
    try:
        with redirect_stdout(sys.stderr):
            running = Guarded(lambda: choice(table, loaded.phi.value, foreseen), table.size, limit)
        for step, (u, v) in enumerate(pairs, 1):
            with redirect_stdout(sys.stderr):
                pruned = [labels[vertex] for vertex in running.prune(edge(u, v))]
            if running.exhausted and not exhausted:
                exhausted = True
                notice(f"exhausted at step {step:,}, where the recourse and work bounds lapse")
            if running.bursts > bursts:
                bursts = running.bursts
                notice(f"a burst at step {step:,} keeps the guarantee; its recourse is unbounded")
            line = {"step": step, "edge": [labels[u], labels[v]], "pruned": pruned}
            yield line | {"exhausted": exhausted}
    except Broken as broken:
        notice("; ".join(phrases.violation_lines(replace(broken.violation, step=step), labels)))
        raise typer.Exit(VIOLATION) from None
