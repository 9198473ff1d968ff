"""The page of an audit: its verdict, and each engine's figures, evidence and checks."""

from dataclasses import dataclass
from fractions import Fraction

from expander_invariants.pruning.verdict import Run
from expander_pruning.inputs.labelled_graph import counted
from xprune.audit import show
from xprune.audit.drawing import MOST_VERTICES, Drawing, draw, scene_of
from xprune.audit.outcome import Outcome
from xprune.audit.panels import Panels, events
from xprune.shared import phrases
from xprune.shared.phrases import Status
from xprune.shared.report.charts import SERIES
from xprune.shared.report.page import render_page


@dataclass(frozen=True)
class EngineView:
    name: str
    series: int
    status: Status
    figures: dict[str, str]
    terms: dict[str, str]
    notes: list[str]
    checks: dict[str, Status]
    violation: list[str]
    drawing: Drawing | None


def render(outcome: Outcome) -> str:
    runs, loaded = [run for _, run in outcome.runs], outcome.loaded
    return render_page(
        "audit",
        name=loaded.name,
        headline=headline(outcome),
        heading=show.heading(outcome),
        graph_notes=loaded.graph.source.notes,
        regressions=outcome.regressions,
        engines=[_view(outcome, index, *named) for index, named in enumerate(outcome.runs)],
        drawing_limit=MOST_VERTICES if loaded.graph.table.size > MOST_VERTICES else None,
        any_steps=any(run.steps for run in runs),
        panels=Panels(runs, loaded.phi.value),
        events={event for run in runs for event in events(run)},
        checks=runs[0].checks,
    )


def _view(outcome: Outcome, index: int, name: str, run: Run) -> EngineView:
    graph, phi = outcome.loaded.graph, outcome.loaded.phi.value
    scene = scene_of(graph.table, run)
    return EngineView(
        name=name,
        series=index % SERIES,
        status=run_status(run),
        figures=figures(run, phi),
        terms=terms(run, phi),
        notes=list(show.notes(run)),
        checks={check: phrases.check_status(run, check) for check in run.checks},
        violation=phrases.violation_lines(run.violation, graph.labels) if run.violation else [],
        drawing=draw(scene, graph.labels) if scene else None,
    )


def headline(outcome: Outcome) -> Status:
    runs = [run for _, run in outcome.runs]
    if failures := [
        f"{name} breaks {run.violation.check} at step {run.violation.step:,}"
        for name, run in outcome.runs
        if run.violation
    ]:
        return Status("bad", "Fail", "; ".join(failures) + ".")
    if outcome.regressions:
        return Status("bad", "Regression", "No check failed, but an engine is worse than allowed.")
    if any(run.partial for run in runs):
        return Status("warn", "Partial", "The audit was interrupted. No check had failed by then.")
    if doubted := [name for name, run in outcome.runs if not run.conclusive]:
        detail = f"No check failed, but that shows too little of {', '.join(doubted)}."
        return Status("warn", "Inconclusive", f"{detail} The reasons are below.")
    detail = f"No check failed in {counted(max(run.steps for run in runs), 'step')}."
    if vacuous := sum(x.runs > 0 and not x.tested for run in runs for x in run.checks.values()):
        detail += f" Vacuous, so not passed: {counted(vacuous, 'check')}, named below."
    return Status("good", "Pass", detail)


def run_status(run: Run) -> Status:
    tone = "bad" if run.violation else "good" if run.conclusive else "warn"
    return Status(tone, phrases.verdict(run))


def figures(run: Run, phi: Fraction) -> dict[str, str]:
    return {
        "steps": phrases.figure(run.steps),
        "pruned": phrases.figure(run.pruned),
        "pruned volume": phrases.figure(run.pruned_volume),
        "worst recourse": show.worst_recourse(run),
        "worst work": phrases.figure(run.worst_work),
        "least certified": phrases.of_phi(run.least_certified, phi),
    }


def terms(run: Run, phi: Fraction) -> dict[str, str]:
    """What the engine promised, and what the verdict rests on."""
    promise = run.promise
    if promise is None:
        return {"Promise": "none: the engine did not start"}
    recourse, budget, exhausted = _bound(promise.recourse_bound), promise.budget, run.exhausted_at
    return {
        "Promise": f"expansion {phrases.of_phi(promise.guarantee, phi)}, {recourse}",
        "Budget": "none stated" if budget is None else counted(budget, "deletion"),
        "Exhausted": "no" if exhausted is None else f"at step {exhausted:,}",
        "Evidence for expansion": _evidence(run),
    }


def _bound(recourse: int | None) -> str:
    if recourse is None:
        return "no bound on recourse"
    return f"recourse {phrases.figure(recourse)}"


def _evidence(run: Run) -> str:
    if run.violation and run.violation.check == "expansion":
        return "refuted by a cut"
    return _kind_of_evidence(run) + (" (before the violation)" if run.violation else "")


def _kind_of_evidence(run: Run) -> str:
    if not run.checks["expansion"].tested:
        return "none: no step put it to the test"
    if run.exhaustive:
        return "exhaustive: every cut of every remainder"
    sweeps = f"{counted(run.hunts, 'sweep')} found no sparse cut"
    if run.core_proved:
        return f"checked flows prove it, given phi; {sweeps}"
    if run.unproved or not run.passed:
        return f"no proof; {sweeps}"
    return f"the auditor proved the promise before each step that prunes, given phi; {sweeps}"
