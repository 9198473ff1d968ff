"""What `xprune verify` shows of a trace, or of the results of a sweep."""

from collections.abc import Iterator

from expander_invariants.framework.traces.verifier import Verification
from expander_pruning.inputs.labelled_graph import counted
from xprune.channels.terminal import plain, print_json, results
from xprune.output.audit_tables import show_outcome
from xprune.output.coverage_tables import print_totals
from xprune.output.tables import STYLES
from xprune.results.rechecked import Rechecked
from xprune.results.stored_sweep import StoredSweep
from xprune.wording import phrases

WHOSE = {
    True: "this installation's",
    False: "not this installation's",
    None: "which includes the engine's own files",
}


def show_stored(found: Rechecked | StoredSweep, as_json: bool) -> None:
    if as_json:
        print_json(found.json())
    elif isinstance(found, StoredSweep):
        _print_sweep(found)
    else:
        show_outcome(found.outcome)
        for line in _remarks(found.verification):
            print(plain(line))


def _print_sweep(sweep: StoredSweep) -> None:
    console, stored = results(), sweep.stored
    lines = [
        f"{sweep.name}: the results of a sweep, with {counted(stored.units, 'unit')} that passed",
        f"engine {sweep.setting('engine')}, {sweep.setting('constants')} constants, "
        f"source code {sweep.setting('source code')} ({WHOSE[sweep.same_code]})",
        *["the last line is unfinished, and was left out"] * stored.cut_short,
    ]
    for line in lines:
        console.print(plain(line), soft_wrap=True)
    print_totals(console, stored.coverage)
    for doubt in sweep.doubts:
        console.print(plain(f"inconclusive: {doubt}"), style=STYLES["inconclusive"], soft_wrap=True)


def _remarks(result: Verification) -> Iterator[str]:
    for each in result.runs:
        if each.edit and each.edit is not each.run.violation:
            title, *details = phrases.violation_lines(each.edit, result.subject.labels)
            yield f"{each.engine}: besides, {title}"
            yield from (f"  {line}" for line in details)
        if each.on_trust:
            yield f"{each.engine}: the audit recorded this; the evidence alone cannot show it"
    if result.unreadable:
        yield f"the rest of the trace cannot be read: {result.unreadable}"
