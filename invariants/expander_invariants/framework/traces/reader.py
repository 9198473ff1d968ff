"""A trace's records in their order: the graph, then for each engine a start, steps and an end."""

from collections.abc import Iterable, Iterator
from typing import Any, Generic, NamedTuple

from expander_invariants.framework.findings import VERTEX_KEYS, Violation
from expander_invariants.framework.traces.codec import DEFAULT_STRUCTURE, S
from expander_invariants.framework.traces.fields import Fields, refuse
from expander_invariants.framework.traces.hash_chain import Line, on_line, unsealed
from expander_spec.errors import InputError


class Step(NamedTuple):
    update: Any
    line: Line
    """The only kind of line that is handed on although its hash does not fit."""


class End(NamedTuple):
    partial: bool
    violation: Violation | None
    """What the audit found at the time."""


class TraceReader(Generic[S]):
    """Reads as it is asked to. A trace that is cut short or out of order raises `InputError`.

    `kinds` are the structures that the caller takes. For each of `starts`, use up `steps` and
    then call `end`.
    """

    def __init__(self, lines: Iterable[bytes], *kinds: type[S]) -> None:
        self._lines, self._number, self._steps = unsealed(lines), 0, 0
        self._ahead: Line | None = None
        header = self._take("header")
        structure = header.fields.values.get("structure", DEFAULT_STRUCTURE)
        if not (kind := next((x for x in kinds if x.structure == structure), None)):
            with on_line(header.number):
                refuse("structure", " or ".join(x.structure for x in kinds))
        graph = self._take("graph")
        with on_line(graph.number):
            self.subject = kind.read(graph.fields)

    def starts(self) -> Iterator[tuple[str, Any]]:
        """The name of each run's engine, and what it showed before its first update."""
        while True:
            line, self._steps, self.codec = self._take("run"), 0, self.subject.codec()
            with on_line(line.number):
                start = line.fields.text("engine"), self.codec.read_first(line.fields)
            yield start
            if self._next_is("close"):
                break
        self._take("close")
        if extra := next(self._lines, None):
            raise InputError(f"line {extra.number}: the trace goes on after its last record")

    def steps(self) -> Iterator[Step]:
        while self._next_is("step"):
            line = self._take("step")
            self._steps += 1
            with on_line(line.number):
                if (found := line.fields.integer("step")) != self._steps:
                    raise InputError(f"step {self._steps} should be here, but this is step {found}")
                update = self.codec.read_update(line.fields)
            yield Step(update, line)

    def end(self) -> End:
        number, fields, _ = self._take("end")
        with on_line(number):
            violation = _violation(fields.part("violation")) if "violation" in fields else None
            if violation and violation.step > self._steps:
                refuse("step", "one of the run's steps")
            return End(fields.flag("partial"), violation)

    def _next_is(self, kind: str) -> bool:
        return self._peek().fields.values.get("record") == kind

    def _peek(self) -> Line:
        self._ahead = self._ahead or next(self._lines, None)
        if self._ahead is None:
            where = f"the trace is cut short after line {self._number}"
            raise InputError(where if self._number else "the file is empty")
        return self._ahead

    def _take(self, kind: str) -> Line:
        line = self._peek()
        if not self._next_is(kind):
            raise InputError(f'line {line.number}: the record here should be "{kind}"')
        if kind != "step":
            check_intact(line)
        self._ahead, self._number = None, line.number
        return line


def check_intact(line: Line) -> None:
    if not line.intact:
        raise InputError(
            f"line {line.number}: the trace was edited: the hash fits neither this line "
            "nor its place"
        )


def _violation(found: Fields) -> Violation:
    witness = found.part("witness")
    for key in VERTEX_KEYS[1:]:
        if key in witness:
            witness.items(key)
    check, statement, claim = map(found.text, ("check", "statement", "claim"))
    step, sides = found.integer("step", least=0), None
    if "relation" in found:
        sides = found.number("left"), found.text("relation"), found.number("right")
    return Violation(step, check, statement, claim, sides, witness.values)
