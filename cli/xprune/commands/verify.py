"""`xprune verify`."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import count
from typing import TYPE_CHECKING, Annotated

import typer

from xprune.graph_options import JsonOption
from xprune.terminal import plain, print_json, progress

if TYPE_CHECKING:
    from expander_invariants.traces.verifying import Verification, Verified


def verify(
    trace: Annotated[
        str,
        typer.Argument(metavar="TRACE", help="A trace, plain or compressed; - for standard input."),
    ],
    json: JsonOption = False,
) -> None:
    """Check a saved trace again, without running any engine."""
    from expander_invariants.traces import verifying
    from xprune import tracing
    from xprune.outcome import Outcome
    from xprune.tables import print_outcome

    with tracing.reading(trace) as reader, progress("steps", None) as show:
        subject, steps = reader.subject, count(1)
        loaded = tracing.loaded_from(subject)
        result = verifying.verify(reader, lambda: show(next(steps)))
    runs = [(each.engine, each.run) for each in result.runs]
    outcome = Outcome(loaded, subject.constants, subject.origin, runs)
    if json:
        shown = [_run_json(each, subject.labels) for each in result.runs]
        print_json(outcome.json() | {"runs": shown, "unreadable": result.unreadable})
    else:
        print_outcome(outcome)
        for line in _remarks(result):
            print(plain(line))
    raise typer.Exit(outcome.status)


def _run_json(verified: "Verified", labels: Sequence[Hashable]) -> dict[str, object]:
    from xprune.outcome import run_json, violation_json

    return run_json(verified.engine, verified.run, labels) | {
        "edit": verified.edit and violation_json(verified.edit, labels),
        "on_trust": verified.on_trust,
    }


def _remarks(result: "Verification") -> Iterator[str]:
    from xprune.phrases import violation_lines

    for each in result.runs:
        if each.edit and each.edit is not each.run.violation:
            title, *details = violation_lines(each.edit, result.subject.labels)
            yield f"{each.engine}: besides, {title}"
            yield from (f"  {line}" for line in details)
        if each.on_trust:
            yield f"{each.engine}: the audit recorded this; the evidence alone cannot show it"
    if result.unreadable:
        yield f"the rest of the trace cannot be read: {result.unreadable}"
