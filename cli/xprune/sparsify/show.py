"""A sparsifier's run in words, and on the terminal."""

import sys
from collections.abc import Iterator
from contextlib import redirect_stdout
from dataclasses import replace
from math import inf

from expander_invariants.sparsifier.measuring import EXACT_SIZE
from expander_invariants.sparsifier.verdict import SparsifierRun
from expander_pruning.inputs.labelled_graph import counted
from xprune.shared import phrases
from xprune.shared.phrases import Status, Summary
from xprune.shared.sparsifier.settings import limits_in_words
from xprune.shared.tables import print_summary
from xprune.shared.terminal import print_json
from xprune.sparsify.outcome import Sparsified


def show_sparsified(outcome: Sparsified, as_json: bool, aside: bool) -> None:
    """`aside` sends it to standard error, as standard output has the changes."""
    if as_json:
        print_json(outcome.json())
        return
    with redirect_stdout(sys.stderr if aside else sys.stdout):
        print_summary(summary(outcome), outcome.run if outcome.tolerance else None)


def summary(outcome: Sparsified) -> Summary:
    size = phrases.size(*outcome.size)
    heading = f"{outcome.name}: {size}", f"{outcome.origin}; {outcome.engine}"
    notes = list(_notes(outcome))
    return Summary(heading, _figures(outcome), _terms(outcome), notes, _violation(outcome))


def _figures(outcome: Sparsified) -> dict[str, str]:
    run = outcome.run
    shown = {
        "updates": phrases.figure(run.updates),
        "edges of G": phrases.figure(run.edges),
        "edges of H": phrases.figure(run.sparsifier_edges),
        "worst recourse": phrases.figure(run.worst_recourse),
        "worst work": phrases.figure(run.worst_work),
    }
    if outcome.tolerance:
        shown["stretch"] = "infinite" if run.stretch == inf else f"{run.stretch:.3g}"
        shown["spectrum"] = "{:.3g} to {:.3g}".format(*run.spectrum)
    return shown


def _terms(outcome: Sparsified) -> dict[str, str]:
    events = outcome.events
    happened = [counted(events[x], x) for x in ("piece", "spill", "renewal", "merge", "hit")]
    shown = {"Events": ", ".join(happened)}
    if limits := outcome.tolerance:
        shown["Limits"] = limits_in_words(limits)
        if outcome.run.attacked != (1, 1):
            shown["Attacked cuts"] = "H over G from {:.3g} to {:.3g}".format(*outcome.run.attacked)
        shown["Evidence"] = _evidence(outcome.run)
    return shown


def _evidence(run: SparsifierRun) -> str:
    if not run.sampled:
        return "none: H was not seen to differ from G"
    sampled = f"H differed from G at {counted(run.sampled, 'step')}"
    if run.exact == run.sampled:
        return f"exact: {sampled}, each checked in fractions, with every cut"
    exact = f" ({run.exact:,} exactly, on up to {EXACT_SIZE} vertices)" * bool(run.exact)
    return (
        f"numerical: {sampled}. The stretch and the spectrum were measured at {run.measured:,} of "
        f"them{exact}; the components, some cuts and the followed vectors were checked at all"
    )


def _notes(outcome: Sparsified) -> Iterator[str]:
    run, events = outcome.run, outcome.events
    if run.partial:
        yield f"interrupted: the result is partial, and covers {counted(run.updates, 'update')}"
    if events["exhausted"]:
        yield (
            f"{counted(events['exhausted'], 'pruner')} became exhausted: H stays right, but such a "
            "pruner's spills have no bound"
        )
    if events["overrun"]:
        yield f"{counted(events['overrun'], 'job')} had to build past its pace to keep a deadline"
    if outcome.tolerance:
        yield from phrases.weaknesses(run)


def _violation(outcome: Sparsified) -> list[str]:
    """A vector is rounded here. JSON has all of its digits."""
    if not (found := outcome.run.violation):
        return []
    if isinstance(x := found.witness.get("x"), list):
        found = replace(found, witness={**found.witness, "x": [f"{each:.4g}" for each in x]})
    return phrases.violation_lines(found, outcome.labels)


def headline(run: SparsifierRun) -> Status:
    detail = f"No check failed in {counted(run.updates, 'update')}."
    measured = f"The spectrum was measured at {counted(run.measured, 'step')}."
    return phrases.headline(run, f"{detail} {measured}")
