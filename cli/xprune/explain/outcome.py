"""A run from a trace with one of its steps chosen, for the terminal, JSON and the page alike."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from expander_invariants.pruning.steps.step import Step
from expander_invariants.pruning.verdict import Run
from expander_pruning.inputs.labelled_graph import counted
from xprune.explain.story import event, story
from xprune.shared import phrases
from xprune.shared.phrases import Status
from xprune.shared.tables import print_violation, say
from xprune.shared.terminal import results

LISTED_EVENTS = 8


def events(run: Run) -> Iterator[tuple[int, str]]:
    return ((n, found) for n in range(run.steps + 1) if (found := event(run.step(n))))


@dataclass(frozen=True)
class Explained:
    graph: str
    engine: str
    run: Run
    step: Step
    remarks: list[str]
    """What is wrong with the trace itself, and what rests on its word."""

    @property
    def heading(self) -> str:
        step = self.step
        vertices = counted(len(step.labels), "vertex", "vertices")
        return f"{self.engine} on {self.graph}, with {vertices} and phi = {step.phi}"

    @property
    def headline(self) -> Status:
        run = self.run
        if found := run.violation:
            return Status("bad", "FAIL", f"Step {found.step:,} breaks {found.check}.")
        passed = f"No check fails in {counted(run.steps, 'step')}."
        if run.conclusive:
            return Status("good", "pass", passed)
        return Status("warn", phrases.verdict(run), f"{passed} {run.doubts[0]}")

    def violation_at(self, step: Step) -> list[str]:
        found = self.run.violation
        return phrases.violation_lines(found, step.labels) if found and step.violation else []

    def json(self) -> dict[str, object]:
        run, step = self.run, self.step
        return {
            "engine": self.engine,
            "verdict": run.json(step.labels)["verdict"],
            "violation": run.violation and run.violation.json(step.labels),
            "steps": run.steps,
            "step": step.number,
            "edge": step.edge,
            "newly_pruned": step.newly_pruned,
            "pending": sorted(step.pending, key=step.position),
            "story": story(step),
            "events": [{"step": number, "event": words} for number, words in events(run)],
        }

    def show(self) -> None:
        console, step = results(), self.step
        say(console, self.heading)
        say(console, f"Step {step.number:,} of {self.run.steps:,}", style="bold")
        say(console, *story(step))
        if lines := self.violation_at(step):
            print_violation(console, lines)
        else:
            say(console, "", f"{self.headline.word}: {self.headline.detail}")
        others = (f"{n:,}, {words}" for n, words in events(self.run) if n != step.number)
        if listed := list(islice(others, LISTED_EVENTS + 1)):
            more = "; and more" * (len(listed) > LISTED_EVENTS)
            say(
                console,
                f"Other events, by step: {'; '.join(listed[:LISTED_EVENTS])}{more}.",
            )
        say(console, *self.remarks)
