"""`xprune audit`."""

from pathlib import Path
from typing import Annotated

import typer

from xprune.engine_options import (
    DEFAULT_ENGINE,
    STEP_SECONDS,
    ConstantsOption,
    EnginesOption,
    StepSecondsOption,
)
from xprune.graph_options import (
    CoreOption,
    FormatOption,
    IndexOption,
    JsonOption,
    MultigraphOption,
    PhiOption,
)
from xprune.terminal import print_json

DEMO_GRAPH, DEMO_ENGINES = "avalanche:1000", [DEFAULT_ENGINE, "amortised"]


def audit(
    graph: Annotated[
        str | None,
        typer.Argument(
            metavar="GRAPH",
            help=f"A graph file, or avalanche:B. Left out: {DEMO_GRAPH}, beside the baseline.",
        ),
    ] = None,
    engine: EnginesOption = None,
    phi: PhiOption = None,
    constants: ConstantsOption = "tight",
    deletions: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="An edge list in the graph's own labels, or a trace."),
    ] = None,
    replay: Annotated[
        str | None,
        typer.Option(metavar="TRACE", help="Take the graph, phi and deletions from a trace."),
    ] = None,
    adversary: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="random, isolate (the default), cut or adaptive."),
    ] = None,
    steps: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, max=10**12, help="Stop here. An adversary takes 300."),
    ] = None,
    seed: Annotated[int, typer.Option(metavar="S", help="The adversary's seed.")] = 0,
    trace: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Also write every step, for `verify` and --replay."),
    ] = None,
    report: Annotated[
        Path | None, typer.Option(metavar="FILE.html", help="Also write the audit as a page.")
    ] = None,
    max_ratio: Annotated[
        str | None,
        typer.Option(
            metavar="R", help="Fail if a later engine is over R times worse than the first."
        ),
    ] = None,
    compare: Annotated[
        list[str] | None,
        typer.Option(
            metavar="MEASURE",
            help="Apply --max-ratio only to recourse, work, volume or expansion. Repeatable.",
        ),
    ] = None,
    step_seconds: StepSecondsOption = STEP_SECONDS,
    hunt_every: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, help="Sweep a large remainder for cuts every N steps."),
    ] = None,
    format: FormatOption = None,
    index: IndexOption = None,
    multigraph: MultigraphOption = False,
    core: CoreOption = None,
    json: JsonOption = False,
) -> None:
    """Run deletions through engines, and check every step."""
    from expander_spec.errors import InputError
    from xprune import comparing, planning, tracing
    from xprune.auditing import audit_engines
    from xprune.engines import choose
    from xprune.loading import load
    from xprune.outcome import Outcome
    from xprune.report import REPORT, write_report
    from xprune.tables import print_outcome

    replay = planning.trace_to_replay(graph, replay, deletions)
    if replay is not None and (multigraph or {adversary, format, index, core} != {None}):
        raise InputError("a replay takes no --adversary, --format, --index, --multigraph or --core")
    graph = graph if replay is None else replay
    names = engine or ([DEFAULT_ENGINE] if graph else DEMO_ENGINES)
    engines = [choose(name, constants) for name in names]
    graph = DEMO_GRAPH if graph is None else graph
    ratio = comparing.parse_ratio(max_ratio, compare or (), len(engines))
    planning.check_choices(graph, deletions, adversary, engines)
    if trace:
        tracing.TRACE.check(trace, [graph, deletions, report])
    if report:
        REPORT.check(report, [graph, deletions])
    if replay is None:
        loaded = load(graph, format=format, index=index, multigraph=multigraph, core=core, phi=phi)
        plan = planning.plan(loaded, deletions, adversary, steps, seed)
    else:
        loaded, plan = planning.replayed(replay, phi, steps)

    runs = audit_engines(engines, loaded, plan, step_seconds, hunt_every, trace)
    worse = []
    if ratio and all(run.passed for _, run in runs):
        worse = list(comparing.regressions(runs, ratio, compare or ()))
    outcome = Outcome(loaded, constants, plan.origin, runs, worse)

    if json:
        print_json(outcome.json())
    else:
        print_outcome(outcome)
    if report:
        write_report(report, outcome)
    raise typer.Exit(outcome.status)
