"""A comparison in words and tables, for the terminal and the report alike."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import median

from expander_invariants.pruning.comparison.draws import SECONDS
from expander_pruning.inputs.labelled_graph import counted
from xprune.compare.growth import SERIES, EngineGrowth, Growth
from xprune.compare.outcome import ALL_MEASURES, Comparison, Setting
from xprune.shared import phrases
from xprune.shared.phrases import NOT_SHOWN, Status
from xprune.shared.tables import STYLES, new_table, say
from xprune.shared.terminal import plain, print_json, results

TITLES = {
    "recourse": "worst recourse",
    "work": "worst work",
    "volume": "pruned volume",
    "expansion": "least certified",
    SECONDS: "worst seconds",
}
RELABELLED = "(relabelled)"
COMPARISON_LEGEND = (
    "Ratio: an engine's mean over the first one's. A difference counts if numbering the vertices "
    "anew would give the first engine one as extreme at most once in 20 times."
)
GROWTH_LEGEND = (
    "Costs are the auditor's own counts. An exponent of 1 means growth in proportion to the size, "
    "and 0 none. It is fitted to three sizes, and proves no bound."
)


@dataclass(frozen=True)
class Section:
    title: str
    about: str
    heading: Sequence[str]
    rows: Sequence[Sequence[str]]
    notes: Sequence[str]


def headline(outcome: Comparison | Growth) -> Status:
    if outcome.failed:
        return Status("bad", "FAIL", next(failures(outcome)))
    if outcome.doubts:
        word = "partial" if outcome.partial else "inconclusive"
        return Status("warn", word, "Nothing failed, but the result may show too little.")
    if isinstance(outcome, Comparison):
        runs = counted(sum(1 for _ in outcome.runs()), "run")
        within = f", and no figure is over {r} times worse" if (r := outcome.limit.ratio) else ""
        return Status("good", "pass", f"Every step of {runs} passed the audit{within}.")
    if outcome.limit is None:
        return Status("none", "measured", "No limit was set; --max-growth sets one.")
    return Status("good", "pass", f"No exponent is above {outcome.limit:g}.")


def failures(outcome: Comparison | Growth) -> Iterator[str]:
    """The first violation of each engine in each setting, and then the limits that were passed."""
    for setting in outcome.settings if isinstance(outcome, Comparison) else ():
        failed = {engine.name: x for engine, x in reversed(list(setting.runs())) if x.violation}
        for name, trial in failed.items():
            assert trial.violation
            lines = phrases.violation_lines(trial.violation, setting.loaded.graph.labels)
            yield f"{setting.title}: {name}, with seed {trial.seed}: {'; '.join(lines)}"
    yield from outcome.regressions


def sections(outcome: Comparison | Growth) -> list[Section]:
    if isinstance(outcome, Comparison):
        return list(map(_setting, outcome.settings))
    return list(map(_growth, outcome.engines))


def legend(outcome: Comparison | Growth) -> str:
    return COMPARISON_LEGEND if isinstance(outcome, Comparison) else GROWTH_LEGEND


def show(outcome: Comparison | Growth, as_json: bool) -> None:
    if as_json:
        verdict = "fail" if outcome.failed else "partial" if outcome.partial else "pass"
        conclusive = not (outcome.failed or outcome.doubts)
        found = {"verdict": verdict, "conclusive": conclusive, "doubts": outcome.doubts}
        print_json(found | outcome.json())
        return
    console, status = results(), headline(outcome)
    for section in sections(outcome):
        say(console, section.title, style="bold")
        say(console, section.about)
        table = new_table(*section.heading[:2], right=section.heading[2:])
        for row in section.rows:
            table.add_row(*map(plain, row))
        console.print(table)
        say(console, *section.notes, "")
    say(console, legend(outcome), style="dim")
    if outcome.failed:
        say(console, *(f"FAIL: {line}" for line in failures(outcome)), style=STYLES["FAIL"])
    else:
        say(console, f"{status.word}: {status.detail}", style=STYLES.get(status.word))
        say(console, *outcome.doubts)


def _setting(setting: Setting) -> Section:
    rows, notes, loaded = [], [], setting.loaded
    for measure in ALL_MEASURES:
        lines = []
        for position, engine in enumerate(setting.engines):
            if spread := setting.spread(position, measure):
                ratio = "" if spread.ratio is None else _number(spread.ratio)
                lines.append([engine.name, *_spread(spread.values), ratio, spread.difference or ""])
            else:
                lines.append([engine.name, NOT_SHOWN, "", "", ""])
            if not position and (controls := [x for run in setting.controls(measure) for x in run]):
                lines.append([RELABELLED, *_spread(controls), "", ""])
        rows += [[TITLES[measure] * (not at), *line] for at, line in enumerate(lines)]
    for position, engine in enumerate(setting.engines if setting.passed else ()):
        marks = "".join(
            f"; {mark} in {count} of {counted(len(setting.passed), 'run')}"
            for mark, count in setting.marks(position).items()
        )
        notes.append(f"{engine.name}: {setting.constants(position)} constants{marks}")
    about = (
        f"{phrases.size(loaded.graph.table.size, loaded.graph.table.edge_count)}; "
        f"phi = {loaded.phi.value} ({phrases.evidence_for_phi(loaded.phi)}); "
        f"{counted(len(setting.passed), 'seed')} in which no run failed"
    )
    heading = "figure", "engine", "median", "range", "ratio", "difference"
    return Section(setting.title, about, heading, rows if setting.passed else [], notes)


def _growth(growth: EngineGrowth) -> Section:
    rows = [
        [
            f"the {fit.series}",
            f"{fit.statistic} step, {fit.counter}",
            *map(_number, fit.costs.values()),
            f"{fit.exponent:.2f}",
        ]
        for fit in growth.fits()
    ]
    sizes = {fit.series: ", ".join(f"{size:,}" for size in fit.costs) for fit in growth.fits()}
    about = "; ".join(f"{listed} {SERIES[series]}" for series, listed in sizes.items())
    notes = ["The large cuts were left out, since it had failed already."] * growth.skipped
    heading = "growing", "cost", "small", "middle", "large", "exponent"
    return Section(growth.name, about or "No series was finished.", heading, rows, notes)


def _spread(values: Sequence[float]) -> tuple[str, str]:
    ends = dict.fromkeys(map(_number, (min(values), max(values))))
    return _number(median(values)), "-".join(ends)


def _number(value: float) -> str:
    return phrases.figure(round(value)) if value >= 100 else f"{value:.3g}"
