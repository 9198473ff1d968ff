"""Fills the template with an audit's outcome."""

from dataclasses import dataclass

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from expander_invariants.framework.findings import STATEMENTS
from expander_invariants.pruning.verdict import Run
from xprune.channels.terminal import plain
from xprune.output.tables import LEGEND
from xprune.report.drawing import MOST_VERTICES, Drawing, draw, scene_of
from xprune.report.panels import Panels, events
from xprune.report.style import SERIES
from xprune.results.outcome import Outcome
from xprune.wording import phrases, statuses
from xprune.wording.statuses import Status

JOINERS = "\u200c\u200d"
"""Unprintable, but part of the spelling in Persian and the Indic scripts."""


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
    template = environment().get_template("page.html")
    return template.render(
        name=loaded.name,
        headline=statuses.headline(outcome),
        heading=phrases.heading(outcome),
        graph_notes=loaded.graph.source.notes,
        regressions=outcome.regressions,
        engines=[_view(outcome, index, *named) for index, named in enumerate(outcome.runs)],
        drawing_limit=MOST_VERTICES if loaded.graph.table.size > MOST_VERTICES else None,
        any_steps=any(run.steps for run in runs),
        panels=Panels(runs, loaded.phi.value),
        events={event for run in runs for event in events(run)},
        statements=STATEMENTS,
        explanations=statuses.EXPLANATIONS,
        legend=LEGEND,
    )


def _view(outcome: Outcome, index: int, name: str, run: Run) -> EngineView:
    graph, phi = outcome.loaded.graph, outcome.loaded.phi.value
    scene = scene_of(graph.table, run)
    return EngineView(
        name=name,
        series=index % SERIES,
        status=statuses.run_status(run),
        figures=statuses.figures(run, phi),
        terms=statuses.terms(run, phi),
        notes=list(phrases.notes(run)),
        checks={check: statuses.check_status(run, check) for check in STATEMENTS},
        violation=phrases.violation_lines(run.violation, graph.labels) if run.violation else [],
        drawing=draw(scene, graph.labels) if scene else None,
    )


def environment() -> Environment:
    return Environment(
        loader=PackageLoader("xprune.report"),
        autoescape=True,
        finalize=_spelled_out,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )


def _spelled_out(value: object) -> object:
    """Escaping leaves control characters be, and they could reorder a verdict or break UTF-8."""
    if not isinstance(value, str) or isinstance(value, Markup):
        return value
    return "".join(c if c in JOINERS else plain(c) for c in value)
