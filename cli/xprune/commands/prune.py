"""`xprune prune`."""

import sys
from collections.abc import Iterable
from contextlib import redirect_stdout
from dataclasses import replace
from typing import Annotated

import typer

from xprune.engine_options import (
    DEFAULT_ENGINE,
    STEP_SECONDS,
    ConstantsOption,
    EngineOption,
    StepSecondsOption,
)
from xprune.graph_options import (
    CoreOption,
    FormatOption,
    GraphArgument,
    IndexOption,
    MultigraphOption,
    PhiOption,
)
from xprune.terminal import notice, print_json


def prune(
    graph: GraphArgument,
    deletions: Annotated[
        str | None,
        typer.Option(
            metavar="FILE", help="An edge list in the graph's own labels; - for standard input."
        ),
    ] = None,
    engine: EngineOption = DEFAULT_ENGINE,
    phi: PhiOption = None,
    constants: ConstantsOption = "tight",
    step_seconds: StepSecondsOption = STEP_SECONDS,
    format: FormatOption = None,
    index: IndexOption = None,
    multigraph: MultigraphOption = False,
    core: CoreOption = None,
) -> None:
    """Prune with no checks, and print one JSON line for each deletion."""
    from expander_invariants.findings import Broken
    from expander_invariants.guard import Guarded
    from expander_spec.errors import InputError
    from expander_spec.graph import edge
    from xprune import phrases, planning
    from xprune.engines import choose
    from xprune.loading import AVALANCHE, load
    from xprune.outcome import VIOLATION

    choice = choose(engine, constants)
    planning.check_choices(graph, deletions, None, [choice])
    if deletions is None and not graph.startswith(AVALANCHE):
        raise InputError("give the deletions with --deletions FILE, or - for standard input")
    loaded = load(graph, format=format, index=index, multigraph=multigraph, core=core, phi=phi)
    table, labels = loaded.graph.table, loaded.graph.labels
    notice(f"phi = {loaded.phi.value} ({phrases.BASES[loaded.phi.basis]})")
    pairs: Iterable[tuple[int, int]] = loaded.deletions or ()
    if deletions is not None:
        pairs = planning.checked_deletions(deletions, loaded.graph)
    foreseen = None
    if engine == "offline":
        pairs = foreseen = list(pairs)

    step, exhausted, limit = 0, False, choice.time_limit(step_seconds)
    try:
        with redirect_stdout(sys.stderr):
            running = Guarded(lambda: choice(table, loaded.phi.value, foreseen), table.size, limit)
        for step, (u, v) in enumerate(pairs, 1):
            with redirect_stdout(sys.stderr):
                pruned = [labels[vertex] for vertex in running.prune(edge(u, v))]
            if running.exhausted and not exhausted:
                exhausted = True
                notice(f"exhausted at step {step:,}, where the recourse and work bounds lapse")
            line = {"step": step, "edge": [labels[u], labels[v]], "pruned": pruned}
            print_json(line | {"exhausted": exhausted})
    except Broken as broken:
        notice("; ".join(phrases.violation_lines(replace(broken.violation, step=step), labels)))
        raise typer.Exit(VIOLATION) from None
