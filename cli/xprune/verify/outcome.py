"""What `verify` finds in a file, and what the traces of all structures have in common."""

import sys
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import redirect_stdout
from dataclasses import dataclass
from itertools import count
from typing import Any, Protocol

from expander_invariants.framework.check import Checks, Registry
from expander_invariants.framework.findings import INVARIANT
from expander_invariants.framework.traces.codec import S
from expander_invariants.framework.traces.reader import TraceReader
from expander_invariants.framework.traces.verifier import Verification, Verified, verify
from expander_spec.errors import InputError
from xprune.shared import phrases
from xprune.shared.options import Strictness
from xprune.shared.terminal import plain, progress
from xprune.verify.options import VerifyOptions


class Judged(Protocol):
    def status(self, strictness: Strictness) -> int: ...
    def json(self) -> dict[str, object]: ...


class Found(Judged, Protocol):
    def show(self) -> None: ...


def verified(
    reader: TraceReader[S], extra: Checks = (), keep: bool = False
) -> Verification[S, Any]:
    """With a progress bar."""
    steps = count(1)
    with progress("steps", None) as show, redirect_stdout(sys.stderr):
        return verify(reader, lambda: show(next(steps)), extra, keep)


@dataclass(frozen=True)
class OneRun:
    """A trace of one run, shown as the command that wrote it shows that run."""

    outcome: Judged
    show_outcome: Callable[[], None]
    labels: Sequence[Hashable]
    verification: Verification[Any, Any]

    def status(self, strictness: Strictness) -> int:
        return self.outcome.status(strictness)

    def json(self) -> dict[str, object]:
        trust = trust_json(self.verification.runs[0], self.labels)
        return self.outcome.json() | trust | {"unreadable": self.verification.unreadable}

    def show(self) -> None:
        self.show_outcome()
        print_remarks(self.verification, self.labels)


def one_run(
    reader: TraceReader[S], options: VerifyOptions, checks: Registry, structure: str
) -> Verification[S, Any]:
    """Verify the trace of a `structure` that is no pruner."""
    if options.invariant:
        raise InputError(f"--invariant is about a pruner's steps, and this is {structure}'s trace")
    required = options.strictness.required(checks)
    if len((result := verified(reader)).runs) != 1:
        raise InputError(f"{structure}'s trace has one run")
    result.runs[0].run.required = required
    return result


def trust_json(each: Verified[Any], labels: Sequence[Hashable]) -> dict[str, object]:
    """What a verified run has, besides the keys of its audit."""
    edit = each.edit and each.edit.json(labels)
    return {"engine": each.engine, "edit": edit, "on_trust": each.on_trust}


def print_remarks(result: Verification[Any, Any], labels: Sequence[Hashable]) -> None:
    """What is wrong with the trace itself, and what rests on its word."""
    for line in remarks(result, labels):
        print(plain(line))


def remarks(result: Verification[Any, Any], labels: Sequence[Hashable]) -> Iterator[str]:
    for each in result.runs:
        if each.edit and each.edit is not each.run.violation:
            title, *details = phrases.violation_lines(each.edit, labels)
            yield f"{each.engine}: besides, {title}"
            yield from (f"  {line}" for line in details)
        if each.on_trust and each.run.violation and each.run.violation.statement == INVARIANT:
            yield f"{each.engine}: the audit recorded this; give --invariant FILE.py to check it"
        elif each.on_trust:
            yield f"{each.engine}: the audit recorded this; the evidence alone cannot show it"
    if result.unreadable:
        yield f"the rest of the trace cannot be read: {result.unreadable}"
