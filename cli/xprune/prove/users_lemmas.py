"""`xprune prove FILE.py`: finding a user's lemmas, and showing what the solvers made of them."""

from collections.abc import Mapping

from rich.table import Table

from expander_spec.errors import InputError
from expander_spec.proving.any_graph import CounterModel
from expander_spec.proving.decision import Result
from expander_spec.proving.statement import UsersLemma
from expander_spec.smt.formula import Symbols, Value
from xprune.shared.tables import STYLES, new_table, say
from xprune.shared.terminal import plain, print_json, results
from xprune.shared.users_code import running_code_of, users_module

Results = Mapping[UsersLemma, Result]

COLOURS = {"proved": STYLES["pass"], "refuted": STYLES["FAIL"]}


def names_a_file(statement: str) -> bool:
    return statement.endswith(".py") or statement.rpartition(":")[0].endswith(".py")


def lemmas_in(statement: str) -> list[UsersLemma]:
    """Those of `FILE.py`, or the one of `FILE.py:NAME`. Each is tried once, to find its errors."""
    place, _, name = (statement, "", "") if statement.endswith(".py") else statement.rpartition(":")
    values = vars(users_module(place)).values()
    found = list(dict.fromkeys(x for x in values if isinstance(x, UsersLemma)))
    if not (chosen := [each for each in found if name in ("", each.name)]):
        others = f"; try {', '.join(each.name for each in found)}"
        raise InputError(
            f"{place} has no lemma called {name!r}{others}"
            if found
            else f"{place} has no function that is marked with expander_spec.proving.lemma"
        )
    with running_code_of(place):
        for each in chosen:
            each.formula(Symbols(), whole=False)
    return chosen


def show_lemmas(found: Results, solvers: list[str], as_json: bool) -> None:
    if as_json:
        lemmas = [_as_json(each, result) for each, result in found.items()]
        print_json({"ok": all(found.values()), "solvers": solvers, "lemmas": lemmas})
        return
    console = results()
    for each, result in found.items():
        say(console, f"{result.verdict:<9}{each.name}", style=COLOURS.get(result.verdict, "yellow"))
        lines = [each.summary, result.detail, *(f"Warning: {x}" for x in result.warnings)]
        say(console, *(" " * 9 + line for line in lines if line))
        if model := result.counter_model:
            console.print(_edges(model))
            for title, values in ("Volumes", model.volumes), ("Numbers", model.numbers):
                if listed := ", ".join(f"{name} = {_text(x)}" for name, x in values.items()):
                    say(console, f"{title}: {listed}")
        console.print()
    say(console, f"Proved: {sum(map(bool, found.values()))} of {len(found)}.")


def _edges(model: CounterModel) -> Table:
    """Each region is one vertex, and the edges inside it are its loops."""
    flows = list(dict.fromkeys(name for link in model.links for name in link.flows))
    table = new_table("edge", right=["live copies", "deleted copies", *map(plain, flows)])
    for (one, other), live, deleted, sent in model.links:
        ends = f"{one} (a loop)" if one == other else f"{one} -- {other}"
        figures = [live, deleted, *(sent.get(name, 0) for name in flows)]
        table.add_row(plain(ends), *map(_text, figures))
    return table


def _text(value: Value | None) -> str:
    return "irrational" if value is None else str(value)


def _as_json(lemma: UsersLemma, result: Result) -> dict[str, object]:
    model = result.counter_model
    return {
        "name": lemma.name,
        "says": lemma.summary,
        "ok": result.proved,
        "verdict": result.verdict,
        "detail": result.detail,
        "warnings": result.warnings,
        "counter_model": model
        and {
            "volumes": model.volumes,
            "edges": [link._asdict() for link in model.links],
            "numbers": model.numbers,
        },
    }
