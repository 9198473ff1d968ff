"""A decomposition in words, and on the terminal."""

from collections.abc import Iterable, Iterator
from decimal import ROUND_FLOOR, Context
from fractions import Fraction

import numpy as np
from rich.table import Table
from rich.text import Text

from expander_pruning.inputs.labelled_graph import counted
from expander_spec.numerics.vertex_classes import Grouping
from xprune.decompose.outcome import Decomposed
from xprune.shared import phrases
from xprune.shared.phrases import Status, Summary
from xprune.shared.tables import new_table, print_summary
from xprune.shared.terminal import plain, print_json

PROOFS = {
    "exact": "by their cuts",
    "certificate": "by a certificate",
    "randomised": "by a randomised test",
    "single": "by being a single vertex",
}
COLUMNS = ("cluster", "vertices", "volume", "cut edges", "expansion", "proof")

SHOWN_CLUSTERS = 10


def show_decomposed(outcome: Decomposed, as_json: bool) -> None:
    if as_json:
        print_json(outcome.json())
        return
    details: list[Table | Text] = []
    if outcome.grouping and not outcome.violation:
        details.append(table := new_table(right=COLUMNS))
        for row in rows(outcome, largest(outcome.grouping, SHOWN_CLUSTERS)):
            table.add_row(*map(plain, row))
        if (more := len(outcome.names) - SHOWN_CLUSTERS) > 0:
            details.append(Text(f"and {more:,} more, of no greater volume", "dim"))
    print_summary(summary(outcome), outcome.run, *details)


def summary(outcome: Decomposed) -> Summary:
    opened, run, table = outcome.opened, outcome.run, outcome.opened.graph.table
    heading = [f"{opened.name}: {phrases.size(table.size, table.edge_count)}, phi = {outcome.phi}"]
    heading += [f"the clusters are from {outcome.file}"] if outcome.file else []
    if found := outcome.violation:
        lines = phrases.violation_lines(found, opened.graph.labels)
        lines[0] = f"the clusters break {found.check} ({found.statement})"
        return Summary(heading, _figures(outcome), {}, [], lines)
    notes = [f"inconclusive: {doubt}" for doubt in run.doubts] if run else []
    return Summary(heading, _figures(outcome), _terms(outcome), notes, [])


def headline(outcome: Decomposed) -> Status:
    run, clusters = outcome.run, counted(len(outcome.names), "cluster")
    if run is None:
        return Status(
            "good", "Decomposed", f"{clusters}, each proved to expand by {outcome.phi}, unweighted."
        )
    if run.violation:
        return Status("bad", "Fail", f"The {run.violation.check} check failed.")
    if not run.conclusive:
        return Status("warn", "Inconclusive", "No check failed, but that shows too little.")
    return Status(
        "good", "Pass", f"{clusters}, each checked to expand by {outcome.phi}, unweighted."
    )


def _figures(outcome: Decomposed) -> dict[str, str]:
    shown = {"clusters": f"{len(outcome.names):,}"}
    if (grouping := outcome.grouping) is None:
        return shown
    cut, least = grouping.cut_count, outcome.least_phi
    return shown | {
        "largest cluster": f"{grouping.sizes.max():,}",
        "cut edges": f"{cut:,}",
        "share cut": f"{cut / grouping.whole.edge_count:.2%}" if cut else "0%",
        "least expansion": phrases.NOT_SHOWN if least is None else at_least(least),
    }


def _terms(outcome: Decomposed) -> dict[str, str]:
    counts = outcome.proofs
    proved = "; ".join(f"{counts[x]:,} {words}" for x, words in PROOFS.items() if counts[x])
    rest = f"the expansion of {counted(counts['unproved'], 'cluster')}, and "
    return {
        "Proved": f"unweighted expansion: {proved}" if proved else "none",
        "Not proved": rest * ("unproved" in counts) + "that no fewer edges could be cut",
    }


def check_statuses(outcome: Decomposed) -> dict[str, Status]:
    if (run := outcome.run) is None:
        return {}
    shown = {name: phrases.check_status(run, name) for name in run.checks}
    if run.violation:
        shown[run.violation.check] = Status("bad", "FAIL")
    elif None in run.proved:
        shown["expansion"] = Status("warn", "unproved", shown["expansion"].detail)
    return shown


def largest(grouping: Grouping, most: int) -> list[int]:
    """By volume."""
    numbers: list[int] = np.argsort(-grouping.volumes, kind="stable")[:most].tolist()
    return numbers


def rows(outcome: Decomposed, numbers: Iterable[int]) -> Iterator[tuple[str, ...]]:
    """Under `COLUMNS`."""
    grouping = outcome.grouping
    assert grouping is not None
    table, cut = grouping.whole, grouping.crossing
    leaving = sum(
        np.bincount(grouping.group[ends[cut]], table.copies[cut], grouping.count)
        for ends in (table.tails, table.heads)
    )
    for number in numbers:
        counts = (int(x[number]) for x in (grouping.sizes, grouping.volumes, np.asarray(leaving)))
        proved, proof = outcome.proved[number], (phrases.NOT_SHOWN, "none")
        if grouping.sizes[number] == 1:
            proof = phrases.NOT_SHOWN, "no cut"
        elif proved:
            proof = at_least(proved.phi), proved.proof
        yield str(outcome.names[number]), *(f"{count:,}" for count in counts), *proof


def at_least(value: Fraction) -> str:
    """Rounded down, so that it is still proved."""
    return f"{Context(3, ROUND_FLOOR).divide(value.numerator, value.denominator):g}"
