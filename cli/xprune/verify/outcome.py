"""What `verify` finds in a file, and what the traces of all structures have in common."""

import sys
from collections.abc import Hashable, Iterator, Sequence
from contextlib import redirect_stdout
from itertools import count
from typing import Any, Protocol

from expander_invariants.framework.check import Checks
from expander_invariants.framework.findings import INVARIANT
from expander_invariants.framework.traces.codec import S
from expander_invariants.framework.traces.reader import TraceReader
from expander_invariants.framework.traces.verifier import Verification, Verified, verify
from xprune.shared import phrases
from xprune.shared.options import Strictness
from xprune.shared.terminal import plain, progress


class Found(Protocol):
    def status(self, strictness: Strictness) -> int: ...
    def json(self) -> dict[str, object]: ...
    def show(self) -> None: ...


def verified(reader: TraceReader[S], extra: Checks = ()) -> Verification[S, Any]:
    """With a progress bar."""
    steps = count(1)
    with progress("steps", None) as show, redirect_stdout(sys.stderr):
        return verify(reader, lambda: show(next(steps)), extra)


def trust_json(each: Verified[Any], labels: Sequence[Hashable]) -> dict[str, object]:
    """What a verified run has, besides the keys of its audit."""
    edit = each.edit and each.edit.json(labels)
    return {"engine": each.engine, "edit": edit, "on_trust": each.on_trust}


def print_remarks(result: Verification[Any, Any], labels: Sequence[Hashable]) -> None:
    """What is wrong with the trace itself, and what rests on its word."""
    for line in _remarks(result, labels):
        print(plain(line))


def _remarks(result: Verification[Any, Any], labels: Sequence[Hashable]) -> Iterator[str]:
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
