"""What a run with updates came to, for the terminal, JSON and the report alike."""

import sys
from collections.abc import Iterator
from contextlib import redirect_stdout
from dataclasses import dataclass

from expander_invariants.dynamic.traces import DynamicSubject
from expander_invariants.dynamic.verdict import DynamicRun
from expander_pruning.inputs.labelled_graph import counted
from xprune.shared import phrases
from xprune.shared.options import Strictness
from xprune.shared.phrases import Status, Summary
from xprune.shared.tables import print_summary
from xprune.shared.terminal import print_json

EVENTS = {
    "repair": ("repair", None),
    "split": ("split", None),
    "merge": ("merge", None),
    "renewal": ("renewed pruner", None),
    "pruned": ("pruned vertex", "pruned vertices"),
    "survey": ("survey", None),
    "overhaul": ("overhaul", None),
}
WAYS = {
    "connected": "by being connected",
    "afresh": "by a fresh proof",
    "embedding": "by carrying an earlier proof over",
    "unproved": "not at all",
}


@dataclass(frozen=True)
class Maintained:
    subject: DynamicSubject
    run: DynamicRun
    is_checked: bool

    def status(self, strictness: Strictness) -> int:
        run = self.run
        return strictness.status(
            violated=run.violation is not None, partial=run.partial, conclusive=run.conclusive
        )

    def json(self) -> dict[str, object]:
        run = self.run
        names = "updates", "vertices", "edges", "clusters", "cut_edges", "guarantee", "moves"
        names_of_steps = "worst_recourse", "worst_work", "events", "partial"
        figures = {name: getattr(run, name) for name in (*names, *names_of_steps)}
        figures["phi"] = self.subject.phi
        if self.is_checked or run.violation:
            figures |= run.json(run.labels) | {"proofs": dict(run.proofs), "bursts": run.bursts}
        return figures

    def show(self, as_json: bool = False, aside: bool = False) -> None:
        """`aside` sends it to standard error, as standard output has the changes."""
        if as_json:
            print_json(self.json())
            return
        with redirect_stdout(sys.stderr if aside else sys.stdout):
            print_summary(self.summary(), self.run if self.is_checked else None)

    def headline(self) -> Status:
        run = self.run
        if self.is_checked or run.violation:
            return phrases.headline(run, f"No check failed in {counted(run.updates, 'update')}.")
        return Status("warn", "Not checked", "With --audit, every step is put to the checks.")

    def summary(self) -> Summary:
        run, subject = self.run, self.subject
        size = phrases.size(len(subject.labels), sum(row[2] for row in subject.rows))
        heading = f"{subject.name}: {size}", f"{subject.origin}; phi = {subject.phi}"
        figures = {
            "updates": phrases.figure(run.updates),
            "edges": phrases.figure(run.edges),
            "clusters": phrases.figure(run.clusters),
            "edges cut": f"{run.cut_edges:,} ({run.cut_edges / max(1, run.edges):.1%})",
            "mean moves": f"{run.moves / max(1, run.updates):.2f}",
            "most moves": phrases.figure(run.worst_recourse),
        }
        violation = phrases.violation_lines(run.violation, run.labels) if run.violation else []
        return Summary(heading, figures, dict(self._terms()), list(self._notes()), violation)

    def _terms(self) -> Iterator[tuple[str, str]]:
        run = self.run
        if run.guarantee:
            yield (
                "Guarantee",
                f"{run.guarantee} ({phrases.of_phi(run.guarantee, self.subject.phi)})",
            )
        happened = [counted(run.events[x], *EVENTS[x]) for x in EVENTS if run.events.get(x)]
        yield "Events", ", ".join(happened) or "none"
        if ways := [
            f"{run.proofs[way]:,} {words}" for way, words in WAYS.items() if run.proofs[way]
        ]:
            yield "Evidence", f"changed clusters were proved: {', '.join(ways)}"

    def _notes(self) -> Iterator[str]:
        run = self.run
        if run.partial:
            yield f"interrupted: the result is partial, and covers {counted(run.updates, 'update')}"
        if run.bursts:
            yield f"{counted(run.bursts, 'update')} went past the bound on work, as bursts"
        if self.is_checked:
            yield from phrases.weaknesses(run)
