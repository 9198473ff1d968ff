"""What the engines promise, and what an audit finds."""

from fractions import Fraction
from functools import partial
from time import process_time

from benchmarks.pruning.draws import few_draws
from benchmarks.pruning.instances import Instance, of_avalanche
from benchmarks.pruning.measuring import BASELINE, FLOOR, OURS, Timed, certified, in_turns
from benchmarks.runner.bench import Bench, Figures
from benchmarks.runner.report import Report, at_most, code, column, number, paragraphs, span, table

DELAYED = OURS, "low-recourse"


def run(bench: Bench) -> Report:
    blob = bench.size(1000, tiny=20)
    make = partial(of_avalanche, blob)
    phi, promised = bench.measure(promises, blob)
    audits = {engine: few_draws(bench, partial(audited, engine), make) for engine in DELAYED}
    floors = [(engine, "φ/30", rows) for engine, rows in audits.items()]
    floors += [
        (OURS, "Just under the core's expansion", few_draws(bench, under_a_high_floor, make))
    ]

    found = [
        (
            code(engine),
            floor,
            *(span(rows, key) for key in ("floor_bursts", "recourse", "certified")),
        )
        for engine, floor, rows in floors
    ]
    headings = "Engine | Floor | Bursts | Worst recourse | φ over the least certified expansion"
    cost = column(audits[OURS], "audit", "mean")
    text = paragraphs(
        f"What the engines promise in advance on `avalanche:{blob}`, where φ = {phi}:",
        table("Engine | Constants | `guarantee` | `recourse_bound` | `budget`", promised),
        "What an audit finds there, under [a floor](concepts.md#the-floor):",
        table(headings, found),
        f"A full audit of {code(OURS)} takes {number(min(cost))} to {number(max(cost))} times as "
        "long as the unaudited run.",
    )
    return Report(text, [at_most(5, "A full audit over the unaudited run", cost)])


def promises(blob: int) -> tuple[str, list[list[str]]]:
    """Phi, and the cells of each engine's row."""
    instance = of_avalanche(blob, seed=0)
    choices = [(name, constants) for name in DELAYED for constants in ("lean", "tight")]
    rows = []
    for choice in (*choices, ("resting", "tight"), (BASELINE, "tight")):
        each = instance.pruner(*choice)
        guarantee = f"φ/{number(float(each.phi / each.guarantee))}"
        recourse = "none" if each.recourse_bound is None else f"{each.recourse_bound:.2g}"
        rows.append([*map(code, choice), guarantee, recourse, number(each.budget)])
    return str(instance.phi.value), rows


def audited(engine: str, instance: Instance) -> Figures:
    begun = process_time()
    run = instance.audit(engine, floor=FLOOR)
    audit = process_time() - begun
    plain = in_turns({"": Timed(instance.pruner(engine), instance.deletions)})
    return plain | certified(instance, run) | {"audit": audit / run.steps}


def under_a_high_floor(instance: Instance) -> Figures:
    core = instance.pruner(OURS).state().core
    assert core is not None
    floor = core.constants.core_expansion * Fraction(99, 100)
    run = instance.audit(OURS, floor=str(floor))
    figures = {"floor": float(instance.phi.value / floor), "recourse": run.worst_recourse}
    return figures | certified(instance, run)
