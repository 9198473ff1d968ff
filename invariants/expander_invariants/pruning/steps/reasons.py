"""Why a step published each vertex, as far as the engine's evidence tells."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import takewhile
from typing import Literal, NamedTuple

from expander_invariants.pruning.steps.generations import arcs_after
from expander_invariants.pruning.steps.log import Log
from expander_invariants.pruning.steps.one_flow import OneFlowHistory
from expander_spec.graph import edge
from expander_spec.state import Arc, Delay

Kind = Literal["cut", "backtracking", "drain", "burst", "trap", "exhaustion", "unknown"]
WORDS: dict[Kind, str] = {
    "cut": "the core gave it up, and it was published at once",
    "backtracking": "its flow ran over the deleted edge, and no flow was entering it",
    "drain": "it was pending, the drain came to it, and no flow was entering it",
    "burst": "its generation could not wait without lowering the expansion below the floor",
    "trap": "it lay in a ball that had to send more than its edges could carry",
    "exhaustion": "the engine is exhausted, so nothing waits",
    "unknown": "the engine shows no evidence",
}


class Reason(NamedTuple):
    kind: Kind
    proposed: int
    """The step at which the vertex left the core."""

    def __str__(self) -> str:
        return WORDS[self.kind]


def reasons(log: Log, step: int, history: OneFlowHistory) -> dict[int, Reason]:
    """The evidence does not mark where backtracking ends and the drain begins. The vertices that
    come first, and from which a flow that has fallen led to the deleted edge, are put down to it.
    """
    published, state = log.published.added_at(step), log.state(step)
    kinds: dict[int, Kind] = dict.fromkeys(published, "cut" if state.core else "unknown")
    if published and (delay := state.delay):
        kinds = dict.fromkeys(published, "exhaustion" if delay.exhausted else "drain")
        if not delay.exhausted:
            upstream = _upstream(log, step, delay)
            kinds.update(dict.fromkeys(takewhile(upstream.__contains__, published), "backtracking"))
        if delay.burst:
            kinds.update(dict.fromkeys(kinds.keys() & delay.burst.members, "burst"))
    if published and (one_flow := state.one_flow):
        kinds = {v: "drain" if v in log.delayed else "cut" for v in published}
        upstream = history.upstream(step)
        kinds.update(dict.fromkeys(takewhile(upstream.__contains__, published), "backtracking"))
        for _, first, count in one_flow.burst.traps if one_flow.burst else ():
            kinds.update(dict.fromkeys(published[first : first + count], "trap"))
    return {vertex: Reason(kind, log.proposed.since[vertex]) for vertex, kind in kinds.items()}


def arcs_through(log: Log, step: int, delay: Delay) -> Iterator[tuple[Arc, Arc]]:
    """Each arc on the stack, as the step found it and as it left it."""
    earlier = log.state(step - 1).delay
    known = {each.created: each for each in earlier.generations} if earlier else {}
    for record in delay.generations:
        before = known.get(record.created)
        found = arcs_after(log, step - 1, before) if before else record.arcs
        yield from zip(found, arcs_after(log, step, record), strict=True)


def _upstream(log: Log, step: int, delay: Delay) -> set[int]:
    """The vertices from which arcs whose flow fell in this step lead over the deleted edge."""
    tails: defaultdict[int, list[int]] = defaultdict(list)
    waiting = []
    for (tail, head, before), after in arcs_through(log, step, delay):
        if after.flow < before:
            tails[head].append(tail)
            if edge(tail, head) == log.deletions[step - 1]:
                waiting.append(tail)
    reached = set(waiting)
    while waiting:
        further = set(tails[waiting.pop()]) - reached
        reached |= further
        waiting += further
    return reached
