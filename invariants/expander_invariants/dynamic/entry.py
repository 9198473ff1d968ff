"""Auditing a dynamic decomposition from Python."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from fractions import Fraction
from typing import Any

from expander_invariants.decomposition.entry import checked_pairs, checked_phi
from expander_invariants.dynamic.adversaries import DynamicAttack
from expander_invariants.dynamic.checks import CHECKS
from expander_invariants.dynamic.harness import Decomposer
from expander_invariants.dynamic.model import Model
from expander_invariants.dynamic.subject import Decomposing
from expander_invariants.dynamic.verdict import DynamicRun
from expander_invariants.framework.loop import Watcher, guarded, run_session, uninterrupted
from expander_invariants.sparsifier.subject import Request
from expander_spec.errors import InputError
from expander_spec.graph import edge

Pair = tuple[Hashable, Hashable]
Build = Callable[[list[Pair], Fraction], Decomposing]


def audit_dynamic(
    build: Build,
    edges: Iterable[Pair],
    phi: Fraction | str | float,
    updates: Iterable[Sequence[Any]] | DynamicAttack,
    *,
    require: Iterable[str] = (),
    step_seconds: float | None = None,
) -> DynamicRun:
    """Run `build(edges, phi)` and check every step, up to the first violation.

    `edges` are pairs of labels, and a repeat is a parallel edge. An update is ("+", u, v) or
    ("-", u, v). A violation's witness has labels.
    """
    pairs, run = checked_pairs(edges, "edges"), DynamicRun(required=CHECKS.known(require))
    requests = updates if isinstance(updates, DynamicAttack) else map(request_of, updates)
    return uninterrupted(audit_pairs(build, pairs, checked_phi(phi), requests, run, step_seconds))


def audit_pairs(
    build: Build,
    pairs: list[Pair],
    phi: Fraction,
    updates: Iterable[Request] | DynamicAttack,
    run: DynamicRun,
    seconds: float | None,
    watchers: Sequence[Watcher] = (),
    until: Callable[[], bool] = lambda: False,
) -> DynamicRun:
    model = Model(*numbered(pairs), phi, run, list(CHECKS.values()))
    requests = updates.requests(model) if isinstance(updates, DynamicAttack) else updates

    def start() -> tuple[Decomposer, Iterable[Request]]:
        live = guarded(lambda: build(list(pairs), phi), seconds)
        return Decomposer(live, model, seconds), requests

    run_session(start, lambda: run, watchers, until)
    run.violation = run.violation and run.violation.labelled(model.labels)
    return run


def numbered(pairs: Iterable[Pair]) -> tuple[list[Hashable], list[tuple[int, int, int]]]:
    """The labels in the order of their first edges, and a row for each adjacent pair."""
    numbers: dict[Hashable, int] = {}
    copies = Counter(edge(*(numbers.setdefault(x, len(numbers)) for x in pair)) for pair in pairs)
    if any(u == v for u, v in copies):
        raise InputError("the edges must not include a loop")
    return list(numbers), [(u, v, count) for (u, v), count in copies.items()]


def request_of(update: Sequence[Any]) -> Request:
    parts = tuple(update) if isinstance(update, Iterable) else ()
    if len(parts) != 3 or parts[0] not in ("+", "-"):
        raise InputError(f'an update is ("+", u, v) or ("-", u, v), not {update!r}')
    return parts[1], parts[2], 1.0 if parts[0] == "+" else None
